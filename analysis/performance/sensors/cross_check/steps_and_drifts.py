"""Turns change points into suspected faults: which instrument is wrong, by how much, and on which voyages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.rows.logged import Mask
from analysis.performance.sensors.cross_check.change_points import ChangePoint
from analysis.performance.sensors.cross_check.comparisons import FUEL, HULL
from analysis.performance.sensors.cross_check.hypotheses import WRONG_DRAUGHT
from analysis.performance.sensors.cross_check.segments import Segments
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.suspected_faults import (
    GROSS_POWER_ERROR,
    SuspectedFault,
    percent_high_or_low,
)

# For fuel or noon figures with no second measure of power. A real tanker's moved by 0.2 with no fault.
_MIN_ERROR_OF_ONLY_POWER = 0.3
# The rest are by judgement.
_MIN_ERRORS = {SPEED_LOG: 0.018, GPS_SPEED: 0.35, SHAFT_METER: 0.05, FUEL_METER: 0.05}
_NOON_FACTOR = 2  # noon figures also change with the officer who writes them
_SURE_PROBABILITY, _MIN_PROBABILITY = 0.9, 0.3
_MIN_Z_SCORE = 1.2  # for a comparison to support a change
_AFFECTED_SHARE, _SURE_SHARE = 0.5, 0.7  # a voyage's mean error, as a share of the least that is reported
_SURE_STEP_SHARE = 2 / 3  # of a step; if a voyage shows less, the step may have begun on the next one
_DRAUGHT_AS_SPEED_LOG = 0.5  # the probability that a "wrong draught" is really the speed log


def step_and_drift_faults(segments: Segments, changes: Sequence[ChangePoint]) -> Iterator[SuspectedFault]:
    changes = [_as_speed_log(each) if each.hypothesis.name == WRONG_DRAUGHT else each for each in changes]
    for instrument in _MIN_ERRORS:
        yield from _faults_in(instrument, changes, segments)


def varying_errors(instrument: Instrument, changes: Sequence[ChangePoint], segments: Segments) -> Array:
    """The instrument's error in each segment, without any constant part."""
    own = [
        each.errors for each in changes if each.hypothesis.instrument is instrument and not each.is_constant
    ]
    return sum(own, np.zeros(len(segments)))


def resolve_direction(change: ChangePoint, segments: Segments) -> ChangePoint:
    """Without fuel, a meter that goes high looks the same as one that was low and has been repaired.

    It was low if she seemed faster than clean before the step.
    """
    before = change.errors < change.size / 2
    is_power = change.hypothesis.instrument in (SHAFT_METER, FUEL_METER)
    went_high = is_power and change.size > 0 and not before[-1]
    if went_high and FUEL not in change.z_scores and segments.is_faster_than_clean(before):
        return replace(change, size=-change.size, errors=change.errors - change.errors[-1])
    return change


def _as_speed_log(change: ChangePoint) -> ChangePoint:
    """A wrong draught looks like a log error that a current hides from GPS. Both make the result unsure."""
    hypothesis = replace(change.hypothesis, instrument=SPEED_LOG)
    return replace(change, hypothesis=hypothesis, probability=_DRAUGHT_AS_SPEED_LOG * change.probability)


def _min_error(instrument: Instrument, segments: Segments) -> float:
    """The least error in this instrument that is reported."""
    is_only_power = instrument is segments.power and not segments.has_meter_and_fuel
    if is_only_power and (segments.is_daily or instrument is FUEL_METER):
        return _MIN_ERROR_OF_ONLY_POWER
    if segments.is_daily and instrument is not GPS_SPEED:
        return _NOON_FACTOR * _MIN_ERRORS[instrument]
    return _MIN_ERRORS[instrument]


def _faults_in(
    instrument: Instrument, changes: Sequence[ChangePoint], segments: Segments
) -> Iterator[SuspectedFault]:
    """Up to two faults for each change: one for the voyages where it is sure, and one for the rest."""
    min_error = _min_error(instrument, segments)
    own = [
        change
        for change in changes
        if change.hypothesis.instrument is instrument
        and not change.is_constant
        and change.probability > _MIN_PROBABILITY
        and abs(change.size) > min_error
        and _is_confirmed(change, segments)
    ]
    if not own:
        return
    errors = varying_errors(instrument, own, segments)
    # These four have one value for each voyage.
    means = segments.mean_by_voyage(errors)
    peaks = np.array([max(errors[segments.voyage_index == index], key=abs) for index in range(len(means))])
    largest_change = np.abs([segments.mean_by_voyage(change.errors) for change in own]).argmax(axis=0)
    is_logged = np.array([instrument.is_logged(voyage) for voyage in segments.voyages])
    for number, change in enumerate(own):
        affected = is_logged & (largest_change == number) & (np.abs(means) > _AFFECTED_SHARE * min_error)
        sure = (np.abs(means) > _SURE_SHARE * min_error) & (np.abs(peaks) > min_error)
        sure &= change.probability > _SURE_PROBABILITY
        if not change.is_drift:
            sure &= np.abs(peaks) > _SURE_STEP_SHARE * abs(change.size)
        for is_sure in (True, False):
            indices = np.flatnonzero(affected & (sure == is_sure))
            if not len(indices):
                continue
            size = max(peaks[indices], key=abs) if change.is_drift else np.median(peaks[indices])
            if abs(size) > GROSS_POWER_ERROR:
                size = _size_against_proxy(instrument, segments, _affected_segments(change), size)
            evidence = _evidence(change, is_sure, size, _which_voyages(segments, indices))
            by_voyage = {segments.voyages[index].facts.id: float(means[index]) for index in indices.tolist()}
            yield SuspectedFault(instrument, evidence, by_voyage, is_sure)


def _affected_segments(change: ChangePoint) -> Mask:
    return np.abs(change.errors) > abs(change.size) / 2


def _supporting_comparisons(change: ChangePoint) -> list[str]:
    return [name for name, z_score in change.z_scores.items() if z_score > _MIN_Z_SCORE]


def _is_confirmed(change: ChangePoint, segments: Segments) -> bool:
    """A change in performance alone comes from the hull. Where fuel is logged, it must confirm a meter's."""
    supporting = _supporting_comparisons(change)
    has_fuel = np.isfinite(segments["meter_over_fuel"][_affected_segments(change)]).any()
    if change.hypothesis.instrument is SHAFT_METER and has_fuel:
        return FUEL in supporting
    return any(name != HULL for name in supporting)


def _size_against_proxy(instrument: Instrument, segments: Segments, affected: Mask, fitted: float) -> float:
    """The step in the median ratio to the proxy. A gross error varies, so this is better than the fit."""
    ratios = segments["log_over_gps" if instrument.measures_speed else "meter_over_fuel"]
    known = np.isfinite(ratios)
    inside, outside = ratios[known & affected], ratios[known & ~affected]
    if not (len(inside) and len(outside)):
        return fitted
    return float(np.copysign(np.median(inside) - np.median(outside), fitted))


def _evidence(change: ChangePoint, is_sure: bool, size: float, which_voyages: str) -> str:
    """For example "reads 3 % low since V005, going by GPS and rpm"."""
    verb = "may read"
    if is_sure:
        verb = "has drifted" if change.is_drift else "reads"
    *others, last = (
        change.hypothesis.comparison_names.get(name, name) for name in _supporting_comparisons(change)
    )
    basis = f"{', '.join(others)} and {last}" if others else last
    return f"{verb} {percent_high_or_low(size)} {which_voyages}, going by {basis}"


def _which_voyages(segments: Segments, indices: NDArray[np.intp]) -> str:
    first_id, last_id = (segments.voyages[index].facts.id for index in indices[[0, -1]])
    if len(indices) == 1:
        return f"on {first_id}"
    if indices[-1] == len(segments.voyages) - 1:
        return f"since {first_id}"
    return f"from {first_id} to {last_id}"
