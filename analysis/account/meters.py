"""Finds a main engine meter that also counts the fuel that circulates."""

from collections.abc import Iterator

from analysis.account.coverage import Coverage
from analysis.account.results import Totals
from analysis.account.series import Basis, Item
from analysis.account.totals import PeriodSums
from analysis.findings import Finding
from analysis.readers.logs.logbook.entries import MAIN_ENGINE

_MOST_STANDING_SHARE = 0.03  # of all the fuel; by judgement


def meter_findings(sums: PeriodSums, totals: Totals) -> Iterator[Finding]:
    """Such a meter runs on while the shaft stands still."""
    revolutions = sums.ledger.of(Item.REVOLUTIONS).where(lambda kind: not kind.is_reports)
    below_1_rpm = Coverage.union(each.only(each.values < each.hours).coverage for each in revolutions.series)
    metered = sums.fuel.of(Item.FUEL, MAIN_ENGINE).where(lambda kind: kind.basis == Basis.LOGGER)
    period = totals.counted_from.timestamp(), totals.counted_until.timestamp()
    standing_t = float(metered.within(sums.stopped & below_1_rpm).sums(*period))
    if standing_t > _MOST_STANDING_SHARE * (totals.fuel_t or 0):
        message = (
            f"The main engine's meter counted {standing_t:,.0f} t while the shaft stood still, so the fuel "
            "is too high. Check whether it also counts fuel that circulates."
        )
        yield Finding("fuel_meter", message)
