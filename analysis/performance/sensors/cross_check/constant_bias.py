"""Finds two instruments that have always disagreed.

Such a bias cancels when voyages are compared, so it is reported on the ship and not on a voyage.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.findings import Finding
from analysis.performance.sensors.cross_check.change_points import ChangePoint
from analysis.performance.sensors.cross_check.comparisons import Comparison
from analysis.performance.sensors.cross_check.segments import Segments
from analysis.performance.sensors.cross_check.steps_and_drifts import varying_errors
from analysis.performance.sensors.cross_check.usual_power import excess_power
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.suspected_faults import (
    GROSS_POWER_ERROR,
    GROSS_SPEED_ERROR,
    SuspectedFault,
    percent_high_or_low,
)
from analysis.ship.model import Ship

# All by judgement.
_MIN_SPEED_BIAS = 0.018
_SURE_Z_SCORE, _MIN_Z_SCORE = 3.5, 2.7
_LASTING_CURRENT_SD = 0.05  # of her speed: a current that lasts a whole voyage, or all voyages on one course
# More than a worn engine can explain, or a typical SFOC curve in place of her own.
_MIN_POWER_BIAS, _SURE_POWER_BIAS, _SURE_POWER_BIAS_WITHOUT_SFOC = 0.065, 0.08, 0.16
_EFFICIENT_ENGINE_GAIN = 0.12  # a modern engine on a light fuel gives this much more power than a typical one
_MIN_HOURS = 24
_CLEARLY_NEARER = 0.5  # to the usual power of such a ship


def speed_bias(
    segments: Segments, changes: Sequence[ChangePoint], log_over_gps: Comparison, ship: Ship
) -> Iterator[Finding | SuspectedFault]:
    voyage_ids = _voyages_compared(segments, log_over_gps)
    if not voyage_ids:
        return
    explained = varying_errors(SPEED_LOG, changes, segments) - varying_errors(GPS_SPEED, changes, segments)
    bias, error = log_over_gps.mean_and_error(explained)
    # 1 if she always kept one heading, and 0 if she sailed as much in each direction.
    one_way_share = sum(np.nan_to_num(segments[name]).mean() ** 2 for name in ("heading_cos", "heading_sin"))
    error = np.hypot(error, _LASTING_CURRENT_SD * max(one_way_share, 1 / len(voyage_ids)))
    if abs(bias) < max(_MIN_SPEED_BIAS, _MIN_Z_SCORE * error):
        return
    is_sure = abs(bias) > _SURE_Z_SCORE * error
    if is_sure and abs(bias) > GROSS_SPEED_ERROR:
        log_misfit = _misfit(segments, ship, segments.power, SPEED_LOG)
        gps_misfit = _misfit(segments, ship, segments.power, GPS_SPEED)
        if gps_misfit > log_misfit + _CLEARLY_NEARER:
            yield _gross_fault(GPS_SPEED, -bias, "the speed log and the power", voyage_ids)
        else:
            yield _gross_fault(SPEED_LOG, bias, "GPS", voyage_ids)
        return
    text = f"{_reads(bias, is_sure)} against GPS on all voyages. Calibrate it."
    yield SPEED_LOG.finding(f"{text} {_effect_on_results(segments, SPEED_LOG, bias)}", "note")


def power_bias(
    segments: Segments, changes: Sequence[ChangePoint], meter_over_fuel: Comparison, ship: Ship
) -> Iterator[Finding | SuspectedFault]:
    if segments["hours"][np.isfinite(meter_over_fuel.values)].sum() < _MIN_HOURS:
        return
    explained = varying_errors(SHAFT_METER, changes, segments) - varying_errors(FUEL_METER, changes, segments)
    bias, _ = meter_over_fuel.mean_and_error(explained)
    has_sfoc = bool(ship.engine.sfoc_power_kw)
    if -_MIN_POWER_BIAS < bias < (_MIN_POWER_BIAS if has_sfoc else _EFFICIENT_ENGINE_GAIN):
        return
    if abs(bias) > GROSS_POWER_ERROR:
        yield _gross_power_bias(segments, ship, bias, _voyages_compared(segments, meter_over_fuel))
        return
    # A meter that reads low also makes her seem faster than a clean hull, until she has fouled.
    is_confirmed_low = bias < 0 and segments.is_faster_than_clean(np.ones(len(segments), bool))
    is_sure = is_confirmed_low or abs(bias) > (
        _SURE_POWER_BIAS if has_sfoc else _SURE_POWER_BIAS_WITHOUT_SFOC
    )
    if has_sfoc:
        advice = "Check its zero and the fuel meter."
    elif is_sure:
        advice = "Check its zero, and add her SFOC curve."
    else:
        advice = "Her own SFOC curve may explain that."
    basis = "fuel" if has_sfoc else "fuel at a typical SFOC"
    text = f"{_reads(bias, is_sure)} against {basis} on all voyages. {advice}"
    yield SHAFT_METER.finding(f"{text} {_effect_on_results(segments, SHAFT_METER, -bias)}", "note")


def _gross_power_bias(
    segments: Segments, ship: Ship, bias: float, voyage_ids: Sequence[str]
) -> Finding | SuspectedFault:
    """Names the meter whose power is clearly farther from what such a ship needs. If neither is, both."""
    meter_misfit = _misfit(segments, ship, SHAFT_METER, segments.speed)
    fuel_misfit = _misfit(segments, ship, FUEL_METER, segments.speed)
    if meter_misfit > fuel_misfit + _CLEARLY_NEARER:
        return _gross_fault(SHAFT_METER, bias, "fuel and her speed", voyage_ids)
    if fuel_misfit > meter_misfit + _CLEARLY_NEARER:
        return _gross_fault(FUEL_METER, -bias, "the shaft meter and her speed", voyage_ids)
    text = f"reads {percent_high_or_low(bias)} against fuel. Check both, and their units."
    return SHAFT_METER.finding(text, "warning")


def _voyages_compared(segments: Segments, comparison: Comparison) -> list[str]:
    indices = np.unique(segments.voyage_index[np.isfinite(comparison.values)])
    return [segments.voyages[index].facts.id for index in indices]


def _misfit(segments: Segments, ship: Ship, power: Instrument, speed: Instrument) -> float:
    """How far this power is from what a ship of her size needs at this speed."""
    excesses = np.array([excess_power(voyage, ship, power, speed) for voyage in segments.voyages])
    known = excesses[np.isfinite(excesses)]
    return abs(float(np.median(known))) if len(known) else np.nan


def _gross_fault(
    instrument: Instrument, bias: float, basis: str, voyage_ids: Sequence[str]
) -> SuspectedFault:
    evidence = f"reads {percent_high_or_low(bias)} on all voyages, going by {basis}"
    return SuspectedFault(instrument, evidence, dict.fromkeys(voyage_ids, bias), is_constant=True)


def _reads(bias: float, is_sure: bool) -> str:
    return f"{'reads' if is_sure else 'may read'} {percent_high_or_low(bias)}"


def _effect_on_results(segments: Segments, instrument: Instrument, bias: float) -> str:
    """`bias` is positive if it makes her seem faster."""
    if not any(each.facts.curve is not None and instrument.is_used(each) for each in segments.voyages):
        return "Changes in the hull are not affected."
    effect = f"{100 * instrument.speed_per_error * abs(bias):.0f} % {'faster' if bias > 0 else 'slower'}"
    return f"Against her reference curve she then seems {effect} than she is; changes are not affected."
