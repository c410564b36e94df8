"""NetCDF that follows the CF conventions, as from Copernicus Marine, ERA5 and GFS."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC
from functools import partial
from typing import Any

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.forecasts.fields import Frame
from analysis.readers.forecasts.formats.content import FileContent
from analysis.readers.forecasts.formats.netcdf_names import netcdf_quantity
from analysis.readers.forecasts.formats.netcdf_trial import refuse_if_it_hangs
from analysis.readers.forecasts.formats.unit_names import fits, in_standard_unit
from analysis.readers.forecasts.levels import level_choice
from analysis.readers.forecasts.places import Grid, Places, ScatteredPoints, check_grid_size, stations

MAX_TIMES = 200_000  # over twenty years, hourly
_NETCDF_LOCK = threading.RLock()  # the NetCDF library is not safe in threads
_AXIS_NAMES = {
    "latitude": ("lat", "latitude", "nav_lat"),
    "longitude": ("lon", "longitude", "nav_lon", "long"),
}


def read_netcdf(content: FileContent) -> tuple[list[Frame], list[Finding]]:
    file = _NetcdfFile(content)
    with file.reading():
        best: dict[str, tuple[int, list[Frame]]] = {}
        for name, variable in file.dataset.variables.items():
            about = (_attribute(variable, each) for each in ("standard_name", "long_name", "units"))
            known = netcdf_quantity(name, *about)
            if (
                known
                and known[1] < best.get(known[0], (np.inf,))[0]
                and (frames := file.frames(variable, known[0]))
            ):
                best[known[0]] = known[1], frames
    return [frame for _, frames in best.values() for frame in frames], []


def _attribute(variable: Any, name: str) -> str:
    return str(getattr(variable, name, "")).strip()


def _is_reference_time(variable: Any) -> bool:
    names = {variable.name.rstrip("0123456789"), _attribute(variable, "standard_name")}
    return not names.isdisjoint(("forecast_reference_time", "reftime"))


def _numbers(values: Any) -> Array:
    return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)


class _NetcdfFile:
    """Stays open for as long as one of its frames is in use."""

    def __init__(self, content: FileContent) -> None:
        self._name = content.name
        self._places: dict[tuple[str, str], Places] = {}
        self._times: dict[str, Array] = {}
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "numpy.ndarray size changed")
                import netCDF4  # optional
        except ImportError:
            fix = "Install the netcdf extra: pip install 'wakeline[netcdf]'."
            raise InputError("is NetCDF, which needs the netCDF4 library", fix, file=self._name) from None
        refuse_if_it_hangs(content)
        with self.reading():
            if isinstance(content.source, bytes):
                self.dataset = netCDF4.Dataset("unpacked", memory=content.source)
            else:
                self.dataset = netCDF4.Dataset(content.source.resolve())  # never taken for a web address
        self._check_whole(content.size)

    def __del__(self) -> None:
        with _NETCDF_LOCK:
            self.__dict__.pop("dataset", None)

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            with _NETCDF_LOCK, warnings.catch_warnings(action="ignore"):
                yield
        except (OSError, RuntimeError, ValueError, IndexError, OverflowError, AttributeError) as error:
            cause = f"cannot be read as NetCDF ({getattr(error, 'strerror', None) or error})"
            raise InputError(cause, "Download it again.", file=self._name) from None

    def _check_whole(self, size: int) -> None:
        """Raise if a classic file is cut short: the library would read the rest as zeros, a flat calm."""
        if self.dataset.data_model.startswith("NETCDF3"):
            needed = sum(each.size * each.dtype.itemsize for each in self.dataset.variables.values())
            if needed > size:
                raise InputError("is cut short", "Download it again.", file=self._name)

    def frames(self, variable: Any, quantity: str) -> list[Frame]:
        lat, lon = (self._axis(variable, axis) for axis in _AXIS_NAMES)
        time = self._time_axis(variable)
        if lat is None or lon is None or time is None:
            missing = "time" if time is None else "latitude and longitude"
            raise self._error(variable, f"has no {missing}", "Download it as a grid with its coordinates.")
        unit = _attribute(variable, "units")
        if not fits(quantity, unit):
            cause = f"has the unit {unit}, which is not known" if unit else "has no unit"
            raise self._error(variable, cause, "Download it in SI units.")
        plane = tuple(dict.fromkeys((*lat.dimensions, *lon.dimensions)))
        levels, scale = {}, 1.0
        for dimension in set(variable.dimensions) - {*plane, *time.dimensions}:
            if (level := self._level(dimension, quantity)) is None:
                return []
            levels[dimension], scale = level[0], scale * level[1]
        places, times_s = self._places_of(lat, lon), self._times_s(time)
        reference = self._reference_time(variable, time)
        read = partial(self._read, variable, quantity, scale, plane)
        frames = []
        for at in np.argwhere(np.isfinite(times_s)).tolist():
            fixed = levels | dict(zip(time.dimensions, at, strict=True))
            issued_s = None if reference is None else self._issued_s(reference, fixed)
            frames.append(Frame(quantity, places, float(times_s[*at]), issued_s, partial(read, fixed)))
        return frames

    def _read(
        self,
        variable: Any,
        quantity: str,
        scale: float,
        plane: tuple[str, ...],
        fixed: dict[str, int],
        rows: slice,
        columns: slice,
    ) -> Array:
        index: dict[str, int | slice] = {**fixed, **dict(zip(plane[::-1], (columns, rows), strict=False))}
        with self.reading():
            if "expver" in index:  # ERA5's final and early releases fill each other's gaps
                index["expver"] = slice(None)
            kept = [name for name in variable.dimensions if isinstance(index[name], slice)]
            values = _numbers(variable[tuple(index[name] for name in variable.dimensions)])
            if "expver" in index:
                values = np.fmax.reduce(values, axis=kept.index("expver"))
                kept.remove("expver")
            values = np.atleast_2d(values.transpose([kept.index(name) for name in plane]))
            values = np.where(np.abs(values) < 1e9, values, np.nan)
            values = in_standard_unit(values, quantity, _attribute(variable, "units")) * scale
            towards = _attribute(variable, "standard_name").endswith("to_direction")
        return (values + 180) % 360 if towards and not quantity.startswith("current") else values

    def _error(self, variable: Any, cause: str, fix: str) -> InputError:
        return InputError(cause, fix, file=self._name, place=f"variable {variable.name}")

    def _coordinates(self, variable: Any) -> list[Any]:
        return [
            each
            for each in self.dataset.variables.values()
            if set(each.dimensions) <= set(variable.dimensions)
        ]

    def _axis(self, variable: Any, axis: str) -> Any:
        unit = "degrees_north" if axis == "latitude" else "degrees_east"
        for each in self._coordinates(variable):
            named = each.name.lower() in _AXIS_NAMES[axis] or _attribute(each, "standard_name") == axis
            if each.ndim <= 2 and (named or _attribute(each, "units") == unit):
                return each
        return None

    def _time_axis(self, variable: Any) -> Any:
        """The variable of valid times, not that of the times of issue."""
        times = [each for each in self._coordinates(variable) if " since " in _attribute(each, "units")]
        return max(
            times,
            key=lambda each: (
                each.name == "valid_time",
                not _is_reference_time(each),
                each.size,
            ),
            default=None,
        )

    def _reference_time(self, variable: Any, time: Any) -> Any:
        """The variable that holds the times of issue, if there is one."""
        references = [
            each
            for each in self._coordinates(variable)
            if _is_reference_time(each) and each.name != time.name and " since " in _attribute(each, "units")
        ]
        own = _attribute(variable, "coordinates").split()
        return max(references, key=lambda each: (each.name in own, each.ndim), default=None)

    def _issued_s(self, reference: Any, fixed: dict[str, int]) -> float | None:
        issued_s = self._times_s(reference)[tuple(fixed.get(name, 0) for name in reference.dimensions)]
        return float(issued_s) if np.isfinite(issued_s) else None

    def _times_s(self, time: Any) -> Array:
        from netCDF4 import num2date  # optional

        if time.size > MAX_TIMES:
            cause = f"has {time.size:,} times, and the limit is {MAX_TIMES:,}"
            raise self._error(time, cause, "Download a shorter period.")
        if time.name not in self._times:
            counts = _numbers(time[...])
            known = np.isfinite(counts)
            times_s = self._times[time.name] = np.full(counts.shape, np.nan)
            calendar: Any = _attribute(time, "calendar").lower() or "standard"
            as_datetimes = {"only_use_cftime_datetimes": False, "only_use_python_datetimes": True}
            dates: Any = num2date(counts[known], _attribute(time, "units"), calendar, **as_datetimes)
            times_s[known] = [round(date.replace(tzinfo=UTC).timestamp()) for date in dates]
        return self._times[time.name]

    def _places_of(self, lat: Any, lon: Any) -> Places:
        if (lat.name, lon.name) not in self._places:
            paired = lat.dimensions == lon.dimensions
            check_grid_size(lat.size if paired else lat.size * lon.size, self._name)
            lats, lons = np.atleast_1d(_numbers(lat[...])), np.atleast_1d(_numbers(lon[...]))
            places: Places
            if not (lats.size and lons.size and (paired or np.isfinite([*lats, *lons]).all())):
                raise self._error(lat, "has positions missing", "Download it again.")
            if lats.size * lons.size == 1 or (paired and lat.ndim == 1):
                places = stations(lats, lons)
            elif paired:
                places = ScatteredPoints(lats.shape, (lats.tobytes(), lons.tobytes()), lambda: (lats, lons))
            else:
                places = Grid(lats, lons)
            self._places[lat.name, lon.name] = places
        return self._places[lat.name, lon.name]

    def _level(self, dimension: str, quantity: str) -> tuple[int, float] | None:
        """The index to read on a height, depth or ensemble axis, and its scale. None if none is usable."""
        axis = self.dataset.variables.get(dimension)
        unit = _attribute(axis, "units").lower()
        if unit in ("pa", "hpa", "millibar", "millibars") or not len(self.dataset.dimensions[dimension]):
            return None
        if axis is None or unit not in ("m", "meter", "meters", "metre", "metres"):
            return 0, 1.0
        choices = {at: level_choice(quantity, abs(level)) for at, level in enumerate(_numbers(axis[:]))}
        usable = sorted((choice, at) for at, choice in choices.items() if choice)
        return (usable[0][1], usable[0][0][1]) if usable else None
