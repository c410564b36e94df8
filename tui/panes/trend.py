"""Pane 5: how fast the hull is fouling, and what that costs."""

from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta
from functools import partial

import numpy as np

from analysis.findings import Finding
from analysis.performance import trend
from analysis.performance.indicators import performance_indicators
from analysis.performance.results import ShipEvent, ShipReview
from analysis.ship.ship_file import edit_ship
from analysis.wording import counted, signed, with_interval
from analysis.workspace.exports.sentences import CLEANINGS
from analysis.workspace.sisters import sister_reviews
from analysis.workspace.voyage_detail import finished_hours
from tui.panes import speed_power
from tui.panes.base import Pane, Panes, View
from tui.widgets.chart import MARGIN, Series, draw_chart
from tui.widgets.dialogs import numbers_in
from tui.widgets.keys import Key
from tui.widgets.lines import Line, line, wrapped
from tui.widgets.table import Cells, Column, plain_table

_STEPS: tuple[trend.Step, ...] = ("voyage", "day", "six months")
_EVENT_MARKS = {"dry_dock": "D", "hull_cleaning": "C", "propeller_polish": "P", "retrofit": "R"}
_AROUND_A_DOCKING = timedelta(days=183)
_SISTER_MARKS = "ox+#*"


class TrendPane(Pane):
    def __init__(self, panes: Panes) -> None:
        super().__init__(panes)
        self._step = 0

    def views(self) -> dict[str, View]:
        return {
            "trend": self._trend,
            "indicators": self._indicators,
            "docking": self._docking,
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
        review, costs, periods = self._review(), self.session.ship.costs, self.session.ship.indicators
        economics = trend.economics(
            review, costs.fuel_price_per_t, costs.cleaning_cost, costs.co2_t_per_fuel_t
        )
        notes = [Finding("economics", note, "note") for note in (economics.notes if economics else ())]
        indicators = performance_indicators(
            review, periods.docking_months, periods.maintenance_months, periods.trigger_pct
        )
        return list(dict.fromkeys([*notes, *(finding for each in indicators for finding in each.findings)]))

    def _review(self) -> ShipReview:
        return self.session.review() if self.session.is_final else self.session.summary().review

    def _ask_costs(self) -> None:
        def save(text: str) -> None:
            values = dict(zip(("fuel_price_per_t", "cleaning_cost"), numbers_in(text, 1, 2), strict=False))
            edit_ship(self.session.path, lambda document: document.setdefault("costs", {}).update(values))
            self.session.reload()

        self.dialogs.ask(
            f"Fuel price a tonne, and cost of a cleaning, in {self.session.ship.costs.currency[:5]}", save
        )

    def _trend(self, width: int, height: int) -> list[Line]:
        review, step, chosen = self._review(), _STEPS[self._step], self.session.chosen()
        points, money = trend.trend_points(review, step), self._money(review, width)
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
            if chart.x_axis and whole_s[0] <= _time_s(event) <= whole_s[1]:
                marks[MARGIN + chart.x_axis.cell(_time_s(event))] = _EVENT_MARKS[event.kind]
        shown = [f"{mark} {kind.replace('_', ' ')}" for kind, mark in _EVENT_MARKS.items() if mark in marks]
        reading = f" {chosen.id} {with_interval(chosen.performance_value_pct, chosen.uncertainty_pct)}".ljust(
            24
        )
        return [
            *lead,
            *chart.lines,
            line(("".join(marks), "heading")),
            chart.pointer(chosen.middle.timestamp()),
            line(reading, "  ".join(shown)),
            *money,
        ]

    def _money(self, review: ShipReview, width: int) -> list[Line]:
        costs = self.session.ship.costs
        found = trend.economics(review, costs.fuel_price_per_t, costs.cleaning_cost, costs.co2_t_per_fuel_t)
        if found is None:
            return [line(" No sound voyage since the last cleaning, so no cost is known.")]
        fuel = f"{signed(found.extra_fuel_t_day)} ±{found.extra_fuel_uncertainty_t_day:.1f} t fuel"
        money = "" if found.extra_cost_day is None else f", {found.extra_cost_day:+,.0f} {costs.currency}"
        against = " against her earliest period" * found.own_baseline
        said = f"A day at sea now{against}: {fuel}, {signed(found.extra_co2_t_day, 0)} t CO2{money}."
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
                else "Press $ to see when a cleaning pays back."
            )
        return [*wrapped(said, width), *wrapped(then, width)]

    def _indicators(self, width: int, height: int) -> list[Line]:
        periods = self.session.ship.indicators
        found = performance_indicators(
            self._review(), periods.docking_months, periods.maintenance_months, periods.trigger_pct
        )
        columns = (
            Column("Indicator", 0),
            Column("Speed", 12, ">"),
            Column("ISO's", 5, ">"),
            Column("Power", 11, ">"),
        )
        known = sum(each.value_pct is not None for each in found)
        lines = [
            line(
                (f" {known} of ISO 19030's {len(found)} indicators can be told from these logs.", "heading")
            ),
            [],
        ]
        lines += plain_table(columns, [], width)
        for each in found:
            cells: Cells = each.title, "unknown", "", ""
            if each.value_pct is not None:
                power = f"{signed(each.power_pct, 0)} ±{each.power_uncertainty_pct:.0f} %"
                cells = (
                    each.title,
                    with_interval(each.value_pct, each.uncertainty_pct),
                    f"±{each.iso_uncertainty_pct:.1f}",
                    power,
                )
            doubts = " (i: limits)" * any(finding.level != "note" for finding in each.findings)
            lines += [
                *plain_table(columns, [cells], width)[1:],
                *wrapped(f"{each.reason or each.verdict}{doubts}", width, indent=" " * 5),
            ]
        return lines

    def _docking(self, width: int, height: int) -> list[Line]:
        """The docking or cleaning nearest to the chosen voyage, in that voyage's condition."""
        summary, chosen = self.session.summary(), self.session.chosen()
        cleanings = [event for event in summary.review.events if event.kind in CLEANINGS]
        if not cleanings:
            return wrapped(
                "No docking or cleaning is known. Add an [[event]] to ship.toml.", width, "heading"
            )
        event = min(cleanings, key=lambda event: abs(_time_s(event) - chosen.middle.timestamp()))
        when = datetime.fromtimestamp(_time_s(event), UTC)
        near = [
            each
            for each in summary.review.voyages
            if each.is_sound
            and each.condition == chosen.condition
            and abs(each.middle - when) < _AROUND_A_DOCKING
        ]
        sides = {
            "before": [each for each in near if each.middle < when][-2:],
            "after": [each for each in near if each.middle > when][:2],
        }
        name = f"{event.kind.replace('_', ' ').capitalize()} of {event.day}, {chosen.condition}"
        if not all(sides.values()):
            return wrapped(
                f"{name}: there is no sound voyage within six months on both sides.", width, "heading"
            )
        before, after = (
            float(np.mean([each.performance_value_pct or 0.0 for each in side])) for side in sides.values()
        )
        groups = [
            (
                f"{label} ({', '.join(each.id for each in side)})",
                [finished_hours(summary.digests[each.id], summary.review.calibration) for each in side],
            )
            for label, side in sides.items()
        ]
        curve = summary.digests[sides["after"][0].id].facts.curve
        return [
            line((f" {name}: {signed(before)} % before, {signed(after)} % after.", "heading")),
            *speed_power.two_groups(groups, [curve] if curve else [], width, height - 2),
            line(f" It is the one nearest to {chosen.id}; [ and ] choose another voyage."),
        ]

    def _sisters(self, width: int, height: int) -> list[Line]:
        session, ship, method = self.session, self.session.ship, self.session.method

        def reviews() -> list[ShipReview]:
            others = [
                path
                for path in self.panes.fleet or session.path.resolve().parent.glob("*/")
                if path.resolve() != session.path.resolve()
            ]
            return sister_reviews(ship, others, method, session.extra_lane.report)

        found = [self._review(), *session.extra_lane.result((session.key, "sisters", method), reviews)][
            : len(_SISTER_MARKS)
        ]
        if len(found) == 1:
            return wrapped(
                "No sister ship: no folder beside this one has a ship of the same type, length and breadth.",
                width,
                "heading",
            )
        series, rows = [], []
        for review, mark in zip(found, _SISTER_MARKS, strict=False):
            points, rate = trend.trend_points(review, "voyage"), trend.fouling_rate(review)
            series.append(
                Series(
                    "", mark, [each.time.timestamp() for each in points], [each.value_pct for each in points]
                )
            )
            latest = (
                with_interval(points[-1].value_pct, points[-1].uncertainty_pct) if points else "no result"
            )
            monthly = (
                f"{signed(rate.pct_per_month, 2)} ±{rate.uncertainty_pct_per_month:.2f}" if rate else "-"
            )
            rows.append(
                (
                    mark,
                    review.ship,
                    latest,
                    monthly,
                    "own baseline" * any(each.own_baseline for each in review.voyages),
                )
            )
        columns = (
            Column("", 1),
            Column("Ship", 0),
            Column("Latest", 12, ">"),
            Column("A month", 12, ">"),
            Column("", 12),
        )
        lead = f" {counted(len(found), 'sister ship')}. Their sensors differ: trust slopes more than levels."
        return [
            line((lead, "heading")),
            *plain_table(columns, rows, width),
            *draw_chart(series[::-1], width, height - len(rows) - 2, "hull speed, %").lines,
        ]


def _time_s(event: ShipEvent) -> float:
    return datetime.combine(event.day, time(), UTC).timestamp()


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
