"""The positions of a forecast's values, and the weights to interpolate them to any other position."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.physics.angles import compass, signed

Indices = NDArray[np.intp]

MAX_GRID_POINTS = 40_000_000  # a global grid of 1/12 degree has 9 million
MOST_REACH_NM = 150.0
_NM_PER_RADIAN = 60 * 180 / np.pi
_EDGE_DEG = 1e-4  # files round their corners
# By judgement, like MOST_REACH_NM:
_REACH_SHARE_OF_SPACING = 0.75
_WEIGHT_RADIUS_IN_REACHES = 1.6
_MOST_GAP_STEPS = 1.5  # a grid with no wider gap in longitude goes round the world


@dataclass(frozen=True)
class Neighbours:
    """For each position, the cells around it: arrays of (positions, cells). No weight means no cover."""

    rows: Indices
    columns: Indices
    weights: Array


class Places(Protocol):
    @property
    def shape(self) -> tuple[int, int]: ...

    @property
    def key(self) -> Hashable:
        """Equal for the same places in another file."""

    def around(self, time_s: Array, lat: Array, lon: Array) -> Neighbours: ...


def check_grid_size(points: int, file: str) -> None:
    if points > MAX_GRID_POINTS:
        cause = f"has a grid of {points:,} points, and the limit is {MAX_GRID_POINTS:,}"
        raise InputError(cause, "Ask for a smaller area.", file=file)


def bracket(axis: Array, values: Array, slack: float) -> tuple[Indices, Array]:
    """The two entries of a rising axis round each value, and their linear weights, which are 0 outside it."""
    below = np.clip(np.searchsorted(axis, values, side="right") - 1, 0, max(len(axis) - 2, 0))
    above = np.minimum(below + 1, len(axis) - 1)
    gap = axis[above] - axis[below]
    share = np.clip((values - axis[below]) / np.where(gap > 0, gap, np.inf), 0, 1)
    inside = (values >= axis[0] - slack) & (values <= axis[-1] + slack)
    return np.stack([below, above], 1), np.where(inside[:, None], np.stack([1 - share, share], 1), 0.0)


class Grid:
    """Rows of one latitude and columns of one longitude, in any order and on either side of 180."""

    def __init__(self, lats: Array, lons: Array) -> None:
        self.shape = (len(lats), len(lons))
        self.key: Hashable = (lats.round(4).tobytes(), compass(lons).round(4).tobytes())
        self._rows = np.argsort(lats)
        self._lats = lats[self._rows]
        east, columns = np.unique(compass(lons), return_index=True)
        gaps = np.diff(east, append=east[0] + 360)
        if len(east) > 2 and gaps.max() < _MOST_GAP_STEPS * np.median(gaps):
            self._lons, self._columns = np.append(east, east[0] + 360), np.append(columns, columns[0])
        else:
            first = (int(gaps.argmax()) + 1) % len(east)
            self._lons = np.concatenate([east[first:], east[:first] + 360])
            self._columns = np.roll(columns, -first)

    def around(self, time_s: Array, lat: Array, lon: Array) -> Neighbours:
        west = self._lons[0] - _EDGE_DEG
        rows, across = bracket(self._lats, lat, _EDGE_DEG)
        columns, along = bracket(self._lons, lon - 360 * np.floor((lon - west) / 360), _EDGE_DEG)
        return Neighbours(
            self._rows[rows].repeat(2, axis=1),
            np.tile(self._columns[columns], 2),
            across.repeat(2, axis=1) * np.tile(along, 2),
        )


class ScatteredPoints:
    """Points in no simple order: a projected or thinned grid, or stations along a route.

    A position is covered within three quarters of the spacing of a point, up to MOST_REACH_NM.
    """

    def __init__(
        self,
        shape: tuple[int, int],
        key: Hashable,
        positions: Callable[[], tuple[Array, Array]],
        least_reach_nm: float = 0,
    ) -> None:
        self.shape, self.key = shape, key
        self._positions, self._least_reach_nm = positions, least_reach_nm

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree  # slow to import, and regular grids do not need it

        points = _on_sphere(*(np.ravel(axis) for axis in self._positions()))
        return KDTree(np.nan_to_num(points), balanced_tree=False)  # a point with no position is out of reach

    def around(self, time_s: Array, lat: Array, lon: Array) -> Neighbours:
        count = min(4, self._tree.n)
        distance_nm, cells = self._tree.query(_on_sphere(lat, lon), k=list(range(1, count + 1)))
        spacing_nm = self._tree.query(self._tree.data[cells[:, 0]], k=[min(count, 3)])[0]
        reach_nm = np.clip(_REACH_SHARE_OF_SPACING * spacing_nm, self._least_reach_nm, MOST_REACH_NM)
        # Franke and Little's weights, ((R - d) / d)²: exact at a point, and 0 beyond R, so peaks stay.
        radius_nm = _WEIGHT_RADIUS_IN_REACHES * reach_nm
        weights = (np.maximum(radius_nm - distance_nm, 0) / np.maximum(distance_nm, 1e-6)) ** 2
        weights *= distance_nm[:, :1] <= reach_nm
        weights /= np.maximum(weights.sum(axis=1, keepdims=True), 1e-30)
        rows, columns = np.divmod(cells, self.shape[1])
        return Neighbours(rows, columns, weights)

    def row_bearing_rad(self) -> Array:
        """How far a row of the grid points north of east, at each cell."""
        lat, lon = (axis.reshape(self.shape) for axis in self._positions())
        east = np.gradient(np.unwrap(lon, period=360, axis=1), axis=1) * np.cos(np.radians(lat))
        return np.asarray(np.arctan2(np.gradient(lat, axis=1), east))


class MovingPlace:
    """One place that moves: a table with a position for each time. Without positions it is everywhere."""

    shape = (1, 1)

    def __init__(self, times_s: Array, lats: Array, lons: Array) -> None:
        self.key: Hashable = object()
        self._times_s, self._lats, self._lons = times_s, lats, np.unwrap(lons, period=360)

    def around(self, time_s: Array, lat: Array, lon: Array) -> Neighbours:
        near = np.ones(len(time_s))
        if len(self._times_s):
            there = _on_sphere(*(np.interp(time_s, self._times_s, axis) for axis in (self._lats, self._lons)))
            near *= np.linalg.norm(there - _on_sphere(lat, lon), axis=1) <= MOST_REACH_NM
        cell = np.zeros((len(time_s), 1), np.intp)
        return Neighbours(cell, cell, near[:, None])


def stations(lats: Array, lons: Array, least_reach_nm: float = 60) -> ScatteredPoints:
    key = (lats.tobytes(), signed(lons).tobytes())
    return ScatteredPoints((1, len(lats)), key, lambda: (lats, lons), least_reach_nm)


def _on_sphere(lat: Array, lon: Array) -> Array:
    """Cartesian coordinates in nautical miles. Over short distances, the chord is close to the arc."""
    north, east = np.radians(lat), np.radians(lon)
    flat = np.cos(north)
    return _NM_PER_RADIAN * np.stack([flat * np.cos(east), flat * np.sin(east), np.sin(north)], axis=1)
