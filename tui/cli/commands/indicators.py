"""wakeline indicators"""

import textwrap
from typing import TYPE_CHECKING

from analysis.formatting import signed, with_interval
from tui.cli.options import AsJson, MethodName, ShipFolder, TemplateNames
from tui.cli.output import print_json, print_table, say, warn_of

if TYPE_CHECKING:
    from analysis.performance.indicators import Indicator, Period


def indicators(
    ship: ShipFolder, method: MethodName = None, templates: TemplateNames = None, as_json: AsJson = False
) -> None:
    """ISO 19030's four performance indicators, from the events in ship.toml."""
    from analysis.performance.indicators import performance_indicators
    from analysis.reports import hull_sentences
    from analysis.workspace.record.database import ReviewRecord
    from analysis.workspace.review import review_ship
    from analysis.workspace.setup.settings import ship_in_force

    review = review_ship(ship, method, templates=templates or ())
    periods = ship_in_force(ship, ReviewRecord(ship).read(), templates or ()).indicators
    found = performance_indicators(review, periods.docking_months, periods.maintenance_months)
    warn_of(each for each in review.findings if each.level != "note")
    if as_json:
        about = {"ship": review.ship, "simulated": review.simulated, "method": review.method}
        print_json({**about, **periods.model_dump(), "indicators": found})
        return
    say(f"{review.ship}{' (simulated)' if review.simulated else ''}, method {review.method}")
    print_table(["Indicator", "Event", "Speed", "ISO", "Power", ""], map(_row, found), "<<>>><")
    say("± is for 95 %, from her own scatter. ISO is the standard's figure for such data.")
    say("Power is the change at equal speed, in % of a clean hull's power.")
    for sentence in hull_sentences.summary(review)[:2]:
        for line in textwrap.wrap(sentence, 80):
            say(line)
    for each in found:
        event = f", {each.event.kind.replace('_', ' ')} {each.event.day}" if each.event else ""
        say(f"{each.title}{event}")
        lines = [each.reason] if each.reason else []
        lines += [_period_line("reference ", period) for period in each.reference]
        lines += [_period_line("evaluation", each.evaluation)] if each.evaluation else []
        for line in (*lines, *(finding.message for finding in each.findings)):
            say(f"  {line}")


def _row(indicator: "Indicator") -> list[str]:
    about = [
        indicator.title.replace("Maintenance", "Maint."),
        str(indicator.event.day if indicator.event else "-"),
    ]
    if indicator.value_pct is None:
        return [*about, "-", "-", "-", indicator.verdict]
    short = any(finding.kind == "short_period" for finding in indicator.findings)
    return [
        *about,
        with_interval(indicator.value_pct, indicator.uncertainty_pct),
        f"±{indicator.iso_uncertainty_pct:.1f}",
        f"{signed(indicator.power_pct, 0)} ±{indicator.power_uncertainty_pct:.0f} %",
        indicator.verdict + (", short" if short else ""),
    ]


def _period_line(name: str, period: "Period") -> str:
    value = with_interval(period.value_pct, period.uncertainty_pct)
    return f"{name} {period.start} to {period.end}  {value}  {period.hours:,.0f} h"
