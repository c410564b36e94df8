"""Compares her reports with her logger, where both give the same amount."""

from collections.abc import Sequence

import numpy as np

from analysis.account.ledger import Ledger
from analysis.account.merging import merged
from analysis.account.series import Basis, Item, Series, SeriesKind
from analysis.findings import Finding
from analysis.formatting import duration
from analysis.readers.logs.logbook.entries import MAIN_ENGINE

# By judgement:
_LEAST_SHARED_H, _LEAST_LOGGED_SHARE = 72.0, 0.98
_NOTED_DIFFERENCE, _FAULTY_DIFFERENCE = 0.02, 0.15
_COMPARED = {"miles": (Item.DISTANCE, None), "main engine fuel": (Item.FUEL, MAIN_ENGINE)}
Sources = Sequence[Sequence[Series]]


def reconciled(sources: Sources) -> tuple[Sources, list[Finding]]:
    """The sources, and how they differ. A logger that is far from the reports does not fill their gaps."""
    reports = _merged(sources, Basis.REPORTS)
    if not reports.series:
        return sources, []
    logger = _merged(
        [each for each in sources if any(series.kind.item == Item.FUEL for series in each)], Basis.LOGGER
    )
    findings = []
    for name, quantity in _COMPARED.items():
        difference, hours = _difference(reports.of(*quantity), logger.of(*quantity))
        if abs(difference) <= _NOTED_DIFFERENCE:
            continue
        message = (
            f"The logger is {abs(difference):.0%} {'above' if difference > 0 else 'below'} the reports "
            f"in {name}, over {duration(hours)} that both cover."
        )
        if abs(difference) < _FAULTY_DIFFERENCE:
            findings.append(Finding("sources_differ", f"{message} The reports are counted.", "note"))
        else:
            findings.append(Finding("sources_differ", f"{message} Its figure is not used. Check both."))
            sources = [
                [each for each in source if not _is_loggers(each.kind, *quantity)] for source in sources
            ]
    return sources, findings


def _merged(sources: Sources, basis: Basis) -> Ledger:
    return Ledger(merged([[each for each in source if each.kind.basis == basis] for source in sources]))


def _difference(reports: Ledger, logger: Ledger) -> tuple[float, float]:
    """The logger's excess as a share, and the hours that it is taken over; 0 if they are too few."""
    shared = Ledger(
        [each.only(each.share_within(logger.coverage) >= _LEAST_LOGGED_SHARE) for each in reports.series]
    )
    hours, reported = shared.coverage.total_h, float(shared.sums(-np.inf, np.inf))
    if hours < _LEAST_SHARED_H or not reported > 0:
        return 0.0, hours
    return float(logger.within(shared.coverage).sums(-np.inf, np.inf)) / reported - 1, hours


def _is_loggers(kind: SeriesKind, item: Item, consumer: str | None) -> bool:
    is_measured = not kind.is_reports and kind.basis in (Basis.LOGGER, Basis.SPEED)
    return is_measured and (kind.item, kind.consumer) == (item, consumer)
