"""Finds a main engine meter that also counts the fuel that circulates."""

from collections.abc import Iterator

from analysis.account.results import Totals
from analysis.account.totals import PeriodSums
from analysis.findings import Finding

_MOST_STANDING_SHARE = 0.03  # of all the fuel; by judgement


def meter_findings(sums: PeriodSums, totals: Totals) -> Iterator[Finding]:
    """Such a meter runs on while the shaft stands still."""
    standing_t = float(sums.metered_at_standstill.sums(*totals.period_s))
    if standing_t > _MOST_STANDING_SHARE * (totals.fuel_t or 0):
        message = (
            f"The main engine's meter counted {standing_t:,.0f} t while the shaft stood still, so the fuel "
            "is too high. Check whether it also counts fuel that circulates."
        )
        yield Finding("fuel_meter", message)
