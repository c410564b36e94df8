"""How well a column is borne out by the others, and which columns are worth that test."""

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
from analysis.readers.logs.mapping.columns import GRADES, Column, Part, part_for
from analysis.readers.logs.mapping.draft import Draft
from analysis.readers.logs.mapping.sample import finite, middle

POWERS = ("shaft_power_kw", "brake_power_kw")
SPEEDS = ("stw_kn", "sog_kn")
CLEAR_LEAD = 0.05  # of the rows, for the data to overrule a header
LEAST_ROWS = 5
_WEATHER = frozenset({"wind", "current", "wave", "swell", "windsea", "drift"})
_NO_AMOUNT = frozenset({"temperature", "pressure", "density", "direction", "angle"})
# By quantity: the concepts that suggest it, and those that speak against it.
_LOOKS = {
    "power": ({"power", "load"}, {"consumption", "fuel", "speed", "rpm", "torque"}),
    "rotation": ({"rpm"}, set()),
    "torque": ({"torque"}, set()),
    "fuel": ({"fuel", "consumption"}, {"power", "water", "return", "distance", "lcv"}),
    "speed": ({"speed"}, {"rpm", "shaft", "main", "engine", "fuel", "consumption", "distance", "hours"}),
    "duration": ({"hours", "steaming"}, {"fuel", "consumption", "distance", "speed", "flow", "date"}),
}


@dataclass(frozen=True)
class Witness:
    """Something that rises in proportion to the quantity in question; NaN where she is not under way."""

    name: str
    values: Array
    within: float  # how far the proportion strays on a sound ship

    def share(self, values: Array) -> float:
        """Of the witness's rows, those in which `values` keeps its usual proportion to it."""
        ratios = values / self.values
        usual = middle(ratios[ratios > 0], LEAST_ROWS)
        return np.count_nonzero(np.abs(ratios / usual - 1) < self.within) / max(len(finite(self.values)), 1)

    def bears_out(self, values: Array) -> bool:
        """Two steady columns keep a proportion whatever they are, so they must rise and fall together too."""
        both = (values > 0) & (self.values > 0)
        if self.share(values) < 0.5 or not np.ptp(values[both]) or not np.ptp(self.values[both]):
            return False
        ranks = [each[both].argsort().argsort() for each in (values, self.values)]
        return bool(np.corrcoef(np.array(ranks, float))[0, 1] > 0.6)


def speed_kn(draft: Draft) -> Array | None:
    speeds = [values for target in SPEEDS if (values := draft.known(target)) is not None]
    return np.fmax.reduce(speeds) if speeds else None


def under_way(draft: Draft, values: Array) -> Array:
    """The values above zero, in the rows in which she is not known to lie still."""
    speed = speed_kn(draft)
    return np.where((values > 0) & (True if speed is None else ~(speed <= SEA_SPEED_KN)), values, np.nan)


def effort_witness(draft: Draft, *targets: str) -> Witness | None:
    """Of power or fuel: the first of `targets` that is logged, else the propeller law on rpm or speed."""
    for target in (*targets, "rpm"):
        if feed := draft.feeds.get(target):
            values = under_way(draft, draft.standard(feed.parts))
            if len(finite(values)) >= max(LEAST_ROWS, len(values) / 20) and np.ptp(finite(values)):
                is_rpm = target == "rpm"
                return Witness(feed.in_brief, values**3 if is_rpm else values, 0.2 if is_rpm else 0.12)
    if (speed := speed_kn(draft)) is None:
        return None
    return Witness("the ship's speed", under_way(draft, speed) ** 3, 0.35)


def likely_power_kw(draft: Draft) -> float:
    """Her usual power under way from her particulars, good to a factor of three; NaN without them."""
    ship, speed = draft.ship, speed_kn(draft)
    length_m = ship.lpp_m or ship.loa_m
    if speed is not None and length_m and ship.breadth_m and ship.design_draught_m:
        displacement_t = 0.7 * length_m * ship.breadth_m * ship.design_draught_m
        power_kw = float(usual_power_kw(displacement_t, middle(under_way(draft, speed))))
        if np.isfinite(power_kw):
            return min(power_kw, 0.85 * (ship.engine.mcr_kw or np.inf))
    return 0.45 * (ship.engine.mcr_kw or np.nan)


def track_kn(draft: Draft) -> Array | None:
    """The speed that the positions give, from the row before."""
    lat, lon = (_degrees(draft, axis) for axis in ("lat", "lon"))
    if lat is None or lon is None or not len(lat):
        return None
    east_deg = signed(np.diff(lon, prepend=np.nan)) * np.cos(np.radians(lat))
    return np.asarray(60 * np.hypot(np.diff(lat, prepend=np.nan), east_deg) / draft.since_last_h)


def _degrees(draft: Draft, axis: str) -> Array | None:
    degrees, minutes = draft.known(axis), draft.feeds.get(f"{axis}_minutes")
    if degrees is None or minutes is None:
        return degrees
    return np.asarray(degrees + np.copysign(draft.values(minutes.parts[0]) / 60, degrees))


def is_live(draft: Draft, part: Part) -> bool:
    """Whether a column holds more than blanks and zeros."""
    return bool(finite(draft.values(part)).any())


def fuels_in_use(draft: Draft, parts: list[Part]) -> list[Part]:
    """Without those that are blank or zero, unless all are. Beside other grades, one may yet be bunkered."""
    live = [part for part in parts if is_live(draft, part)]
    has_grade = any(part.meaning.concepts & GRADES for part in live)
    return [part for part in parts if part in live or (has_grade and part.meaning.concepts & GRADES)] or parts


def lookalikes(draft: Draft, target: str, other_things: bool = False) -> list[Part]:
    """The unused columns that have a word or a unit of the target's quantity, whatever else they have.

    With `other_things`, those too whose header seems to name something else, such as a boiler or a set point.
    """
    found = _lookalikes(tuple(draft.unused), rules()[target].quantity)
    return [
        part_for(target, column)
        for column in found
        if other_things or "other" not in concepts_in(column.words)
    ]


@lru_cache(maxsize=256)
def _lookalikes(columns: Sequence[Column], quantity: str) -> list[Column]:
    suggesting, against = _LOOKS[quantity]
    found = []
    for column in columns:
        concepts = concepts_in(column.words)
        units = [term.units for term in terms(column.words) if term.units and not term.concepts]
        stated = [unit for each in units if (unit := each.get(quantity))]
        if (units and not stated) or concepts & (_WEATHER | _NO_AMOUNT | against):
            continue
        # Tonnes and per cent are units of too many things to suggest anything.
        telling = any("main" in concepts or not (unit.amount or unit.times == "mcr") for unit in stated)
        if (concepts & suggesting or telling) and column.name.lower() not in CHANNELS:
            found.append(column)
    return found
