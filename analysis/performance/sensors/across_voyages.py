"""Faults that show only beside other instruments and other voyages, and what is done about them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.findings import Finding
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.anemometer import anemometer_suspicions
from analysis.performance.sensors.causes import FUEL, GPS, HULL, PROPELLER, causes_for
from analysis.performance.sensors.changes import find_changes
from analysis.performance.sensors.constant_bias import power_bias, speed_bias
from analysis.performance.sensors.distrusted import NOTHING, Distrusted
from analysis.performance.sensors.instruments import FUEL_METER, SHAFT_METER
from analysis.performance.sensors.noon_reports import NoonReports
from analysis.performance.sensors.position import GPS_SPEED_UNUSED
from analysis.performance.sensors.remedies import Remake, remedied, ship_findings
from analysis.performance.sensors.spells import is_passage, spells_of
from analysis.performance.sensors.steps import on_the_right_side, step_suspicions
from analysis.performance.sensors.suspicions import Suspicion
from analysis.performance.sensors.usual_power import usual_power_suspicions
from analysis.performance.sensors.witnesses import fuel_witness, gps_witness, hull_witness, propeller_witness
from analysis.ship.model import Ship

_MOST_VOYAGES = 600  # at a time, since the search grows with the square of their number


@dataclass(frozen=True)
class SensorCheck:
    """`findings` are about the ship. `distrusted` says, by voyage, what its rows must leave out."""

    voyage_means: list[HourlyMeans]
    findings: tuple[Finding, ...]
    distrusted: dict[str, Distrusted]


def check_sensors(voyage_means: Sequence[HourlyMeans], ship: Ship, remake: Remake) -> SensorCheck:
    """Oldest voyage first. `remake` gives a voyage's hourly means again, without some channels."""
    with np.errstate(all="ignore"):
        reports = NoonReports(voyage_means)
        suspicions = [*anemometer_suspicions(voyage_means), *reports.suspicions()]
        findings = []
        for alike in _logged_alike([reports.screened(each) for each in voyage_means]):
            for found in _compare(alike, suspicions, ship):
                if isinstance(found, Finding):
                    findings.append(found)
                else:
                    suspicions.append(found)
    checked, distrusted = [], {}
    for hourly in voyage_means:
        hourly, channels = remedied(hourly, suspicions, ship, remake)
        hourly, reports_s = reports.left_out(hourly)
        if (left_out := Distrusted(channels, reports_s)) != NOTHING:
            distrusted[hourly.facts.id] = left_out
        if GPS_SPEED_UNUSED in hourly.facts.findings:
            findings.append(replace(GPS_SPEED_UNUSED, level="warning"))
            others = tuple(each for each in hourly.facts.findings if each != GPS_SPEED_UNUSED)
            hourly = replace(hourly, facts=replace(hourly.facts, findings=others))
        checked.append(hourly)
    return SensorCheck(
        checked, tuple(dict.fromkeys([*findings, *ship_findings(voyage_means, suspicions)])), distrusted
    )


def _logged_alike(voyage_means: Sequence[HourlyMeans]) -> Iterator[list[HourlyMeans]]:
    """Noon figures and a logger come from other instruments, so neither is blamed for the other's fault."""
    groups: dict[tuple[bool, bool], list[HourlyMeans]] = {}
    for hourly in voyage_means:
        groups.setdefault((hourly.facts.is_daily, hourly.facts.power_source == "brake"), []).append(hourly)
    for group in groups.values():
        edges = np.linspace(0, len(group), -(-len(group) // _MOST_VOYAGES) + 1).astype(int)
        yield from (group[first:stop] for first, stop in pairwise(edges.tolist()))


def _compare(
    voyage_means: Sequence[HourlyMeans], earlier: Sequence[Suspicion], ship: Ship
) -> list[Finding | Suspicion]:
    """Each check sees only the readings that those before it left standing."""
    passages = [_without(each, earlier) for each in voyage_means if is_passage(each)]
    unusual = list(usual_power_suspicions(passages, ship))
    passages = [_without(each, [one for one in unusual if not one.is_constant]) for each in passages]
    wrong_unit = {each.instrument for each in unusual if each.is_constant}
    found = list(_search(passages, ship, compare_powers=not wrong_unit))
    # A gross error is seldom a steady one, so that instrument is no witness against the others.
    if gross := [each for each in found if isinstance(each, Suspicion) and _is_gross_step(each)]:
        passages = [_without(each, gross) for each in passages]
        found = [*gross, *_search(passages, ship, compare_powers=not wrong_unit)]
    found += unusual
    unmetered = [each for each in passages if FUEL_METER.is_logged(each) and not SHAFT_METER.is_logged(each)]
    if any(map(SHAFT_METER.is_logged, passages)):
        by_fuel = _search(unmetered, ship, compare_powers=False)
        found += [each for each in by_fuel if isinstance(each, Suspicion) and each.instrument is FUEL_METER]
    return [_with_short_runs(each, voyage_means) if isinstance(each, Suspicion) else each for each in found]


def _search(
    voyage_means: Sequence[HourlyMeans], ship: Ship, compare_powers: bool
) -> Iterator[Finding | Suspicion]:
    if not voyage_means:
        return
    spells = spells_of(voyage_means)
    witnesses = {
        GPS: gps_witness(spells),
        FUEL: fuel_witness(spells, ship),
        PROPELLER: propeller_witness(spells, ship),
        HULL: hull_witness(spells, ship),
    }
    changes = [
        on_the_right_side(each, spells) for each in find_changes(spells, witnesses, causes_for(spells))
    ]
    yield from step_suspicions(spells, changes)
    yield from speed_bias(spells, changes, witnesses[GPS], ship)
    if compare_powers:
        yield from power_bias(spells, changes, witnesses[FUEL], ship)


def _is_gross_step(suspicion: Suspicion) -> bool:
    return suspicion.is_sure and suspicion.is_gross and not suspicion.is_constant


def _without(hourly: HourlyMeans, suspicions: Sequence[Suspicion]) -> HourlyMeans:
    """For the checks alone: without the suspect readings, nor a performance that rests on them."""
    if not (suspects := [each.instrument for each in suspicions if hourly.facts.id in each.errors]):
        return hourly
    names = {each.reading for each in suspects}
    readings = {name: values for name, values in hourly.readings.items() if name not in names}
    kept = slice(0 if any(each.is_used(hourly) for each in suspects) else None)
    return replace(hourly, readings=readings, hours={name: each[kept] for name, each in hourly.hours.items()})


def _with_short_runs(suspicion: Suspicion, voyage_means: Sequence[HourlyMeans]) -> Suspicion:
    """A run too short to judge shares the error of the passages either side of it."""
    errors = dict(suspicion.errors)
    passages = [place for place, hourly in enumerate(voyage_means) if is_passage(hourly)]
    for before, after in pairwise([-1, *passages, len(voyage_means)]):
        sides = [voyage_means[place].facts.id for place in (before, after) if 0 <= place < len(voyage_means)]
        if all(name in suspicion.errors for name in sides):
            runs = filter(suspicion.instrument.is_logged, voyage_means[before + 1 : after])
            errors |= {each.facts.id: suspicion.errors[sides[0]] for each in runs}
    return replace(suspicion, errors=errors)
