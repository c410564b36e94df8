"""Decides which periods were good weather, and sums what she did in them."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from analysis.account.charter.claim import GoodWeather
from analysis.account.charter.passage import Passage
from analysis.account.charter.results import CharterPeriod, PeriodKind
from analysis.account.charter.weather import PeriodWeather
from analysis.account.totals import known
from analysis.array_types import Array
from analysis.dates import utc
from analysis.missing_values import first_known
from analysis.performance.rows.logged import Mask, runs_of
from analysis.ship.charter_terms import Charter
from analysis.units import DAY_S

BEAUFORT_TOP_KN = (1, 3, 6, 10, 16, 21, 27, 33)  # WMO's scale, from force 0
SPEED_LOG_ERROR_KN = 0.3  # a smaller current cannot be told from a speed log; by judgement
_ROUNDING = 0.005
_SHORTEST_LISTED_S = 1800  # of a period in which she did not move
_SHORTEST_DAY_H = 23.0  # when the clocks go forward
Kinds = NDArray[np.object_]


def period_kinds(passage: Passage, weather: PeriodWeather, terms: Charter) -> Kinds:
    """The first reason that holds. Unknown wind or waves are not good weather; an unknown current may be."""
    too_high, is_low = _wave_tests(weather, terms)
    least_current_kn = -SPEED_LOG_ERROR_KN if weather.is_current_by_log else -_ROUNDING
    tests = {
        PeriodKind.NO_LOG: np.isnan(passage.distance_nm),
        PeriodKind.NO_MILES: ~passage.is_measured,
        PeriodKind.WIND: weather.wind_kn > BEAUFORT_TOP_KN[terms.max_beaufort] + _ROUNDING,
        PeriodKind.WAVES: too_high,
        PeriodKind.ADVERSE_SWELL: terms.exclude_adverse_swell
        & (weather.swell_ahead > _ROUNDING)
        & (weather.swell_m != 0),
        PeriodKind.ADVERSE_CURRENT: terms.exclude_adverse_current & (weather.current_kn < least_current_kn),
        PeriodKind.WIND_UNKNOWN: np.isnan(weather.wind_kn),
        PeriodKind.WAVES_UNKNOWN: ~is_low,
    }
    kinds = passage.outside.copy()
    for kind, applies in tests.items():
        kinds[(kinds == "") & applies] = kind
    is_good = kinds == ""
    kinds[is_good] = PeriodKind.TOO_SHORT
    kinds[_long_enough(passage, is_good, terms)] = PeriodKind.GOOD
    return kinds


def good_weather(
    passage: Passage, weather: PeriodWeather, kinds: Kinds, terms: Charter
) -> GoodWeather | None:
    if not (rows := kinds == PeriodKind.GOOD).any():
        return None
    hours = passage.hours[rows]
    return GoodWeather(
        distance_nm=float(passage.distance_nm[rows].sum()),
        hours=float(hours.sum()),
        fuel_t_day=_per_hour(24 * warranted_fuel_t(passage, terms)[rows], hours),
        auxiliary_fuel_t_day=_per_hour(24 * passage.auxiliary_fuel_t[rows], hours),
        current_kn=_per_hour(weather.current_kn[rows] * hours, hours) or 0.0,
    )


def warranted_fuel_t(passage: Passage, terms: Charter) -> Array:
    return passage.all_fuel_t if terms.consumers == "all" or passage.has_only_total else passage.main_fuel_t


def listed_periods(
    passage: Passage, weather: PeriodWeather, kinds: Kinds, terms: Charter
) -> Iterator[CharterPeriod]:
    """Each report, and each run of a logger's hours that are of one kind."""
    is_first = np.r_[True, (kinds[1:] != kinds[:-1]) | passage.is_report[1:] | passage.is_report[:-1]]
    firsts = np.flatnonzero(is_first).tolist()
    for rows in map(slice, firsts, [*firsts[1:], len(kinds)]):
        hours, miles = passage.hours[rows], passage.distance_nm[rows]
        span_s = passage.ends_s[rows] - passage.starts_s[rows]
        if span_s.sum() < _SHORTEST_LISTED_S and not hours.sum():
            continue
        yield CharterPeriod(
            start=utc(passage.starts_s[rows][0]),
            end=utc(passage.ends_s[rows][-1]),
            kind=str(kinds[rows][0]),
            hours=round(float(hours.sum()), 6),
            distance_nm=known(float(np.nansum(miles))) if np.isfinite(miles).any() else None,
            speed_kn=_per_hour(miles, hours),
            fuel_t_day=_per_hour(24 * warranted_fuel_t(passage, terms)[rows], hours),
            wind_kn=_per_hour(weather.wind_kn[rows] * span_s, span_s),
            wave_m=_per_hour(weather.wave_m[rows] * span_s, span_s),
            current_kn=_per_hour(weather.current_kn[rows] * span_s, span_s),
            note=passage.notes[rows.start],
        )


def _per_hour(amounts: Array, hours: Array) -> float | None:
    """Over the periods that have the amount."""
    is_known = np.isfinite(amounts)
    return float(amounts[is_known].sum() / known_h) if (known_h := hours[is_known].sum()) > 0 else None


def _wave_tests(weather: PeriodWeather, terms: Charter) -> tuple[Mask, Mask]:
    """Where the waves are known to be too high, and where they are known to be low enough."""
    most_sea_m, most_swell_m = terms.max_wave_m + _ROUNDING, terms.max_swell_m + _ROUNDING
    if terms.wave_rule == "none":
        return np.zeros(len(weather.wave_m), bool), np.ones(len(weather.wave_m), bool)
    if terms.wave_rule == "combined":
        return weather.wave_m > most_sea_m, weather.wave_m <= most_sea_m
    # A part is at most the combined height, which so decides some periods by itself.
    sea_m, swell_m = (first_known(each, weather.wave_m) for each in (weather.sea_m, weather.swell_m))
    too_high = (weather.sea_m > most_sea_m) | (weather.swell_m > most_swell_m)
    too_high |= weather.wave_m > np.hypot(most_sea_m, most_swell_m)
    return too_high, (sea_m <= most_sea_m) & (swell_m <= most_swell_m)


def _long_enough(passage: Passage, is_good: Mask, terms: Charter) -> Mask:
    kept = is_good.copy()
    if terms.whole_days:  # a report is its own day; a logger's days run from noon to noon UTC
        noon_day = (passage.ends_s - 1 - DAY_S / 2) // DAY_S
        day = np.unique(np.where(passage.is_report, -passage.ends_s, noon_day), return_inverse=True)[1]
        is_whole = np.bincount(day, passage.hours) >= _SHORTEST_DAY_H - _ROUNDING
        kept &= (is_whole & (np.bincount(day, ~is_good) == 0))[day]
    for first, stop in runs_of(kept):
        kept[first:stop] = passage.hours[first:stop].sum() >= terms.min_period_h - _ROUNDING
    return kept
