"""The units that a wind speed's values allow, where its header gives none."""

from itertools import product

import numpy as np

from analysis.physics.wind import true_wind
from analysis.readers.logs.cells.numbers import compass_degrees
from analysis.readers.logs.headers.vocabulary import Unit, units_of
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.sample import finite, finite_median
from analysis.units import KNOT_MS

WIND_UNITS = ("kn", "m/s", "km/h")
# The limits below are set by judgement.
_LEAST_DAYS_FOR_MEAN = 40
_USUAL_MS = (4.5, 10.5)  # the median wind over weeks at sea, from the tropics to the westerlies
_ANY_MEDIAN_MS = (0, 25)  # over a shorter time
# For Beaufort forces:
_LEAST_FORCES = 5
_MOST_ABOVE_12_SHARE = 0.02
_MOST_ABOVE_9_SHARE, _MOST_ABOVE_9_SHARE_IF_NAMED_SPEED = 0.05, 0.01
# For the wind triangle:
_LEAST_SHIP_KN, _LEAST_TRIANGLE_ROWS = 5, 10
_MOST_MISFIT, _MOST_SHARE_OF_NEXT_MISFIT = 0.08, 0.4
SHIP_SPEEDS = ("sog_kn", "stw_kn")


def are_forces(mapping: LayoutMapping, part: FeedColumn) -> bool:
    values = finite(mapping.values(part))
    if np.count_nonzero(values > 12) > _MOST_ABOVE_12_SHARE * len(values):
        return False
    if "force" in part.meaning.concepts:
        return True
    if len(values) < _LEAST_FORCES:
        return False
    if any(compass_degrees(cell) is not None for cell in mapping.first_cells(part.column)):
        return True
    # Over months at sea, a wind in m/s or knots passes 9 on many days; a force hardly ever does.
    is_whole = mapping.is_reports and not (values % 1).any()
    if "speed" in part.meaning.concepts:
        return (
            is_whole
            and len(values) >= _LEAST_DAYS_FOR_MEAN
            and bool(np.mean(values > 9) < _MOST_ABOVE_9_SHARE_IF_NAMED_SPEED)
        )
    return is_whole and len(set(values)) > 2 and bool(np.mean(values > 9) < _MOST_ABOVE_9_SHARE)


def fitting_units(mapping: LayoutMapping, part: FeedColumn) -> tuple[str, ...]:
    """The units in which the median is a usual wind. With weeks of data, the range is narrower."""
    values = mapping.values(part)
    typical = finite_median(values[values > 0])
    has_many_days = len(set(mapping.hours[values > 0] // 24)) >= _LEAST_DAYS_FOR_MEAN
    least, most = _USUAL_MS if has_many_days else _ANY_MEDIAN_MS
    fitting = tuple(name for name in WIND_UNITS if least < typical * units_of("wind")[name].factor < most)
    return fitting or WIND_UNITS


def units_by_triangle(
    mapping: LayoutMapping, relative: FeedColumn, true: FeedColumn
) -> tuple[Unit, Unit] | None:
    """The pair of units in which relative wind and ship's speed clearly give the logged true wind."""
    angle_deg, speed_kn = (
        mapping.channel_values("rel_wind_dir_deg"),
        mapping.first_channel_values(*SHIP_SPEEDS),
    )
    if angle_deg is None or speed_kn is None:
        return None
    relative_speeds, true_speeds = mapping.values(relative), np.abs(mapping.values(true))
    ship_ms = np.where(speed_kn > _LEAST_SHIP_KN, speed_kn * KNOT_MS, np.nan)
    choices = [
        [part.unit] if part.unit else [units_of("wind")[name] for name in WIND_UNITS]
        for part in (relative, true)
    ]
    misfits = {}
    for first, second in product(*choices):
        if first and second and first.exponent == 1:
            true_ms = true_speeds**second.exponent * second.factor
            computed_ms = true_wind(relative_speeds * first.factor, angle_deg, ship_ms)[0]
            misfits[first, second] = finite_median(
                np.abs(computed_ms - true_ms) / (computed_ms + true_ms + 0.1), least=_LEAST_TRIANGLE_ROWS
            )
    if len(misfits) < 2:
        return None
    best, runner_up = sorted(misfits, key=misfits.__getitem__)[:2]
    return (
        best if misfits[best] < min(_MOST_MISFIT, _MOST_SHARE_OF_NEXT_MISFIT * misfits[runner_up]) else None
    )
