"""Open-Meteo's hourly JSON and CSV, from its marine and weather APIs, for one place or several."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import groupby
from typing import Any

import numpy as np

from analysis.array_types import Array
from analysis.errors import InputError
from analysis.readers.forecasts.fields import Frame
from analysis.readers.forecasts.formats.unit_names import in_standard_unit
from analysis.readers.forecasts.issues import SourceFile
from analysis.readers.forecasts.levels import is_wind
from analysis.readers.forecasts.series import station_frames
from analysis.readers.logs.cells.times import stamp_ms
from analysis.readers.logs.formats.splitting import likely_separators, records
from analysis.ship.log_format import DateOrder
from analysis.units import HOUR_S

FETCHED_AT = "fetched_at"  # added to each place by `fetch`: Open-Meteo states no time of issue
_SYSTEMS = {
    "wave": "wave", "wind_wave": "wind_wave", "swell_wave": "swell1",
    "secondary_swell_wave": "swell2", "tertiary_swell_wave": "swell3",
}  # fmt: skip
_KINDS = {"height": "height", "direction": "dir", "period": "period", "peak_period": "peak_period"}
_QUANTITIES = {
    **{
        f"{name}_{word}": f"{system}_{kind}"
        for name, system in _SYSTEMS.items()
        for word, kind in _KINDS.items()
    },
    "wave_period": "wave_energy_period",  # Copernicus's VTM10, in its default model
    **dict.fromkeys(("wind_speed_10m", "windspeed_10m"), "wind_speed"),
    **dict.fromkeys(("wind_direction_10m", "winddirection_10m"), "wind_dir"),
    "ocean_current_velocity": "current_speed",
    "ocean_current_direction": "current_dir",
    "sea_surface_temperature": "sea_temp",
}
_VARIABLE = re.compile(
    f"({'|'.join(_QUANTITIES)})(?!_max|_min|_mean|_dominant|_spread|_member|_previous)(?:_(.*))?"
)  # the last part is a model's name
_CSV_HEADER = re.compile(r"(.*?)\s*(?:\((.*)\))?")
_REACH_NM = 60
_DATE_ORDERS: tuple[DateOrder, ...] = ("day_first", "month_first")
_MISSING = ("", "nan", "null", "none", "na", "n/a", "#n/a", "-", "undefined")
_DOWNLOAD_AGAIN = "Download it again from Open-Meteo, with hourly variables."


@dataclass(frozen=True)
class _Place:
    lat: float
    lon: float
    times_s: Array
    columns: dict[tuple[str, str], Array]  # by model and quantity
    fetched_s: float | None


def read_json(text: str, file: str) -> list[Frame]:
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        place = f"line {error.lineno}" if isinstance(error, json.JSONDecodeError) else None
        raise InputError("is not whole JSON", _DOWNLOAD_AGAIN, file=file, place=place) from None
    places = []
    for number, entry in enumerate(document if isinstance(document, list) else [document], 1):
        if isinstance(entry, dict) and entry.get("error"):
            raise InputError(
                f"is an error from Open-Meteo: {str(entry.get('reason'))[:200]}", _DOWNLOAD_AGAIN, file=file
            )
        try:
            block = "minutely_15" if "hourly" not in entry and "minutely_15" in entry else "hourly"
            places.append(_place(entry, entry[block], entry.get(f"{block}_units") or {}))
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
            raise _format_error(error, file, f"location {number}") from None
    return _frames(places, file)


def is_csv(start: str) -> bool:
    return "{" not in start[:100] and re.search(r"(?i)utc.?offset.?seconds", start[:2000]) is not None


def read_csv(text: str, file: str) -> list[Frame]:
    """Read the CSV form: a block of places, then one block each of current, hourly and daily values."""
    blocks = list(_blocks(text, file))
    try:
        about = next(rows for names, rows in blocks if "latitude" in names)
        timed = [(names, rows) for names, rows in blocks if "time" in names and _wanted(names)]
        names, rows = max(timed, key=lambda block: len(block[1]), default=({}, []))
        by_place = sorted(rows, key=lambda row: row.get("location_id", ""))
        known = {row.get("location_id", ""): row for row in about}
        places = []
        for place, group in groupby(by_place, key=lambda row: row.get("location_id", "")):
            own = list(group)
            places.append(_place(known[place], {name: [row[name] for row in own] for name in names}, names))
    except (KeyError, ValueError, StopIteration, OverflowError) as error:
        raise _format_error(error, file, None) from None
    return _frames(places, file)


def _blocks(text: str, file: str) -> Iterator[tuple[dict[str, str], list[dict[str, str]]]]:
    """The names of each block with their units, and its rows."""
    lines = text.split("\n")
    names: list[tuple[str, str]] = []
    rows: list[dict[str, str]] = []
    for number, cells in records(lines, likely_separators(lines[:50])[0]):
        if {"latitude", "time"} & {cell.lower() for cell in cells}:
            yield dict(names), rows
            headers = (_CSV_HEADER.fullmatch(cell) for cell in cells)
            names, rows = [(each[1].lower().replace(" ", "_"), each[2] or "") for each in headers if each], []
        elif names and sum(map(bool, cells)) > 1 and not cells[0].startswith("#"):
            if any(cells[len(names) :]) or any(name for name, _ in names[len(cells) :]):
                raise InputError(
                    "has too few or too many cells", _DOWNLOAD_AGAIN, file=file, place=f"line {number + 1}"
                )
            rows.append({name: cell for (name, _), cell in zip(names, cells, strict=False)})
    yield dict(names), rows


def _wanted(names: Iterable[str]) -> list[tuple[str, str, str]]:
    """Each variable that is used, with its model and its quantity."""
    return [
        (found[0], found[2] or "", _QUANTITIES[found[1]])
        for found in map(_VARIABLE.fullmatch, names)
        if found
    ]


def _place(about: Mapping[str, Any], series: Mapping[str, Sequence[Any]], units: Mapping[str, str]) -> _Place:
    lat, lon = _number(about["latitude"]), _number(about["longitude"])
    offset_s = _number(about.get("utc_offset_seconds", 0))
    if not (abs(lat) <= 90 and abs(lon) <= 360 and abs(offset_s) <= 15 * HOUR_S):
        raise ValueError("its position or UTC offset is impossible")
    times_s = _times_s(series["time"], offset_s)
    columns = {}
    for name, model, quantity in _wanted(series):
        values = np.array([_number(value) for value in series[name]])
        # In steps of several hours, Open-Meteo may list a last time and give no value for it.
        if len(values) == len(times_s) - 1 > 0 and times_s[-1] - times_s[-2] > HOUR_S:
            values = np.append(values, np.nan)
        if len(values) != len(times_s):
            raise ValueError(f"{name} has {len(values)} values for {len(times_s)} times")
        if np.isfinite(values).any():
            try:
                values = in_standard_unit(values, quantity, units.get(name, ""))
            except KeyError:
                raise ValueError(f"the unit of {name} is missing or not known") from None
            columns[model, quantity] = values
    fetched_s = float(_times_s([about[FETCHED_AT]], 0)[0]) if FETCHED_AT in about else None
    return _Place(lat, lon, times_s, columns, fetched_s)


def _number(value: Any) -> float:
    if isinstance(value, str):
        return np.nan if value.lower() in _MISSING else float(value.replace(",", ".").replace("−", "-"))
    return np.nan if value is None else float(value)


def _times_s(values: Sequence[Any], offset_s: float) -> Array:
    """Seconds since 1970. Unix times are UTC; times as text are in the zone that was asked for."""
    if all(not isinstance(value, str) or (value.isdecimal() and len(value) > 5) for value in values):
        return np.array([datetime.fromtimestamp(float(value), UTC).timestamp() for value in values])
    try:
        times = [datetime.fromisoformat(value) for value in values]
    except ValueError:
        return _reformatted_times_s(values) - offset_s
    return np.array(
        [
            time.timestamp() if time.tzinfo else time.replace(tzinfo=UTC).timestamp() - offset_s
            for time in times
        ]
    )


def _reformatted_times_s(values: Sequence[str]) -> Array:
    """Read times that a spreadsheet has reformatted. Use the date order that gives the shorter span."""
    readings = {tuple(stamp_ms(value, order) for value in values) for order in _DATE_ORDERS}
    whole = sorted((np.array(each, float) / 1000 for each in readings if None not in each), key=np.ptp)
    if not whole or (len(whole) > 1 and np.ptp(whole[0]) == np.ptp(whole[1])):
        raise ValueError(f"times such as {values[0][:40]} are unclear: write 2025-01-31T06:00")
    return whole[0]


def _format_error(error: Exception, file: str, place: str | None) -> InputError:
    reason = f"{error} is missing" if isinstance(error, KeyError) else str(error) or "no positions"
    return InputError(
        f"is not an hourly Open-Meteo forecast ({reason[:120]})", _DOWNLOAD_AGAIN, file=file, place=place
    )


def _frames(places: list[_Place], file: str) -> list[Frame]:
    """Each model is a forecast. Waves and wind come from different grids, so each has its own places."""
    frames = []
    issued_s = min((place.fetched_s for place in places if place.fetched_s), default=None)
    for model, wind in sorted({(model, is_wind(name)) for each in places for model, name in each.columns}):
        own = [
            {
                name: values
                for (column_model, name), values in each.columns.items()
                if (column_model, is_wind(name)) == (model, wind)
            }
            for each in places
        ]
        given = [(place, columns) for place, columns in zip(places, own, strict=True) if columns]
        counts = [len(place.times_s) for place, _ in given]
        lat, lon = np.repeat([(place.lat, place.lon) for place, _ in given], counts, axis=0).T
        joined = {
            name: np.concatenate([columns.get(name, place.times_s * np.nan) for place, columns in given])
            for name in dict.fromkeys(name for _, columns in given for name in columns)
        }
        times_s = np.concatenate([place.times_s for place, _ in given])
        source = SourceFile(f"{file} ({model[:30]})" if model else file)
        frames += [
            replace(frame, issued_s=issued_s, source=source)
            for frame in station_frames(times_s, lat, lon, joined, _REACH_NM, file)
        ]
    return frames
