"""Runs the checks that compare instruments over a ship's history, and acts on what they find."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.findings import Finding
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.anemometer import check_anemometer
from analysis.performance.sensors.cross_check.check import check_speed_and_power
from analysis.performance.sensors.cross_check.segments import is_long_enough
from analysis.performance.sensors.fault_handling import (
    Recompute,
    apply_faults,
    leave_out_reports,
    ship_findings,
)
from analysis.performance.sensors.gps_speed import GPS_SPEED_UNUSED
from analysis.performance.sensors.noon_reports import check_noon_reports
from analysis.performance.sensors.rejected import NOTHING_REJECTED, RejectedData
from analysis.performance.sensors.suspected_faults import (
    BadReports,
    SuspectedFault,
    without_bad_figures,
    without_suspect_readings,
)
from analysis.ship.model import Ship

# A check gets the voyages, oldest first. A plain Finding from it is about the ship as a whole.
HistoryCheck = Callable[[Sequence[HourlyMeans], Ship], Iterable[SuspectedFault | BadReports | Finding]]

# A check does not see the readings that those above it found wrong.
CHECKS: tuple[HistoryCheck, ...] = (
    check_anemometer,
    check_noon_reports,
    check_speed_and_power,
)


@dataclass(frozen=True)
class CheckedVoyages:
    voyage_means: list[HourlyMeans]  # with their findings, and computed from a proxy where that was needed
    findings: tuple[Finding, ...]  # about the ship as a whole
    rejected: dict[str, RejectedData]  # by voyage id: what its rows must leave out


def check_sensors(voyages: Sequence[HourlyMeans], ship: Ship, recompute: Recompute) -> CheckedVoyages:
    """`voyages` are oldest first. `recompute` gives a voyage's hourly means again, without some channels."""
    faults, bad_reports, findings = _run_checks(voyages, ship)
    checked, rejected = [], {}
    for voyage in voyages:
        voyage, channels = apply_faults(voyage, faults, ship, recompute)
        voyage, reports_s = leave_out_reports(voyage, bad_reports[voyage.facts.id])
        if (left_out := RejectedData(channels, reports_s)) != NOTHING_REJECTED:
            rejected[voyage.facts.id] = left_out
        if GPS_SPEED_UNUSED in voyage.facts.findings:  # one warning on the ship replaces each voyage's note
            findings.append(replace(GPS_SPEED_UNUSED, level="warning"))
            others = tuple(each for each in voyage.facts.findings if each != GPS_SPEED_UNUSED)
            voyage = replace(voyage, facts=replace(voyage.facts, findings=others))
        checked.append(voyage)
    findings += ship_findings(voyages, faults)
    return CheckedVoyages(checked, tuple(dict.fromkeys(findings)), rejected)


def _run_checks(
    voyages: Sequence[HourlyMeans], ship: Ship
) -> tuple[list[SuspectedFault], defaultdict[str, list[BadReports]], list[Finding]]:
    faults: list[SuspectedFault] = []
    bad_reports: defaultdict[str, list[BadReports]] = defaultdict(list)
    findings = []

    def screened(voyage: HourlyMeans) -> HourlyMeans:
        if own_reports := bad_reports[voyage.facts.id]:
            voyage = without_bad_figures(voyage, own_reports)
        # A short voyage keeps its readings, so that it can share the fault of the voyages on either side.
        return without_suspect_readings(voyage, faults) if faults and is_long_enough(voyage) else voyage

    with np.errstate(all="ignore"):
        for check in CHECKS:
            for found in check([screened(voyage) for voyage in voyages], ship):
                if isinstance(found, SuspectedFault):
                    faults.append(found)
                elif isinstance(found, BadReports):
                    bad_reports[found.voyage_id].append(found)
                else:
                    findings.append(found)
    return faults, bad_reports, findings
