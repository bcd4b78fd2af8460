"""The matching behind a shipper's charge."""

from haulage_contracts.api.billing import ExplainedMatch
from haulage_contracts.flows import FLOWS_NETWORK, TransmissionUsage, TrueUpUsage, WithdrawalUsage
from haulage_contracts.usage import Usage
from haulage_contracts.values import gigajoules
from haulage_rating import Version, VersionCalendar
from haulage_rating.transmission import true_up_injections, withdrawal_matches


def matches_of(
    month: TransmissionUsage, calendar: VersionCalendar[Version]
) -> list[ExplainedMatch]:
    """`calendar` is the one that priced it. An instalment rests on no day's gas."""
    versions = calendar.spans(FLOWS_NETWORK, month.priced_over)
    if isinstance(month, WithdrawalUsage):
        return [
            ExplainedMatch(
                gas_day=match.gas_day,
                withdrawal_zone=match.zone,
                tariff=match.tariff,
                injection_zone=match.injection_zone,
                injector=match.injector,
                gj=gigajoules(match.energy_mj),
                km=km,
                prices=[price.key for price in prices],
            )
            for match, km, prices in withdrawal_matches(versions, month)
        ]
    if isinstance(month, TrueUpUsage):
        return [
            ExplainedMatch(
                gas_day=gas.gas_day,
                withdrawal_zone=gas.matched_zone,
                injection_zone=gas.zone,
                injector=month.shipper,
                gj=gigajoules(gas.energy_mj),
            )
            for gas in true_up_injections(versions, month)
        ]
    return []


def as_its_shipper_sees(usage: Usage) -> Usage:
    """An assignor's true-up holds its assignees' flows, which are their own business."""
    if not isinstance(month := usage.transmission, TrueUpUsage):
        return usage
    own = tuple(day for day in month.days if day.shipper == month.shipper)
    return usage.model_copy(update={"transmission": month.model_copy(update={"days": own})})
