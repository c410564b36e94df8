"""A cursor and a zoom window over a voyage's rows. The panes with a time chart share one."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime

import numpy as np

from analysis.errors import InputError
from analysis.formatting import moment
from analysis.performance.rows.logged import runs_of
from analysis.reports.row_table import reasons_of
from analysis.units import DAY_S
from analysis.workspace.voyage_detail import VoyageDetail
from tui.actions.marks import confirm
from tui.cli.route_options import parse_time
from tui.panes.base import Panes
from tui.widgets.chart import MARGIN, Series, draw_chart
from tui.widgets.keys import Key
from tui.widgets.lines import Line
from tui.widgets.table import within

_ZOOM_FACTOR = 3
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
        """With the cursor's line under it."""
        self.columns = width - MARGIN - 1
        chart = draw_chart(series, width, height - 1, unit, x_range=self.window_s)
        anchor_s = None if self.anchor_row is None else self.time_s[self.anchor_row]
        return [*chart.lines, chart.pointer(self.time_s[self.row], anchor_s)]

    def when(self) -> str:
        return moment(self.time_s[self.row])

    def fate(self) -> str:
        reason = self.detail.rows.reason[self.row]
        return "kept" if reason < 0 else f"out: {reasons_of(self.detail)[reason]}"

    def go_to(self, row: int) -> None:
        """The window follows in leaps, since each shift redraws the chart."""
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
        if time is None or not self.whole_s[0] - DAY_S <= time.timestamp() <= self.whole_s[1]:
            raise InputError(
                f"{text} is outside this voyage", f"It runs {' to '.join(map(moment, self.whole_s))}."
            )
        self.go_to(self._row_at(time.timestamp()))

    def next_removed(self, direction: int) -> bool:
        """Stretches at least a column wide come first, so that stray outliers do not take a key each."""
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


def timeline_of(panes: Panes) -> Timeline:
    """The cursor stays where it is through a change of method or filter."""
    detail, kept = panes.session.detail(), panes.timeline
    if kept is None or (kept.detail.result.id, len(kept.time_s)) != (detail.result.id, detail.result.rows):
        kept = panes.timeline = Timeline(detail)
    kept.detail = detail
    return kept


def time_keys(panes: Panes) -> list[Key]:
    session, dialogs = panes.session, panes.dialogs

    def on(action: Callable[[Timeline], object]) -> Callable[[], object]:
        return lambda: action(timeline_of(panes))

    def seek(timeline: Timeline, direction: int) -> None:
        if not timeline.next_removed(direction):
            dialogs.tell("No more removed rows that way.")

    def ask_time(timeline: Timeline) -> None:
        dialogs.ask("Go to (UTC)", timeline.go_to_time, timeline.when()[:8])

    def exclude(timeline: Timeline) -> None:
        if timeline.anchor_row is None:
            timeline.anchor_row = timeline.row
            dialogs.tell("Move to the other end and press x again. X cancels.")
            return
        first_s, last_s = sorted(timeline.time_s[[timeline.anchor_row, timeline.row]].tolist())

        def save(reason: str) -> None:
            session.writer.exclude(
                datetime.fromtimestamp(first_s, UTC), datetime.fromtimestamp(last_s, UTC), reason
            )
            timeline.anchor_row = None
            confirm(session, dialogs, "Excluded. u undoes it.")

        dialogs.ask("Reason", save, help=f"Exclude {moment(first_s)} to {moment(last_s)} from every result.")

    def include(timeline: Timeline) -> None:
        at_s = timeline.time_s[timeline.row]
        here = [
            key
            for key, each in session.record.exclusions.items()
            if each.start.timestamp() <= at_s <= each.end.timestamp()
        ]
        if timeline.anchor_row is not None:
            timeline.anchor_row = None
        elif here:
            session.writer.include_again(here[-1])
            confirm(session, dialogs, "The period counts again.")
        else:
            dialogs.tell("The cursor is not in an excluded period.")

    return [
        Key("h left", "move the cursor", on(lambda timeline: timeline.step(-1))),
        Key("l right", "move the cursor", on(lambda timeline: timeline.step(1))),
        Key("H shift+left", "pan by half the chart", on(lambda timeline: timeline.pan(-1))),
        Key("L shift+right", "pan by half the chart", on(lambda timeline: timeline.pan(1))),
        Key("+ =", "zoom in, out", on(lambda timeline: timeline.zoom(_ZOOM_FACTOR)), "zoom"),
        Key("-", "zoom in, out", on(lambda timeline: timeline.zoom(1 / _ZOOM_FACTOR))),
        Key("0", "the whole voyage", on(lambda timeline: timeline.zoom(1e-9))),
        Key("@", "go to a time", on(ask_time)),
        Key("g", "next, previous removed rows", on(lambda timeline: seek(timeline, 1))),
        Key("G", "next, previous removed rows", on(lambda timeline: seek(timeline, -1))),
        Key("x", "exclude from here to there", on(exclude), "exclude"),
        Key("X", "count the period again", on(include)),
    ]
