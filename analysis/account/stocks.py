"""Checks the fuel that was logged as burnt against the fall in the fuel remaining on board (ROB)."""

from collections.abc import Iterator

import numpy as np

from analysis.account.ledger import Ledger, added
from analysis.account.results import StockCheck
from analysis.account.series import Item, joined
from analysis.array_types import Array
from analysis.performance.rows.logged import Mask
from analysis.units import HOUR_S

# By judgement: a stock that is higher than expected by more than both of these was bunkered.
_LEAST_BUNKERED_T, _LEAST_BUNKERED_SHARE = 5.0, 0.05
STOCK_TOLERANCE_T, STOCK_TOLERANCE_SHARE = 2.0, 0.03  # of a difference that needs no warning
_LEAST_LOGGED_SHARE = 0.98  # of the time between two readings


def stock_checks(ledger: Ledger, edges_s: Array) -> list[tuple[StockCheck, ...]]:
    """The checks from each time to the next. Days with bunkering or with a gap in the log are left out."""
    found: list[list[StockCheck]] = [[] for _ in edges_s[1:]]
    logged = ledger.of(Item.FUEL).coverage
    for grade, times_s, stock_t, fuel, was_bunkered in _stocks(ledger):
        steps = times_s[:-1], times_s[1:]
        hours, fall_t, burnt_t = (
            np.diff(times_s) / HOUR_S,
            -np.diff(stock_t),
            np.nan_to_num(fuel.sums(*steps)),
        )
        is_kept = ~was_bunkered & ~_is_bunkering(burnt_t - fall_t, stock_t[1:])
        is_kept &= logged.hours(*steps) >= _LEAST_LOGGED_SHARE * hours
        period = edges_s.searchsorted(times_s[1:]) - 1
        for place in np.unique(period[is_kept & (period >= 0) & (period < len(found))]):
            rows = is_kept & (period == place)
            total_h, fall, burnt = (round(float(each[rows].sum()), 3) for each in (hours, fall_t, burnt_t))
            if fall or burnt:
                last_t = round(float(stock_t[1:][period == place][-1]), 3)
                found[place].append(StockCheck(grade, total_h, fall, burnt, round(fall - burnt, 3), last_t))
    return [tuple(each) for each in found]


def on_board_t(ledger: Ledger, times_s: Array) -> Array:
    """All grades together, where a stock was read in the hour before each time."""
    stocks = _by_grade(ledger)
    is_read = np.zeros(len(times_s), bool)
    for read_s, _ in stocks.values():
        is_read |= read_s.searchsorted(times_s, "right") > read_s.searchsorted(times_s - HOUR_S)
    total_t = added((_held(*each, times_s) for each in stocks.values()), times_s.shape)
    return np.where(is_read, total_t, np.nan)


def _stocks(ledger: Ledger) -> Iterator[tuple[str | None, Array, Array, Ledger, Mask]]:
    """Each grade's readings, its fuel, and the steps with bunkering of a part of it.

    If the fuel is not logged by the same grades as the stocks, all grades are taken together.
    """
    stocks, fuel = _by_grade(ledger), ledger.of(Item.FUEL)
    burnt = {each.kind.grade for each in fuel.series if each.values.any()}
    if burnt <= stocks.keys():
        for grade, (times_s, stock_t) in stocks.items():
            yield grade, times_s, stock_t, fuel.of_grade(grade), np.zeros(len(times_s) - 1, bool)
    elif stocks:
        times_s = np.unique(np.concatenate([read_s for read_s, _ in stocks.values()]))
        each_t = np.nan_to_num([_held(*each, times_s) for each in stocks.values()])
        yield (
            None,
            times_s,
            each_t.sum(axis=0),
            fuel,
            np.asarray(_is_bunkering(np.diff(each_t), each_t[:, 1:]).any(axis=0)),
        )


def _by_grade(ledger: Ledger) -> dict[str | None, tuple[Array, Array]]:
    """A reading that two files repeat counts once. Reports are preferred to a tank gauge."""
    stocks, found = ledger.of(Item.ON_BOARD), {}
    chosen = stocks.where(lambda kind: kind.is_reports).series or stocks.series
    for grade in dict.fromkeys(each.kind.grade for each in chosen):
        series = joined([each for each in chosen if each.kind.grade == grade])
        times_s, firsts = np.unique(series.ends_s, return_index=True)
        found[grade] = times_s, series.values[firsts]
    return found


def _held(read_s: Array, values: Array, times_s: Array) -> Array:
    return np.asarray(np.r_[np.nan, values][read_s.searchsorted(times_s, "right")])


def _is_bunkering(excess_t: Array, stock_t: Array) -> Mask:
    return np.asarray(excess_t > np.maximum(_LEAST_BUNKERED_T, _LEAST_BUNKERED_SHARE * stock_t))
