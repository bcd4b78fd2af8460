"""Bringing an account into line with today's rules. An upgrade never does that by itself."""

from haulage_contracts.envelope import Message
from haulage_contracts.flows import FLOWS_KEY, Shipper
from haulage_contracts.submissions import Submission
from haulage_contracts.usage import Recorded, Revision
from haulage_contracts.values import Remark


class ReassessPoint(Submission):
    """Works a point's usage and charges out again, and posts whatever differs."""

    TYPE = "haulage.point.reassess.v1"
    IS_COMMAND = True

    note: Remark | None = None


class PointReassessed(Recorded[ReassessPoint]):
    """It has any change to the point's usage. Billing then rates the point's charges again."""

    TYPE = "haulage.point.reassessed.v1"


class ReassessShipper(Message):
    """Rates a shipper's charges again, and posts whatever differs."""

    TYPE = "haulage.shipper.reassess.v1"
    IS_COMMAND = True

    shipper: Shipper
    note: Remark | None = None

    @property
    def key(self) -> str:
        return FLOWS_KEY


class ShipperReassessed(Revision):
    """Billing then rates the shipper's charges again."""

    TYPE = "haulage.shipper.reassessed.v1"

    note: str | None = None

    @property
    def key(self) -> str:
        return FLOWS_KEY


COMMANDS = (ReassessPoint, ReassessShipper)
REASSESSMENTS = (PointReassessed, ShipperReassessed)
