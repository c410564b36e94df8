"""Pane 2: which rows count, and why the others do not."""

from collections.abc import Callable
from functools import partial

import numpy as np

from analysis.api import FilterCount
from analysis.api.frontend import VoyageRows, filter_reasons, voyage_sentences
from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.formatting import counted, figure
from tui.actions.filter_editing import SWITCHABLE, FilterEditor
from tui.actions.time_keys import time_keys, timeline_of
from tui.panes.base import Pane, Panes, View
from tui.widgets.chart import Series
from tui.widgets.dialogs import Choice
from tui.widgets.keys import Key
from tui.widgets.lines import Line, line
from tui.widgets.table import Cells, Column, Table, within
from tui.widgets.timeline import Timeline

_FILTER_COLUMNS = (
    Column("", 3),
    Column("Keep rows with", 36),
    Column("Removed", 8, ">"),
    Column("", 4, ">"),
)
_ROW_COLUMNS = (
    Column("Time, UTC", 14),
    *(
        Column(title, width, ">")
        for title, width in (
            ("Speed", 5),
            ("SOG", 5),
            ("kW", 6),
            ("rpm", 5),
            ("Helm", 5),
            ("Depth", 5),
            ("Wind m/s", 8),
            ("Hull %", 6),
        )
    ),
    Column("Out for", 0),
)


def _quantities(rows: VoyageRows) -> dict[str, Array]:
    """What can be charted, by its name and unit."""
    wind = rows.corrections.wind
    chosen = {"speed, kn": rows.measured.speed_kn, "power, kW": rows.measured.power_kw}
    chosen |= {"true wind, m/s": wind.at(10.0)} if wind else {}
    logged = {f"{about.label}, {about.unit}": rows.logged.get(name) for name, about in CHANNELS.items()}
    return chosen | {title: values for title, values in logged.items() if values is not None}


class FilterPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        self._filters, self._rows = Table(), Table()
        self._cursor, self._quantity = 0, "speed, kn"
        self._editor = FilterEditor(self.session, self.dialogs)

    def views(self) -> dict[str, View]:
        return {"filters": self._overview, "rows": self._row_table}

    def keys(self) -> list[Key]:
        if self.view == "rows":
            own = self._rows.keys(
                lambda rows: (timeline := timeline_of(self.panes)).go_to(timeline.row + rows), "row"
            )
            return [
                *self.view_keys(),
                *own,
                Key("enter", "this row's calculation", self._calculate, "calculation"),
                *time_keys(self.panes),
            ]

        def on(action: Callable[[FilterCount], None]) -> Callable[[], None]:
            return lambda: action((filters := self._listed())[within(self._cursor, len(filters))])

        return [
            *self.view_keys(),
            *self._filters.keys(self._move, "filter")[:2],
            Key("a", "add a filter", self._editor.add, "add"),
            Key("space", "switch it off, or on", on(self._editor.switch), "off/on"),
            Key("enter", "edit it", on(self._editor.edit), "edit"),
            Key("d", "remove it", on(self._editor.remove)),
            Key("y", "choose what is charted", self._choose_quantity),
            *time_keys(self.panes),
        ]

    def _listed(self) -> tuple[FilterCount, ...]:
        return tuple(
            each
            for each in self.session.detail().result.filters
            if each.rows or each.name in (*SWITCHABLE, "custom")
        )

    def _move(self, rows: int) -> None:
        self._cursor = within(self._cursor + rows, len(self._listed()))

    def _calculate(self) -> None:
        self.panes.go_to("correct")
        self.panes.current().show("calculation")

    def _choose_quantity(self) -> None:
        def chart(title: str) -> None:
            self._quantity = title

        titles = _quantities(self.session.detail().rows)
        self.dialogs.choose("Chart", [Choice(title, partial(chart, title)) for title in titles])

    def _lead(self, timeline: Timeline) -> Line:
        result = timeline.detail.result
        kept = f"{result.rows_used:,} of {counted(result.rows, 'row')} ({result.rows_used / result.rows:.0%})"
        return line((f" {result.id} keeps {kept}: {voyage_sentences.outcome(result)}.", "heading"))

    def _overview(self, width: int, height: int) -> list[Line]:
        timeline = timeline_of(self.panes)
        result, filters = timeline.detail.result, self._listed()

        def cells(row: int) -> Cells:
            each = filters[row]
            if not each.enabled:
                return ("off", "caution"), each.rule, "", "", ""
            share = each.rows / result.rows
            return "", each.rule, f"{each.rows:,}", f"{share:.0%}", "#" * round(20 * share)

        rules = [each.rule for each in filters]
        if (added := self._editor.just_added) and added in rules:
            self._cursor, self._editor.just_added = rules.index(added), None
        self._cursor = within(self._cursor, len(filters))
        listed = min(len(filters), height - 14) + 1
        more = Column(f"{hidden} more: j, k" if (hidden := len(filters) - listed + 1) else "", 0)
        table = self._filters.draw((*_FILTER_COLUMNS, more), len(filters), cells, self._cursor, width, listed)
        return [self._lead(timeline), *table, *self._chart(timeline, width, height - listed - 1)]

    def _chart(self, timeline: Timeline, width: int, height: int) -> list[Line]:
        rows, shown = timeline.detail.rows, timeline.in_view
        quantities = _quantities(rows)
        title = self._quantity if self._quantity in quantities else "speed, kn"
        time_s, values, used = timeline.time_s[shown], quantities[title][shown], rows.used[shown]
        # A column shows what became of most of its rows, so that stray outliers do not hide the rest.
        column = np.rint((time_s - timeline.window_s[0]) / max(timeline.span_s, 60) * (width - 9)).astype(
            np.intp
        )
        mostly_out = (2 * np.bincount(column, ~used) > np.bincount(column))[column]
        series = [
            Series("removed", "x", time_s[~used], values[~used], "caution"),
            Series("kept", "o", time_s[used & ~mostly_out], values[used & ~mostly_out]),
        ]
        reading = (
            f" {timeline.when()}  {title.rpartition(',')[0]} "
            f"{figure(quantities[title][timeline.row], 1)}  {timeline.row_status()}"
        )
        return [*timeline.chart(series, width, height - 1, title), line(reading)]

    def _row_table(self, width: int, height: int) -> list[Line]:
        timeline = timeline_of(self.panes)
        rows, reasons = timeline.detail.rows, filter_reasons(timeline.detail)
        logged, wind = rows.logged, rows.corrections.wind
        shown = (
            (rows.measured.speed_kn, 1),
            (logged.values("sog_kn"), 1),
            (rows.measured.power_kw, 0),
            (logged.values("rpm"), 1),
            (logged.values("rudder_deg"), 1),
            (logged.values("depth_m"), 0),
            (wind.at(10.0) if wind else logged.blank(), 1),
            (np.where(rows.used, timeline.detail.by_row["value_pct"], np.nan), 1),
        )

        def cells(row: int) -> Cells:
            reason = "" if rows.used[row] else reasons[rows.reason[row]]
            numbers = (figure(values[row], digits) for values, digits in shown)
            return f"{logged.table['time'][row]:%m-%d %H:%M:%S}", *numbers, (reason, "caution")

        return [
            self._lead(timeline),
            *self._rows.draw(_ROW_COLUMNS, logged.count, cells, timeline.row, width, height - 1),
        ]
