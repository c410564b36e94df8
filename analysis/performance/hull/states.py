"""Reads the fitted history: the hull at any time, what she has lost since she was clean, and how fast."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime

import numpy as np

from analysis.array_types import Array, Values
from analysis.performance.hull.history import HistoryFit
from analysis.performance.hull.results import (
    CLEANINGS,
    DETECTED_STEP,
    Fouling,
    FoulingRate,
    HullPoint,
    HullStep,
)
from analysis.performance.hull.steps import LONG_STAY_S
from analysis.performance.periods import Z_95
from analysis.performance.results import ShipEvent
from analysis.units import DAY_S, MONTH_DAYS, YEAR_S

_REFERENCE_S = 91 * DAY_S  # as in ISO 19030's maintenance trigger
_DOCKING_CYCLE_S = 5 * YEAR_S  # class rules have her docked by then, so older states do not count
# By judgement.
_MIN_RATE_POINTS, _MIN_RATE_S = 3, 45 * DAY_S
_MAX_RATE_UNCERTAINTY_PCT = 1.5  # a month; hulls seldom foul as fast as that
_MAX_POINTS = 500  # keeps exp() finite


@dataclass(frozen=True)
class CleanPeriod:
    """The first months of the logs, or after a cleaning. `row` is the mean design row of that time."""

    start_s: float
    end_s: float
    after: str | None
    day: date
    row: Array
    voyages: frozenset[int]


def day_of(time_s: float) -> date:
    return datetime.fromtimestamp(time_s, UTC).date()


def as_pct(points: Array, error: Array) -> tuple[list[float], list[float]]:
    """From points and their standard error to per cent and its 95 % interval."""
    ratio = np.exp(np.clip(points, -_MAX_POINTS, _MAX_POINTS) / 100)
    return (100 * (ratio - 1)).tolist(), (Z_95 * ratio * error).tolist()


def clean_periods(history: HistoryFit, events: Sequence[ShipEvent]) -> list[CleanPeriod]:
    """The periods that begin at the start of the logs and at each cleaning, oldest first."""
    points = history.points
    first_s = float(points.first_s[0])
    just_before = [
        event
        for event in events
        if event.kind in CLEANINGS and day_of(first_s - _REFERENCE_S) <= event.day <= day_of(first_s)
    ]
    starts: list[tuple[float, str | None, date]] = [(first_s, None, day_of(first_s))]
    if just_before:
        starts = [(first_s, just_before[-1].kind, just_before[-1].day)]
    for step in history.steps:
        is_cleaning = step.event.kind in CLEANINGS if step.event else step.prior > 0
        if is_cleaning and step.time_s < points.time_s[-1]:
            starts.append(
                (step.time_s, step.event.kind if step.event else DETECTED_STEP, day_of(step.time_s))
            )
    periods = []
    for start_s, after, day in starts:
        first = int(np.searchsorted(points.time_s, start_s))
        # A third of a short history, so that something is left to compare with it.
        length_s = min(_REFERENCE_S, (points.last_s[-1] - points.first_s[first]) / 3)
        later_s = (step.time_s for step in history.steps if step.time_s > points.time_s[first])
        end_s = min([points.first_s[first] + length_s, *later_s])
        within = slice(first, max(int(np.searchsorted(points.time_s, end_s)), first + 1))
        row = np.average(history.design_rows(points.time_s[within]), axis=0, weights=points.hours[within])
        voyages = frozenset(points.voyage[within].tolist())
        periods.append(CleanPeriod(start_s, float(points.last_s[within][-1]), after, day, row, voyages))
    return periods


class HullStates:
    """The hull's values against the zero, which is the reference curve.

    With no curve, the zero is `baseline`: the cleanest recent period at the end of the logs.
    `shared_error` is an error of all voyages that the fit did not include.
    """

    def __init__(
        self, history: HistoryFit, events: Sequence[ShipEvent], has_curve: bool, shared_error: float
    ) -> None:
        self.history, self.periods = history, clean_periods(history, events)
        self._rows, self._shared_error = np.array([period.row for period in self.periods]), shared_error
        self._levels = history.estimate(self._rows)[0]
        self.baseline = None if has_curve else self.periods[self._cleanest(history.points.last_s[-1])]
        self._zero = self.baseline.row if self.baseline else 0 * self._rows[0]
        self.zero = float(history.estimate(self._zero[None])[0][0])

    def at(self, time_s: Array, shift: Values = 0.0) -> tuple[list[float], list[float]]:
        """Values and intervals, in per cent. `shift` is in points."""
        value, error = self.history.estimate(self.history.design_rows(time_s) - self._zero)
        return as_pct(value + shift, np.hypot(error, self._shared_error))

    def line(self, count: int) -> tuple[HullPoint, ...]:
        """The history at `count` evenly spaced times, for a chart."""
        points = self.history.points
        time_s = np.linspace(points.first_s[0], points.last_s[-1], count)
        return tuple(map(HullPoint, map(day_of, time_s.tolist()), *self.at(time_s)))

    def steps(self) -> tuple[HullStep, ...]:
        """The steps that have voyages on both sides."""
        history = self.history
        return tuple(
            HullStep(
                day_of(step.time_s),
                size,
                interval,
                step.event.kind if step.event else None,
                step.stay_s / DAY_S,
            )
            for step, size, interval in zip(history.steps, *as_pct(*history.step_sizes()), strict=True)
            if step.time_s < history.points.time_s[-1]
        )

    def measured_until(self, middle_s: Array, end_s: Array) -> Array:
        """Each voyage's end time. If a step follows its last measurement, the time just before that step."""
        points_s = np.append(self.history.points.time_s, np.inf)
        for step in self.history.steps:
            next_s = points_s[np.searchsorted(points_s, step.time_s)]
            is_after = (middle_s < step.time_s) & (step.time_s <= end_s) & (end_s < next_s)
            end_s = np.where(is_after, step.time_s - 1, end_s)
        return end_s

    def fouling(self, time_s: Array) -> list[Fouling]:
        """The loss at each time against the zero, or against her cleanest period if that was faster.

        So a speed log that always reads high hides no fouling.
        """
        history, periods, baseline = self.history, self.periods, self.baseline
        chosen = np.array([self._cleanest(each) for each in time_s.tolist()])
        since_clean = zip(
            *as_pct(*history.estimate(history.design_rows(time_s) - self._rows[chosen])), strict=True
        )
        from_zero = zip(*self.at(time_s), strict=True)
        sudden = self._sudden_losses(np.array([period.start_s for period in periods])[chosen], time_s)
        found = []
        for place, since_period, since_zero, sudden_loss in zip(
            chosen, since_clean, from_zero, sudden, strict=True
        ):
            lost, period = (
                (since_period, periods[place]) if self._levels[place] > self.zero else (since_zero, baseline)
            )
            day, after = (period.day, period.after) if period else (None, None)
            seen = lost if period else since_period
            found.append(Fouling(*lost, day, after, *seen, is_sudden=bool(sudden_loss < min(lost[0] / 2, 0))))
        return found

    def rate(self) -> FoulingRate | None:
        """The least-squares slope since the last clean period began. None if it is too uncertain."""
        points, period = self.history.points, self.periods[-1]
        time_s = points.time_s[points.time_s >= period.start_s]
        if len(time_s) < _MIN_RATE_POINTS or time_s[-1] - time_s[0] < _MIN_RATE_S:
            return None
        months = (time_s - time_s.mean()) / DAY_S / MONTH_DAYS
        slope_row = months @ self.history.design_rows(time_s, with_steps=False) / (months @ months)
        (slope,), (interval,) = as_pct(*self.history.estimate(slope_row[None]))
        if interval > _MAX_RATE_UNCERTAINTY_PCT:
            return None
        return FoulingRate(slope, interval, period.day, period.after)

    def _cleanest(self, time_s: float) -> int:
        """The index of the fastest clean period between her last docking and this time."""
        begun = [place for place, period in enumerate(self.periods) if period.start_s <= time_s] or [0]
        docked = max((place for place in begun if self.periods[place].after == "dry_dock"), default=0)
        recent = [
            place for place in begun[docked:] if time_s - self.periods[place].start_s <= _DOCKING_CYCLE_S
        ]
        return max(recent or begun[-1:], key=self._levels.__getitem__)

    def _sudden_losses(self, since_s: Array, time_s: Array) -> Array:
        """The points lost in the year before each time, in steps that no event or long stay explains."""
        total = np.zeros(len(time_s))
        for step, size in zip(self.history.steps, self.history.step_sizes()[0], strict=True):
            if step.event is None and size < 0 and step.stay_s < LONG_STAY_S:
                total += size * (np.maximum(since_s, time_s - YEAR_S) < step.time_s) * (step.time_s < time_s)
        return total
