"""Four comparisons that a bad sensor upsets, each with the ways it varies on a sound ship.

Every figure here is one standard deviation, as a fraction.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import UTC, datetime, time

import numpy as np

from analysis.performance.sensors.spells import Spells
from analysis.ship.model import Ship
from analysis.units import Array

_YEAR_S = 365.25 * 86_400
_CURRENT_MEMORY_H = 80.0
_LEAST_CURRENT = 0.015
_UNSEEN_CURRENT = 0.02  # in a spell's speed, where GPS stands in for the log
_UNKNOWN = 1.0


@dataclass(frozen=True)
class Witness:
    """A value for each spell, NaN where there is none, and their covariance if the sensors are sound.

    `offset` is how far from zero they may all lie together.
    """

    values: Array
    covariance: Array
    offset: float = _UNKNOWN

    def level(self, explained: Array) -> tuple[float, float]:
        """The mean of what is not yet explained, and its standard error."""
        known = np.isfinite(self.values)
        if not known.any():
            return 0.0, _UNKNOWN
        left = (self.values - explained)[known]
        weights, weighted = np.linalg.solve(self.covariance[np.ix_(known, known)], [[1, x] for x in left]).T
        mean = weights @ left / weights.sum()
        scatter = (left - mean) @ (weighted - mean * weights) / len(left)
        return float(mean), float(np.sqrt(max(scatter, 1) / weights.sum()))


def gps_witness(spells: Spells) -> Witness:
    """The log over GPS. Currents pass, last for a voyage, or belong to the trade and turn with the course."""
    spread = max(_typical(spells["current_spread"]), _LEAST_CURRENT)
    covariance = (
        _each(spread / np.sqrt(1 + spells["hours"] / _CURRENT_MEMORY_H))
        + _shared(spells.voyage, 0.007)
        + _shared(_conditions(spells), 0.004)
        + sum(_following(spells[name], 0.015) for name in ("heading_cos", "heading_sin"))
    )
    return Witness(spells["log_over_gps"], covariance, 0.008)


def fuel_witness(spells: Spells, ship: Ship) -> Witness:
    """The meter over the power that the fuel gives. Bunkers differ, engines wear, and SFOC curves err."""
    doubt = 0.03 if ship.engine.sfoc_power_kw else 0.06
    covariance = (
        _each(0.006 * _roughness(spells))
        + _shared(spells.voyage, 0.01)
        + _following(_centred(spells["turns"]), 2 * doubt)
        + _wandering(spells["time_s"] / _YEAR_S, 0.01)
    )
    return Witness(spells["meter_over_fuel"], covariance, doubt)


def propeller_witness(spells: Spells, ship: Ship) -> Witness:
    """Power over rpm cubed, at equal speed over rpm: blind to the weather, and nearly so to the hull.

    It moves with the power meter, and with the speed log by the spells' leverage.
    """
    era, age_years = _eras(spells, ship, ("dry_dock", "propeller_polish", "retrofit"))
    covariance = (
        _each(np.hypot(0.004 * _roughness(spells), 0 if spells.has_log else _UNSEEN_CURRENT))
        + _shared(spells.voyage, 0.004 if spells.has_meter else 0.012)
        + _shared(_conditions(spells), 0.04)  # the wake differs with the draught
        + _off_condition(spells)
        + _following(_centred(spells["advance"]), 0.2)  # and with fouling
        + _following(_centred(spells["turns"]), 0.1)
        + _following(age_years, 0.025)
        + _following(era == era[0], 0.025)  # how rough it was to begin with
        + _shared(era, 0.008)
        + _wandering(age_years, 0.008) * _shared(era, 1)
        + _shared(_eras(spells, ship, ("retrofit",))[0], _UNKNOWN)
    )
    return Witness(_without(spells, spells["propeller"], ("draught",)), covariance)


def hull_witness(spells: Spells, ship: Ship) -> Witness:
    """Speed for the power, weather taken out. Fouling moves it slowly; work on the hull, at once."""
    era, age_years = _eras(spells, ship, ("dry_dock", "hull_cleaning", "propeller_polish", "retrofit"))
    own_curve = np.array([each.facts.curve is not None for each in spells.digests])[spells.voyage]
    noise = np.hypot(0.0015 * _roughness(spells), 2 * spells["hull_error"])
    covariance = (
        _each(np.hypot(noise, 0 if spells.has_log else _UNSEEN_CURRENT))
        + _shared(spells.voyage, 0.003)
        + _shared(_conditions(spells), 0.02 if own_curve.all() else _UNKNOWN)
        + _off_condition(spells)
        + _following(spells["weather"], 0.2)
        + _following(spells["hull_error"], 2)
        + _following(_centred(spells["speed"]), 0.05 if own_curve.all() else 0.2)
        + _following(age_years, 0.08)
        + (0.05**2 + _following(age_years, 0.03) + _wandering(age_years, 0.015)) * _shared(era, 1)
    )
    return Witness(_without(spells, spells["hull"], ("draught", "anemometer")), covariance)


def _each(spread: Array) -> Array:
    return np.diag(np.nan_to_num(spread, nan=_UNKNOWN) ** 2)


def _shared(groups: np.typing.ArrayLike, spread: float) -> Array:
    return np.asarray(spread**2 * np.equal.outer(groups, groups))


def _following(quantity: np.typing.ArrayLike, slope: float) -> Array:
    effect = slope * np.nan_to_num(quantity)
    return np.outer(effect, effect)


def _wandering(years: Array, spread_in_a_year: float) -> Array:
    since = years - years.min()
    return np.asarray(spread_in_a_year**2 * np.minimum.outer(since, since))


def _typical(values: Array) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else 0.0


def _centred(values: Array) -> Array:
    return values - _typical(values)


def _roughness(spells: Spells) -> Array:
    """A few hours, or a few noon reports, tell less than days of logging."""
    daily = np.array([each.facts.is_daily for each in spells.digests])[spells.voyage]
    return np.asarray(np.where(daily, 4, np.sqrt(1 + 12 / spells["hours"])))


def _off_condition(spells: Spells) -> Array:
    gaps = np.array([each.facts.curve_gap_share for each in spells.digests])[spells.voyage]
    return _following(gaps, 0.1) * _shared(spells.voyage, 1)


def _conditions(spells: Spells) -> np.typing.NDArray[np.intp]:
    names = [each.facts.condition or "" for each in spells.digests]
    return np.unique(names, return_inverse=True)[1][spells.voyage]


def _without(spells: Spells, values: Array, kinds: Collection[str]) -> Array:
    """NaN for voyages that fit no condition or have such a finding."""
    known = [
        each.facts.condition is not None and all(found.kind not in kinds for found in each.facts.findings)
        for each in spells.digests
    ]
    return np.where(np.array(known)[spells.voyage], values, np.nan)


def _eras(spells: Spells, ship: Ship, kinds: Collection[str]) -> tuple[np.typing.NDArray[np.intp], Array]:
    """How many such events lie behind each spell, and the years since the last, or since the first spell."""
    time_s = spells["time_s"]
    days = sorted(event.date for event in ship.events if event.kind in kinds)
    events_s = np.array([datetime.combine(day, time(12), UTC).timestamp() for day in days])
    era = np.searchsorted(events_s, time_s)
    return era, (time_s - np.append(time_s[0], events_s)[era]) / _YEAR_S
