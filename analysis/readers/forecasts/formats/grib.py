"""GRIB1 and GRIB2, through ecCodes. Reading a file lists its frames; values are decoded when asked for."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache, partial
from typing import Any

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.forecasts.fields import Frame
from analysis.readers.forecasts.formats.content import FileContent
from analysis.readers.forecasts.formats.grib_codes import EAST_AND_NORTH
from analysis.readers.forecasts.formats.grib_messages import GribMessage, find_messages
from analysis.readers.forecasts.levels import is_wind, level_choice
from analysis.readers.forecasts.places import Grid, Places, ScatteredPoints, check_grid_size

_MISSING = 1e20
_ALONG_GRID_FLAG = 8
_TIME_UNITS = (*range(8), *range(10, 15), 254)
_LEAST_KELVIN = 200  # a sea temperature above this is in kelvin
# The product templates of a forecast, an ensemble member or its mean, and the same over a time range.
# Other templates give a band of periods or a probability, under the same parameter code.
_PLAIN_TEMPLATES = (0, 1, 2, 8, 11, 12)
_ECCODES_LOCK = threading.RLock()
_ASK_AGAIN = "Ask for the file again."


def read_grib(content: FileContent) -> tuple[list[Frame], list[Finding]]:
    with content.mapped() as data:
        messages = list(find_messages(data))
    damaged = messages.count(None)
    grids: dict[str, Places] = {}
    ranked: dict[str, dict[tuple[float, int], list[Frame]]] = {}
    along_grid: set[Frame] = set()
    for message in messages:
        if message is None or message.quantity is None:
            continue
        with _opened(content, message) as keys:
            if not (choice := _quantity_and_rank(keys, message.quantity)):
                continue
            quantity, rank, scale = choice
            grid = keys.text("md5GridSection")
            places = grids[grid] = grids.get(grid) or _places(keys, content, message)
            read = partial(_values, content, message, places.shape, scale)
            frame = Frame(quantity, places, *keys.times_s(), read)
            ranked.setdefault(quantity, {}).setdefault(rank, []).append(frame)
            projected = isinstance(places, ScatteredPoints) and min(places.shape) > 1
            if projected and _runs_along_grid(keys):
                along_grid.add(frame)
    frames = [frame for ranks in ranked.values() for frame in ranks[min(ranks)]]
    if damaged and not frames:
        raise InputError("is cut short or damaged", _ASK_AGAIN, file=content.name)
    cut = f"{content.label} is cut short or damaged: only its whole parts are used. {_ASK_AGAIN}"
    return _rotated_to_north(frames, along_grid), [Finding("damaged_file", cut)] if damaged else []


@cache
def _eccodes() -> Any:
    import eccodes  # slow to import, and only GRIB needs it

    # Its C library would print over the screen.
    eccodes.quiet = open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
    eccodes.codes_context_set_logging(eccodes.quiet)
    return eccodes


class _Keys:
    def __init__(self, handle: int) -> None:
        self.handle = handle

    def integer(self, key: str, default: int = 0) -> int:
        defined = _eccodes().codes_is_defined(self.handle, key)
        return int(_eccodes().codes_get_long(self.handle, key)) if defined else default

    def number(self, key: str) -> float:
        return float(_eccodes().codes_get_double(self.handle, key))

    def text(self, key: str) -> str:
        return str(_eccodes().codes_get_string(self.handle, key))

    def array(self, key: str) -> Array:
        return np.asarray(_eccodes().codes_get_double_array(self.handle, key))

    def times_s(self) -> tuple[float, float]:
        """The valid time and the time of issue. It checks the unit, since ecCodes hangs on a bad one."""
        year, month, day, hour, minute = map(self.integer, ("year", "month", "day", "hour", "minute"))
        issued = datetime(year, month, day, hour, minute, tzinfo=UTC)
        if self.integer("indicatorOfUnitOfTimeRange") not in _TIME_UNITS:
            raise ValueError("its time has no unit")
        valid = datetime.strptime(
            f"{self.integer('validityDate')} {self.integer('validityTime'):04}", "%Y%m%d %H%M"
        )
        return valid.replace(tzinfo=UTC).timestamp(), issued.timestamp()


@contextmanager
def _opened(content: FileContent, message: GribMessage) -> Iterator[_Keys]:
    eccodes = _eccodes()
    data = message.assembled(content.pieces(message.spans))
    try:
        with _ECCODES_LOCK:
            handle = eccodes.codes_new_from_message(data)
            try:
                yield _Keys(handle)
            finally:
                eccodes.codes_release(handle)
    except (eccodes.CodesInternalError, ValueError, OverflowError) as error:
        place = f"byte {message.spans[0][0]}"
        raise InputError(f"cannot be decoded ({error})", _ASK_AGAIN, file=content.name, place=place) from None


def _quantity_and_rank(keys: _Keys, quantity: str) -> tuple[str, tuple[float, int], float] | None:
    """The quantity, its rank among levels and members (lowest is best), and its scale. None if not used."""
    if (
        keys.integer("edition") == 2
        and keys.integer("productDefinitionTemplateNumber") not in _PLAIN_TEMPLATES
    ):
        return None
    if keys.integer("derivedForecast") > 1 or keys.text("stepType") not in ("instant", "avg"):
        return None
    kind, level, member = keys.text("typeOfLevel"), keys.number("level"), keys.integer("perturbationNumber")
    if quantity.startswith("swell_") and kind == "orderedSequenceData":
        return (quantity.replace("swell", f"swell{level:.0f}"), (0, member), 1.0) if 1 <= level <= 3 else None
    if kind.startswith("heightAbove" if is_wind(quantity) else ("depth", "oceanModel", "hybrid")):
        choice = level_choice(quantity, level)
        return choice and (quantity, (choice[0], member), choice[1])
    return None if is_wind(quantity) and kind not in ("surface", "meanSea") else (quantity, (0, member), 1.0)


def _runs_along_grid(keys: _Keys) -> bool:
    code = tuple(map(keys.integer, ("discipline", "parameterCategory", "parameterNumber")))
    return code not in EAST_AND_NORTH and bool(keys.integer("resolutionAndComponentFlags") & _ALONG_GRID_FLAG)


def _places(keys: _Keys, content: FileContent, message: GribMessage) -> Places:
    points, kind = keys.integer("numberOfDataPoints"), keys.text("gridType")
    check_grid_size(points, content.name)
    columns, rows = keys.integer("Ni"), keys.integer("Nj")
    if kind in ("regular_ll", "regular_gg") and 0 < rows * columns == points:
        south, north, west, east = (
            keys.number(f"{axis}Of{end}GridPointInDegrees")
            for axis in ("latitude", "longitude")
            for end in ("First", "Last")
        )
        lats: Array = np.linspace(south, north, rows)
        if kind == "regular_gg":
            lats = np.sort(keys.array("distinctLatitudes"))[:: 1 if north > south else -1]
        sign = -1 if keys.integer("iScansNegatively") else 1
        width = (sign * (east - west)) % 360 or 360
        return Grid(lats, west + sign * np.linspace(0, width, columns))
    if kind in ("sh", "unstructured_grid") or keys.integer("alternativeRowScanning") or not points:
        fix = "Ask for a regular latitude-longitude grid."
        raise InputError(f"has a kind of grid that cannot be read ({kind})", fix, file=content.name)
    shape = (rows, columns) if rows * columns == points else (1, points)

    def positions() -> tuple[Array, Array]:
        with _opened(content, message) as again:
            return _grid_array(again, "latitudes", shape), _grid_array(again, "longitudes", shape)

    return ScatteredPoints(shape, keys.text("md5GridSection"), positions)


def _grid_array(keys: _Keys, key: str, shape: tuple[int, int]) -> Array:
    values = keys.array(key)
    by_column = keys.integer("jPointsAreConsecutive")
    lines = values.reshape(shape[::-1] if by_column else shape)
    if keys.integer("alternativeRowScanning"):
        lines[1::2] = lines[1::2, ::-1]
    return lines.T if by_column else lines


def _values(
    content: FileContent,
    message: GribMessage,
    shape: tuple[int, int],
    scale: float,
    rows: slice,
    columns: slice,
) -> Array:
    with _opened(content, message) as keys:
        on_land = keys.integer("numberOfMissing") if keys.integer("bitmapPresent") else 0
        if message.edition == 2 and keys.integer("numberOfValues") + on_land != shape[0] * shape[1]:
            raise ValueError("its values do not fill its grid")  # ecCodes would write past its buffer
        _eccodes().codes_set_double(keys.handle, "missingValue", _MISSING)
        values = _grid_array(keys, "values", shape)[rows, columns]
    values = np.where(np.abs(values) < _MISSING / 2, values, np.nan) * scale
    return (
        np.where(values > _LEAST_KELVIN, values - 273.15, values)
        if message.quantity == "sea_temp"
        else values
    )


def _rotated_to_north(frames: list[Frame], along_grid: set[Frame]) -> list[Frame]:
    """Rotate u and v to east and north, where they follow the rows and columns of a projected grid."""
    partners = {(frame.quantity, frame.places.key, frame.time_s): frame for frame in along_grid}
    bearings: Callable[[Any], Array] = cache(ScatteredPoints.row_bearing_rad)

    def rotated(frame: Frame, other: Frame, sign: int) -> Callable[[slice, slice], Array]:
        def read(rows: slice, columns: slice) -> Array:
            angle = bearings(frame.places)[rows, columns]
            own, across = frame.read(rows, columns), other.read(rows, columns)
            return np.asarray(own * np.cos(angle) + sign * across * np.sin(angle))

        return read

    result = []
    for frame in frames:
        flow, _, axis = frame.quantity.rpartition("_")
        if frame not in along_grid or axis not in ("u", "v"):
            result.append(frame)
        elif other := partners.get((f"{flow}_{'v' if axis == 'u' else 'u'}", frame.places.key, frame.time_s)):
            read = rotated(frame, other, -1 if axis == "u" else 1)
            result.append(Frame(frame.quantity, frame.places, frame.time_s, frame.issued_s, read))
    return result
