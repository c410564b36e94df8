"""ISO 19030's four performance indicators: the mean of an evaluation period less that of a reference period.

They are worked out from a finished review, without numpy. No period includes the day of an event.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum
from statistics import fmean

from analysis.dates import months_after
from analysis.findings import Finding
from analysis.performance.periods import PeriodMean, period_mean
from analysis.performance.results import ShipEvent, ShipReview, VoyageVerdict

_TITLES = {
    "dry_docking": "Dry-docking",
    "in_service": "In-service",
    "maintenance_trigger": "Maintenance trigger",
    "maintenance_effect": "Maintenance effect",
}
_DAY = timedelta(days=1)
# By judgement.
_FULL_SHARE = 2 / 3  # a period is short if its data spans less than this share of it
_MIN_HOURS = 24.0
# The share of a systematic error that does not cancel between two periods, as weather and trade differ.
_UNCANCELLED_SHARE = 0.5
_ADD_EVENT = "ship.toml lists no {} within the logs. Add it as an [[event]]."


class IndicatorVerdict(StrEnum):
    """The values of Indicator.verdict. The maintenance trigger has a CleaningVerdict instead."""

    FASTER = "faster"
    SLOWER = "slower"
    NO_CLEAR_CHANGE = "no clear change"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Period:
    """`start` and `end` were asked for; `first` and `last` are days with data. All four are included."""

    start: date
    end: date
    first: date
    last: date
    voyages: tuple[str, ...]
    hours: float
    value_pct: float
    uncertainty_pct: float
    short: bool


@dataclass(frozen=True)
class Indicator:
    """Negative is slower. `uncertainty_pct` is from this ship's data; `iso_uncertainty_pct` is ISO's.

    `power_pct` is the change in extra power at the same speed. An unknown indicator has a `reason`.
    """

    kind: str
    title: str
    event: ShipEvent | None = None
    value_pct: float | None = None
    uncertainty_pct: float | None = None
    iso_uncertainty_pct: float | None = None
    power_pct: float | None = None
    power_uncertainty_pct: float | None = None
    reference: tuple[Period, ...] = ()
    evaluation: Period | None = None
    verdict: str = IndicatorVerdict.UNKNOWN.value
    reason: str | None = None
    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True)
class _Span:
    """The days from `start` to before `stop`. An event may make it shorter than the `wanted` length."""

    start: date
    stop: date
    wanted: timedelta

    def __str__(self) -> str:
        return f"{self.start} to {self.stop - _DAY}"


def performance_indicators(
    review: ShipReview, docking_months: int = 12, maintenance_months: int = 3
) -> list[Indicator]:
    """The dry-docking, in-service and trigger indicators, then the maintenance effect of each event."""
    stop = max((voyage.end.date() for voyage in review.voyages), default=date.min) + _DAY
    events = sorted({event for event in review.events if event.day < stop}, key=lambda e: (e.day, e.kind))
    dockings = list({event.day: event for event in events if event.kind == "dry_dock"}.values())
    if dockings:
        indicators = [
            _dry_docking(review, dockings, docking_months),
            _in_service(review, dockings[-1], stop, docking_months),
            _with_cleaning_verdict(_trigger(review, dockings[-1], stop, maintenance_months), review),
        ]
    else:
        indicators = [_unknown(kind, None, _ADD_EVENT.format("dry-docking")) for kind in list(_TITLES)[:3]]
    effects = [_effect(review, event, events, maintenance_months) for event in events]
    return indicators + (effects or [_unknown("maintenance_effect", None, _ADD_EVENT.format("maintenance"))])


def _after(event: ShipEvent, months: int, events: Sequence[ShipEvent] = ()) -> _Span:
    start = event.day + _DAY
    stop = months_after(start, months)
    return _Span(start, min([stop, *(each.day for each in events if each.day > event.day)]), stop - start)


def _before(stop: date, months: int, events: Sequence[ShipEvent]) -> _Span:
    start = months_after(stop, -months)
    return _Span(max([start, *(each.day + _DAY for each in events if each.day < stop)]), stop, stop - start)


def _dry_docking(review: ShipReview, dockings: Sequence[ShipEvent], months: int) -> Indicator:
    *earlier, latest = (_after(docking, months, dockings) for docking in dockings)
    if logged := [span for span in earlier if _mean(review, span)]:
        return _compare(review, "dry_docking", dockings[-1], logged, latest)
    return _unknown("dry_docking", dockings[-1], "It needs logs from after an earlier dry-docking too.")


def _in_service(review: ShipReview, docking: ShipEvent, stop: date, months: int) -> Indicator:
    reference = _after(docking, months)
    if reference.stop >= stop:
        return _unknown("in_service", docking, f"The logs end within the reference period, {reference}.")
    return _compare(review, "in_service", docking, [reference], _Span(reference.stop, stop, reference.wanted))


def _trigger(review: ShipReview, docking: ShipEvent, stop: date, months: int) -> Indicator:
    """Compares the latest months, since the last maintenance, with the months after the docking."""
    reference, latest = _after(docking, months), _before(stop, months, review.events)
    if reference.stop >= stop:
        reason = f"The logs end within the reference period, {reference}."
        return _unknown("maintenance_trigger", docking, reason)
    evaluation = replace(latest, start=max(latest.start, reference.stop))
    return _compare(review, "maintenance_trigger", docking, [reference], evaluation)


def _with_cleaning_verdict(indicator: Indicator, review: ShipReview) -> Indicator:
    """Keeps the standard's figure, but takes the ship's cleaning verdict, so that the two never differ."""
    if indicator.value_pct is None:
        return indicator
    unknown = IndicatorVerdict.UNKNOWN.value
    return replace(indicator, verdict=review.hull.cleaning.verdict if review.hull else unknown)


def _effect(review: ShipReview, event: ShipEvent, events: Sequence[ShipEvent], months: int) -> Indicator:
    before, after = _before(event.day, months, events), _after(event, months, events)
    effect = _compare(review, "maintenance_effect", event, [before], after)
    if effect.value_pct is None or effect.verdict == IndicatorVerdict.FASTER:
        return effect
    note = Finding("fouling", "Fouling goes on through both periods, and can hide a small gain.", "note")
    return replace(effect, findings=(*effect.findings, note))


def _unknown(kind: str, event: ShipEvent | None, reason: str) -> Indicator:
    return Indicator(kind, _TITLES[kind], event, reason=reason)


def _mean(review: ShipReview, span: _Span) -> PeriodMean | None:
    mean = period_mean(review, span.start, span.stop)
    return mean if mean and mean.hours >= _MIN_HOURS else None


def _compare(
    review: ShipReview, kind: str, event: ShipEvent, references: Sequence[_Span], evaluation: _Span
) -> Indicator:
    spans, means = [*references, evaluation], []
    for span in spans:
        if (mean := _mean(review, span)) is None:
            reason = f"Under a day of sound data from {span}."
            if span.stop <= span.start:
                reason = "Another event lies right beside it."
            return replace(_unknown(kind, event, reason), findings=tuple(_left_out_findings(review, spans)))
        means.append(mean)
    *before, after = means
    # ISO 19030-3 formula 8. Several reference periods have equal weights.
    parts = [(mean, 1 / len(before)) for mean in before] + [(after, 1.0)]
    iso_pct = math.hypot(*(share * mean.iso_uncertainty_pct for mean, share in parts))
    systematic_pct = fmean(mean.systematic_pct for mean in before), after.systematic_pct
    uncertainty_pct = math.hypot(
        *(share * mean.random_pct for mean, share in parts),
        *(_UNCANCELLED_SHARE * each for each in systematic_pct),
        systematic_pct[1] - systematic_pct[0],
    )
    value_pct = after.value_pct - fmean(mean.value_pct for mean in before)
    periods = [_period(span, mean) for span, mean in zip(spans, means, strict=True)]
    return Indicator(
        kind,
        _TITLES[kind],
        event,
        value_pct,
        uncertainty_pct,
        iso_pct,
        after.power_pct - fmean(mean.power_pct for mean in before),
        uncertainty_pct * max(mean.power_per_point for mean in means),
        tuple(periods[:-1]),
        periods[-1],
        _change_verdict(value_pct, uncertainty_pct).value,
        findings=(*_limitation_findings(review, periods), *_left_out_findings(review, spans)),
    )


def _change_verdict(value_pct: float, uncertainty_pct: float) -> IndicatorVerdict:
    if abs(value_pct) <= uncertainty_pct:
        return IndicatorVerdict.NO_CLEAR_CHANGE
    return IndicatorVerdict.FASTER if value_pct > 0 else IndicatorVerdict.SLOWER


def _period(span: _Span, mean: PeriodMean) -> Period:
    return Period(
        span.start,
        span.stop - _DAY,
        mean.first,
        mean.last,
        mean.voyages,
        mean.hours,
        mean.value_pct,
        mean.uncertainty_pct,
        mean.last + _DAY - mean.first < _FULL_SHARE * span.wanted,
    )


def _limitation_findings(review: ShipReview, periods: Sequence[Period]) -> Iterator[Finding]:
    for period in periods:
        if period.short:
            yield Finding(
                "short_period", f"Short period: the data covers only {period.first} to {period.last}."
            )
    if review.calibration is not None:  # the ship's model allows for changes of loading and of sensors
        return
    used = [[voyage for voyage in review.voyages if voyage.id in period.voyages] for period in periods]
    if len({frozenset(voyage.condition for voyage in voyages) for voyages in used}) > 1:
        yield Finding(
            "unlike_periods", "The periods differ in loading condition, which moves the figure too."
        )
    if len({frozenset(voyage.variant for voyage in voyages) for voyages in used}) > 1:
        yield Finding("unlike_periods", "The periods rest on different sensors, whose errors do not cancel.")


def _left_out_findings(review: ShipReview, spans: Sequence[_Span]) -> Iterator[Finding]:
    within = [
        voyage
        for voyage in review.voyages
        if any(voyage.start.date() < span.stop and span.start <= voyage.end.date() for span in spans)
    ]
    unusable = (
        each for each in within if not each.is_usable and each.verdict != VoyageVerdict.TOO_LITTLE_DATA
    )
    if faulty := [f"{voyage.id} ({voyage.verdict})" for voyage in unusable]:
        yield Finding("left_out", f"Left out: {', '.join(faulty)}.", "note")
    yield from dict.fromkeys(each for voyage in within for each in voyage.findings if each.kind == "excluded")
