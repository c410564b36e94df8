"""Pane 6: what the forecast will cost along the route, and whether it is safe."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial

import numpy as np

from analysis.api import Departure, PassagePlan
from analysis.api.frontend import (
    NOT_CHECKED,
    compare_departures,
    compare_speeds,
    explained_eta,
    explained_passage,
    late_findings,
    plan_as_of,
    reason_labels,
    worst_of,
)
from analysis.findings import Finding
from analysis.formatting import dated, signed, when, where
from tui.actions.exports import export_briefing
from tui.actions.passage_form import PassageForm
from tui.actions.ship_state_keys import (
    drop_lapsed_state,
    hull_in_words,
    seakeeping_model,
    ship_today,
    state_keys,
)
from tui.panes.base import Pane, Panes, View
from tui.panes.forecast_rows import (
    DEPARTURE_COLUMNS,
    STEP_COLUMNS,
    departure_cells,
    in_brief,
    remedy_lines,
    step_cells,
)
from tui.panes.forecast_speeds import speeds_view
from tui.panes.replay import replay_of, replay_view
from tui.panes.safety import SafetyPane
from tui.widgets.chart import Series, draw_chart
from tui.widgets.keys import Key
from tui.widgets.lines import VERDICT_ROLES, Line, finding_lines, fitted, line, wrapped
from tui.widgets.table import Table, plain_table, within

_HIGHEST_ISPI_DRAWN = 2.0


def work_ahead(panes: Panes) -> None:
    """Starts what this pane and Safety would first show, if there is anything. Raises NotReady."""
    form = _form_of(panes)
    if not form.lacking():
        _passage_of(panes, form)
    if not form.lacking() or panes.session.place.get("sea"):
        seakeeping_model(panes)


def _form_of(panes: Panes) -> PassageForm:
    session = panes.session
    return PassageForm(
        session.path, panes.dialogs, session.place, lambda: seakeeping_model(panes).top_speed_kn
    )


def _passage_of(panes: Panes, form: PassageForm) -> PassagePlan:
    session = panes.session
    key, request = form.request(ship_today(panes))
    return session.sea_job.result(("passage", session.files_key, key), lambda: explained_passage(request))


def _if_old(passage: PassagePlan) -> list[Finding]:
    return [each for each in late_findings(passage, datetime.now(UTC)) if each.kind == "old_forecast"]


class ForecastPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        drop_lapsed_state(panes)
        self._form = _form_of(panes)
        self._table, self._advice_top = Table(), 0
        self._cursor: tuple[PassagePlan, int] | None = None

    def views(self) -> dict[str, View]:
        return {
            "charts": self._charts,
            "steps": self._steps,
            "advice": self._advice,
            "departures": self._departures,
            "speeds": self._speeds,
            "replay": partial(replay_view, self.panes),
        }

    def keys(self) -> list[Key]:
        loading, fouling = state_keys(self.panes)
        return [
            *self.view_keys(),
            Key("enter", "this hour in the Safety pane", self._open_hour, "safety"),
            loading,
            *self._form.keys(),
            Key("a", "arrive by: the slowest speed for an ETA", self._ask_eta, "ETA"),
            *([] if self.shows_voyage else [Key("e", "export this briefing", self._export, "export")]),
            *self._table.keys(*((self._scroll, "line") if self.view == "advice" else (self._move, "hour"))),
            Key("h left", "six hours back, on", partial(self._move, -6)),
            Key("l right", "six hours back, on", partial(self._move, 6)),
            fouling,
        ]

    @property
    def shows_voyage(self) -> bool:
        return self.view == "replay"

    def draw(self, width: int, height: int) -> list[Line]:
        if self.view != "replay" and (lacking := self._form.lacking()):
            return [
                line((" UNKNOWN", "caution"), (": there is nothing to judge yet.", "heading")),
                [],
                *wrapped(lacking, width),
            ]
        return super().draw(width, height)

    def findings(self) -> Sequence[Finding]:
        if self.view == "replay":
            return replay_of(self.panes)[1].findings
        return sorted(self._plan_now().findings, key=lambda finding: finding.level == "note")

    def _plan_now(self) -> PassagePlan:
        return plan_as_of(datetime.now(UTC), self._passage(), ship_today(self.panes))

    def _with_speeds(self, plan: PassagePlan) -> PassagePlan:
        key, request = self._form.request(ship_today(self.panes))
        job, files_key, eta = self.session.sea_job, self.session.files_key, self._form.eta
        speeds = job.result(("speeds", files_key, key), lambda: compare_speeds(request))
        if eta is None:
            return replace(plan, speeds=speeds)
        for_eta = job.result(("eta", files_key, key, eta), lambda: explained_eta(request, plan, eta))
        return replace(plan, speeds=speeds, for_eta=for_eta)

    def _ask_eta(self) -> None:
        self._form.ask_eta(then=partial(self.show, "speeds"))

    def _export(self) -> None:
        plan = replace(self._with_speeds(self._plan_now()), departures=self._later_departures())
        export_briefing(
            self.session, self.dialogs, f"forecast-{plan.depart:%Y%m%d-%H%M}", plan.text.splitlines()
        )

    def _later_departures(self) -> tuple[Departure, ...]:
        key, request = self._form.request(ship_today(self.panes))
        return self.session.sea_job.result(
            ("departures", self.session.files_key, key), lambda: compare_departures(request)
        )

    def _passage(self) -> PassagePlan:
        return _passage_of(self.panes, self._form)

    def _step_number(self, passage: PassagePlan) -> int:
        """The step at the cursor. It starts at the worst hour."""
        if self._cursor is None or self._cursor[0] is not passage:
            self._cursor = passage, passage.steps.index(worst_of(passage.steps))
        return self._cursor[1]

    def _move(self, steps: int) -> None:
        passage = self._passage()
        self._cursor = passage, within(self._step_number(passage) + steps, len(passage.steps))

    def _scroll(self, lines: int) -> None:
        self._advice_top = max(self._advice_top + lines, 0)

    def _open_hour(self) -> None:
        passage = self._passage()
        step = passage.steps[self._step_number(passage)]
        if step.sea is None:
            self.dialogs.tell("The forecast says nothing of this hour.")
        else:
            old = "".join(finding.message for finding in _if_old(passage))
            self.panes.go_to("safety")
            safety = self.panes.current()
            assert isinstance(safety, SafetyPane)
            safety.take(
                step.sea, round(step.heading_deg), round(step.ordered_speed_kn, 1), when(step.time), old
            )

    def _head(self, passage: PassagePlan, width: int) -> list[Line]:
        first, *rest = wrapped(passage.headline, width, "heading")
        word, _, more = first[1][0].partition(" ")
        arrival = (
            "not known" if passage.eta is None else f"{when(passage.eta)} UTC, {signed(passage.delay_h, 0)} h"
        )
        fuel = "" if passage.fuel_t is None else f"; {passage.fuel_t:.0f} t fuel"
        co2 = "" if passage.co2_t is None else f", {passage.co2_t:.0f} t CO2"
        today = ship_today(self.panes)
        plan = (
            f" {today.condition.name}, {passage.speed_kn:g} kn, {hull_in_words(today)}. ETA {arrival}{fuel}"
        )
        plan += f"{co2}." if len(plan + co2) < width else "."
        verdict = line(" ", (word, VERDICT_ROLES[passage.verdict]), (f" {more}", "heading"))
        return [verdict, *rest, line(plan), *self._sources(passage, width)]

    def _sources(self, passage: PassagePlan, width: int) -> list[Line]:
        """The route and weather files in use. Once the forecast has ended, a warning gives its end."""
        old = _if_old(passage)
        sails, ends = f", sails {dated(passage.depart)}; ", "" if old else f" to {when(passage.forecast_end)}"
        room, weather = width - 1 - len(sails + ends), self._form.weather_in_words()
        route = fitted(passage.route, max(room - len(weather), room // 2)).rstrip()
        weather = fitted(weather, room - len(route)).rstrip()
        return [
            line(f" {route}{sails}{weather}{ends}"),
            *finding_lines(late_findings(passage, datetime.now(UTC)), width),
        ]

    def _warnings(self, passage: PassagePlan, width: int) -> list[Line]:
        """The worst finding in one line. With advice, also what was not checked."""
        caveat = [NOT_CHECKED] if passage.stretches else []
        others = [finding for finding in passage.findings if finding not in caveat]
        return [
            *finding_lines(sorted(others, key=lambda each: each.level == "note"), width, 1),
            *finding_lines(caveat, width),
        ]

    def _charts(self, width: int, height: int) -> list[Line]:
        passage = self._passage()
        head, steps, step = (
            self._head(passage, width),
            passage.steps,
            passage.steps[self._step_number(passage)],
        )
        time_s = np.array([each.time.timestamp() for each in steps])
        verdicts, whole_s = np.array([each.verdict for each in steps]), (time_s[0], time_s[-1])

        def values(name: str) -> np.typing.NDArray[np.float64]:
            return np.array([getattr(each, name) for each in steps], float)

        def most(name: str) -> str:
            """The peak in words, since a chart three rows high cannot show it."""
            return "" if np.isnan(peak := np.fmax.reduce(values(name))) else f": at most {peak:z.1f}"

        ispi = np.minimum(np.nan_to_num(values("ispi")), _HIGHEST_ISPI_DRAWN)
        marks = {"safe": ".", "unknown": "?", "caution": "o", "danger": "#"}
        judged = [
            Series(
                name,
                mark,
                time_s[verdicts == name],
                ispi[verdicts == name],
                "text" if name == "safe" else VERDICT_ROLES[name],
            )
            for name, mark in marks.items()
        ]
        foot = [line(f" {in_brief(step)}"), *self._warnings(passage, width)]
        room = height - len(head) - len(foot) - 1
        each_height = (room - 1) // 3
        draw = partial(draw_chart, width=width, x_range=whole_s)
        last = draw(
            judged,
            height=room - 2 * each_height,
            y_unit="ISPI, limit 1",
            y_range=(0, max(float(ispi.max()), 1)),
        )
        return [
            *head,
            *draw(
                [Series("", "~", time_s, values("wave_height_m"))],
                height=each_height,
                y_unit="wave height, m" + most("wave_height_m"),
                x_labels=False,
            ).lines,
            *draw(
                [Series("", "*", time_s, values("speed_loss_kn"))],
                height=each_height,
                y_unit="speed loss, kn" + most("speed_loss_kn"),
                x_labels=False,
            ).lines,
            *last.lines,
            last.pointer(step.time.timestamp()),
            *foot,
        ]

    def _steps(self, width: int, height: int) -> list[Line]:
        passage = self._passage()
        head, number = self._head(passage, width), self._step_number(passage)
        table = self._table.draw(
            STEP_COLUMNS,
            len(passage.steps),
            lambda row: step_cells(passage.steps[row]),
            number,
            width,
            height - len(head) - 3,
        )
        step = passage.steps[number]
        return [
            *head,
            *table,
            line(
                f" {where(step.lat, step.lon)}, {step.distance_nm:.0f} nm run, "
                f"{step.sog_kn:.1f} kn over ground, zone UTC{step.utc_offset_h:+d}"
            ),
            line(
                f" Wind and loss in kn. {step.verdict.title()}: {reason_labels(step.reasons)}".removesuffix(
                    ": "
                )
            ),
            line(f" {step.ispi_note or ''}"),
        ]

    def _advice(self, width: int, height: int) -> list[Line]:
        passage = self._passage()
        head, foot = self._head(passage, width), self._warnings(passage, width)
        lines: list[Line] = []
        for stretch in passage.stretches:
            danger = (
                f"{when(stretch.start)} to {when(stretch.end)} UTC near "
                f"{where(stretch.lat, stretch.lon)}: {stretch.cause}."
            )
            lines += [*wrapped(danger, width, "danger"), *remedy_lines(stretch, passage.speed_kn, width)]
        if not passage.stretches:
            foot = []
            lines += [line(" No hour that the forecast covers is in danger."), []]
            lines += finding_lines(passage.findings, width)
        self._table.page = room = max(height - len(head) - len(foot) - 2, 1)
        self._advice_top = top = min(self._advice_top, max(len(lines) - room, 0))
        more = line(" j for more") if top + room < len(lines) else []
        return [*head, [], *lines[top : top + room], more, *foot]

    def _speeds(self, width: int, height: int) -> list[Line]:
        passage = self._passage()
        return speeds_view(self._with_speeds(passage), self._sources(passage, width), width, height)

    def _departures(self, width: int, height: int) -> list[Line]:
        passage = self._passage()
        found = self._later_departures()
        clear = [each for each in found if each.verdict == "safe"]
        lead = (
            f"The first safe departure is {when(clear[0].depart)} UTC."
            if clear
            else "No departure in these two days is known to be safe."
        )
        return [
            line((f" {lead}", "heading")),
            *self._sources(passage, width),
            [],
            *plain_table(DEPARTURE_COLUMNS, [departure_cells(each) for each in found], width),
            [],
            line(" Unknown counts the hours outside the forecast. They are not safe hours."),
        ]
