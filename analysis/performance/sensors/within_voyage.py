"""Runs the checks that need only one voyage, and blanks the readings that they find wrong."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from analysis.findings import Finding
from analysis.performance.rows.logged import Logged, Mask
from analysis.performance.rows.measurements import SPEED_CHANNELS
from analysis.performance.sensors.bad_readings import BadReadings
from analysis.performance.sensors.gaps import check_gaps
from analysis.performance.sensors.gps_speed import check_gps_speed
from analysis.performance.sensors.out_of_range import check_range
from analysis.performance.sensors.position import check_position
from analysis.performance.sensors.proxies import finding_with_outcome
from analysis.performance.sensors.rejected import NOTHING_REJECTED, RejectedData
from analysis.performance.sensors.stuck import check_frozen
from analysis.ship.model import Ship

VoyageCheck = Callable[[Logged, Ship], Iterable[BadReadings | Finding]]

CHECKS: tuple[VoyageCheck, ...] = (
    check_frozen,
    check_range,
    check_gps_speed,
    check_gaps,
    check_position,
)
# A check sees the readings as logged. These two use the speed, so they run after bad readings are blanked.
_AFTER_BLANKING = (check_gaps, check_position)


def check_readings(
    logged: Logged, ship: Ship, rejected: RejectedData = NOTHING_REJECTED
) -> tuple[dict[str, Mask], list[Finding]]:
    """Runs every check, and blanks the bad readings in `logged` so that no later step can use one.

    Returns the bad rows of each channel, and the findings.
    """
    found = [each for check in CHECKS if check not in _AFTER_BLANKING for each in check(logged, ship)]
    for channel in rejected.channels:
        if logged.get(channel) is not None:
            found.append(BadReadings(channel, np.ones(logged.count, bool)))
    bad_rows: dict[str, Mask] = {}
    _blank(logged, found, bad_rows)
    found_later = [each for check in CHECKS if check in _AFTER_BLANKING for each in check(logged, ship)]
    _blank(logged, found_later, bad_rows)

    findings = []
    for each in found + found_later:
        if isinstance(each, Finding):
            findings.append(each)
        elif each.finding is not None:
            findings.append(finding_with_outcome(each.finding, each.advice, logged, ship.analysis, bad_rows))
    if rejected.reports_s:
        # Marked but not blanked, so that the voyage keeps its sources and the report is still shown.
        reports = np.isin(logged.time_s, rejected.reports_s)
        for (channel,) in SPEED_CHANNELS.values():
            bad_rows[channel] = bad_rows.get(channel, False) | reports
    return bad_rows, findings


def _blank(logged: Logged, found: Sequence[BadReadings | Finding], bad_rows: dict[str, Mask]) -> None:
    """Blanks the bad readings in `logged`, and adds their rows to `bad_rows`."""
    for each in found:
        if isinstance(each, BadReadings):
            logged.forget(each.channel, each.rows)
            bad_rows[each.channel] = bad_rows.get(each.channel, False) | each.rows
