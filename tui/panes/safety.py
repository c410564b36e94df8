"""Pane 7: is this course and speed safe in this sea, and if not, what would be."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import astuple, replace
from datetime import UTC, datetime
from functools import partial
from typing import Any

import numpy as np

from analysis.api.frontend import SafetyCase, Sea, SeakeepingModel, Waves, beaufort_sea, safety_sentences
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.units import KNOT_MS
from tui.actions.exports import export_briefing
from tui.actions.ship_state_keys import (
    drop_lapsed_state,
    hull_in_words,
    seakeeping_model,
    ship_today,
    state_keys,
    type_stability,
)
from tui.panes.base import Pane, Panes, View
from tui.panes.polar import LEGEND, draw_polar, polar_width
from tui.panes.safety_lines import advice_lines, factor_bars, losses, margin_lines
from tui.state.background import NotReady
from tui.state.remembered import between, is_stale, recall, remember
from tui.widgets.chart import Series, draw_chart
from tui.widgets.dialogs import numbers_in
from tui.widgets.keys import Key
from tui.widgets.lines import VERDICT_ROLES, Line, finding_lines, line, side_by_side, to_height, wrapped

_TURN_DEG = 10
_NO_SEA = (
    "Nothing is judged until you give the sea. Press B for a Beaufort number or w for waves, "
    "or enter on an hour in the Forecast pane."
)


class SafetyPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        drop_lapsed_state(panes)
        place = self.session.place
        self._sea_lapsed = is_stale(place, "sea")
        kept = None if self._sea_lapsed else recall(place, "sea", _sea_from)
        self._sea: Sea | None = kept[0] if kept else None
        self._origin = kept[1] if kept else ""
        self._warning = (recall(place, "sea_warning", str) or "") if kept else ""
        self._course_deg = recall(place, "course_deg", between(0, 360)) or 0.0
        self._speed_kn = recall(place, "speed_kn", between(0, 60))
        self._last_case: SafetyCase | None = None

    def take(self, sea: Sea, course_deg: float, speed_kn: float, origin: str, warning: str) -> None:
        self._set_sea(sea, origin, warning)
        self._set_course_and_speed(course_deg, speed_kn)

    @property
    def shows_voyage(self) -> bool:
        return False

    def views(self) -> dict[str, View]:
        return {"diagram": self._overview, "reasons": self._reasons, "speed loss": self._by_heading}

    def keys(self) -> list[Key]:
        def ask(question: str, use: Callable[..., None], least: int = 1, most: int = 1) -> Callable[[], None]:
            return lambda: self.dialogs.ask(question, lambda text: use(*numbers_in(text, least, most)))

        loading, fouling = state_keys(self.panes)
        return [
            Key(
                "B",
                "Beaufort number",
                ask("Beaufort number, and from (deg)", self._set_beaufort, 1, 2),
                "Beaufort",
            ),
            Key(
                "s", "type course and speed", ask("Course (deg), and speed (kn)", self._steer, 1, 2), "steer"
            ),
            Key("a", "try the advice", self._follow_advice, "advice"),
            *(self.view_keys() if self._sea else ()),
            loading,
            Key(
                "w",
                "wind sea, swell",
                ask("Wind sea: height m, period s, from deg", partial(self._set_waves, "wind_sea"), 1, 3),
                "waves",
            ),
            Key(
                "W",
                "wind sea, swell",
                ask("Swell: height m, period s, from deg", partial(self._set_waves, "swell"), 1, 3),
            ),
            Key("K", "true wind", ask("True wind: knots, from deg", self._set_wind, 2, 2)),
            Key("g", "type GM", ask("GM, m", self._set_gm), "GM"),
            Key("P", "type timed roll period", ask("Roll period, over and back, s", self._set_roll_period)),
            Key("e", "export this briefing", self._export, "export"),
            Key(
                "h left",
                "10 deg to port, starboard",
                lambda: self._set_course_and_speed(self._course_deg - _TURN_DEG),
            ),
            Key(
                "l right",
                "10 deg to port, starboard",
                lambda: self._set_course_and_speed(self._course_deg + _TURN_DEG),
            ),
            Key("k up", "a knot faster, slower", partial(self._change_speed, 1)),
            Key("j down", "a knot faster, slower", partial(self._change_speed, -1)),
            fouling,
        ]

    def findings(self) -> Sequence[Finding]:
        """The reasons for the verdict come first."""
        if self._sea is None:
            found = [*self._model().findings, *ship_today(self.panes).findings]
        else:
            case = self._case()
            found = [Finding(each.kind, each.message) for each in case.assessment.reasons]
            found += case.findings_besides_reasons
        old = [Finding("old_forecast", self._warning)] if self._warning else []
        return sorted([*old, *found], key=lambda finding: finding.level == "note")

    def _model(self) -> SeakeepingModel:
        return seakeeping_model(self.panes)

    def _speed(self, model: SeakeepingModel) -> float:
        if self._speed_kn is None or self._speed_kn > model.top_speed_kn + 0.1:
            return min(round(model.service_speed_kn), int(model.top_speed_kn))
        return self._speed_kn

    def _case(self) -> SafetyCase:
        """The same object until something changes, since it keeps what it has worked out."""
        model = self._model()
        case = SafetyCase(
            ship_today(self.panes), model, self._sea or Sea(), self._course_deg, self._speed(model)
        )
        if self._last_case is None or case != self._last_case:
            self._last_case = case
        return self._last_case

    def _set_sea(self, sea: Sea, origin: str = "", warning: str = "") -> None:
        """`warning` is about where the sea came from."""
        self._sea, self._origin, self._warning = sea, origin, warning
        remember(self.session.place, "sea_warning", warning or None)
        remember(self.session.place, "sea", [origin, *astuple(sea)])

    def _set_course_and_speed(self, course_deg: float, speed_kn: float | None = None) -> None:
        self._course_deg, self._speed_kn = course_deg % 360, self._speed_kn if speed_kn is None else speed_kn
        remember(self.session.place, "course_deg", self._course_deg)
        remember(self.session.place, "speed_kn", self._speed_kn)

    def _set_beaufort(self, force: float, from_deg: float | None = None) -> None:
        from_deg = self._course_deg if from_deg is None else _direction(from_deg)
        self._set_sea(beaufort_sea(force, from_deg), f"Beaufort {force:.0f}")

    def _set_waves(
        self, part: str, height_m: float, period_s: float | None = None, from_deg: float | None = None
    ) -> None:
        waves = Waves(height_m, period_s, None if from_deg is None else _direction(from_deg))
        self._set_sea(replace(self._sea or Sea(), **{part: waves}))  # type: ignore[arg-type]

    def _set_wind(self, speed_kn: float, from_deg: float) -> None:
        sea = self._sea or Sea()
        self._set_sea(replace(sea, wind_speed_ms=speed_kn * KNOT_MS, wind_from_deg=_direction(from_deg)))

    def _set_gm(self, gm_m: float) -> None:
        ship = self.session.ship
        if not 0 < gm_m <= (ship.breadth_m or 50):
            raise InputError(f"a GM of {gm_m:g} m cannot be judged", "Type the GM in metres, above 0.")
        type_stability(self.panes, gm_m=gm_m)

    def _set_roll_period(self, period_s: float) -> None:
        type_stability(self.panes, roll_period_s=period_s)

    def _steer(self, course_deg: float, speed_kn: float | None = None) -> None:
        if speed_kn is not None and not 0 <= speed_kn <= (top_kn := round(self._model().top_speed_kn, 1)):
            raise InputError(f"she cannot make {speed_kn:g} kn", f"Type 0 to {top_kn:g}.")
        self._set_course_and_speed(_direction(course_deg), speed_kn)

    def _change_speed(self, by_kn: int) -> None:
        model = self._model()
        self._set_course_and_speed(
            self._course_deg, min(max(round(self._speed(model)) + by_kn, 0), int(model.top_speed_kn))
        )

    def _follow_advice(self) -> None:
        if alternatives := self._case().advice.alternatives:
            self.dialogs.tell(" ".join(safety_sentences.cautions(alternatives[0])))
            self._set_course_and_speed(alternatives[0].course_deg, alternatives[0].speed_kn)

    def _export(self) -> None:
        if self._sea is None:
            raise InputError("there is no briefing yet", "Press B or w to give the sea.")
        case, now = self._case(), datetime.now(UTC)
        lines = [
            f"{case.present.ship.name or 'Safety'}, {now:%Y-%m-%d %H:%M} UTC.",
            f"{_steering(case).capitalize()}, {hull_in_words(case.present)}.",
            self._sea_in_words(case.sea),
            *case.lines(safety_sentences.true_course),
            *([self._warning] if self._warning else []),
            *(each.message for each in case.findings_besides_reasons if each.level != "note"),
        ]
        export_briefing(self.session, self.dialogs, f"safety-{now:%Y%m%d-%H%M}", lines)

    def _sea_in_words(self, sea: Sea) -> str:
        return f"{self._origin}: " * bool(self._origin) + safety_sentences.sea_in_words(sea)

    def _head(self, case: SafetyCase) -> list[Line]:
        today, model, judged = case.present, case.model, case.assessment
        verdict = f" {judged.verdict.upper()}", VERDICT_ROLES[judged.verdict]
        return [
            line(verdict, (f" {_steering(case)}: {judged.summary}.", "heading")),
            line(f" {judged.ispi_note or ''}"),  # always there, so that the diagram does not move
            line(f" {self._sea_in_words(case.sea)}"),
            line(
                f" {today.condition.name}{' (latest)' * today.has_logged_loading}, ",
                (safety_sentences.stability_in_words(model), "caution" if model.gm_estimated else "text"),
                f", {hull_in_words(today)}",
            ),
        ]

    def _reasons(self, width: int, height: int) -> list[Line]:
        if self._sea is None:
            return self._overview(width, height)
        case = self._case()
        judged, lines = case.assessment, [*self._head(case), []]
        for sentence, cautions in safety_sentences.advice_with_cautions(case.advice):
            lines += wrapped(sentence, width, "heading")
            lines += [row for each in cautions for row in wrapped(each, width, indent="   ")]
        lines += wrapped(safety_sentences.rolling_in_words(judged), width) if judged.factors else []
        return [*lines, [], *finding_lines(self.findings(), width, max(height - len(lines) - 1, 1))]

    def _overview(self, width: int, height: int) -> list[Line]:
        if self._sea is None:
            with suppress(NotReady):
                self._model()  # worked out while the sea is being typed
            return [
                line((" UNKNOWN", "caution"), (": no sea is given.", "heading")),
                [],
                *wrapped("The sea given over a day ago is dropped. " * self._sea_lapsed + _NO_SEA, width),
            ]
        case = self._case()
        model, sea, judged = case.model, case.sea, case.assessment
        head, foot_height = self._head(case), 2 if height < 30 else 5
        size = min(height - len(head) - foot_height, (width - 44) // 2)
        own = case.course_deg, case.speed_kn
        polar = draw_polar(partial(model.sweep, sea), model.top_speed_kn, own, sea.from_deg, size)
        legend = [
            LEGEND,
            line(" ", ("@", "selected"), f" ship  ~ waves from  + 0 kn  rim {model.top_speed_kn:.0f} kn"),
        ]
        advice = (
            margin_lines(case.unsafe_neighbours)
            if judged.verdict == "safe"
            else advice_lines(case.advice, width - polar_width(size))
        )
        right = [*factor_bars(judged), [], *losses(judged), [], *advice]
        if len(right) > size - len(legend):
            right = [row for row in right if row]
        legend = legend[: max(size - len(right), 0)]
        right = [*to_height(right, size - len(legend)), *legend]
        foot = finding_lines(self.findings(), width, foot_height)
        return [*head, *to_height(side_by_side(polar, polar_width(size), right), size), *foot]

    def _by_heading(self, width: int, height: int) -> list[Line]:
        if self._sea is None:
            return self._overview(width, height)
        case, courses_deg = self._case(), np.arange(0, 361, 5.0)
        swept, head = case.model.sweep(case.sea, courses_deg, case.speed_kn), self._head(case)
        series = [
            Series("Nakamura-Naito, linear", ".", courses_deg, swept.linear_speed_loss_kn),
            Series("full balance", "o", courses_deg, swept.speed_loss_kn, "accent"),
        ]
        chart = draw_chart(series, width, height - len(head) - 2, "speed loss, kn", "course")
        stopped = " A gap is a course on which she cannot keep headway." * bool(
            np.isnan(swept.speed_loss_kn).any()
        )
        return [
            *head,
            *chart.lines,
            chart.pointer(self._course_deg),
            line(f" At constant {case.model.engine_mode}.{stopped}"),
        ]


def _steering(case: SafetyCase) -> str:
    return f"on {safety_sentences.true_course(case.course_deg)} at {case.speed_kn:g} kn"


def _direction(degrees: float) -> float:
    if not 0 <= degrees <= 360:
        raise InputError(f"{degrees:g} is no course or direction", "Type 0 to 360 degrees true.")
    return degrees % 360


def _sea_from(kept: Any) -> tuple[Sea, str]:
    origin, wind_sea, swell, wind_ms, wind_deg = kept
    wind_sea, swell = (None if each is None else Waves(*each) for each in (wind_sea, swell))
    return Sea(wind_sea, swell, wind_ms, wind_deg), str(origin)
