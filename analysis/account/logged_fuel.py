"""Leaves out fuel figures that cannot be true: a dead meter's zeros, and a slip of the pen in a report."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from analysis.account.coverage import NOTHING, Coverage
from analysis.account.ledger import Ledger
from analysis.account.merging import merged
from analysis.account.results import Totals
from analysis.account.series import Basis, Item, Series
from analysis.channels import SEA_SPEED_KN
from analysis.findings import Finding
from analysis.formatting import duration, moment
from analysis.readers.logs.logbook.entries import AUXILIARIES, CONSUMER_NAMES, MAIN_ENGINE, OTHERS
from analysis.units import HOUR_S

# All by judgement.
_LEAST_STEAMING_H = 3.0  # with no fuel; a coarse counter may stand for less
_LEAST_IDLE_H = 20.0  # both at sea and in port: she may have a shaft generator, or shore power
_HIGH_QUANTILE, _MOST_OVER_HIGH, _LEAST_REPORTS, _SHORTEST_H = 0.9, 3.0, 4, 12.0
Source = Sequence[Series]


def checked_fuel(sources: Sequence[Source]) -> tuple[list[Source], dict[str, Coverage]]:
    """The sources, and the times left out by reason. Another source or her power may fill those."""
    motion = Ledger(merged([[each for each in source if each.kind.item != Item.FUEL] for source in sources]))
    fuel = Ledger([each for source in sources for each in _logged(source).series if each.values.any()])
    steaming = Coverage.union(
        each.only(each.values >= SEA_SPEED_KN * each.hours).coverage
        for each in motion.of(Item.DISTANCE).series
    )
    in_port = motion.of(Item.SEA_HOURS).coverage - motion.under_way
    # A diesel-electric ship logs all her fuel under the generators.
    is_electric = bool(fuel.series) and not fuel.of(Item.FUEL, MAIN_ENGINE).series
    most_t_h = _most_t_h(sources)
    kept: list[Source] = []
    left_out: dict[str, list[Coverage]] = {}
    for source in sources:
        logged = _logged(source)
        no_main = NOTHING if is_electric else _zeros(logged, MAIN_ENGINE) & steaming
        no_main = no_main.only(no_main.lengths_s >= _LEAST_STEAMING_H * HOUR_S)
        no_auxiliary = _zeros(logged, AUXILIARIES)
        period = no_auxiliary.starts_s, no_auxiliary.ends_s
        is_dead = np.minimum(steaming.hours(*period), in_port.hours(*period)) >= _LEAST_IDLE_H
        doubts = {
            "The main engine's fuel reads 0 while she steams": (MAIN_ENGINE, no_main),
            "The generators' fuel reads 0 at sea and in port": (AUXILIARIES, no_auxiliary.only(is_dead)),
            **dict(_too_much(logged, most_t_h)),
        }
        for what, (consumer, times) in doubts.items():
            if times:
                left_out.setdefault(what, []).append(times)
                source = [
                    each.only(~times.holds(each.ends_s))
                    if each.kind.consumer == consumer and each.kind.basis <= Basis.LOGGER
                    else each
                    for each in source
                ]
        kept.append([each for each in source if len(each.values)])
    return kept, {what: Coverage.union(times) for what, times in left_out.items()}


def _logged(source: Source) -> Ledger:
    return Ledger(source).where(lambda kind: kind.item == Item.FUEL and kind.basis <= Basis.LOGGER)


def _zeros(logged: Ledger, consumer: str) -> Coverage:
    """Where every grade of this consumer is logged as 0."""
    own = logged.of(Item.FUEL, consumer)
    return own.coverage - Coverage.union(each.only(each.values != 0).coverage for each in own.series)


def _most_t_h(sources: Sequence[Source]) -> float:
    """Far more than the whole ship burns in an hour of her hardest days."""
    rates = []
    for source in sources:
        if reports := [each for each in _logged(source).series if each.kind.is_reports]:
            ends_s, hours, values = (
                np.concatenate([getattr(each, name) for each in reports])
                for name in ("ends_s", "hours", "values")
            )
            rates.append(
                np.bincount(np.unique(ends_s, return_inverse=True)[1], values / hours.clip(_SHORTEST_H))
            )
    every = np.concatenate([[], *rates])
    if len(every) < _LEAST_REPORTS:
        return np.inf
    # In a log that is mostly of port days, the quantile must still be a day at sea.
    return _MOST_OVER_HIGH * float(
        max(np.quantile(every, _HIGH_QUANTILE, method="lower"), np.sort(every)[-_LEAST_REPORTS])
    )


def _too_much(logged: Ledger, most_t_h: float) -> Iterator[tuple[str, tuple[str | None, Coverage]]]:
    for each in logged.series:
        # After a silence, a report may hold the fuel of all that time.
        hours = np.maximum(each.hours, np.diff(each.ends_s, prepend=each.ends_s[:1]) / HOUR_S).clip(
            _SHORTEST_H
        )
        if each.kind.is_reports and (wrong := each.only(each.values > most_t_h * hours)).coverage:
            fuel = f"{wrong.values.max():,.0f} t for {CONSUMER_NAMES[each.kind.consumer or OTHERS]}"
            yield f"A report has {fuel}, far more than she burns", (each.kind.consumer, wrong.coverage)


def left_out_findings(left_out: Mapping[str, Coverage], totals: Totals) -> Iterator[Finding]:
    """For what was left out within this period."""
    period = np.array(totals.period_s)[:, None]
    for what, every in left_out.items():
        if every.hours(*period)[0] > 0 and (times := every & Coverage(*period)):
            when = f"{duration(times.total_h)} of the log, up to {moment(times.ends_s[-1])}"
            yield Finding("bad_fuel", f"{what}. That figure is not counted. Check {when}.")
