"""Pane 5: the hull's history, and whether to clean her."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from analysis.api import HullHistory, Indicator, ShipReview
from analysis.api.frontend import (
    TrendInterval,
    hull_sentences,
    indicators_of,
    set_costs,
    sister_reviews,
    trend_points,
)
from analysis.dates import noon_s
from analysis.findings import Finding
from analysis.formatting import with_interval
from tui.actions.found_steps import offer_found_steps
from tui.panes import trend_views
from tui.panes.base import Pane, Panes, View
from tui.widgets.chart import MARGIN, Chart, Series, draw_chart
from tui.widgets.dialogs import numbers_in
from tui.widgets.keys import Key
from tui.widgets.lines import Line, line, paragraphs, wrapped

_STEPS: tuple[TrendInterval, ...] = ("voyage", "day", "six months")
_EVENT_MARKS = {"dry_dock": "D", "hull_cleaning": "C", "propeller_polish": "P", "retrofit": "R"}
_FOUND_MARK = "?"
_SHOWN_PERCENTILES = (3, 97)  # so that a wild voyage does not flatten the history


class TrendPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        self._step = 0

    def views(self) -> dict[str, View]:
        return {
            "trend": self._trend,
            "indicators": lambda *size: trend_views.indicators(
                self._found_indicators(), self._review(), *size
            ),
            "docking": lambda *size: trend_views.docking(
                self.session.summary(), self.session.chosen(), *size
            ),
            "steps": lambda *size: trend_views.steps(self._review(), *size),
            "sisters": self._sisters,
        }

    def keys(self) -> list[Key]:
        def next_step() -> None:
            self._step = (self._step + 1) % len(_STEPS)

        def move(by: int) -> None:
            ids = [voyage.id for voyage in self.session.listing().voyages]
            self.session.voyages.chosen_id = ids[
                min(max(ids.index(self.session.chosen().id) + by, 0), len(ids) - 1)
            ]

        return [
            *self.view_keys(),
            Key("p", "by voyage, day or six months", next_step, "period"),
            Key("$", "set fuel price, cleaning cost", self._ask_costs, "costs"),
            Key(
                "y",
                "record a step that was found",
                lambda: offer_found_steps(self.session, self.dialogs, self._review()),
            ),
            Key("h left k up", "earlier, later voyage", partial(move, -1)),
            Key("l right j down", "earlier, later voyage", partial(move, 1)),
            Key("enter", "open its result", partial(self.panes.go_to, "result")),
        ]

    def findings(self) -> Sequence[Finding]:
        return list(dict.fromkeys(finding for each in self._found_indicators() for finding in each.findings))

    def _review(self) -> ShipReview:
        return self.session.final_review()

    def _ask_costs(self) -> None:
        def save(text: str) -> None:
            set_costs(self.session.path, *numbers_in(text, 1, 2))
            self.session.reload()
            self.dialogs.tell("Saved in ship.toml.")

        self.dialogs.ask(
            f"Fuel price a tonne, and cost of a cleaning, in {self.session.ship.costs.currency[:5]}", save
        )

    def _trend(self, width: int, height: int) -> list[Line]:
        review, chosen = self._review(), self.session.chosen()
        if (hull := review.hull) is None:
            return wrapped(hull_sentences.NO_HISTORY, width, "heading")
        advice = hull.cleaning
        lead = [
            *wrapped(hull_sentences.hull_now(review), width, "heading"),
            *wrapped(hull_sentences.cleaning(advice), width, "heading"),
        ]
        asked = [f"{hull_sentences.step(step)} (y)" for step in hull.found_cleanings[-1:]]
        sentences = [*asked, hull_sentences.rate(hull), *hull_sentences.costs(hull)]
        foot = paragraphs(sentences, width)
        chart = self._chart(review, hull, width, height - len(lead) - len(foot) - 3)
        marks, legend = _marks(review, hull, chart, width)
        in_doubt = ", in doubt" * (chosen.performance_value_pct is not None and not chosen.is_sound)
        value = with_interval(chosen.performance_value_pct, chosen.uncertainty_pct)
        reading = f" {chosen.id} {value}{in_doubt}  ".ljust(24)
        pointer = chart.pointer(chosen.middle.timestamp())
        return [*lead, *chart.lines, line((marks, "heading")), pointer, line(reading, legend), *foot]

    def _chart(self, review: ShipReview, hull: HullHistory, width: int, height: int) -> Chart:
        step = _STEPS[self._step]
        points = trend_points(review, step)
        values = np.array([point.value_pct for point in points])
        line_s, hull_pct, spread_pct = np.array(
            [(noon_s(each.day), each.value_pct, each.uncertainty_pct) for each in hull.points]
        ).T
        shown = values if len(values) < 30 else np.percentile(values, _SHOWN_PERCENTILES)
        ends = np.concatenate([hull_pct - spread_pct, hull_pct + spread_pct, shown])
        series = [
            Series("95 %", ".", np.tile(line_s, 2), ends[: 2 * len(line_s)]),
            Series(f"by {step}", "o", [point.time.timestamp() for point in points], values),
            Series("hull", "=", line_s, hull_pct, "accent"),
        ]
        if len(points) < width / 2:  # few enough to lie over the line
            series[1:] = series[:0:-1]
        whole_s = review.voyages[0].start.timestamp(), review.voyages[-1].end.timestamp()
        unit = "change, %" if review.is_all_change else "hull speed, %"
        return draw_chart(series, width, height, unit, x_range=whole_s, y_range=(ends.min(), ends.max()))

    def _found_indicators(self) -> Sequence[Indicator]:
        return indicators_of(self._review(), self.session.ship).indicators

    def _sisters(self, width: int, height: int) -> list[Line]:
        session, method = self.session, self.session.method
        home = session.path.resolve()
        others = [path for path in self.panes.fleet or home.parent.glob("*/") if path.resolve() != home]
        work = partial(sister_reviews, session.ship, others, method, session.extra_job.report)
        return trend_views.sisters(
            [self._review(), *session.extra_job.result((session.key, "sisters", method), work)],
            width,
            height,
        )


def _marks(review: ShipReview, hull: HullHistory, chart: Chart, width: int) -> tuple[str, str]:
    """A line with a letter under each event and each step that was found, and its legend."""
    dated = [(event.day, _EVENT_MARKS[event.kind]) for event in review.events]
    dated += [(step.day, _FOUND_MARK) for step in hull.steps if step.event is None]
    marks = [" "] * width
    for day, mark in dated:
        if chart.x_axis and review.voyages[0].start.date() <= day <= review.voyages[-1].end.date():
            marks[MARGIN + min(max(chart.x_axis.cell(noon_s(day)), 0), chart.x_axis.cells - 1)] = mark
    names = {mark: kind.replace("_", " ") for kind, mark in _EVENT_MARKS.items()} | {
        _FOUND_MARK: "step found"
    }
    return "".join(marks), "  ".join(f"{mark} {name}" for mark, name in names.items() if mark in marks)
