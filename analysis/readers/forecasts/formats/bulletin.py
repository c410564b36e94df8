"""A small table typed from a bulletin. It is read like a log, but a bad row is an error here.

A row with a typing error may be the storm. Without it, the hours on each side would be interpolated.
"""

import io
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.dates import utc
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.forecasts.fields import Frame
from analysis.readers.forecasts.places import MOST_REACH_NM, MovingPlace
from analysis.readers.forecasts.sea_state import is_below
from analysis.readers.forecasts.series import station_frames, track_frames
from analysis.readers.forecasts.weather import SEA_CHANNELS
from analysis.readers.logs.formats.decoding import decode_text
from analysis.readers.logs.formats.delimited import DelimitedTable
from analysis.readers.logs.formats.lines import TextFile
from analysis.readers.logs.formats.table import ColumnTypes, FrameTable, RawTable
from analysis.readers.logs.formats.unpack import ZIP_MARK, Member
from analysis.readers.logs.formats.workbook import OLD_EXCEL_MARK, sheets
from analysis.readers.logs.headers.rules import meanings
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.plan import plan_layout, timed_table
from analysis.readers.logs.mapping.sample import Sample
from analysis.readers.logs.mapping.time_settings import resolve_zone_sign
from analysis.readers.logs.values.convert import Converter
from analysis.ship.model import Ship
from analysis.units import KNOT_MS

MAX_TABLE_BYTES = 20_000_000
MAX_PLACES = 2000
FORMATS = "Give GRIB, NetCDF, Open-Meteo JSON or CSV, or a table with time, wave height and wind."

_QUANTITIES = {
    **{
        channel: f"{system}_{kind}"
        for system, channels in SEA_CHANNELS.items()
        for channel, kind in zip(channels, ("height", "period", "dir"), strict=True)
    },
    "true_wind_speed_ms": "wind_speed",
    "true_wind_dir_deg": "wind_dir",
    "current_speed_kn": "current_speed",
    "current_dir_deg": "current_dir",
    "sea_temp_c": "sea_temp",
}
# The kinds of finding that mean that a row or a value was left out.
_DATA_LOSS_KINDS = (
    "bad_row",
    "bad_value",
    "duplicate_time",
    "ambiguous_number",
    "ambiguous_date",
    "out_of_range",
)
_ABOUT_SHIP_TOML = re.compile(r"(?:, so (?:it|no row) is (?:not )?used|[;.] [^.;]*\[(?:log|columns)\]).*")
_WAVES_AS_WIND_SEA = Finding(
    "sea_below_parts", "the waves are lower than the swell, so they are taken as wind sea and added to it"
)
_OF_THE_SEA = re.compile(r"swell|wave|\b(swl|seas?)\b", re.IGNORECASE)
_NO_HEIGHT = re.compile(
    r"\bper|dir|from|angle|length|temp|max|state|level|water|press|area|ice|deg|°|\b(s|sec|t[pzm]?)\b",
    re.IGNORECASE,
)
_FIX = "Write times as 2025-01-31 06:00 in UTC, one value a cell, and the unit in each column's name."


def read_bulletin(member: Member) -> tuple[list[Frame], list[Finding]]:
    rows, findings = _rows(_table(member))
    label, time_s = Path(member.name).name, rows["time"].dt.epoch("ms").to_numpy() / 1000
    columns = {
        quantity: rows[channel].cast(pl.Float64).to_numpy() * (KNOT_MS if channel.endswith("_kn") else 1)
        for channel, quantity in _QUANTITIES.items()
        if channel in rows.columns and rows[channel].is_not_null().any()
    }
    if not columns.keys() & {"wave_height", "swell_height"}:  # with no swell, "sea" is the whole sea
        columns |= {name.replace("wind_wave", "wave"): values for name, values in columns.items()}
    elif _waves_are_wind_sea(columns):
        columns = {re.sub("^wave", "wind_wave", name): values for name, values in columns.items()}
        findings.append(_WAVES_AS_WIND_SEA)
    findings = [
        Finding(each.kind, f"{label}: {_without_ship_advice(each.message)}.", each.level) for each in findings
    ]
    lat, lon = (rows[axis].to_numpy() if axis in rows.columns else time_s * np.nan for axis in ("lat", "lon"))
    placed = np.isfinite(lat + lon)
    halves = np.isfinite(lat) != np.isfinite(lon)
    if halves.any() or (not placed.any() and {"lat", "lon"} & set(rows.columns)):
        cause = f"has no whole position at {utc(time_s[halves.argmax()]):%Y-%m-%d %H:%M}"
        raise InputError(cause, "Give both latitude and longitude.", file=member.name)
    if "wave_height" in columns and (blank := np.isnan(columns["wave_height"])).any():
        message = f"{label} has no wave height at {utc(time_s[blank.argmax()]):%Y-%m-%d %H:%M}."
        findings.append(Finding("blank_wave_height", f"{message} The sea there may be higher than is shown."))
    if not placed.any():
        findings.append(Finding("no_position", f"{label} has no positions: it is taken to hold everywhere."))
    if (np.diff(time_s) > 0).all():
        return track_frames(time_s, MovingPlace(time_s[placed], lat[placed], lon[placed]), columns), findings
    if not placed.all():
        raise InputError("has rows of one time, and some have no position", _FIX, file=member.name)
    return station_frames(time_s, lat, lon, columns, MOST_REACH_NM, member.name), findings


def _waves_are_wind_sea(columns: Mapping[str, Array]) -> bool:
    """Whether "waves" means the wind sea, as it does if the swell is ever higher."""
    if "wind_wave_height" in columns or not columns.keys() >= {"wave_height", "swell_height"}:
        return False
    return bool(is_below(columns["wave_height"], columns["swell_height"]).any())


def _table(member: Member) -> RawTable:
    data = member.whole(MAX_TABLE_BYTES)
    tables: list[RawTable]
    if member.head.startswith((ZIP_MARK, OLD_EXCEL_MARK)):
        tables = [table for table in sheets(member, frozenset(), None) if isinstance(table, RawTable)]
    else:
        ended = Member(member.name, lambda: io.BytesIO(decode_text(data).encode() + b"\n"))
        text = TextFile(ended)
        tables = [] if text.is_binary or ended.head.lstrip().startswith(b"<") else [DelimitedTable(text)]
    if not tables:
        raise InputError("is not a forecast", FORMATS, file=member.name)
    return tables[0]


def _rows(table: RawTable) -> tuple[pl.DataFrame, list[Finding]]:
    """The table as standard channels, sorted by time. Raises InputError if any value is left out."""
    cells = _TableByPosition(table)
    try:
        timed = timed_table(cells, ship := Ship())
    except InputError as error:
        raise InputError(f"is not a forecast: it {error.cause}", FORMATS, file=table.name) from None
    mapping = plan_layout(Sample([timed], ship.log), ship)
    resolve_zone_sign(timed.clock, cells, mapping.feeds, ship.log)
    cells.place_columns = [
        str(part.column.place)
        for target, feed in mapping.feeds.items()
        for part in feed.parts
        if target.startswith(("lat", "lon")) and len(mapping.hours) < cells.height
    ]
    converter = Converter(timed, mapping)
    batches = list(converter.batches()) if mapping.feeds and not timed.clock.undecided else []
    findings = [*timed.clock.findings, *mapping.findings, *table.findings, *converter.findings()]
    problems = [question.cause for question in mapping.questions]
    problems += [each.message for each in findings if each.kind in _DATA_LOSS_KINDS and each.level != "note"]
    if problems:
        raise InputError(
            _without_ship_advice(problems[0]).replace(" left out", " not usable"), _FIX, file=table.name
        )
    if not batches:
        raise InputError("has no rows of waves or wind", FORMATS, file=table.name)
    _refuse_unread_sea(cells, mapping)
    return pl.concat(batches).sort("time"), findings


def _refuse_unread_sea(cells: "_TableByPosition", mapping: LayoutMapping) -> None:
    """Raise if a column of heights is unread, unless the whole sea's height is at least as great."""
    read = {part.column.place: target for target, feed in mapping.feeds.items() for part in feed.parts}
    whole = next((cells.numbers(at) for at, target in read.items() if target == "wave_height_m"), 0)
    for column in mapping.free:
        words = re.sub(r"[_\d]", " ", column.name)
        is_height = any(each.target.endswith("height_m") for each in meanings(column.words)) or (
            _OF_THE_SEA.search(words) and not _NO_HEIGHT.search(words)
        )
        if is_height and column.place not in read and (cells.numbers(column.place) > whole).any():
            fix = "Give one column each for Sea (m) and Swell (m), or the whole sea as Wave height (m)."
            cause = f"the column {column.name[:40]} cannot be used, and the sea may be higher with it"
            raise InputError(cause, fix, file=cells.name)


def _without_ship_advice(message: str) -> str:
    """Remove the log reader's advice on ship.toml, which does not apply to a forecast."""
    return _ABOUT_SHIP_TOML.sub("", message).rstrip(".")


class _TableByPosition(FrameTable):
    """Gives one chunk for each position, since the log reader keeps only one row for each time."""

    def __init__(self, table: RawTable) -> None:
        schema = dict.fromkeys(map(str, range(len(table.headers))), pl.String)
        cells = pl.concat(
            [pl.DataFrame(schema=schema), *table.chunks(dict.fromkeys(range(len(schema)), pl.String))]
        )
        super().__init__(table.name, table.headers, cells.lazy(), cells.height)
        self.separator, self.height = table.separator, cells.height
        self.place_columns: list[str] = []
        self._cells = cells

    def numbers(self, place: int) -> pl.Series:
        """The first number in each cell of a column."""
        found = self._cells[str(place)].str.extract(r"([0-9]+[.,]?[0-9]*)")
        return found.str.replace(",", ".").cast(pl.Float64)

    def chunks(self, wanted: ColumnTypes) -> Iterator[pl.DataFrame]:
        parts = self._cells.partition_by(*set(self.place_columns)) if self.place_columns else [self._cells]
        if len(parts) > MAX_PLACES:
            raise InputError(
                f"has more than {MAX_PLACES} places", "Give it as GRIB or NetCDF.", file=self.name
            )
        return iter(parts)
