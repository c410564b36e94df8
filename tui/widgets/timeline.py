"""A cursor and a zoom window over a voyage's rows. The panes with a time chart share one."""

from collections.abc import Sequence

import numpy as np

from analysis.api.frontend import VoyageDetail, filter_reasons, runs_of
from analysis.dates import parse_time
from analysis.errors import InputError
from analysis.formatting import moment
from analysis.units import DAY_S
from tui.widgets.chart import MARGIN, Series, draw_chart
from tui.widgets.lines import Line
from tui.widgets.table import within

_LEAST_ROWS_IN_VIEW = 12


class Timeline:
    def __init__(self, detail: VoyageDetail) -> None:
        self.detail = detail
        self.time_s = detail.rows.logged.time_s
        self.row = int(detail.rows.used.argmax())
        self.anchor_row: int | None = None  # the start of a period that is being marked
        self.columns = 80 - MARGIN - 1
        self.whole_s = float(self.time_s[0]), float(self.time_s[-1])
        self.window_s = self.whole_s

    @property
    def in_view(self) -> slice:
        first = int(np.searchsorted(self.time_s, self.window_s[0]))
        return slice(first, int(np.searchsorted(self.time_s, self.window_s[1], "right")))

    @property
    def span_s(self) -> float:
        return self.window_s[1] - self.window_s[0]

    def chart(self, series: Sequence[Series], width: int, height: int, unit: str) -> list[Line]:
        """A chart of the window, with the cursor on a line under it."""
        self.columns = width - MARGIN - 1
        chart = draw_chart(series, width, height - 1, unit, x_range=self.window_s)
        anchor_s = None if self.anchor_row is None else self.time_s[self.anchor_row]
        return [*chart.lines, chart.pointer(self.time_s[self.row], anchor_s)]

    def when(self) -> str:
        return moment(self.time_s[self.row])

    def row_status(self) -> str:
        """Whether the row at the cursor is kept, and if not, why."""
        reason = self.detail.rows.reason[self.row]
        return "kept" if reason < 0 else f"out: {filter_reasons(self.detail)[reason]}"

    def go_to(self, row: int) -> None:
        """The window moves only when the cursor leaves it, since each move redraws the chart."""
        self.row = within(row, len(self.time_s))
        if not self.window_s[0] <= self.time_s[self.row] <= self.window_s[1]:
            self._centre(self.span_s)

    def step(self, columns: int) -> None:
        wanted = self._row_at(self.time_s[self.row] + columns * self.span_s / (self.columns - 1))
        self.go_to(max(wanted, self.row + 1) if columns > 0 else min(wanted, self.row - 1))

    def pan(self, direction: int) -> None:
        self.row = self._row_at(self.time_s[self.row] + direction * self.span_s / 2)
        self._centre(self.span_s)

    def zoom(self, factor: float) -> None:
        self._centre(max(self.span_s / factor, _LEAST_ROWS_IN_VIEW * self.detail.rows.logged.interval_s))

    def go_to_time(self, text: str) -> None:
        time = parse_time(text)
        if not self.whole_s[0] - DAY_S <= time.timestamp() <= self.whole_s[1]:
            raise InputError(
                f"{text} is outside this voyage", f"It runs {' to '.join(map(moment, self.whole_s))}."
            )
        self.go_to(self._row_at(time.timestamp()))

    def next_removed(self, direction: int) -> bool:
        """Goes to the next removed rows, if any. Single outliers are skipped while wider stretches remain."""
        runs = [run for run in runs_of(~self.detail.rows.used) if (run[0] - self.row) * direction > 0][
            ::direction
        ]
        wide = (
            run
            for run in runs
            if self.time_s[run[1] - 1] - self.time_s[run[0]] >= self.span_s / self.columns / 2
        )
        if runs:
            self.go_to(next(wide, runs[0])[0])
        return bool(runs)

    def _row_at(self, time_s: float) -> int:
        return within(int(np.searchsorted(self.time_s, time_s)), len(self.time_s))

    def _centre(self, span_s: float) -> None:
        first_s, last_s = self.whole_s
        span_s = min(span_s, last_s - first_s)
        start_s = min(max(float(self.time_s[self.row]) - span_s / 2, first_s), last_s - span_s)
        self.window_s = start_s, start_s + span_s
