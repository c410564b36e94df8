"""Pane 7: is this course and speed safe in this sea, and if not, what would be."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.passage.keepers import kept_seakeeper
from analysis.seakeeping.safety.advice import nearest_safe
from analysis.seakeeping.safety.results import Assessment
from analysis.seakeeping.sea import Sea, Waves, beaufort_sea
from analysis.seakeeping.seakeeper import Seakeeper
from analysis.units import KNOT_MS
from analysis.wording import figure
from tui.actions.ship_state_keys import state_keys
from tui.panes.base import Pane, Panes, View
from tui.panes.polar import LEGEND, draw_polar, polar_width
from tui.state.background import NotReady
from tui.widgets.chart import Series, draw_chart
from tui.widgets.dialogs import numbers_in
from tui.widgets.keys import Key
from tui.widgets.lines import (
    VERDICT_ROLES,
    Line,
    finding_lines,
    fitted,
    line,
    side_by_side,
    to_height,
    wrapped,
)

_TURN_DEG = 10
_BAR_CELLS = 8  # at the limit
_NO_SEA = (
    "Nothing is judged until you give the sea. Press B for a Beaufort number or w for waves, "
    "or enter on an hour in the Forecast pane."
)


class SafetyPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        self._sea: Sea | None = None
        self._origin = ""
        self._course_deg = 0.0
        self._speed_kn: float | None = None

    def take(self, sea: Sea, course_deg: float, speed_kn: float, origin: str) -> None:
        self._sea, self._course_deg, self._speed_kn, self._origin = sea, course_deg, speed_kn, origin

    def views(self) -> dict[str, View]:
        return {"diagram": self._overview, "speed loss": self._by_heading}

    def keys(self) -> list[Key]:
        def ask(question: str, use: Callable[..., None], least: int = 1, most: int = 1) -> Callable[[], None]:
            return lambda: self.dialogs.ask(question, lambda text: use(*numbers_in(text, least, most)))

        return [
            Key(
                "B",
                "Beaufort number",
                ask("Beaufort number, and from (deg)", self._set_beaufort, 1, 2),
                "Beaufort",
            ),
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
            Key(
                "s", "type course and speed", ask("Course (deg), and speed (kn)", self._steer, 1, 2), "steer"
            ),
            Key("g", "type GM", ask("GM, m", self._set_gm), "GM"),
            Key("h left", "10 deg to port, starboard", lambda: self._steer(self._course_deg - _TURN_DEG)),
            Key("l right", "10 deg to port, starboard", lambda: self._steer(self._course_deg + _TURN_DEG)),
            Key("k up", "a knot faster, slower", partial(self._change_speed, 1)),
            Key("j down", "a knot faster, slower", partial(self._change_speed, -1)),
            Key("a", "try the advice", self._adopt),
            *self.view_keys(),
            *state_keys(self.panes),
        ]

    def findings(self) -> Sequence[Finding]:
        keeper = self._keeper()
        judged = self._judge(keeper) if self._sea else None
        return [*(judged.warnings + judged.findings if judged else ()), *keeper.findings]

    def _keeper(self) -> Seakeeper:
        ship, state = self.session.ship, self.panes.ship_state
        build = partial(kept_seakeeper, state.applied_to(ship), state.condition, state.fouling_pct)
        return self.session.extra_lane.result(("seakeeper", self.session.files_key, state), build)

    def _speed(self, keeper: Seakeeper) -> float:
        return round(keeper.service_speed_kn) if self._speed_kn is None else self._speed_kn

    def _judge(self, keeper: Seakeeper) -> Assessment:
        return keeper.evaluate(self._sea or Sea(), self._course_deg, self._speed(keeper))

    def _set_beaufort(self, force: float, from_deg: float | None = None) -> None:
        if force != int(force):
            raise InputError(f"{force:g} is no Beaufort number", "Type a whole number from 0 to 12.")
        self._sea = beaufort_sea(int(force), (self._course_deg if from_deg is None else from_deg) % 360)
        self._origin = f"Beaufort {force:.0f}"

    def _set_waves(
        self, part: str, height_m: float, period_s: float | None = None, from_deg: float | None = None
    ) -> None:
        waves = Waves(height_m, period_s, None if from_deg is None else from_deg % 360)
        self._sea, self._origin = replace(self._sea or Sea(), **{part: waves}), ""  # type: ignore[arg-type]

    def _set_wind(self, speed_kn: float, from_deg: float) -> None:
        self._sea, self._origin = (
            replace(self._sea or Sea(), wind_speed_ms=speed_kn * KNOT_MS, wind_from_deg=from_deg % 360),
            "",
        )

    def _set_gm(self, gm_m: float) -> None:
        if not 0 < gm_m < 50:
            raise InputError(f"a GM of {gm_m:g} m cannot be judged", "Type the GM in metres, above 0.")
        self.panes.ship_state = replace(self.panes.ship_state, gm_m=gm_m)

    def _steer(self, course_deg: float, speed_kn: float | None = None) -> None:
        if speed_kn is not None and not 0 <= speed_kn <= self._keeper().top_speed_kn:
            raise InputError(
                f"she cannot make {speed_kn:g} kn", f"Type 0 to {self._keeper().top_speed_kn:.0f}."
            )
        self._course_deg, self._speed_kn = course_deg % 360, self._speed_kn if speed_kn is None else speed_kn

    def _change_speed(self, by_kn: int) -> None:
        keeper = self._keeper()
        self._speed_kn = min(max(round(self._speed(keeper)) + by_kn, 0), int(keeper.top_speed_kn))

    def _adopt(self) -> None:
        keeper = self._keeper()
        if self._sea and (
            best := nearest_safe(keeper, [self._sea], [self._course_deg], [self._speed(keeper)])[0].best
        ):
            self._course_deg, self._speed_kn = best.course_deg, best.speed_kn

    def _head(self, keeper: Seakeeper, judged: Assessment) -> list[Line]:
        governing = next((factor.label for factor in judged.factors if factor.name == judged.governing), None)
        why = (
            "no ISPI"
            if judged.ispi is None
            else f"ISPI {judged.ispi:.2f}" + (f", {governing} governs" if governing else "")
        )
        verdict = f" {judged.verdict.upper()}", VERDICT_ROLES[judged.verdict]
        gm = f"GM {keeper.gm_m:.1f} m" + " (estimated)" * keeper.gm_estimated
        return [
            line(verdict, (f" on {self._course_deg:03.0f} at {self._speed(keeper):g} kn: {why}.", "heading")),
            line(f" {_sea_in_words(self._sea, self._origin)}"),
            line(
                f" {keeper.condition.name}, ",
                (gm, "caution" if keeper.gm_estimated else "text"),
                f", {self.panes.ship_state.words()}",
            ),
        ]

    def _overview(self, width: int, height: int) -> list[Line]:
        if self._sea is None:
            with suppress(NotReady):
                self._keeper()  # worked out while the sea is being typed
            return [
                line((" UNKNOWN", "caution"), (": no sea is given.", "heading")),
                [],
                *wrapped(_NO_SEA, width),
            ]
        keeper, sea = self._keeper(), self._sea
        judged = self._judge(keeper)
        head, foot = (
            self._head(keeper, judged),
            finding_lines(self.findings(), width, 2 if height < 30 else 5),
        )
        size = min(height - len(head) - (2 if height < 30 else 5), (width - 44) // 2)
        waves = sea.wind_sea or sea.swell
        own = self._course_deg, self._speed(keeper)
        polar = draw_polar(
            partial(keeper.sweep, sea), keeper.top_speed_kn, own, waves.from_deg if waves else None, size
        )
        right = [*_factor_bars(judged), [], *_losses(judged), [], *self._advice(keeper, judged)]
        legend = [LEGEND, line(f" ~ waves from  + 0 kn  rim {keeper.top_speed_kn:.0f} kn")]
        right = [*to_height(right, size - len(legend)), *legend]
        return [*head, *to_height(side_by_side(polar, polar_width(size), right), size), *foot]

    def _advice(self, keeper: Seakeeper, judged: Assessment) -> list[Line]:
        if self._sea is None or judged.verdict in ("safe", "unknown"):
            return []
        advice = nearest_safe(keeper, [self._sea], [self._course_deg], [self._speed(keeper)])[0]
        ways = [way for way in (advice.speed, advice.course, advice.both) if way]
        if not ways:
            return [line((" No course or speed is better.", "heading"))]
        return [
            line(
                (
                    f" Try {way.course_deg:03.0f} at {way.speed_kn:g} kn: {way.verdict}, ISPI {way.ispi:.2f}",
                    "heading",
                )
            )
            for way in ways[:2]
        ]

    def _by_heading(self, width: int, height: int) -> list[Line]:
        if self._sea is None:
            return self._overview(width, height)
        keeper, courses_deg = self._keeper(), np.arange(0, 361, 5.0)
        swept, head = (
            keeper.sweep(self._sea, courses_deg, self._speed(keeper)),
            self._head(keeper, self._judge(keeper)),
        )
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
            line(f" At constant {keeper.engine_mode}.{stopped}"),
        ]


def _sea_in_words(sea: Sea | None, origin: str) -> str:
    parts = []
    for name, waves in (("sea", sea.wind_sea), ("swell", sea.swell)) if sea else ():
        if waves:
            bearing = "?" if waves.from_deg is None else f"{waves.from_deg:03.0f}"
            parts.append(
                f"{name} {figure(waves.height_m, 1)} m "
                f"{figure(waves.period_s, 0).replace('-', '?')} s from {bearing}"
            )
    has_wind = sea is not None and sea.wind_speed_ms is not None
    parts.append(f"wind {(sea.wind_speed_ms or 0) / KNOT_MS:.0f} kn" if sea and has_wind else "no wind given")
    return f"{origin}: " * bool(origin) + ", ".join(parts)


def _factor_bars(judged: Assessment) -> list[Line]:
    lines = [line((" Of its limit".ljust(28 + _BAR_CELLS) + "1", "heading"))]
    for factor in judged.factors:
        cells = min(round(_BAR_CELLS * factor.dangerousness), _BAR_CELLS + 4)
        bar = ("=" * min(cells, _BAR_CELLS)).ljust(_BAR_CELLS) + "|" + "#" * (cells - _BAR_CELLS)
        lines.append(
            line(
                f" {fitted(factor.label, 21)} {min(factor.dangerousness, 9.99):4.2f} ",
                (bar, "danger" if factor.dangerousness >= 1 else "text"),
            )
        )
    return lines


def _losses(judged: Assessment) -> list[Line]:
    if judged.speed_loss_kn is None:
        return [line((" Her speed here is not known.", "caution")), []]
    return [
        line(
            f" Makes {judged.attained_speed_kn:.1f} kn: "
            f"loss {judged.speed_loss_kn:z.1f} kn, {judged.rpm_drop:z.1f} rpm"
        ),
        line(
            f" Nakamura-Naito: {figure(judged.linear_speed_loss_kn, 1)} kn, "
            f"{figure(judged.linear_rpm_drop, 1)} rpm"
        ),
    ]
