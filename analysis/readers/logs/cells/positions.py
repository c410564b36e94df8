"""Latitudes and longitudes in every usual spelling."""

import re
from typing import Literal

import numpy as np
import polars as pl

from analysis.units import HOUR_S

Axis = Literal["lat", "lon"]

_LIMIT_DEG = {"lat": 90, "lon": 180}
_SIDES = {"lat": {"N": 1, "S": -1}, "lon": {"E": 1, "O": 1, "W": -1}}  # O is Ost
_NUMBER = re.compile(r"\d+(?:\.\d+)?", re.ASCII)
_UNIT_WORDS = re.compile(r"DEG(?:REES?)?|MIN|SEC|LAT|LONG?|[ºª]|(?<=\d)D(?=\s*\d)")
_SIDE_WORDS = re.compile(r"(N)ORTH|(S)OUTH|(E)AST|(W)EST")
_GROUPED = re.compile(r"^(\d\d?)[\s,.'’](?=\d{3}[.,]\d+$)")  # 4130.5 as a spreadsheet writes it: 4,130.5
_UNDER_60 = r"([0-5]?[0-9](?:\.[0-9]+)?)"
_USUAL = rf"""^([0-9]{{1,3}})° ?{_UNDER_60}' ?(?:{_UNDER_60}" ?)?([NSEW])$"""  # 41° 30' 12.5" S
_PAIRS = (
    re.compile(r"\s*(\d[^NSEW]*[NS])[\s,;/]*(\d[^NSEW]*[EW])\s*"),
    re.compile(r"\s*([NS][^NSEW]*?)[\s,;/]*([EW][^NSEW]*)"),
    re.compile(r"\W*?([-+]?\d+\.\d+)°?[\s,;/]+([-+]?\d+\.\d+)\W*"),
    re.compile(r"\s*([-+]?\d+,\d+)°?[\s;/]+([-+]?\d+,\d+)\W*"),
)


def parse_coordinate(text: str, axis: Axis, packed: bool | None = None) -> float | None:
    """Signed degrees from -41.5, 41°30.0'S, S 41 30 00, 41-30.0S or 4130S; None if it is none of these.

    `packed` says whether a lone number is ddmm.mm; by default its count of digits decides.
    """
    text = _normalised(text).replace(",", ".").strip()
    letters = re.findall(r"[^\W\d_]", text)
    numbers = _NUMBER.findall(re.sub(r"^(\D*\d+)\.(\d\d\.\d)", r"\1 \2", text))
    if len(letters) > 1 or not 1 <= len(numbers) <= 4 or any("." in part for part in numbers[:-1]):
        return None
    sign = _SIDES[axis].get(letters[0]) if letters else 1
    if sign is None:
        return None
    if len(numbers) == 4:
        numbers[2:] = [".".join(numbers[2:])]
    elif len(numbers) == 3 and re.search(r"['′’]\d(?![\d.\"″”'])", text) and len(numbers[2]) == 1:
        numbers[1:] = [".".join(numbers[1:])]  # 41°30'5 is 30.5 minutes
    elif len(numbers) == 1:
        numbers = _unpack(numbers[0], packed)
    if any(part.count(".") > 1 for part in numbers) or any(float(part) > 60 for part in numbers[1:]):
        return None
    degrees = sum(float(part) / 60.0**place for place, part in enumerate(numbers))
    if axis == "lon" and not letters and 180 < degrees <= 360 and not text.startswith("-"):
        return degrees - 360
    if degrees > _LIMIT_DEG[axis]:
        return None
    return -degrees if text.startswith("-") else sign * degrees


def split_position(text: str) -> tuple[str, str] | None:
    """The latitude and the longitude of a position written in one cell."""
    plain = _normalised(text).replace(":", " ")
    found = next(filter(None, (pattern.fullmatch(plain) for pattern in _PAIRS)), None)
    return (found[1], found[2]) if found else None


def looks_packed(text: str) -> bool:
    """Whether a cell has four or more digits before the point, which can only be ddmm or ddmmss."""
    return re.fullmatch(r"\D*\d{4,7}(?:[.,]\d*)?\D*", _GROUPED.sub(r"\1", text)) is not None


def coordinates(cells: pl.Series, axis: Axis, packed: bool | None) -> pl.Series:
    """A column of cells as signed degrees."""
    numbers = cells.cast(pl.Float64, strict=False)
    if numbers.null_count() == cells.null_count():
        if not packed:
            return numbers
        packed_values = numbers.to_numpy()
        degrees, minutes = np.divmod(np.abs(packed_values), 100)
        unpacked = np.where(minutes > 60, np.nan, np.copysign(degrees + minutes / 60, packed_values))
        return pl.Series(unpacked, nan_to_null=True)
    usual = _in_usual_spelling(cells, axis)
    spellings = cells.filter(usual.is_null()).drop_nulls().unique()
    others = pl.Series([parse_coordinate(text, axis, packed) for text in spellings], dtype=pl.Float64)
    return usual.fill_null(cells.replace_strict(spellings, others, default=None, return_dtype=pl.Float64))


def _in_usual_spelling(cells: pl.Series, axis: Axis) -> pl.Series:
    """A whole column at once; null for the cells that are written otherwise."""
    degrees, minutes, seconds, side = cells.str.extract_groups(_USUAL).struct.unnest()
    minutes, seconds = minutes.cast(pl.Float64), seconds.cast(pl.Float64)
    size = degrees.cast(pl.Float64) + minutes / 60 + seconds.fill_null(0) / HOUR_S
    is_valid = (size <= _LIMIT_DEG[axis]) & (seconds.is_null() | (minutes % 1 == 0))
    signs = side.replace_strict(_SIDES[axis], default=None, return_dtype=pl.Float64)
    return (size * signs).set(~is_valid.fill_null(False), None)


def _normalised(text: str) -> str:
    text = re.sub("[\uff01-\uff5e]", lambda wide: chr(ord(wide[0]) - 0xFEE0), text[:80].strip())
    text = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", text.upper().replace("−", "-").replace("–", "-"))
    text = _GROUPED.sub(r"\1", text)
    text = _SIDE_WORDS.sub(lambda word: word[0][0], text.lstrip("'=\""))
    return _UNIT_WORDS.sub(" ", text)


def _unpack(number: str, packed: bool | None) -> list[str]:
    digits = len(number.partition(".")[0])
    if not (digits >= 4 if packed is None else packed):
        return [number]
    if digits >= 6:
        return [number[: digits - 4], number[digits - 4 : digits - 2], number[digits - 2 :]]
    cut = max(digits - 2, 0)
    return [number[:cut] or "0", number[cut:]]
