"""Blanks values that are impossible, and zeros that mean "not measured"."""

import math

import polars as pl

from analysis.channels import CHANNELS, STRONG_CURRENT_KN
from analysis.readers.logs.values.ais_codes import without_codes
from analysis.readers.logs.values.problems import ProblemCounts

_NEVER_ZERO_AT_SEA = ("rpm", "torque_knm", "shaft_power_kw", "brake_power_kw", "fuel_kg_h")
_ZERO_IF_UNWIRED = ("sea_temp_c", "air_temp_c")
# The limits below are set by judgement.
# A speed of exactly 0 is missing if the other speed is above this.
_OTHER_SPEED_KN = {"stw_kn": STRONG_CURRENT_KN, "sog_kn": STRONG_CURRENT_KN + 2}
_WARM_SEA_C = 8  # next to a reading above this, 0 °C is missing
_FUEL_NOISE_KG_H, _FUEL_NOISE_SHARE = 5, 0.1  # the share is of the highest flow
_LEAST_VALUES_IN_WRONG_UNIT = 10


def cleaned(
    channels: dict[str, pl.Series], columns: dict[str, str], problems: ProblemCounts
) -> list[pl.Series]:
    """The checked channels, in their standard order and types."""
    channels = without_codes(channels, columns, problems)
    clean = {
        name: _in_range(name, channels[name], columns.get(name, name), problems)
        for name in CHANNELS
        if name in channels
    }

    def drop(name: str, where: pl.Series) -> None:
        if not where.any():
            return
        where = where.fill_null(False)
        problems.add("marked", name, columns.get(name, name), clean[name].filter(where))
        clean[name] = clean[name].set(where, None)

    for name, other in (("stw_kn", "sog_kn"), ("sog_kn", "stw_kn")):
        if name in clean and other in clean and _reaches_zero(clean[name]):
            drop(name, (clean[name] == 0) & (clean[other] > _OTHER_SPEED_KN[name]))
    if "period_h" in clean:
        for name, where in _zeros_not_given(clean):
            drop(name, where)
    for name in _ZERO_IF_UNWIRED:
        if name in clean and clean[name].min() == 0 == clean[name].max():
            drop(name, clean[name] == 0)
    if "lat" in clean and "lon" in clean and _reaches_zero(clean["lon"]) and _reaches_zero(clean["lat"]):
        no_fix = (clean["lat"] == 0) & (clean["lon"] == 0)
        drop("lat", no_fix)
        drop("lon", no_fix)
    return [
        values.cast(pl.Float64 if name in ("lat", "lon") else pl.Float32).alias(name)
        for name, values in clean.items()
    ]


def _zeros_not_given(clean: dict[str, pl.Series]) -> list[tuple[str, pl.Series]]:
    """For each channel, the rows in which 0 is only an empty field of the report's form."""
    found = []
    if speeds := {name: clean[name] for name in ("stw_kn", "sog_kn") if name in clean}:
        sailed = (pl.DataFrame(speeds).max_horizontal() > STRONG_CURRENT_KN) & clean["period_h"].is_not_null()
        found += [(name, (clean[name] == 0) & sailed) for name in _NEVER_ZERO_AT_SEA if name in clean]
    if "true_wind_speed_ms" in clean and "true_wind_dir_deg" in clean:
        blank = (clean["true_wind_speed_ms"] == 0) & (clean["true_wind_dir_deg"] == 0)
        found += [("true_wind_speed_ms", blank), ("true_wind_dir_deg", blank)]
    if "sea_temp_c" in clean:
        warm = (clean["sea_temp_c"].shift(1) > _WARM_SEA_C) | (clean["sea_temp_c"].shift(-1) > _WARM_SEA_C)
        found.append(("sea_temp_c", (clean["sea_temp_c"] == 0) & warm))
    return found


def _reaches_zero(values: pl.Series) -> bool:
    lowest = values.min()
    return isinstance(lowest, float) and lowest <= 0


def _in_range(name: str, values: pl.Series, column: str, problems: ProblemCounts) -> pl.Series:
    channel = CHANNELS[name]
    if math.isnan(values.sum()):
        values = values.fill_nan(None)
    lowest, highest = values.min(), values.max()
    if (
        not isinstance(lowest, float)
        or not isinstance(highest, float)
        or channel.low <= lowest <= highest <= channel.high
    ):
        return values
    if channel.is_direction:
        values = (values + 360).zip_with(values.is_between(-180, 0, closed="left").fill_null(False), values)
    elif name in ("rudder_deg", "lon"):
        values = (values - 360).zip_with(values.is_between(180, 360, closed="right").fill_null(False), values)
    elif name == "fuel_kg_h":  # with no flow, a meter may read a little below zero
        noise_kg_h = max(_FUEL_NOISE_KG_H, _FUEL_NOISE_SHARE * min(highest, channel.high))
        values = values.set(values.is_between(-noise_kg_h, 0).fill_null(False), 0.0)
    outside = ~values.is_between(channel.low, channel.high).fill_null(True)
    zero = outside & (values == 0).fill_null(False)
    impossible = values.filter(outside & ~zero)
    problems.add("marked", name, column, values.filter(zero))
    # One impossible value that repeats is a sentinel. Many different ones show a wrong unit.
    if len(impossible) > values.count() / 2 and impossible.n_unique() >= _LEAST_VALUES_IN_WRONG_UNIT:
        problems.add("wrong_unit", name, column, impossible)
        return values.clear(len(values))
    problems.add("impossible", name, column, impossible)
    return values.set(outside, None)
