"""The matching behind a shipper's charge."""

from haulage_contracts.api.billing import ExplainedMatch
from haulage_contracts.flows import FLOWS_NETWORK, TransmissionUsage, TrueUpUsage, WithdrawalUsage
from haulage_contracts.lines import Segment
from haulage_contracts.values import gigajoules
from haulage_rating import TransmissionSchedule, Version, VersionCalendar
from haulage_rating.transmission import true_up_injections, withdrawal_matches
from haulage_rating.transmission.zones import CROSS_SYSTEM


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


def why_cross_system(segment: Segment, schedule: Version) -> str | None:
    if not isinstance(schedule, TransmissionSchedule):
        return None
    if not any(line.price.startswith(CROSS_SYSTEM) for line in segment.lines):
        return None
    zone = segment.tariff_class
    source = schedule.file.withdrawal_zones[zone].on_pipeline_from
    return (
        f"{zone} is on the pipeline from {source}, so gas that is matched to any other injection "
        "zone also pays the cross-system rate."
    )
