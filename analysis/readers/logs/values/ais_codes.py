"""The values by which AIS says "not available" (ITU-R M.1371, messages 1 to 3)."""

import math

import polars as pl

from analysis.readers.logs.values.problems import ProblemCounts

NO_LAT, NO_LON, NO_COURSE, NO_HEADING = 91, 181, 360, 511
POSITION_UNIT = "0.0001 min"  # as the messages have it
# No ship can have these. A speed of 102.2 means "that or more", and AISHub writes 102.4.
CODES: dict[str, tuple[float, ...]] = {
    "lat": (NO_LAT,),
    "sog_kn": (102.2, 102.3, 102.4, 1022, 1023, 1024),
    "cog_deg": (NO_HEADING, 10 * NO_COURSE),
    "heading_deg": (NO_HEADING,),
}
# Some MarineCadastre files have the 12 bits of the course and the 10 of the speed as signed numbers.
_WRAPS = {"cog_deg": 409.6, "sog_kn": 102.4}
_WRAPPED_NO_COURSE = -49.6


def without_codes(
    channels: dict[str, pl.Series], columns: dict[str, str], problems: ProblemCounts
) -> dict[str, pl.Series]:
    """Blank the codes. One impossible code shows that the rows come from AIS, whatever their headers."""
    coded = {
        name: rows for name in CODES if name in channels and (rows := _coded_rows(name, channels)) is not None
    }
    if coded and "period_h" not in channels:
        for name in channels.keys() & {"lon", "cog_deg"}:
            coded[name] = possible_codes(name, channels[name]) | coded.get(name, False)
    if "lat" in coded and "lon" in channels:
        coded["lon"] = (coded["lat"] & _equals_any(channels["lon"], NO_LON)) | coded.get("lon", False)
    for name in sorted(coded):
        problems.add("not_available", name, columns.get(name, name), channels[name].filter(coded[name]))
    return channels | {name: channels[name].set(rows, math.nan) for name, rows in coded.items()}


def possible_codes(name: str, degrees: pl.Series) -> pl.Series:
    """Where a value may be a code: a course of 360, or a longitude of 181 away from the date line."""
    if name == "cog_deg":
        return _equals_any(degrees, NO_COURSE)
    coded = _equals_any(degrees, NO_LON)
    return coded & (not degrees.filter(~coded).abs().is_between(178, 182).any())


def unwrapped(name: str, values: pl.Series, is_marine_cadastre: bool) -> pl.Series | None:
    """Correct values that were stored as signed numbers. None if there are none.

    Courses written from -180 to 180 are left alone. They are known by their values between -49.6 and 0.
    """
    wrap, lowest = _WRAPS.get(name), values.min()
    if wrap is None or not isinstance(lowest, float) or lowest >= 0:
        return None
    if not is_marine_cadastre and (
        name != "cog_deg"
        or not _equals_any(values, _WRAPPED_NO_COURSE).any()
        or values.is_between(_WRAPPED_NO_COURSE + 0.05, 0, closed="left").any()
    ):
        return None
    wrapped = values.is_between(-wrap / 2 - 0.05, 0, closed="left").fill_null(False)
    return (values + wrap).round(1).zip_with(wrapped, values)


def _coded_rows(name: str, channels: dict[str, pl.Series]) -> pl.Series | None:
    highest = channels[name].max()
    if not isinstance(highest, float) or highest < CODES[name][0] - 0.01:
        return None
    rows = _equals_any(channels[name], *CODES[name])
    return rows if rows.any() else None


def _equals_any(values: pl.Series, *codes: float) -> pl.Series:
    rounded = values.cast(pl.Float64).round(4)
    return rounded.is_in(pl.Series(codes, dtype=pl.Float64).implode()).fill_null(False)
