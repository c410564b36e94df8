"""Pane 3: what each correction took off the power."""

import numpy as np
import polars as pl

from analysis.api.frontend import (
    CAUSES,
    IDENTIFIED,
    VoyageDetail,
    calculation_steps,
    row_table,
    voyage_sentences,
)
from analysis.formatting import figure, signed
from tui.actions.time_keys import time_keys, timeline_of
from tui.panes.base import Pane, Panes, View
from tui.widgets.chart import Series, column_means
from tui.widgets.keys import Key
from tui.widgets.lines import Line, fitted, line
from tui.widgets.table import Cells, Column, Table, plain_table

_COLUMNS = (
    Column("Cause", max(len(cause.name) for cause in CAUSES)),
    Column("kW", 6, ">"),
    Column("Power", 7, ">"),
    Column("Knots", 5, ">"),
    Column(" By", 0),
)


class CorrectPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        self._steps: tuple[VoyageDetail, pl.DataFrame] | None = None

    def views(self) -> dict[str, View]:
        return {"sizes": self._sizes, "calculation": self._calculation}

    def keys(self) -> list[Key]:
        def move(rows: int) -> None:
            timeline = timeline_of(self.panes)
            timeline.go_to(timeline.row + rows)

        view_key, _ = self.view_keys()
        return [
            Key("v enter V", "sizes, or the row's calculation", view_key.action, view_key.hint),
            *Table().keys(move, "row"),
            *time_keys(self.panes),
        ]

    def _sizes(self, width: int, height: int) -> list[Line]:
        timeline = timeline_of(self.panes)
        detail, shown = timeline.detail, timeline.in_view
        result, by_row, used = detail.result, detail.by_row, detail.rows.used[shown]
        causes = [cause for cause in CAUSES if f"{cause.name}_kw" in by_row]
        series = [
            Series(
                cause.name,
                cause.mark,
                *column_means(
                    timeline.time_s[shown][used],
                    by_row[f"{cause.name}_kw"][shown][used],
                    timeline.window_s,
                    width,
                ),
                "accent" if cause is CAUSES[0] else "text",
            )
            for cause in reversed(causes)
        ]
        if detail.by_hour:
            share = 1 - _mean(detail, "corrected_kw") / _mean(detail, "power_kw")
            lead = (
                f"weather and water took {signed(100 * share, 0).lstrip('+')} "
                f"% of the power; {voyage_sentences.outcome(result)}."
            )
        else:
            lead = "no row is left to correct. Pane 2 says why."
        # As logged, like the row's calculation, and not at the curve's displacement.
        names, to_reference = [cause.name for cause in causes], detail.to_reference[timeline.row]
        own_kw = {name: by_row[f"{name}_kw"][timeline.row] / to_reference for name in (*names, "power")}
        at_cursor = " ".join(
            f"{name} {signed(own_kw[name], 0)}" for name in names if abs(own_kw[name]) >= 0.5
        )
        power = figure(own_kw["power"], 0)
        table = plain_table(
            _COLUMNS,
            [*(_cause_cells(detail, cause.name) for cause in CAUSES), _load_cells(detail)],
            width,
        )
        return [
            line((f" {result.id}: {lead}", "heading")),
            *table,
            *timeline.chart(series, width, height - len(table) - 2, "added power, kW"),
            line(f" {timeline.when()}  {at_cursor}  of {power} kW  {timeline.row_status()}"),
        ]

    def _calculation(self, width: int, height: int) -> list[Line]:
        timeline = timeline_of(self.panes)
        detail = timeline.detail
        if self._steps is None or self._steps[0] is not detail:
            self._steps = detail, row_table(detail)
        row = self._steps[1].row(timeline.row, named=True) | {"row": timeline.row}
        lead = (
            f" {detail.result.id} at {row['UTC']:%Y-%m-%d %H:%M:%S} UTC, "
            f"row {timeline.row + 1:,}, is {timeline.row_status()}."
        )
        return [
            line((lead, "heading")),
            [],
            *(
                line((f" {fitted(step, 8)}", "heading"), text)
                for step, text in calculation_steps(detail, row)
            ),
        ]


def _mean(detail: VoyageDetail, name: str) -> float:
    return float(np.average(np.nan_to_num(detail.by_hour[name]), weights=detail.by_hour["weight_h"]))


def _cause_cells(detail: VoyageDetail, cause: str) -> Cells:
    model, loss = detail.rows.corrections.by_cause[cause].model, detail.result.speed_loss_kn
    if f"{cause}_kw" not in detail.by_hour or loss is None:
        return (
            cause,
            "-",
            "-",
            "-",
            (
                f" {'not identified' if detail.rows.decomposition and cause in IDENTIFIED else model}",
                "caution",
            ),
        )
    power_kw, lost_kn = _mean(detail, f"{cause}_kw"), loss.by_cause[cause]
    share = f"{signed(100 * power_kw / _mean(detail, 'power_kw'))} %"
    return (
        cause,
        signed(power_kw, 0),
        share,
        signed(lost_kn and -lost_kn),
        f" {'MISO' if detail.rows.decomposition else model}",
    )


def _load_cells(detail: VoyageDetail) -> Cells:
    rows = detail.rows
    if not detail.by_hour:
        return "load", "-", "-", "-", ""
    if rows.method.any_draught:
        return "load", "-", "-", "", f" {rows.loading.draught_m:.1f} m, in her own model of speed and draught"
    share = 1 / float(detail.to_reference[rows.used].mean()) - 1
    against = f" {rows.loading.draught_m:.1f} m against the {rows.loading.condition.name} curve, by Admiralty"
    return "load", signed(share * _mean(detail, "power_kw"), 0), f"{signed(100 * share)} %", "", against
