"""The Trend pane's other views: ISO's indicators, before and after a docking, the steps, and sister ships."""

from collections.abc import Sequence

from analysis.api import Indicator, ShipEvent, ShipReview, VoyageResult
from analysis.api.frontend import (
    CLEANINGS,
    ShipSummary,
    finished_hours,
    hull_sentences,
    trend_points,
    voyage_sentences,
)
from analysis.dates import noon_s
from analysis.formatting import counted, signed, with_interval
from analysis.units import DAY_S
from tui.panes import speed_power
from tui.widgets.chart import Series, draw_chart
from tui.widgets.lines import Line, line, wrapped
from tui.widgets.table import Cells, Column, plain_table, table_line

_AROUND_A_DOCKING_S = 183 * DAY_S
_SISTER_MARKS = "ox+#*"
_INDICATOR_COLUMNS = (
    Column("Indicator", 0),
    Column("Speed", 12, ">"),
    Column("ISO's", 5, ">"),
    Column("Power", 11, ">"),
)
_SISTER_COLUMNS = (
    Column("", 1),
    Column("Ship", 0),
    Column("Latest", 12, ">"),
    Column("A month", 12, ">"),
    Column("", 12),
)


def _named(event: ShipEvent) -> str:
    return f"{event.kind.replace('_', ' ')} of {event.day}"


def indicators(found: Sequence[Indicator], review: ShipReview, width: int, height: int) -> list[Line]:
    """Of the maintenance effects, the latest come first."""
    known = sum(each.value_pct is not None for each in found)
    lines = [
        line((f" {known} of {len(found)} ISO 19030 indicators can be told from these logs.", "heading")),
        line(" Each compares two periods of her own, not her with a clean hull."),
        line(" Power is the change at equal speed, in % of a clean hull's power."),
    ]
    lines += plain_table(_INDICATOR_COLUMNS, [], width)
    effects = [each for each in found if each.kind == "maintenance_effect"]
    for each in [*(each for each in found if each not in effects), *reversed(effects)]:
        title = f"Effect of the {_named(each.event)}" if each in effects and each.event else each.title
        cells: Cells = title, "unknown", "", ""
        if each.value_pct is not None:
            power = f"{signed(each.power_pct, 0)} ±{each.power_uncertainty_pct:.0f} %"
            cells = (
                title,
                with_interval(each.value_pct, each.uncertainty_pct),
                f"±{each.iso_uncertainty_pct:.1f}",
                power,
            )
        doubts = " (i: limits)" * any(finding.level != "note" for finding in each.findings)
        text = each.reason or each.verdict
        if each.kind == "maintenance_trigger" and not each.reason and review.hull:
            text = f"By her whole history: {hull_sentences.cleaning(review.hull.cleaning)}"
        elif any(finding.kind == "fouling" for finding in each.findings):
            text += "; fouling meanwhile can hide a small gain"
        entry = [
            table_line(_INDICATOR_COLUMNS, cells, width),
            *wrapped(f"{text}{doubts}", width, indent=" " * 5),
        ]
        if len(lines) + len(entry) >= height:
            return [*lines, line(" ... wakeline indicators lists them all.")]
        lines += entry
    return lines


def docking(summary: ShipSummary, chosen: VoyageResult, width: int, height: int) -> list[Line]:
    """The voyages either side of the cleaning that is nearest to the chosen one, in its condition."""
    review = summary.review
    cleanings = [event for event in review.events if event.kind in CLEANINGS]
    if not cleanings:
        return wrapped("No docking or cleaning is known. Add an [[event]] to ship.toml.", width, "heading")
    event = min(cleanings, key=lambda event: abs(noon_s(event.day) - chosen.middle.timestamp()))
    after_s = {
        each.middle.timestamp() - noon_s(event.day): each
        for each in review.voyages
        if each.is_sound and each.condition == chosen.condition
    }
    before = [each for lag_s, each in after_s.items() if -_AROUND_A_DOCKING_S < lag_s < 0]
    after = [each for lag_s, each in after_s.items() if 0 <= lag_s < _AROUND_A_DOCKING_S]
    name = _named(event).capitalize()
    if not (before and after):
        return wrapped(
            f"{name}: no sound {chosen.condition} voyage within six months on both sides.", width, "heading"
        )
    sides = {"before": before[-1], "after": after[0]}
    was, became = map(voyage_sentences.hull_speed, sides.values())
    voyage_means = [summary.voyage_means[each.id] for each in sides.values()]
    groups = [
        (f"{side}, {each.id}", finished_hours(hourly, review.calibration))
        for (side, each), hourly in zip(sides.items(), voyage_means, strict=True)
    ]
    return [
        line(
            (
                f" {name}: {was} before, {became} after.",
                "heading",
            )
        ),
        *speed_power.two_voyages(
            groups, [each.facts.curve for each in voyage_means if each.facts.curve], width, height - 2
        ),
        line(f" Nearest to {chosen.id}, and {chosen.condition} like it. h and l choose another voyage."),
    ]


def steps(review: ShipReview, width: int, height: int) -> list[Line]:
    """The latest first."""
    found = review.hull.steps[::-1] if review.hull else ()
    if not found:
        return wrapped("Her history has no step, and no event lies between two voyages.", width, "heading")
    unexplained = sum(step.event is None for step in found)
    lead = f" {counted(len(found), 'step')} in her speed; {unexplained} that no event explains."
    offer = " y records a cleaning." * bool(review.hull and review.hull.found_cleanings)
    lines = [each for step in found for each in wrapped(hull_sentences.step(step), width)]
    more = [line(" ... wakeline analyze lists them all.")] * (len(lines) > height - 2)
    return [line((lead, "heading"), offer), [], *lines[: height - 2 - len(more)], *more]


def sisters(reviews: Sequence[ShipReview], width: int, height: int) -> list[Line]:
    """The first is this ship."""
    if len(reviews) == 1:
        return wrapped(
            "No sister ship: no folder beside this one has a ship of the same type, length and breadth.",
            width,
            "heading",
        )
    series, rows = [], []
    for review, mark in zip(reviews, _SISTER_MARKS, strict=False):
        points, rate = trend_points(review, "voyage"), review.hull and review.hull.rate
        series.append(
            Series("", mark, [each.time.timestamp() for each in points], [each.value_pct for each in points])
        )
        latest = with_interval(hull.value_pct, hull.uncertainty_pct) if (hull := review.hull) else "no result"
        monthly = f"{signed(rate.pct_per_month, 2)} ±{rate.uncertainty_pct_per_month:.2f}" if rate else "-"
        rows.append(
            (
                mark,
                review.ship,
                latest,
                monthly,
                "own baseline" * any(each.own_baseline for each in review.voyages),
            )
        )
    shown = f", {len(rows)} shown" * (len(rows) < len(reviews))
    lead = f" {counted(len(reviews), 'sister ship')}{shown}. Sensors differ: trust slopes more than levels."
    chart = draw_chart(series[::-1], width, height - len(rows) - 2, "hull speed, %")
    return [line((lead, "heading")), *plain_table(_SISTER_COLUMNS, rows, width), *chart.lines]
