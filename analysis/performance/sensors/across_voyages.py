"""Faults that show only beside other instruments and other voyages, and what is done about them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from analysis.findings import Finding
from analysis.performance.digest import Digest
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

    digests: list[Digest]
    findings: tuple[Finding, ...]
    distrusted: dict[str, Distrusted]


def check_sensors(digests: Sequence[Digest], ship: Ship, remake: Remake) -> SensorCheck:
    """The digests are oldest first. `remake` digests the voyage of that name again, without some channels."""
    with np.errstate(all="ignore"):
        reports = NoonReports(digests)
        suspicions = [*anemometer_suspicions(digests), *reports.suspicions()]
        findings = []
        for alike in _logged_alike([reports.screened(each) for each in digests]):
            for found in _compare(alike, suspicions, ship):
                if isinstance(found, Finding):
                    findings.append(found)
                else:
                    suspicions.append(found)
    checked, distrusted = [], {}
    for digest in digests:
        digest, channels = remedied(digest, suspicions, ship, remake)
        digest, reports_s = reports.left_out(digest)
        if (left_out := Distrusted(channels, reports_s)) != NOTHING:
            distrusted[digest.facts.id] = left_out
        if GPS_SPEED_UNUSED in digest.facts.findings:
            findings.append(replace(GPS_SPEED_UNUSED, level="warning"))
            others = tuple(each for each in digest.facts.findings if each != GPS_SPEED_UNUSED)
            digest = replace(digest, facts=replace(digest.facts, findings=others))
        checked.append(digest)
    return SensorCheck(
        checked, tuple(dict.fromkeys([*findings, *ship_findings(digests, suspicions)])), distrusted
    )


def _logged_alike(digests: Sequence[Digest]) -> Iterator[list[Digest]]:
    """Noon figures and a logger come from other instruments, so neither is blamed for the other's fault."""
    groups: dict[tuple[bool, bool], list[Digest]] = {}
    for digest in digests:
        groups.setdefault((digest.facts.is_daily, digest.facts.power_source == "brake"), []).append(digest)
    for group in groups.values():
        edges = np.linspace(0, len(group), -(-len(group) // _MOST_VOYAGES) + 1).astype(int)
        yield from (group[first:stop] for first, stop in pairwise(edges.tolist()))


def _compare(
    digests: Sequence[Digest], earlier: Sequence[Suspicion], ship: Ship
) -> list[Finding | Suspicion]:
    """Each check sees only the readings that those before it left standing."""
    passages = [_without(each, earlier) for each in digests if is_passage(each)]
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
    return [_with_short_runs(each, digests) if isinstance(each, Suspicion) else each for each in found]


def _search(digests: Sequence[Digest], ship: Ship, compare_powers: bool) -> Iterator[Finding | Suspicion]:
    if not digests:
        return
    spells = spells_of(digests)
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


def _without(digest: Digest, suspicions: Sequence[Suspicion]) -> Digest:
    """For the checks alone: without the suspect readings, nor a performance that rests on them."""
    if not (suspects := [each.instrument for each in suspicions if digest.facts.id in each.errors]):
        return digest
    names = {each.reading for each in suspects}
    readings = {name: values for name, values in digest.readings.items() if name not in names}
    kept = slice(0 if any(each.is_used(digest) for each in suspects) else None)
    return replace(digest, readings=readings, hours={name: each[kept] for name, each in digest.hours.items()})


def _with_short_runs(suspicion: Suspicion, digests: Sequence[Digest]) -> Suspicion:
    """A run too short to judge shares the error of the passages either side of it."""
    errors = dict(suspicion.errors)
    passages = [place for place, digest in enumerate(digests) if is_passage(digest)]
    for before, after in pairwise([-1, *passages, len(digests)]):
        sides = [digests[place].facts.id for place in (before, after) if 0 <= place < len(digests)]
        if all(name in suspicion.errors for name in sides):
            runs = filter(suspicion.instrument.is_logged, digests[before + 1 : after])
            errors |= {each.facts.id: suspicion.errors[sides[0]] for each in runs}
    return replace(suspicion, errors=errors)
