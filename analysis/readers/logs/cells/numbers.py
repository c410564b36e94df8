"""Numbers as they are typed: either decimal mark, thousands, units, compass points, hours and minutes."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.readers.logs.headers.vocabulary import Unit, find_unit, folded
from analysis.units import HOUR_S

COMPASS_POINTS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip
_POINT_WORDS = {"NORTH": "N", "SOUTH": "S", "EAST": "E", "WEST": "W", "ERLY": "", "LY": ""}
_POINT_LETTERS = str.maketrans("O북동남서北東东南西СВЮЗ", "ENESWNEESWNESW", "풍風风")
_REVERSED_POINTS = {"EN": "NE", "ES": "SE", "WN": "NW", "WS": "SW"}  # as Chinese orders them
_SEA_STATES = (
    "glassy",
    "rippled",
    "smooth",
    "slight",
    "moderate",
    "rough",
    "very rough",
    "high",
    "very high",
)
_BLANK = re.compile(r"n[adr]|npera|nan|null|none|nil|nodata|missing|var|vrb|variable|calm|x|")
_AMBIGUOUS = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_PLAINLY_DECIMAL = (
    r"^\s*[-+]?(?:(?:0|\d{4,}|\d+(?:[^\d{mark}]\d{3})+)?[{mark}]\d+|\d+[{mark}](?:\d\d?|\d{4,}))\s*$"
)
_GROUPED = re.compile(r"[-+]?\d{1,3}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_WITH_SUFFIX = re.compile(r"([-+]?[\d.,' ’]*\d)\s*([^\d\s.,].*)")
_SIDED = re.compile(r"(?i)([a-z]*)\s*(\d+(?:[.,]\d+)?)\W*([a-z]*)")
_SIDE_SIGNS = dict.fromkeys(("p", "port", "ps", "l", "bb"), "-") | dict.fromkeys(
    ("s", "stbd", "stb", "sb", "r"), ""
)
_EXCEL_DAY_ZERO = datetime.datetime(1899, 12, 31)


@dataclass(frozen=True)
class Numbers:
    """`unreadable` holds the cells that are not numbers, and `undecided` ambiguous ones such as 7.000."""

    values: pl.Series
    unreadable: pl.Series
    undecided: pl.Series


def read_numbers(
    cells: pl.Series,
    decimal_mark: Callable[[pl.Series], str | None] = lambda cells: ".",
    quantity: str = "",
    unit: Unit | None = None,
) -> Numbers:
    """Parse a column of text. `decimal_mark` is called only if some cell is ambiguous."""
    text = cells.str.strip_chars()
    if quantity == "compass":  # a cell such as NE 5, where a lone number is the force
        text = text.set(_parse_floats(text).is_not_null(), None)
    values = _parse_floats(text)
    odd = values.is_null() & text.is_not_null()
    unreadable = text.clear()
    if odd.any():
        tidied = {cell: _clean_cell(cell, quantity, unit) for cell in text.filter(odd).unique()}
        text = text.replace(tidied)
        values = _parse_floats(text)
        unreadable = cells.filter(values.is_null() & text.is_not_null())
    ambiguous = text.str.contains(_AMBIGUOUS).fill_null(False)
    if not ambiguous.any():
        return Numbers(values, unreadable, text.clear())
    mark = decimal_mark(cells)
    if mark is None:
        return Numbers(values.set(ambiguous, None), unreadable, text.filter(ambiguous))
    thousands = ambiguous & ~text.str.contains(mark, literal=True).fill_null(True)
    return Numbers((values * 1000).round().zip_with(thousands, values), unreadable, text.clear())


def marks_shown(cells: pl.Series) -> set[str]:
    """The marks, of "." and ",", that some cell clearly uses as a decimal mark."""
    return {mark for mark in ".," if cells.str.contains(_PLAINLY_DECIMAL.replace("{mark}", mark)).any()}


def unit_in_cells(cells: Iterable[str], quantity: str) -> Unit | None:
    """The unit written after the numbers, if it is always the same."""
    suffixes = (found[2] for cell in cells if (found := _WITH_SUFFIX.search(cell)))
    units = {unit for suffix in suffixes if (unit := find_unit(quantity, suffix))}
    return units.pop() if len(units) == 1 else None


def compass_degrees(text: str) -> float | None:
    """The compass point in a cell such as NNE, South-West or NE 5."""
    name = (
        re.split(r"[\d(]", text.upper().lstrip("0123456789-/., "))[0]
        .strip()
        .removesuffix(" F")
        .removesuffix(" BF")
    )
    for word, letter in _POINT_WORDS.items():
        name = name.replace(word, letter)
    name = re.sub(r"[\W_]|X$", "", name).translate(_POINT_LETTERS)
    name = _REVERSED_POINTS.get(name, name)
    return 22.5 * COMPASS_POINTS.index(name) if name in COMPASS_POINTS else None


def as_array(numbers: pl.Series) -> Array:
    """NaN for a blank, and for a number so large that sums of it would overflow."""
    values = numbers.cast(pl.Float64).to_numpy()
    return np.where(np.abs(values) < 1e15, values, np.nan)


def as_numbers(cells: pl.Series) -> pl.Series:
    """With either decimal mark; null for anything else."""
    return _parse_floats(cells.str.strip_chars())


def _parse_floats(text: pl.Series) -> pl.Series:
    return text.str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)


@lru_cache(maxsize=8192)
def _clean_cell(cell: str, quantity: str, unit: Unit | None) -> str | None:
    """The cell as a plain number, as None if it says "no value", or else as it is."""
    text = unicodedata.normalize("NFKC", cell[:60].replace("º", "°")).replace("−", "-").replace("–", "-")
    text = " ".join(text.split()).lstrip("'=").strip('"\0')
    text = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", text)  # as accountants write a minus
    if quantity in ("wind", "height") and text.lower() == "calm":
        return "0"
    if unit and unit.steps and text.lower() in _SEA_STATES:
        return str(_SEA_STATES.index(text.lower()))
    if _BLANK.fullmatch(folded(text)) or (text.startswith("#") and not text[1:2].isdigit()):
        return None
    if quantity == "compass" or (quantity == "direction" and not re.search(r"\d", text)):
        degrees = compass_degrees(text)
        return text if degrees is None else f"{degrees:.1f}"
    if quantity == "duration" and (hours := _hours(text)) is not None:
        return f"{hours / (unit.factor if unit else 1):.6f}"
    if quantity in ("angle", "direction") and (sided := _SIDED.fullmatch(text)):
        if (side := (sided[1] + sided[3]).lower()) in _SIDE_SIGNS:
            return _SIDE_SIGNS[side] + sided[2]
        text = sided[2] if side == "t" else text
    if quantity == "wind":
        text = re.sub(
            r"(?i)^(?:[NSEWO]{1,3}(?:'?ly)?\b[\s/x-]*|[NSEWO]{1,3})?(?:bft?|f|force)?\s*|\s+[NSEW]{1,3}$",
            "",
            text,
        )
    if (found := _WITH_SUFFIX.fullmatch(text)) and unit and find_unit(quantity, found[2]) == unit:
        text = found[1]
    if quantity in ("wind", "height") and (
        span := re.fullmatch(r"(\d+(?:\.\d)?) ?[-/~] ?(\d+(?:\.\d)?)", text)
    ):
        return f"{(float(span[1]) + float(span[2])) / 2:.6f}" if float(span[1]) < float(span[2]) else text
    if (grouped := _GROUPED.fullmatch(text)) and not re.match(_AMBIGUOUS, text):
        number = text.replace(grouped[1], "").replace(",", ".")
        return f"{number}0000" if "." in number else number
    return text


def _hours(text: str) -> float | None:
    if found := re.fullmatch(r"(\d+) ?(?::|h|hrs?) ?([0-5]\d)(?::(\d\d)| ?m(?:ins?)?)?", text):
        return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / HOUR_S
    # As .NET and ISO 8601 write a duration: 1.01:30:00 and P1DT1H30M.
    if found := re.fullmatch(r"(\d+)\.(\d\d):(\d\d):\d\d[.\d]*", text) or re.fullmatch(
        r"P(?=.*\d)(?:(\d+)D)?(?:T(?:(\d+(?:\.\d+)?)H)?(?:(\d+)M)?(?:[\d.]+S)?)?", text
    ):
        return 24 * int(found[1] or 0) + float(found[2] or 0) + int(found[3] or 0) / 60
    if re.fullmatch(
        r"(?:1899-12-31|1900-01-(?:0[1-9]|1\d)) (?:[01]\d|2[0-3])(?::[0-5]\d){2}[.\d]*", text
    ):  # a duration in a workbook
        return (datetime.datetime.fromisoformat(text[:19]) - _EXCEL_DAY_ZERO).total_seconds() / HOUR_S
    return None
