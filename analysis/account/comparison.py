"""Compares her reports with her logger, where both give the same amount."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.account.coverage import Coverage
from analysis.account.ledger import Ledger
from analysis.account.merging import merged
from analysis.account.series import Basis, Item, Series
from analysis.findings import Finding
from analysis.formatting import duration
from analysis.readers.logs.logbook.entries import MAIN_ENGINE

# By judgement:
_LEAST_SHARED_H, _LEAST_LOGGED_SHARE = 72.0, 0.98
_NOTED_DIFFERENCE, _WARNED_DIFFERENCE = 0.02, 0.1
_COMPARED = {"miles": (Item.DISTANCE, None), "main engine fuel": (Item.FUEL, MAIN_ENGINE)}


def source_findings(ledger: Ledger, sources: Sequence[Sequence[Series]]) -> Iterator[Finding]:
    """`sources` are as they were before the merge, which keeps only the reports."""
    reports = ledger.where(lambda kind: kind.basis == Basis.REPORTS)
    if not reports.series:
        return
    with_engine = (each for each in sources if any(series.kind.item == Item.FUEL for series in each))
    logger = Ledger(
        merged([[each for each in source if each.kind.basis == Basis.LOGGER] for source in with_engine])
    )
    for name, quantity in _COMPARED.items():
        logged = logger.of(*quantity)
        shared = Ledger(
            [
                each.only(each.share_within(logged.coverage) >= _LEAST_LOGGED_SHARE)
                for each in reports.of(*quantity).series
            ]
        )
        times: Coverage = shared.coverage
        if times.total_h < _LEAST_SHARED_H or not (reported := float(shared.sums(-np.inf, np.inf))) > 0:
            continue
        difference = float(logged.within(times).sums(-np.inf, np.inf)) / reported - 1
        if abs(difference) > _NOTED_DIFFERENCE:
            message = (
                f"The logger is {abs(difference):.0%} {'above' if difference > 0 else 'below'} the reports "
                f"in {name}, over {duration(times.total_h)} that both cover. The reports are counted."
            )
            yield Finding(
                "sources_differ", message, "warning" if abs(difference) > _WARNED_DIFFERENCE else "note"
            )
