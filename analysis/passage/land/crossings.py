"""Whether a line crosses land or passes close to it.

The coast is cut by a meridian at every minute of longitude. A place is on land if an odd number of those cuts
lie between it and the North Pole, which also holds across 180 degrees and in Antarctica.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from analysis.array_types import Array
from analysis.passage.land.coast_file import coast_edges
from analysis.physics.angles import signed
from analysis.readers.routes.legs import RouteLine

OFFING_NM = 5.0  # the least that advice leaves to the coast, which is itself out by a mile or two
_MERIDIANS = 360 * 60
_SPAN_DEG = 200  # keeps one meridian's cuts apart from the next one's in a single sorted array
_STEP_NM = 0.5
_OFFING_STEP_NM = 4.0
_MOST_LAT_DEG = 85  # nearer the pole, the offing is taken over as many meridians as there


@dataclass(frozen=True)
class Crossing:
    along_nm: float
    length_nm: float


def land_crossings(line: RouteLine) -> list[Crossing]:
    along_nm = np.arange(0, line.length_nm, _STEP_NM)
    lat, lon, _ = line.at(along_nm)
    edges = np.flatnonzero(np.diff(is_land(lat, lon), prepend=False, append=False))
    return [
        Crossing(float(first * _STEP_NM), float((end - first) * _STEP_NM))
        for first, end in edges.reshape(-1, 2)
    ]


def is_land(lat: Array, lon: Array) -> np.ndarray:
    return np.asarray(_cuts_before(_meridian(lon), lat) % 2 == 1)


def keeps_offing(line: RouteLine, start_nm: float, end_nm: float) -> bool:
    """Whether no land lies within OFFING_NM of this part of the line. Overlapping squares cover it."""
    lat, lon, _ = line.at(np.linspace(start_nm, end_nm, int((end_nm - start_nm) / _OFFING_STEP_NM) + 2))
    half_nm = OFFING_NM + _OFFING_STEP_NM / 2
    reach = np.ceil(half_nm / np.cos(np.radians(np.minimum(np.abs(lat), _MOST_LAT_DEG))))[:, None]
    meridians = _meridian(lon)[:, None] + np.clip(np.arange(-reach.max(), reach.max() + 1), -reach, reach)
    north, south = (_cuts_before(meridians, lat[:, None] + side * half_nm / 60) for side in (1, -1))
    return not ((north != south) | (north % 2 == 1)).any()


def _meridian(lon: Array) -> Array:
    """Meridian n lies half a minute east of n minutes."""
    return np.floor(lon * 60)


def _cuts_before(meridian: Array, lat: Array) -> np.ndarray:
    """How many times the meridian cuts the coast north of this latitude."""
    cuts, pole = _cuts(), meridian % _MERIDIANS * _SPAN_DEG
    return np.asarray(np.searchsorted(cuts, pole + 90 - lat) - np.searchsorted(cuts, pole))


@cache
def _cuts() -> Array:
    (lon, lat), (end_lon, end_lat) = coast_edges()
    start, end = lon * 60 - 0.5, (lon + signed(end_lon - lon)) * 60 - 0.5
    first = np.ceil(np.minimum(start, end))
    counts = (np.ceil(np.maximum(start, end)) - first).astype(np.intp)
    edge = np.repeat(np.arange(len(counts)), counts)
    meridian = first[edge] + np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]
    cut_lat = lat[edge] + (end_lat - lat)[edge] * (meridian - start[edge]) / (end - start)[edge]
    return np.sort(meridian % _MERIDIANS * _SPAN_DEG + 90 - cut_lat)
