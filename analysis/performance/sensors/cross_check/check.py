"""Finds the speed or power instrument that the others contradict, and the voyages on which it is wrong.

1. Cut the voyages into segments of a few days (`segments.py`).
2. Make four comparisons between the instruments in each segment (`comparisons.py`).
3. Find when the comparisons changed, and the likeliest reason (`change_points.py`, `hypotheses.py`).
4. Report the changes that an instrument caused (`steps_and_drifts.py`).
5. Report instruments that have always disagreed (`constant_bias.py`).
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from analysis.findings import Finding
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.cross_check.change_points import find_change_points
from analysis.performance.sensors.cross_check.comparisons import FUEL, GPS, compare_instruments
from analysis.performance.sensors.cross_check.constant_bias import power_bias, speed_bias
from analysis.performance.sensors.cross_check.hypotheses import hypotheses_for
from analysis.performance.sensors.cross_check.segments import cut_into_segments, is_long_enough
from analysis.performance.sensors.cross_check.steps_and_drifts import resolve_direction, step_and_drift_faults
from analysis.performance.sensors.cross_check.usual_power import implausible_power_faults
from analysis.performance.sensors.instruments import FUEL_METER, SHAFT_METER
from analysis.performance.sensors.suspected_faults import SuspectedFault, without_suspect_readings
from analysis.ship.model import Ship

_MAX_VOYAGES = 600  # in one search, whose time grows with the square of their number. By judgement.


def check_speed_and_power(voyages: Sequence[HourlyMeans], ship: Ship) -> Iterator[SuspectedFault | Finding]:
    for group in _groups_with_same_instruments(voyages):
        for found in _check_group([each for each in group if is_long_enough(each)], ship):
            yield _extended_to_short_voyages(found, group) if isinstance(found, SuspectedFault) else found


def _groups_with_same_instruments(voyages: Sequence[HourlyMeans]) -> Iterator[list[HourlyMeans]]:
    """Noon reports and a logger use different instruments, and so do brake power and shaft power."""
    groups: dict[tuple[bool, bool], list[HourlyMeans]] = {}
    for voyage in voyages:
        groups.setdefault((voyage.facts.is_daily, voyage.facts.power_source == "brake"), []).append(voyage)
    for group in groups.values():
        parts = math.ceil(len(group) / _MAX_VOYAGES)
        edges = np.linspace(0, len(group), parts + 1).astype(int)
        yield from (group[first:stop] for first, stop in pairwise(edges.tolist()))


def _check_group(voyages: Sequence[HourlyMeans], ship: Ship) -> Iterator[SuspectedFault | Finding]:
    implausible = list(implausible_power_faults(voyages, ship))
    on_some_voyages = [fault for fault in implausible if not fault.is_constant]
    voyages = [without_suspect_readings(each, on_some_voyages) for each in voyages]
    has_wrong_unit = any(fault.is_constant for fault in implausible)

    found = list(_search(voyages, ship, check_power_bias=not has_wrong_unit))
    # A gross error is seldom steady, so the others are compared again without that instrument.
    if gross := [each for each in found if isinstance(each, SuspectedFault) and _is_gross_step(each)]:
        voyages = [without_suspect_readings(each, gross) for each in voyages]
        found = [*gross, *_search(voyages, ship, check_power_bias=not has_wrong_unit)]
    yield from found
    yield from implausible

    # That search took the power from the shaft meter, so voyages with only fuel need a second search.
    if any(map(SHAFT_METER.is_logged, voyages)):
        fuel_only = [
            each for each in voyages if FUEL_METER.is_logged(each) and not SHAFT_METER.is_logged(each)
        ]
        for each in _search(fuel_only, ship, check_power_bias=False):
            if isinstance(each, SuspectedFault) and each.instrument is FUEL_METER:
                yield each


def _search(
    voyages: Sequence[HourlyMeans], ship: Ship, check_power_bias: bool
) -> Iterator[SuspectedFault | Finding]:
    if not voyages:
        return
    segments = cut_into_segments(voyages)
    comparisons = compare_instruments(segments, ship)
    changes = find_change_points(segments, comparisons, hypotheses_for(segments))
    changes = [resolve_direction(change, segments) for change in changes]
    yield from step_and_drift_faults(segments, changes)
    yield from speed_bias(segments, changes, comparisons[GPS], ship)
    if check_power_bias:
        yield from power_bias(segments, changes, comparisons[FUEL], ship)


def _is_gross_step(fault: SuspectedFault) -> bool:
    return fault.is_sure and fault.is_gross and not fault.is_constant


def _extended_to_short_voyages(fault: SuspectedFault, voyages: Sequence[HourlyMeans]) -> SuspectedFault:
    """A voyage too short to check gets the fault if the long voyages on either side of it have it."""
    errors = dict(fault.errors)
    long_indices = [index for index, voyage in enumerate(voyages) if is_long_enough(voyage)]
    for before, after in pairwise([-1, *long_indices, len(voyages)]):
        neighbours = [voyages[index].facts.id for index in (before, after) if 0 <= index < len(voyages)]
        if all(voyage_id in fault.errors for voyage_id in neighbours):
            between = filter(fault.instrument.is_logged, voyages[before + 1 : after])
            errors |= {each.facts.id: fault.errors[neighbours[0]] for each in between}
    return replace(fault, errors=errors)
