"""Frames from rows of time, position and values: series at stations, or one series along a track."""

from collections.abc import Callable, Mapping

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.readers.forecasts.fields import LONGEST_GAP_S, Frame
from analysis.readers.forecasts.places import Places, bracket, stations

MAX_SERIES_VALUES = 20_000_000  # times by stations


def station_frames(
    time_s: Array, lat: Array, lon: Array, columns: Mapping[str, Array], least_reach_nm: float, file: str
) -> list[Frame]:
    positions, station = np.unique(np.stack([lat, lon], axis=1), axis=0, return_inverse=True)
    times_s = np.unique(time_s)
    if len(times_s) * len(positions) > MAX_SERIES_VALUES:
        cause = f"has {len(positions):,} places at {len(times_s):,} times: over {MAX_SERIES_VALUES:,} values"
        raise InputError(cause, "Split the file.", file=file)
    places = stations(positions[:, 0], positions[:, 1], least_reach_nm)
    tables = {quantity: np.empty((len(times_s), len(positions)), np.float32) for quantity in columns}
    order = np.lexsort((time_s, station))
    for number, rows in enumerate(np.split(order, np.flatnonzero(np.diff(station[order])) + 1)):
        for quantity, values in columns.items():
            tables[quantity][:, number] = at_times(
                times_s, time_s[rows], values[rows], LONGEST_GAP_S, is_direction=quantity.endswith("dir")
            )
    return [
        frame for quantity, table in tables.items() for frame in _frames(quantity, places, times_s, table)
    ]


def track_frames(time_s: Array, places: Places, columns: Mapping[str, Array]) -> list[Frame]:
    return [
        frame
        for quantity, values in columns.items()
        for frame in _frames(quantity, places, time_s, values[:, None])
    ]


def at_times(
    wanted_s: Array, times_s: Array, values: Array, longest_gap_s: float, *, is_direction: bool
) -> Array:
    """A series at other times. NaN outside it, in a longer gap, and next to a missing value."""
    rows, weights = bracket(times_s, wanted_s, 0)
    before, after, share = values[rows[:, 0]], values[rows[:, 1]], weights[:, 1]
    change = after - before
    if is_direction:
        change -= 360 * np.rint(change / 360)
    gap_s = times_s[rows[:, 1]] - times_s[rows[:, 0]]
    between = np.where(gap_s <= longest_gap_s, before + share * change, np.nan)
    result = np.select([weights[:, 0] == 1, share == 1, share > 0], [before, after, between], np.nan)
    return result % 360 if is_direction else result


def _frames(quantity: str, places: Places, times_s: Array, table: Array) -> list[Frame]:
    def reader(row: Array) -> Callable[[slice, slice], Array]:
        return lambda rows, columns: row[None, columns]

    given = np.flatnonzero(np.isfinite(table).any(axis=1))
    return [Frame(quantity, places, times_s[at], None, reader(table[at])) for at in given]
