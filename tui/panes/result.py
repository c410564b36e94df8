"""Pane 4: how much speed was lost, and to what."""

from functools import partial

import numpy as np

from analysis.api import VoyageResult, review_ship
from analysis.api.frontend import METHODS, MisoResult, VoyageDetail, finished_hours, voyage_sentences
from analysis.errors import InputError
from analysis.formatting import figure, signed
from tui.actions.time_keys import time_keys, timeline_of
from tui.panes import method_views, speed_power
from tui.panes.base import Pane, View
from tui.state.background import NotReady
from tui.widgets.chart import Series, column_means, draw_chart
from tui.widgets.keys import Key
from tui.widgets.lines import Line, finding_lines, line, side_by_side, to_height, wrapped
from tui.widgets.table import Cells, Column, plain_table

_METHOD_COLUMNS = (
    Column("Method", 15),
    Column("Used", 4, ">"),
    Column("Hull speed", 13, ">"),
    Column("Power", 6, ">"),
    Column("Fuel t/d", 8, ">"),
    Column(" Look at", 0),
)


class ResultPane(Pane):
    def views(self) -> dict[str, View]:
        views: dict[str, View] = {
            "both charts": self._both,
            "speed-power": partial(self._framed, self._speed_power),
            "speed loss": self._speed_loss,
            "methods": self._methods,
        }
        method = METHODS[self.session.method]
        if method.learns_gains:
            views["gains"] = self._gains
        if method.decomposes:
            views |= {"MISO tables": self._miso_tables, "MISO charts": self._miso_charts}
        return views

    def keys(self) -> list[Key]:
        return [*self.view_keys(), *(time_keys(self.panes) if self.view == "speed loss" else [])]

    def _framed(self, chart: View, width: int, height: int) -> list[Line]:
        """The answer above the chart, and what limits it below."""
        result = self.session.detail().result
        head = [line((f" {voyage_sentences.speed_made(result)}", "heading"))]
        if result.speed_loss_kn is not None:
            head += [
                line(f"   {voyage_sentences.speed_lost(result)}"),
                line(f" {voyage_sentences.cost(result)}"),
            ]
        room = 3 if height < 30 else 7
        foot = [*finding_lines(result.findings, width, room), line(f" {voyage_sentences.basis(result)}")]
        if result.speed_loss_kn is None:
            return [*head, [], *finding_lines(result.findings, width, height - 2)]
        return [
            *head,
            *to_height(chart(width, height - len(head) - room - 1), height - len(head) - room - 1),
            *foot,
        ]

    def _both(self, width: int, height: int) -> list[Line]:
        def charts(width: int, height: int) -> list[Line]:
            if self._compared() is not None:
                return self._speed_power(width, height)
            detail, left = self.session.detail(), width * 11 // 20
            whole_s = detail.result.start.timestamp(), detail.result.end.timestamp()
            loss = draw_chart(
                _loss_series(detail, whole_s, width - left), width - left, height, "speed, %", x_range=whole_s
            )
            return side_by_side(speed_power.one_voyage(detail, left, height), left, loss.lines)

        return self._framed(charts, width, height)

    def _compared(self) -> str | None:
        other_id = self.panes.compared_id
        return other_id if other_id != self.session.chosen().id else None

    def _speed_power(self, width: int, height: int) -> list[Line]:
        detail = self.session.detail()
        if (other_id := self._compared()) is None:
            return speed_power.one_voyage(detail, width, height)
        summary = self.session.summary()
        other, hourly = summary.review.voyage(other_id), summary.voyage_means[other_id]
        hours = finished_hours(hourly, summary.review.calibration)
        if not hours or hourly.facts.curve is None or detail.curve is None:
            return [line(f" {other_id} has no result to compare with.")]
        groups = (other_id, hours), (detail.result.id, detail.by_hour)
        against = line(
            f" {other_id} ({other.condition}, {other.start:%Y-%m-%d}): "
            f"{voyage_sentences.outcome(other)}. c twice ends this."
        )
        return [
            against,
            *speed_power.two_voyages(groups, [hourly.facts.curve, detail.curve], width, height - 1),
        ]

    def _speed_loss(self, width: int, height: int) -> list[Line]:
        def chart(width: int, height: int) -> list[Line]:
            timeline = timeline_of(self.panes)
            detail = timeline.detail
            day = next((each for each in detail.result.days if str(each.day) == timeline.when()[:10]), None)
            of_day = f"that day {voyage_sentences.hull_speed(day)}  " if day else ""
            reading = (
                f" {timeline.when()}  {figure(detail.by_row['value_pct'][timeline.row], 1)} "
                f"%  {of_day}{timeline.row_status()}"
            )
            return [
                *timeline.chart(
                    _loss_series(detail, timeline.window_s, width), width, height - 1, "speed, %"
                ),
                line(reading),
            ]

        return self._framed(chart, width, height)

    def _methods(self, width: int, height: int) -> list[Line]:
        session, voyage_id = self.session, self.session.chosen().id
        results: dict[str, VoyageResult] = {}
        try:
            for name in METHODS:
                work = partial(
                    review_ship,
                    session.path,
                    name,
                    templates=session.templates,
                    progress=session.extra_job.report,
                )
                results[name] = session.extra_job.result((session.key, name), work).voyage(voyage_id)
        except NotReady:
            if not session.extra_job.progress:
                raise
        values = [
            each.performance_value_pct for each in results.values() if each.performance_value_pct is not None
        ]
        lead = (
            f"the methods give {signed(min(values))} to {signed(max(values))} %."
            if values
            else "no result yet."
        )
        rows = [_method_cells(name, results.get(name), name == session.method) for name in METHODS]
        return [
            line((f" {voyage_id}: {lead}", "heading"), f" {session.extra_job.progress}"),
            [],
            *plain_table(_METHOD_COLUMNS, rows, width),
            [],
            *(line(f"   {name:<15} {method.summary}") for name, method in METHODS.items()),
        ]

    def _gains(self, width: int, height: int) -> list[Line]:
        calibration = self.session.summary().review.calibration
        return (
            method_views.learnt(calibration, width) if calibration else wrapped("Nothing was learnt.", width)
        )

    def _miso(self) -> tuple[VoyageDetail, MisoResult]:
        detail = self.session.detail()
        if detail.rows.decomposition is None:
            raise InputError(detail.result.findings[0].message, "")
        return detail, detail.rows.decomposition.result

    def _miso_tables(self, width: int, height: int) -> list[Line]:
        (detail, result), session = self._miso(), self.session
        iso = session.reviewer_by("iso19030", session.extra_job)
        iso_rows = session.extra_job.result(
            (session.key, "iso rows", detail.result.id), lambda: iso.rows(iso.folder.voyage(detail.result.id))
        )
        return method_views.miso_tables(detail, result, iso_rows, width)

    def _miso_charts(self, width: int, height: int) -> list[Line]:
        return method_views.miso_charts(*self._miso(), width, height)


def _loss_series(detail: VoyageDetail, window_s: tuple[float, float], width: int) -> list[Series]:
    rows, by_row = detail.rows, detail.by_row
    if detail.curve is None or detail.result.performance_value_pct is None:
        return []
    time_s = rows.logged.time_s[rows.used]
    speed_kn = column_means(time_s, by_row["speed_kn"][rows.used], window_s, width)
    series = []
    for label, mark, role, name in (
        ("raw", ".", "text", "power_kw"),
        ("hull", "o", "accent", "corrected_kw"),
    ):
        _, power_kw = column_means(time_s, by_row[name][rows.used], window_s, width)
        series.append(
            Series(label, mark, speed_kn[0], 100 * (speed_kn[1] / detail.curve.speed_kn(power_kw) - 1), role)
        )
    mean = Series("mean", "-", np.array(window_s), detail.result.performance_value_pct, joined=True)
    return [mean, *series]


def _method_cells(name: str, result: VoyageResult | None, is_current: bool) -> Cells:
    label = name, "accent" if is_current else "text"
    if result is None:
        return label, "", "...", "", "", ""
    power = "-" if result.extra_power_pct is None else f"{signed(result.extra_power_pct, 0)} %"
    used = f"{result.rows_used / result.rows:.0%}"
    return (
        label,
        used,
        voyage_sentences.hull_speed(result),
        power,
        signed(result.extra_fuel_t_day),
        f" {result.verdict}",
    )
