"""Four comparisons that a bad sensor upsets, each with the ways it varies on a sound ship.

Every figure here is one standard deviation, as a fraction. They are the least to expect, as set on simulated
ships; what this ship scatters beyond them is learnt from her own spells.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.dates import noon_s
from analysis.performance.sensors.instruments import SHAFT_METER, SPEED_LOG
from analysis.performance.sensors.scatter import with_own_scatter
from analysis.performance.sensors.spells import Spells
from analysis.ship.model import Ship
from analysis.units import YEAR_S

_CURRENT_MEMORY_H = 80.0
_LEAST_CURRENT = 0.015
_UNSEEN_CURRENT = 0.02  # in a spell's speed, where GPS stands in for the log
_USUAL_SLIP = 0.08  # either way; beyond it lie rivers and gales, where the leverage does not hold
_LIKE_DRAUGHT = 0.2  # of the draught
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
        + _by_voyage(spells, 0.007, 0.012)
        + _by_draught(spells, 0.004)
    )
    slopes = [(spells[name], 0.015) for name in ("heading_cos", "heading_sin")]
    return _witness(spells, spells["log_over_gps"], covariance, slopes, 0.008)


def fuel_witness(spells: Spells, ship: Ship) -> Witness:
    """The meter over the power that the fuel gives. Bunkers differ, engines wear, and SFOC curves err."""
    doubt = 0.03 if ship.engine.sfoc_power_kw else 0.06
    covariance = (
        _each(0.006 * _roughness(spells))
        + _by_voyage(spells, 0.01, 0.025)
        + _wandering(spells["time_s"] / YEAR_S, 0.01)
    )
    return _witness(
        spells, spells["meter_over_fuel"], covariance, [(_centred(spells["turns"]), 2 * doubt)], doubt
    )


def propeller_witness(spells: Spells, ship: Ship) -> Witness:
    """Power over rpm cubed, at equal speed over rpm: blind to the weather, and nearly so to the hull.

    It moves with the power meter, and with the speed log by the spells' leverage.
    """
    era, age_years = _eras(spells, ship, ("dry_dock", "propeller_polish", "retrofit"))
    covariance = (
        _each(np.hypot(0.004 * _roughness(spells), _unseen_current(spells)))
        + _each(np.maximum(np.abs(np.nan_to_num(_centred(spells["advance"]))) - _USUAL_SLIP, 0))
        + _by_voyage(spells, 0.004 if spells.power is SHAFT_METER else 0.012, 0.025)
        + _by_draught(spells, 0.02)
        + _following(age_years, 0.025)
        + _following(era == era[0], 0.025)  # how rough it was to begin with
        + _shared(era, 0.008)
        + _wandering(age_years, 0.008) * _shared(era, 1)
        + _shared(_eras(spells, ship, ("retrofit",))[0], _UNKNOWN)
    )
    # The wake differs with the draught, and with fouling.
    slopes = [
        (_centred(spells[name]), slope)
        for name, slope in (("draught", 0.1), ("advance", 0.2), ("turns", 0.1))
    ]
    return _witness(spells, _with_draught_known(spells, "propeller"), covariance, slopes)


def hull_witness(spells: Spells, ship: Ship) -> Witness:
    """Speed for the power, weather taken out. Fouling moves it slowly; work on the hull, at once."""
    era, age_years = _eras(spells, ship, ("dry_dock", "hull_cleaning", "propeller_polish", "retrofit"))
    has_curves = spells.has_curve.all()
    noise = np.hypot(0.0015 * _roughness(spells), 2 * spells["hull_error"])
    covariance = (
        _each(np.hypot(noise, _unseen_current(spells)))
        + _by_voyage(spells, 0.003, 0.015)
        + _by_draught(spells, 0.02)
        + _following(age_years, 0.08)
        + (0.05**2 + _following(age_years, 0.03) + _wandering(age_years, 0.015)) * _shared(era, 1)
    )
    slopes = [
        (spells["weather"], 0.2),
        (spells["hull_error"], 2),
        (_centred(spells["speed"]), 0.05 if has_curves else 0.2),
        (_centred(spells["draught"]), 0.02 if has_curves else 0.3),
    ]
    return _witness(spells, _with_draught_known(spells, "hull"), covariance, slopes)


def _witness(
    spells: Spells,
    values: Array,
    covariance: Array,
    slopes: Sequence[tuple[Array, float]],
    offset: float = _UNKNOWN,
) -> Witness:
    return Witness(values, with_own_scatter(spells, values, covariance, slopes), offset)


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
    return np.full(len(spells), 4.0) if spells.is_daily else np.sqrt(1 + 12 / spells["hours"])


def _unseen_current(spells: Spells) -> float:
    return 0 if spells.speed is SPEED_LOG else _UNSEEN_CURRENT


def _by_voyage(spells: Spells, logged: float, at_noon: float) -> Array:
    """What a voyage's spells share. The figures for noon reports follow six container ships'."""
    return _shared(spells.voyage, at_noon if spells.is_daily else logged)


def _by_draught(spells: Spells, spread: float) -> Array:
    """Spells at nearly the same draught share an error."""
    draught = np.nan_to_num(_centred(spells["draught"])) / _LIKE_DRAUGHT
    return np.asarray(spread**2 * np.exp(-(np.subtract.outer(draught, draught) ** 2) / 2))


def _with_draught_known(spells: Spells, column: str) -> Array:
    """NaN for voyages whose draught is in doubt."""
    known = [all(found.kind != "draught" for found in each.facts.findings) for each in spells.voyage_means]
    return np.where(np.array(known)[spells.voyage], spells[column], np.nan)


def _eras(spells: Spells, ship: Ship, kinds: Collection[str]) -> tuple[np.typing.NDArray[np.intp], Array]:
    """How many such events lie behind each spell, and the years since the last, or since the first spell."""
    time_s = spells["time_s"]
    days = sorted(event.date for event in ship.events if event.kind in kinds)
    events_s = np.array([noon_s(day) for day in days])
    era = np.searchsorted(events_s, time_s)
    return era, (time_s - np.append(time_s[0], events_s)[era]) / YEAR_S
