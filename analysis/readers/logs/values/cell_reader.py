"""Reads a column's cells as numbers in the column's own unit, and counts the cells that are left out."""

import math
from functools import cached_property

import numpy as np
import polars as pl

from analysis.escaping import printable
from analysis.readers.logs.cells.numbers import marks_shown, read_numbers
from analysis.readers.logs.cells.positions import Axis, coordinates, split_position
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.exports import is_ais_export
from analysis.readers.logs.headers.rules import rules
from analysis.readers.logs.headers.vocabulary import folded
from analysis.readers.logs.mapping.columns import FeedColumn
from analysis.readers.logs.values.ais_codes import NO_LAT, NO_LON, POSITION_UNIT, possible_codes, unwrapped
from analysis.readers.logs.values.problems import ProblemCounts
from analysis.ship.log_format import LogFormat

# Sentinels are what loggers write for "no value". The low ones always mean that.
# The others do only where they are far from the column's other values.
_LOW_SENTINELS = (
    -999.0,
    -999.9,
    -999.25,
    -999.99,
    -8888.0,
    -9999.0,
    -9999.9,
    -9999.99,
    -99999.0,
    -999999.0,
    -32767.0,
    -32768.0,
)
_HIGH_SENTINELS = (
    99.0,
    99.9,
    99.99,
    999.0,
    999.9,
    999.99,
    9999.0,
    9999.9,
    32767.0,
    65535.0,
    99999.0,
    999999.0,
)
_SMALL_SENTINELS = (-1.0, -9.0, -9.9, -99.0, -99.9)
# By judgement: a high sentinel is this many times the next value, or above this if it is the only one.
_LEAST_SENTINEL_RATIO, _LEAST_LONE_SENTINEL = 1.5, 100
_SIGNED_QUANTITIES = ("coordinate", "angle", "temperature")
_SIGNS = {"N": 1.0, "E": 1.0, "O": 1.0, "S": -1.0, "W": -1.0}


class CellReader:
    def __init__(self, table: RawTable, settings: LogFormat) -> None:
        self._table, self._settings = table, settings
        self.problems = ProblemCounts()

    def read(self, cells: pl.Series, part: FeedColumn) -> pl.Series:
        """Null where a cell is blank, and NaN where it is filled but has no usable value."""
        target = part.meaning.target
        if target == "voyage":
            return plain_text(cells)
        if target.endswith("_side"):
            return _signs(cells)
        if target in ("lat", "lon") and not (part.unit and part.unit.name == POSITION_UNIT):
            values = self._coordinates(cells, part, "lat" if target == "lat" else "lon")
        else:
            values = self._numbers(cells, part) if cells.dtype == pl.String else cells
        if target in ("lon", "cog_deg", "sog_kn"):
            values = self._decode_ais(values, part)
        return self._without_sentinels(values, part)

    def _decode_ais(self, values: pl.Series, part: FeedColumn) -> pl.Series:
        target, name = part.meaning.target, part.column.name
        unwrapped_values = unwrapped(target, values, self._is_marine_cadastre)
        if unwrapped_values is not None:
            self.problems.add("wrapped", target, name, values.filter(unwrapped_values != values))
            values = unwrapped_values
        if target == "sog_kn" or (unwrapped_values is None and not self._is_ais):
            return values
        coded = possible_codes(target, values.cast(pl.Float64) * (part.unit.factor if part.unit else 1))
        self.problems.add("not_available", target, name, values.filter(coded))
        return values.set(coded, math.nan)

    @cached_property
    def _is_ais(self) -> bool:
        return is_ais_export(tuple(header.name for header in self._table.headers), self._table.name)

    @cached_property
    def _is_marine_cadastre(self) -> bool:
        return any(folded(header.name) == "basedatetime" for header in self._table.headers)

    def _coordinates(self, cells: pl.Series, part: FeedColumn, axis: Axis) -> pl.Series:
        if part.in_mixed_cell:
            halves = [
                pair[axis == "lon"] if cell and (pair := split_position(cell)) else None for cell in cells
            ]
            cells = pl.Series(halves, dtype=pl.String)
        values = coordinates(cells, axis, part.packed)
        if cells.dtype == pl.String and not part.packed:  # an AIS code is judged later, as a number
            code = NO_LAT if axis == "lat" else NO_LON
            values = values.set(cells.str.contains(rf"^\s*{code}([.,]0*)?\s*$").fill_null(False), code)
        if values.null_count() > cells.null_count() and cells.dtype == pl.String:
            lost = cells.filter(values.is_null() & cells.str.contains(r"\d"))
            self.problems.add("unreadable", axis, part.column.name, lost)
        return values

    def _numbers(self, cells: pl.Series, part: FeedColumn) -> pl.Series:
        target = part.meaning.target
        quantity = rules()[target].quantity
        numbers = read_numbers(
            cells, self._decimal_mark, "compass" if part.in_mixed_cell else quantity, part.unit
        )
        self.problems.add("unreadable", target, part.column.name, numbers.unreadable)
        self.problems.add("undecided", target, part.column.name, numbers.undecided)
        lost = pl.concat([numbers.unreadable, numbers.undecided])
        return (
            numbers.values.set(cells.is_in(lost.implode()).fill_null(False), math.nan)
            if len(lost)
            else numbers.values
        )

    def _decimal_mark(self, cells: pl.Series) -> str | None:
        """The user's setting; else the mark that the column shows; else the mark in the rest of the table."""
        separator = self._table.separator
        if self._settings.decimal_mark and separator:
            return self._settings.decimal_mark
        commas = bool(cells.str.contains(",", literal=True).any())
        if not commas and not separator:
            return "."  # a workbook's own numbers
        if len(shown := marks_shown(cells)) == 1:
            return shown.pop()
        if not shown and self._marks_in_table:
            return (
                min(self._marks_in_table)
                if separator != "," or commas or len(self._marks_in_table) == 1
                else "."
            )
        return self._settings.decimal_mark or (None if commas or separator == ";" else ".")

    @cached_property
    def _marks_in_table(self) -> set[str]:
        cells = [cell for column in range(len(self._table.headers)) for cell in self._table.sample(column)]
        return marks_shown(pl.Series(cells, dtype=pl.String))

    def _without_sentinels(self, values: pl.Series, part: FeedColumn) -> pl.Series:
        lowest, highest = values.min(), values.max()
        if not isinstance(lowest, float) or not isinstance(highest, float):
            return values
        target = part.meaning.target
        quantity = rules()[target].quantity
        sentinels = [
            sentinel for sentinel in self._settings.missing if lowest - 0.01 <= sentinel <= highest + 0.01
        ]
        if lowest <= _LOW_SENTINELS[0]:
            sentinels += _LOW_SENTINELS
        if (
            lowest < 0
            and (sentinels or round(lowest, 2) in _SMALL_SENTINELS)
            and quantity not in _SIGNED_QUANTITIES
            and not target.endswith(("_east", "_north", "trim"))
        ):
            below = values.filter((values < 0) & ~_equal_to_any(values, sentinels)).unique()
            if len(below) <= len(_SMALL_SENTINELS) and _equal_to_any(below, _SMALL_SENTINELS).all():
                sentinels += below.to_list()
        if (
            round(highest, 2) in _HIGH_SENTINELS
            and quantity != "coordinate"
            and (highest > 360 or quantity != "direction")
        ):
            rest = values.filter(values < highest).max()
            is_far_above = highest > (
                _LEAST_SENTINEL_RATIO * rest if isinstance(rest, float) else _LEAST_LONE_SENTINEL
            )
            if is_far_above:
                sentinels.append(highest)
        if part.zero_is_blank:
            sentinels.append(0.0)
        if not sentinels or not (is_sentinel := _equal_to_any(values, sentinels)).any():
            return values
        self.problems.add("marked", target, part.column.name, values.filter(is_sentinel))
        return values.set(is_sentinel, math.nan)


def plain_text(cells: pl.Series) -> pl.Series:
    """Each cell as printable text on one line, or null if it is blank."""
    spellings = cells.drop_nulls().unique()
    return cells.replace({cell: " ".join(printable(cell.strip("\0")).split()) or None for cell in spellings})


def _signs(cells: pl.Series) -> pl.Series:
    """+1 or -1 for each hemisphere letter. Each run of equal letters is read once, for speed."""
    changes = (cells[1:] != cells[:-1]).to_numpy() if not cells.has_nulls() else np.ones(len(cells[1:]), bool)
    starts = np.flatnonzero(np.append(True, changes)[: len(cells)])
    signs = [_SIGNS.get((cell or "").strip()[:1].upper(), np.nan) for cell in cells.gather(starts).to_list()]
    return pl.Series(np.repeat(signs, np.diff(starts, append=len(cells))), nan_to_null=True)


def _equal_to_any(values: pl.Series, sentinels: list[float] | tuple[float, ...]) -> pl.Series:
    return values.is_in(pl.Series(sentinels, dtype=values.dtype).implode()).fill_null(False)
