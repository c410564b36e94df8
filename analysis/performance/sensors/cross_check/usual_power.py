"""Finds a wrong unit or a dead meter, by comparing the power with what a ship of her size usually needs."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.errors import InputError
from analysis.performance.hourly_means import HourlyMeans
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.suspected_faults import SuspectedFault
from analysis.physics.power import usual_power_kw
from analysis.ship.model import Ship
from analysis.ship.particulars import Particulars

# All by judgement. The upper limit is wider, since weather, fouling and a small hull only add power.
_MIN_EXCESS, _MAX_EXCESS = np.log(0.25), np.log(8)
_SAME_EXCESS = np.log(2)  # voyages within this of the median have the same error
_WRONG_UNIT_SHARE = 0.8  # of the voyages must have the same error


def excess_power(voyage: HourlyMeans, ship: Ship, power: Instrument, speed: Instrument) -> float:
    """The median of ln(logged power / usual power at the logged speed). NaN if it is unknown."""
    readings = voyage.readings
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


def implausible_power_faults(voyages: Sequence[HourlyMeans], ship: Ship) -> Iterator[SuspectedFault]:
    """Finds a power that fits neither the speed log nor the GPS speed."""
    for power in (SHAFT_METER, FUEL_METER):
        excesses = {}  # by voyage id
        for voyage in voyages:
            by_speed = [excess_power(voyage, ship, power, speed) for speed in (SPEED_LOG, GPS_SPEED)]
            if known := [excess for excess in by_speed if np.isfinite(excess)]:
                excesses[voyage.facts.id] = min(known, key=abs)
        if not excesses:
            continue
        median = float(np.median(list(excesses.values())))
        implausible = {name: excess for name, excess in excesses.items() if not _is_plausible(excess)}
        same = {name: excess for name, excess in excesses.items() if abs(excess - median) < _SAME_EXCESS}
        if not _is_plausible(median) and len(same) >= _WRONG_UNIT_SHARE * len(excesses):
            evidence = f"{_evidence(median)}, so a unit may be wrong"
            yield SuspectedFault(power, evidence, same, is_constant=True)
            implausible = {name: excess for name, excess in implausible.items() if name not in same}
        too_low = {name: excess for name, excess in implausible.items() if excess < 0}
        too_high = {name: excess for name, excess in implausible.items() if excess > 0}
        for errors in (too_low, too_high):
            if errors:
                yield SuspectedFault(power, _evidence(float(np.median(list(errors.values())))), errors)


def _is_plausible(excess: float) -> bool:
    return bool(_MIN_EXCESS < excess < _MAX_EXCESS)


def _evidence(excess: float) -> str:
    ratio = float(f"{np.exp(excess):.2g}")
    size = f"{ratio:,g} times" if excess > 0 else f"{100 * ratio:g} % of"
    return f"gives {size} the power that a ship of her size needs at that speed"
