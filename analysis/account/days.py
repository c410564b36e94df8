"""The noon-to-noon table of a voyage."""

import numpy as np

from analysis.account.ledger import Ledger
from analysis.account.results import DayAccount
from analysis.account.series import Item
from analysis.account.stocks import on_board_t
from analysis.account.totals import PeriodSums, known
from analysis.array_types import Array
from analysis.units import DAY_S

_SHORTEST_S = 900  # of the first and the last period; by judgement


def period_edges_s(ledger: Ledger, from_s: float, until_s: float, step_s: float) -> Array:
    """The times of her reports, and elsewhere steps from noon UTC. A long time with no log is one period."""
    reports = ledger.where(
        lambda kind: kind.is_reports and kind.item in (Item.DISTANCE, Item.SEA_HOURS, Item.FUEL)
    )
    logged = ledger.coverage
    steps_s = np.arange(from_s // DAY_S * DAY_S - DAY_S / 2, until_s, step_s)
    steps_s = steps_s[(logged - reports.coverage).holds(steps_s)]
    gaps = logged.gaps.only(logged.gaps.lengths_s >= step_s / 2)
    edges_s = np.concatenate([steps_s, gaps.starts_s, gaps.ends_s, *(each.ends_s for each in reports.series)])
    return np.asarray(
        np.r_[
            from_s,
            np.unique(edges_s[(edges_s > from_s + _SHORTEST_S) & (edges_s < until_s - _SHORTEST_S)]),
            until_s,
        ]
    )


def day_accounts(sums: PeriodSums, from_s: float, until_s: float) -> tuple[DayAccount, ...]:
    edges_s = period_edges_s(sums.ledger, from_s, until_s, DAY_S)
    at_end = zip(*sums.ledger.positions(edges_s[1:]), on_board_t(sums.ledger, edges_s[1:]), strict=True)
    return tuple(
        DayAccount(**vars(totals), lat=known(lat), lon=known(lon), on_board_t=known(stock_t))
        for totals, (lat, lon, stock_t) in zip(sums.between(edges_s), at_end, strict=True)
    )
