"""Cuts a table of offsets at a waterline."""

from itertools import pairwise
from math import ceil

import numpy as np

from analysis.errors import InputError
from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.contour import Contour, contour_through
from analysis.seakeeping.hull.offsets_file import Offsets, Station

# All these limits are by judgement.
_MIN_STRIPS = 20  # fewer cannot follow a short wave along the hull
_STRIP_TOLERANCE = 0.05  # a gap may be this share too long before it is divided
_MAX_STATIONS = 81  # more would only cost time
_MIN_THICKNESS = 1e-3  # over the breadth: anything thinner is not counted as hull
# Offsets beyond these limits have the wrong unit or origin, or are those of another ship.
_MAX_SIZE_MISMATCH = 0.15  # share of the length or the breadth
_MAX_DRAUGHT_OVER_TOP = 1.25
_MAX_KEEL_OVER_DRAUGHT = 0.3
_MIN_BLOCK, _MIN_WATERLINE_STATIONS = 0.1, 3


def body_from_offsets(
    offsets: Offsets, lpp_m: float, breadth_m: float, draught_fore_m: float, draught_aft_m: float
) -> Body:
    _check_fit(offsets, lpp_m, breadth_m, max(draught_fore_m, draught_aft_m))
    stations = _resample(offsets.stations, lpp_m)
    x_m = np.array([station.x_m for station in stations])
    draughts_m = draught_aft_m + (draught_fore_m - draught_aft_m) * x_m / lpp_m
    contours = tuple(
        _contour_below_water(station, draught_m, _MIN_THICKNESS * breadth_m)
        for station, draught_m in zip(stations, draughts_m, strict=True)
    )
    body = Body(lpp_m, breadth_m, draught_fore_m, draught_aft_m, x_m, contours)
    if (
        body.block_coefficient < _MIN_BLOCK
        or np.count_nonzero(body.half_breadths_m) < _MIN_WATERLINE_STATIONS
    ):
        cause = f"holds almost no hull at a draught of {body.draught_m:g} m"
        raise InputError(cause, "Measure z_m in metres up from the keel.", file=offsets.file)
    return body


def _check_fit(offsets: Offsets, lpp_m: float, breadth_m: float, draught_m: float) -> None:
    """Refuse offsets with the wrong unit or origin, or those of another ship."""
    aft_m, fore_m = offsets.stations[0].x_m, offsets.stations[-1].x_m
    keel_m = min(station.z_m[0] for station in offsets.stations)
    if abs(aft_m) > _MAX_SIZE_MISMATCH * lpp_m or abs(fore_m - lpp_m) > _MAX_SIZE_MISMATCH * lpp_m:
        cause = f"x_m runs from {aft_m:g} to {fore_m:g}, but lpp_m is {lpp_m:g}"
        fix = "Give the whole hull, in metres forward of the aft perpendicular."
    elif abs(offsets.breadth_m / breadth_m - 1) > _MAX_SIZE_MISMATCH:
        cause = f"the largest half_breadth_m is {offsets.breadth_m / 2:g}, but breadth_m is {breadth_m:g}"
        fix = "Give metres from the centreline."
    elif draught_m > _MAX_DRAUGHT_OVER_TOP * offsets.top_m:
        cause = f"z_m ends at {offsets.top_m:g}, far below the draught of {draught_m:g} m"
        fix = "Give offsets up to the waterline, in metres up from the keel."
    elif abs(keel_m) > _MAX_KEEL_OVER_DRAUGHT * draught_m:
        cause, fix = f"z_m begins at {keel_m:g}", "Give metres up from the keel, starting at 0."
    else:
        return
    raise InputError(cause, fix, file=offsets.file)


def _resample(stations: tuple[Station, ...], lpp_m: float) -> list[Station]:
    """Drop stations from a dense table, and interpolate more into a sparse one."""
    kept = np.unique(np.linspace(0, len(stations) - 1, _MAX_STATIONS).round().astype(int))
    resampled = [stations[0]]
    for aft, fore in pairwise(stations[index] for index in kept):
        strips = ceil((fore.x_m - aft.x_m) / lpp_m * _MIN_STRIPS - _STRIP_TOLERANCE)
        resampled += [_interpolate_station(aft, fore, step / strips) for step in range(1, strips)]
        resampled.append(fore)
    return resampled


def _interpolate_station(aft: Station, fore: Station, share: float) -> Station:
    z_m = np.union1d(aft.z_m, fore.z_m)
    aft_m, fore_m = (np.interp(z_m, each.z_m, each.half_breadth_m, left=0) for each in (aft, fore))
    return Station(aft.x_m + share * (fore.x_m - aft.x_m), z_m, aft_m + share * (fore_m - aft_m))


def _contour_below_water(station: Station, draught_m: float, min_thickness_m: float) -> Contour:
    """The part of a station that is under water. Above its highest offset the side is vertical."""
    wet = station.z_m < draught_m - min_thickness_m / 10
    z_m = np.append(station.z_m[wet], draught_m)
    y_m = np.interp(z_m, station.z_m, station.half_breadth_m) * wet.any()
    points = np.where(y_m < min_thickness_m, 0, y_m) + 1j * (z_m - draught_m)
    return contour_through(np.append(1j * points[0].imag, points))
