"""Compares a power with what any ship of her size needs at that speed, which shows a wrong unit."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.errors import InputError
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.suspicions import Suspicion
from analysis.physics.power import usual_power_kw
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars

_LEAST, _MOST = np.log(0.25), np.log(8)  # of that power: weather, fouling and a small hull only add to it
_MOST_VOYAGES = 0.8


def excess_power(hourly: HourlyMeans, ship: Ship, power: Instrument, speed: Instrument) -> float:
    """The logarithm of the logged power over the usual one at the logged speed; NaN if it cannot be told."""
    readings = hourly.readings
    if power.reading not in readings or speed.reading not in readings:
        return np.nan
    try:
        displacement_t = Particulars(ship).displacement_t(readings["draught_m"])
    except InputError:
        return np.nan
    usual_kw = usual_power_kw(displacement_t, readings[speed.reading])
    ratios = readings[power.reading] / usual_kw
    ratios = np.sort(ratios[np.isfinite(ratios) & (ratios > 0)])
    return float(np.log(ratios[len(ratios) // 2])) if len(ratios) else np.nan


def usual_power_suspicions(voyage_means: Sequence[HourlyMeans], ship: Ship) -> Iterator[Suspicion]:
    """A power that fits neither of her speeds."""
    for power in (SHAFT_METER, FUEL_METER):
        excesses = {}
        for hourly in voyage_means:
            each = [excess_power(hourly, ship, power, speed) for speed in (SPEED_LOG, GPS_SPEED)]
            if known := [excess for excess in each if np.isfinite(excess)]:
                excesses[hourly.facts.id] = min(known, key=abs)
        if not excesses:
            continue
        usual = float(np.median(list(excesses.values())))
        beyond = [name for name, excess in excesses.items() if not _LEAST < excess < _MOST]
        alike = {name: excess for name, excess in excesses.items() if abs(excess - usual) < -_LEAST / 2}
        if not _LEAST < usual < _MOST and len(alike) >= _MOST_VOYAGES * len(excesses):
            yield Suspicion(power, f"{_evidence(usual)}, so a unit may be wrong", alike, is_constant=True)
            beyond = [name for name in beyond if name not in alike]
        for side in (-1, 1):
            if errors := {name: excesses[name] for name in beyond if side * excesses[name] > 0}:
                yield Suspicion(power, _evidence(float(np.median(list(errors.values())))), errors)


def _evidence(excess: float) -> str:
    ratio = float(f"{np.exp(excess):.2g}")
    size = f"{ratio:,g} times" if excess > 0 else f"{100 * ratio:g} % of"
    return f"gives {size} the power that a ship of her size needs at that speed"
