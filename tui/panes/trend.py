"""Pane 5: how fast the hull is fouling, and what that costs."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from analysis.findings import Finding
from analysis.performance import trend
from analysis.performance.indicators import Indicator, performance_indicators
from analysis.performance.results import ShipReview
from analysis.ship.ship_file import edit_ship
from analysis.wording import signed, with_interval
from analysis.workspace.sisters import sister_reviews
from tui.panes import trend_views
from tui.panes.base import Pane, Panes, View
from tui.panes.trend_views import event_time_s
from tui.widgets.chart import MARGIN, Series, draw_chart
from tui.widgets.dialogs import numbers_in
from tui.widgets.keys import Key
from tui.widgets.lines import Line, line, wrapped

_STEPS: tuple[trend.Step, ...] = ("voyage", "day", "six months")
_EVENT_MARKS = {"dry_dock": "D", "hull_cleaning": "C", "propeller_polish": "P", "retrofit": "R"}


class TrendPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        self._step = 0

    def views(self) -> dict[str, View]:
        return {
            "trend": self._trend,
            "indicators": lambda *size: trend_views.indicators(
                self._found_indicators(), self.session.ship.indicators.trigger_pct, *size
            ),
            "docking": lambda *size: trend_views.docking(
                self.session.summary(), self.session.chosen(), *size
            ),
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
            Key("h left k up", "earlier, later voyage", partial(move, -1)),
            Key("l right j down", "earlier, later voyage", partial(move, 1)),
            Key("enter", "open its result", partial(self.panes.go_to, "result")),
        ]

    def findings(self) -> Sequence[Finding]:
        economics = self._economics()
        notes = [Finding("economics", note, "note") for note in (economics.notes if economics else ())]
        return list(
            dict.fromkeys(
                [*notes, *(finding for each in self._found_indicators() for finding in each.findings)]
            )
        )

    def _economics(self) -> trend.Economics | None:
        costs = self.session.ship.costs
        return trend.economics(
            self._review(), costs.fuel_price_per_t, costs.cleaning_cost, costs.co2_t_per_fuel_t
        )

    def _review(self) -> ShipReview:
        return self.session.review() if self.session.is_final else self.session.summary().review

    def _ask_costs(self) -> None:
        def save(text: str) -> None:
            values = dict(zip(("fuel_price_per_t", "cleaning_cost"), numbers_in(text, 1, 2), strict=False))
            edit_ship(self.session.path, lambda document: document.setdefault("costs", {}).update(values))
            self.session.reload()
            self.dialogs.tell("Saved in ship.toml.")

        self.dialogs.ask(
            f"Fuel price a tonne, and cost of a cleaning, in {self.session.ship.costs.currency[:5]}", save
        )

    def _trend(self, width: int, height: int) -> list[Line]:
        review, step, chosen = self._review(), _STEPS[self._step], self.session.chosen()
        points, money = trend.trend_points(review, step), self._money(width)
        time_s = np.array([point.time.timestamp() for point in points])
        values, spreads = (
            np.array([getattr(point, name) for point in points]) for name in ("value_pct", "uncertainty_pct")
        )
        whole_s = review.voyages[0].start.timestamp(), review.voyages[-1].end.timestamp()
        reach = np.linspace(-1, 1, 2 * height)[:, None]
        series = [
            Series(
                "95 %",
                "|",
                np.tile(time_s, len(reach)),
                (values + reach * spreads).ravel(),
                sets_range=step != "day",
            ),
            Series(f"by {step}", "o", time_s, values, "accent"),
        ]
        lead = wrapped(_rate(review), width, "heading")
        left_out = len(review.voyages) - sum(voyage.is_sound for voyage in review.voyages)
        unit = "hull speed, %" + f" ({left_out} in doubt left out)" * bool(left_out)
        chart = draw_chart(
            series[step == "day" :], width, height - len(lead) - len(money) - 3, unit, x_range=whole_s
        )
        marks = [" "] * width
        for event in review.events:
            if chart.x_axis and whole_s[0] <= event_time_s(event) <= whole_s[1]:
                marks[MARGIN + chart.x_axis.cell(event_time_s(event))] = _EVENT_MARKS[event.kind]
        shown = [f"{mark} {kind.replace('_', ' ')}" for kind, mark in _EVENT_MARKS.items() if mark in marks]
        in_doubt = ", in doubt" * (chosen.performance_value_pct is not None and not chosen.is_sound)
        value = with_interval(chosen.performance_value_pct, chosen.uncertainty_pct)
        reading = f" {chosen.id} {value}{in_doubt}  ".ljust(24)
        return [
            *lead,
            *chart.lines,
            line(("".join(marks), "heading")),
            chart.pointer(chosen.middle.timestamp()),
            line(reading, "  ".join(shown)),
            *money,
        ]

    def _money(self, width: int) -> list[Line]:
        costs = self.session.ship.costs
        found = self._economics()
        if found is None:
            return [line(" No sound voyage since the last cleaning, so no cost is known.")]
        fuel = f"{signed(found.extra_fuel_t_day)} ±{found.extra_fuel_uncertainty_t_day:.1f} t fuel"
        money = "" if found.extra_cost_day is None else f", {found.extra_cost_day:+,.0f} {costs.currency}"
        basis = found.voyages[0] if len(found.voyages) == 1 else f"Last {len(found.voyages)} voyages"
        against = " against her earliest period" * found.own_baseline
        said = f"{basis}, a day at sea{against}: {fuel}, {signed(found.extra_co2_t_day, 0)} t CO2{money}."
        if (payback := found.payback) is not None:
            latest = "never" if payback.latest_days is None else f"{payback.latest_days:.0f}"
            then = (
                f"A cleaning pays back in {payback.days:.0f} days "
                f"({payback.soonest_days:.0f} to {latest}). i: what is assumed."
            )
        else:
            then = (
                found.notes[-1]
                if found.notes and costs.fuel_price_per_t and costs.cleaning_cost
                else "For the payback, press $ and give both the fuel price and the cleaning's cost."
            )
        if all(
            each.verdict == "too little data" for each in self._review().voyages if each.id in found.voyages
        ):
            then = "That is from too little data to act on."
        return [*wrapped(said, width), *wrapped(then, width)]

    def _found_indicators(self) -> list[Indicator]:
        periods = self.session.ship.indicators
        return performance_indicators(
            self._review(), periods.docking_months, periods.maintenance_months, periods.trigger_pct
        )

    def _sisters(self, width: int, height: int) -> list[Line]:
        session, method = self.session, self.session.method
        home = session.path.resolve()
        others = [path for path in self.panes.fleet or home.parent.glob("*/") if path.resolve() != home]
        work = partial(sister_reviews, session.ship, others, method, session.extra_lane.report)
        return trend_views.sisters(
            [self._review(), *session.extra_lane.result((session.key, "sisters", method), work)],
            width,
            height,
        )


def _rate(review: ShipReview) -> str:
    rate, cleaning = trend.fouling_rate(review), trend.last_cleaning(review)
    since = (
        f"since the {cleaning.kind.replace('_', ' ')} of {cleaning.day}" if cleaning else "over these logs"
    )
    if rate is None:
        return f"The fouling rate {since} cannot be told yet."
    speed = f"{abs(rate.pct_per_month):.2f} ±{rate.uncertainty_pct_per_month:.2f} points a month"
    if rate.is_slowing:
        return f"Slowing by {speed} {since}."
    return f"No slowing is shown {since}: {'+-'[rate.pct_per_month < 0]}{speed}."
