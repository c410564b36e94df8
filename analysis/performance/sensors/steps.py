"""From a change in the history to the instrument that is blamed, and the voyages that it spoils."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.performance.rows.logged import Mask
from analysis.performance.sensors.causes import FUEL, HULL, WRONG_LOADING
from analysis.performance.sensors.changes import Change
from analysis.performance.sensors.instruments import FUEL_METER, GPS_SPEED, SHAFT_METER, SPEED_LOG, Instrument
from analysis.performance.sensors.spells import Spells
from analysis.performance.sensors.suspicions import GROSS_POWER, Suspicion, going_by, how_far

_SURE, _POSSIBLE = 0.9, 0.3
_LEAST_SUPPORT = 1.2  # standard errors
_LEAST_ERRORS = {SPEED_LOG: 0.018, GPS_SPEED: 0.35, SHAFT_METER: 0.05, FUEL_METER: 0.05}
_NOON_FACTOR = 2  # noon figures also change with the officer who writes them
# For fuel or noon figures with no second measure of power. A tanker's moved by 0.2 in a sound history.
_LEAST_ERROR_OF_LONE_POWER = 0.3


def step_suspicions(spells: Spells, changes: Sequence[Change]) -> Iterator[Suspicion]:
    """Instruments that step or drift."""
    suspected = [_as_log(each) if each.cause.name == WRONG_LOADING else each for each in changes]
    for instrument, least_size in _LEAST_ERRORS.items():
        least_size *= _NOON_FACTOR if spells.is_daily and instrument is not GPS_SPEED else 1
        if (
            instrument is spells.power
            and not spells.has_both_powers
            and (spells.is_daily or instrument is FUEL_METER)
        ):
            least_size = _LEAST_ERROR_OF_LONE_POWER
        yield from _suspicions(instrument, suspected, spells, least_size)


def errors_of(instrument: Instrument, changes: Sequence[Change], spells: Spells) -> Array:
    """Each spell's error, leaving out one that never changes."""
    own = [each.error for each in changes if each.cause.instrument is instrument and not each.is_throughout]
    return sum(own, np.zeros(len(spells)))


def on_the_right_side(change: Change, spells: Spells) -> Change:
    """Without fuel, a meter that goes high looks like one that was low and has been mended."""
    before = change.error < change.size / 2
    went_high = change.cause.instrument in (SHAFT_METER, FUEL_METER) and change.size > 0 and not before[-1]
    if went_high and FUEL not in change.support and spells.faster_than_clean(before):
        return replace(change, size=-change.size, error=change.error - change.error[-1])
    return change


def _as_log(change: Change) -> Change:
    """A current may have hidden the error from GPS, and the result is in doubt either way."""
    return replace(change, cause=replace(change.cause, instrument=SPEED_LOG), chance=change.chance / 2)


def _suspicions(
    instrument: Instrument, changes: Sequence[Change], spells: Spells, least_size: float
) -> Iterator[Suspicion]:
    """Sure where the change is sure and fills much of the voyage. One sentence serves all its voyages."""
    own = [
        change
        for change in changes
        if change.cause.instrument is instrument
        and not change.is_throughout
        and change.chance > _POSSIBLE
        and abs(change.size) > least_size
        and _is_borne_out(change, spells)
    ]
    if not own:
        return
    total = errors_of(instrument, own, spells)
    errors, shares = spells.by_voyage(total), np.abs([spells.by_voyage(change.error) for change in own])
    worst = np.array([max(total[spells.voyage == place], key=abs) for place in range(len(errors))])
    logged = np.array([instrument.is_logged(hourly) for hourly in spells.voyage_means])
    for number, change in enumerate(own):
        spoilt = logged & (shares.argmax(axis=0) == number) & (np.abs(errors) > least_size / 2)
        sure = (change.chance > _SURE) & (np.abs(errors) > 0.7 * least_size) & (np.abs(worst) > least_size)
        if not change.is_drift:
            sure &= np.abs(worst) > 2 / 3 * abs(change.size)  # or it may well have begun on the next voyage
        for is_sure in (True, False):
            if len(places := np.flatnonzero(spoilt & (sure == is_sure))):
                size = max(worst[places], key=abs) if change.is_drift else np.median(worst[places])
                if abs(size) > GROSS_POWER:
                    size = _gross_size(instrument, spells, np.abs(change.error) > abs(change.size) / 2, size)
                verb = ("has drifted" if change.is_drift else "reads") if is_sure else "may read"
                yield Suspicion(
                    instrument,
                    f"{verb} {how_far(size)} {_when(spells, places)}{going_by(_witnesses(change))}",
                    {spells.voyage_means[place].facts.id: float(errors[place]) for place in places.tolist()},
                    is_sure,
                )


def _is_borne_out(change: Change, spells: Spells) -> bool:
    """A change in performance alone is the hull's, and a shaft meter that the fuel agrees with is sound."""
    supporters = {name for name, support in change.support.items() if support > _LEAST_SUPPORT}
    changed = np.abs(change.error) > abs(change.size) / 2
    if change.cause.instrument is SHAFT_METER and np.isfinite(spells["meter_over_fuel"][changed]).any():
        return FUEL in supporters
    return bool(supporters - {HULL})


def _gross_size(instrument: Instrument, spells: Spells, inside: Mask, fitted: float) -> float:
    """A gross error varies too, so its median against the stand-in says more than the size of its step."""
    ratios = spells["log_over_gps" if instrument.setting == "speed_source" else "meter_over_fuel"]
    known = np.isfinite(ratios)
    if not ((known & inside).any() and (known & ~inside).any()):
        return fitted
    step = np.median(ratios[known & inside]) - np.median(ratios[known & ~inside])
    return float(np.copysign(step, fitted))


def _witnesses(change: Change) -> list[str]:
    names = [name for name, support in change.support.items() if support > _LEAST_SUPPORT]
    # A comparison of two instruments is named after the other one.
    return [change.cause.witness_names.get(name, name) for name in names]


def _when(spells: Spells, places: NDArray[np.intp]) -> str:
    first_id, last_id = (spells.voyage_means[place].facts.id for place in places[[0, -1]])
    if len(places) == 1:
        return f"on {first_id}"
    return (
        f"since {first_id}" if places[-1] == len(spells.voyage_means) - 1 else f"from {first_id} to {last_id}"
    )
