"""Two instruments that have always disagreed. That leaves every change true, so no voyage is doubted."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.findings import Finding
from analysis.performance.sensors.changes import Change
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.spells import Spells
from analysis.performance.sensors.steps import errors_of
from analysis.performance.sensors.suspicions import GROSS_POWER, GROSS_SPEED, Suspicion, how_far
from analysis.performance.sensors.usual_power import excess_power
from analysis.performance.sensors.witnesses import Witness
from analysis.ship.model import Ship

_LEAST_SPEED_BIAS = 0.018
_SURE, _POSSIBLE = 3.5, 2.7  # standard errors
_OCEAN_CURRENT = 0.05  # of her speed: what one passage, or one course, may keep astern throughout
# Beyond what an engine in service, or a typical SFOC curve in place of her own, can explain.
_POSSIBLE_BIAS, _SURE_BIAS, _SURE_BIAS_WITHOUT_SFOC = 0.065, 0.08, 0.16
_THRIFTY_ENGINE = 0.12  # a modern engine on a light fuel gives this much more than the typical one
_LEAST_HOURS = 24
_CLEARLY_NEARER = 0.5  # to the usual power, as a logarithm


def speed_bias(
    spells: Spells, changes: Sequence[Change], gps: Witness, ship: Ship
) -> Iterator[Finding | Suspicion]:
    if not (compared := _compared(spells, gps)):
        return
    bias, error = gps.level(errors_of(SPEED_LOG, changes, spells) - errors_of(GPS_SPEED, changes, spells))
    one_way = sum(np.nan_to_num(spells[name]).mean() ** 2 for name in ("heading_cos", "heading_sin"))
    error = np.hypot(error, _OCEAN_CURRENT * max(one_way, 1 / len(compared)))
    if abs(bias) < max(_LEAST_SPEED_BIAS, _POSSIBLE * error):
        return
    is_sure = abs(bias) > _SURE * error
    if is_sure and abs(bias) > GROSS_SPEED:
        by_log, by_gps = (_misfit(spells, ship, spells.power, speed) for speed in (SPEED_LOG, GPS_SPEED))
        if by_gps > by_log + _CLEARLY_NEARER:
            yield _gross(GPS_SPEED, -bias, "the speed log and the power", compared)
        else:
            yield _gross(SPEED_LOG, bias, "GPS", compared)
        return
    words = f"{'reads' if is_sure else 'may read'} {how_far(bias)} against GPS on all voyages. Calibrate it."
    yield SPEED_LOG.finding(words + _effect(spells, SPEED_LOG, bias), "note")


def power_bias(
    spells: Spells, changes: Sequence[Change], fuel: Witness, ship: Ship
) -> Iterator[Finding | Suspicion]:
    if spells["hours"][np.isfinite(fuel.values)].sum() < _LEAST_HOURS:
        return
    bias, _ = fuel.level(errors_of(SHAFT_METER, changes, spells) - errors_of(FUEL_METER, changes, spells))
    has_sfoc = bool(ship.engine.sfoc_power_kw)
    if -_POSSIBLE_BIAS < bias < (_POSSIBLE_BIAS if has_sfoc else _THRIFTY_ENGINE):
        return
    if abs(bias) > GROSS_POWER:
        by_meter, by_fuel = (
            _misfit(spells, ship, power, spells.speed) for power in (SHAFT_METER, FUEL_METER)
        )
        if by_meter > by_fuel + _CLEARLY_NEARER:
            yield _gross(SHAFT_METER, bias, "fuel and her speed", _compared(spells, fuel))
        elif by_fuel > by_meter + _CLEARLY_NEARER:
            yield _gross(FUEL_METER, -bias, "the shaft meter and her speed", _compared(spells, fuel))
        else:
            yield SHAFT_METER.finding(
                f"reads {how_far(bias)} against fuel. Check both, and their units.", "warning"
            )
        return
    # A meter that reads low also makes her seem faster than a clean hull, until she has fouled.
    is_sure = abs(bias) > (_SURE_BIAS if has_sfoc else _SURE_BIAS_WITHOUT_SFOC) or (
        bias < 0 and spells.faster_than_clean(np.ones(len(spells), bool))
    )
    if has_sfoc:
        basis, advice = "", "Check its zero and the fuel meter."
    else:
        basis = " at a typical SFOC"
        advice = (
            "Check its zero, and add her SFOC curve." if is_sure else "Her own SFOC curve may explain that."
        )
    words = (
        f"{'reads' if is_sure else 'may read'} {how_far(bias)} against fuel{basis} on all voyages. {advice}"
    )
    yield SHAFT_METER.finding(words + _effect(spells, SHAFT_METER, -bias), "note")


def _compared(spells: Spells, witness: Witness) -> list[str]:
    return [
        spells.voyage_means[place].facts.id for place in np.unique(spells.voyage[np.isfinite(witness.values)])
    ]


def _misfit(spells: Spells, ship: Ship, power: Instrument, speed: Instrument) -> float:
    """How far this power and this speed are from fitting a ship of her size."""
    excesses = np.array([excess_power(hourly, ship, power, speed) for hourly in spells.voyage_means])
    known = excesses[np.isfinite(excesses)]
    return abs(float(np.median(known))) if len(known) else np.nan


def _gross(instrument: Instrument, bias: float, witnesses: str, voyage_ids: Sequence[str]) -> Suspicion:
    evidence = f"reads {how_far(bias)} on all voyages, going by {witnesses}"
    return Suspicion(instrument, evidence, dict.fromkeys(voyage_ids, bias), is_constant=True)


def _effect(spells: Spells, instrument: Instrument, gain: float) -> str:
    if not any(each.facts.curve is not None and instrument.is_used(each) for each in spells.voyage_means):
        return " Changes in the hull are not affected."
    seeming = f"{100 * instrument.speed_per_error * abs(gain):.0f} % {'faster' if gain > 0 else 'slower'}"
    return f" Against her reference curve she then seems {seeming} than she is; changes are not affected."
