"""Axes whose round values fall exactly on a row or a column of characters."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from analysis.units import DAY_S, HOUR_S

_CLOCK_STEPS_S = (
    60,
    120,
    300,
    600,
    1800,
    *(hours * HOUR_S for hours in (1, 2, 3, 6, 12, 24, 48, 72, 168, 336)),
)
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 600)
_SLACK = 1.3
_TIME_LABEL_CELLS = 9


@dataclass(frozen=True)
class Axis:
    """`low` and `high` are the values at the middle of the first and the last cell."""

    low: float
    high: float
    cells: int
    ticks: dict[int, str]

    def cell(self, value: float) -> int:
        return round((value - self.low) / (self.high - self.low) * (self.cells - 1))


def number_axis(low: float, high: float, cells: int, spacing: int) -> Axis:
    """The tightest axis that holds low..high with a round tick at least every `spacing` cells."""
    if high - low < 1e-6 * max(abs(high), 1):
        low, high = low - max(0.05 * abs(low), 0.5), high + max(0.05 * abs(high), 0.5)
    choices = []
    for step in _round_steps((high - low) / cells):
        for apart in range(spacing, max(min(3 * spacing, (cells + 1) // 2), spacing) + 1):
            size = step / apart
            if (spare := cells - 1 - round(high / size) + round(low / size)) >= 0:
                choices.append((size, apart, step, round(low / size) - (spare // 2 if low else 0)))
    # A little room is given up for more ticks.
    roomy = [choice for choice in choices if choice[0] <= _SLACK * min(choices)[0]]
    size, apart, step, first = min(roomy, key=lambda choice: (choice[2], choice[0]))
    decimals = max(0, -math.floor(math.log10(step) + 1e-9))
    ticks = {
        cell: f"{(first + cell) * size:.{decimals}f}" for cell in range(cells) if (first + cell) % apart == 0
    }
    return Axis(first * size, (first + cells - 1) * size, cells, ticks)


def _round_steps(least: float) -> Iterator[float]:
    decade = math.floor(math.log10(least))
    return (factor * 10.0**power for power in range(decade, decade + 5) for factor in (1, 2, 5))


def course_axis(cells: int) -> Axis:
    axis = Axis(0, 360, cells, {})
    axis.ticks.update({axis.cell(course_deg): f"{course_deg:03}" for course_deg in range(0, 360, 45)})
    return axis


def time_axis(start_s: float, end_s: float, cells: int) -> Axis:
    """In seconds since 1970, labelled in UTC."""
    axis = Axis(start_s, max(end_s, start_s + 60), cells, {})
    least_s = (axis.high - axis.low) * _TIME_LABEL_CELLS / cells
    if step_s := next((step for step in _CLOCK_STEPS_S if step >= least_s), None):
        for second in range(math.ceil(axis.low / step_s) * step_s, math.floor(axis.high) + 1, step_s):
            axis.ticks[axis.cell(second)] = (
                f"{datetime.fromtimestamp(second, UTC):{'%H:%M' if second % DAY_S else '%d %b'}}"
            )
        return axis
    months = next((step for step in _MONTH_STEPS if step * 30 * DAY_S >= least_s), _MONTH_STEPS[-1])
    first, last = (datetime.fromtimestamp(each, UTC).year for each in (axis.low, axis.high))
    for month in range(12 * first, 12 * last + 12):
        day = datetime(month // 12, month % 12 + 1, 1, tzinfo=UTC)
        if month % months == 0 and axis.low <= day.timestamp() <= axis.high:
            axis.ticks[axis.cell(day.timestamp())] = f"{day:{'%b' if month % 12 else '%Y'}}"
    return axis
