"""Checks a column's values against other signals, and finds the columns that are worth checking."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.array_types import Array
from analysis.channels import CHANNELS, SEA_SPEED_KN
from analysis.physics.angles import signed
from analysis.physics.power import usual_power_kw
from analysis.readers.logs.headers.rules import rules
from analysis.readers.logs.headers.vocabulary import concepts_in, terms
from analysis.readers.logs.mapping.columns import GRADES, Column, FeedColumn, feed_column
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.sample import finite, finite_median

POWERS = ("shaft_power_kw", "brake_power_kw")
SPEEDS = ("stw_kn", "sog_kn")
# The limits below are set by judgement.
CLEAR_LEAD = 0.05  # the extra share of rows that must agree, for the data to overrule a header
LEAST_ROWS = 5
# How far the ratio of power to each signal varies on a ship with good sensors.
POWER_TOLERANCE = 0.12  # to fuel, or to another power
_RPM_CUBED_TOLERANCE = 0.2
_SPEED_CUBED_TOLERANCE = 0.35
_LEAST_AGREEMENT = 0.5
_LEAST_RANK_CORRELATION = 0.6
_MOST_ROWS_PER_VALUE = 20  # a signal with fewer values is no reference
# For a rough estimate of her power:
_BLOCK_COEFFICIENT = 0.7
_HIGHEST_USUAL_LOAD, _USUAL_LOAD = 0.85, 0.45  # of MCR
_WEATHER = frozenset({"wind", "current", "wave", "swell", "windsea", "drift"})
_NO_AMOUNT = frozenset({"temperature", "pressure", "density", "direction", "angle"})
# By quantity: the concepts that suggest it, and those that speak against it.
_QUANTITY_CONCEPTS = {
    "power": ({"power", "load"}, {"consumption", "fuel", "speed", "rpm", "torque"}),
    "rotation": ({"rpm"}, set()),
    "torque": ({"torque"}, set()),
    "fuel": ({"fuel", "consumption"}, {"power", "water", "return", "distance", "lcv"}),
    "speed": ({"speed"}, {"rpm", "shaft", "main", "engine", "fuel", "consumption", "distance", "hours"}),
    "duration": ({"hours", "steaming"}, {"fuel", "consumption", "distance", "speed", "flow", "date"}),
}


@dataclass(frozen=True)
class ReferenceSignal:
    """A signal that is proportional to the quantity being checked. NaN where she is not under way."""

    name: str
    values: Array
    tolerance: float  # how far the ratio may be from its median, as a share

    def agreement(self, values: Array) -> float:
        """The share of this signal's rows in which `values` has its median ratio to it, within tolerance."""
        ratios = values / self.values
        usual = finite_median(ratios[ratios > 0], LEAST_ROWS)
        agreeing = np.count_nonzero(np.abs(ratios / usual - 1) < self.tolerance)
        return agreeing / max(len(finite(self.values)), 1)

    def confirms(self, values: Array) -> bool:
        """Whether `values` keeps its ratio to this signal, and varies with it (rank correlation).

        The ratio alone is not enough: any two steady columns keep one.
        """
        both = (values > 0) & (self.values > 0)
        if (
            self.agreement(values) < _LEAST_AGREEMENT
            or not np.ptp(values[both])
            or not np.ptp(self.values[both])
        ):
            return False
        ranks = [each[both].argsort().argsort() for each in (values, self.values)]
        return bool(np.corrcoef(np.array(ranks, float))[0, 1] > _LEAST_RANK_CORRELATION)


def speed_kn(mapping: LayoutMapping) -> Array | None:
    speeds = [values for target in SPEEDS if (values := mapping.channel_values(target)) is not None]
    return np.fmax.reduce(speeds) if speeds else None


def under_way(mapping: LayoutMapping, values: Array) -> Array:
    """The values above zero, in rows where her speed is unknown or is a sea speed. NaN elsewhere."""
    speed = speed_kn(mapping)
    return np.where((values > 0) & (True if speed is None else ~(speed <= SEA_SPEED_KN)), values, np.nan)


def power_reference(mapping: LayoutMapping, *targets: str) -> ReferenceSignal | None:
    """A signal proportional to power: the first logged of `targets`, else rpm³, else the ship's speed³."""
    for target in (*targets, "rpm"):
        if feed := mapping.feeds.get(target):
            values = under_way(mapping, mapping.standard_sum(feed.parts))
            if len(finite(values)) >= max(LEAST_ROWS, len(values) / _MOST_ROWS_PER_VALUE) and np.ptp(
                finite(values)
            ):
                if target == "rpm":
                    return ReferenceSignal(feed.short_names, values**3, _RPM_CUBED_TOLERANCE)
                return ReferenceSignal(feed.short_names, values, POWER_TOLERANCE)
    if (speed := speed_kn(mapping)) is None:
        return None
    return ReferenceSignal("the ship's speed", under_way(mapping, speed) ** 3, _SPEED_CUBED_TOLERANCE)


def likely_power_kw(mapping: LayoutMapping) -> float:
    """Her usual power under way from her particulars, good to a factor of three; NaN without them."""
    ship, speed = mapping.ship, speed_kn(mapping)
    length_m = ship.lpp_m or ship.loa_m
    if speed is not None and length_m and ship.breadth_m and ship.design_draught_m:
        displacement_t = _BLOCK_COEFFICIENT * length_m * ship.breadth_m * ship.design_draught_m
        power_kw = float(usual_power_kw(displacement_t, finite_median(under_way(mapping, speed))))
        if np.isfinite(power_kw):
            return min(power_kw, _HIGHEST_USUAL_LOAD * (ship.engine.mcr_kw or np.inf))
    return _USUAL_LOAD * (ship.engine.mcr_kw or np.nan)


def track_kn(mapping: LayoutMapping) -> Array | None:
    """The speed over ground from each position and the one before it."""
    lat, lon = (_degrees(mapping, axis) for axis in ("lat", "lon"))
    if lat is None or lon is None or not len(lat):
        return None
    east_deg = signed(np.diff(lon, prepend=np.nan)) * np.cos(np.radians(lat))
    return np.asarray(60 * np.hypot(np.diff(lat, prepend=np.nan), east_deg) / mapping.since_last_h)


def _degrees(mapping: LayoutMapping, axis: str) -> Array | None:
    degrees, minutes = mapping.channel_values(axis), mapping.feeds.get(f"{axis}_minutes")
    if degrees is None or minutes is None:
        return degrees
    return np.asarray(degrees + np.copysign(mapping.values(minutes.parts[0]) / 60, degrees))


def has_values(mapping: LayoutMapping, part: FeedColumn) -> bool:
    """Whether a column holds more than blanks and zeros."""
    return bool(finite(mapping.values(part)).any())


def fuels_in_use(mapping: LayoutMapping, parts: list[FeedColumn]) -> list[FeedColumn]:
    """Drop blank or zero columns, unless all are. An unused grade stays: she may bunker it later."""
    live = [part for part in parts if has_values(mapping, part)]
    has_grade = any(part.meaning.concepts & GRADES for part in live)
    return [part for part in parts if part in live or (has_grade and part.meaning.concepts & GRADES)] or parts


def similar_columns(mapping: LayoutMapping, target: str, other_things: bool = False) -> list[FeedColumn]:
    """The unused columns whose header has a word or a unit of the target's quantity.

    `other_things` includes those that seem to name something else, such as a boiler or a set point.
    """
    found = _similar_columns(tuple(mapping.unused), rules()[target].quantity)
    return [
        feed_column(target, column)
        for column in found
        if other_things or "other" not in concepts_in(column.words)
    ]


@lru_cache(maxsize=256)
def _similar_columns(columns: Sequence[Column], quantity: str) -> list[Column]:
    suggesting, against = _QUANTITY_CONCEPTS[quantity]
    found = []
    for column in columns:
        concepts = concepts_in(column.words)
        units = [term.units for term in terms(column.words) if term.units and not term.concepts]
        stated = [unit for each in units if (unit := each.get(quantity))]
        if (units and not stated) or concepts & (_WEATHER | _NO_AMOUNT | against):
            continue
        # Tonnes and per cent are units of too many things to suggest anything.
        has_typical_unit = any(
            "main" in concepts or not (unit.amount or unit.times == "mcr") for unit in stated
        )
        if (concepts & suggesting or has_typical_unit) and column.name.lower() not in CHANNELS:
            found.append(column)
    return found
