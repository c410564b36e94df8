"""wakeline indicators"""

from analysis import api
from analysis.api import frontend
from analysis.formatting import signed, with_interval
from tui.cli.options import AsJson, MethodName, ShipFolder, TemplateNames
from tui.cli.output import print_json, print_table, say, say_wrapped, warn_of

_SHORT_TITLES = {"maintenance_trigger": "Maint. trigger", "maintenance_effect": "Maint. effect"}


def indicators(
    ship: ShipFolder, method: MethodName = None, templates: TemplateNames = None, as_json: AsJson = False
) -> None:
    """ISO 19030's four performance indicators, from the events in ship.toml."""

    result = api.compute_indicators(ship, method=method, template=templates)
    review, found = result.review, result.indicators
    warn_of(each for each in review.findings if each.level != "note")
    if as_json:
        print_json(result)
        return
    say(f"{review.ship}{' (simulated)' if review.simulated else ''}, method {review.method}")
    print_table(["Indicator", "Event", "Speed", "ISO", "Power", ""], map(_row, found), "<<>>><")
    say("± is for 95 %, from her own scatter. ISO is the standard's figure for such data.")
    say("Power is the change at equal speed, in % of a clean hull's power.")
    say_wrapped(*frontend.hull_sentences.summary(review)[:2])
    for each in found:
        event = f", {each.event.kind.replace('_', ' ')} {each.event.day}" if each.event else ""
        say(f"{each.title}{event}")
        lines = [each.reason] if each.reason else []
        lines += [_period_line("reference ", period) for period in each.reference]
        lines += [_period_line("evaluation", each.evaluation)] if each.evaluation else []
        for line in (*lines, *(finding.message for finding in each.findings)):
            say(f"  {line}")


def _row(indicator: "api.Indicator") -> list[str]:
    about = [
        _SHORT_TITLES.get(indicator.kind, indicator.title),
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


def _period_line(name: str, period: "api.Period") -> str:
    value = with_interval(period.value_pct, period.uncertainty_pct)
    return f"{name} {period.start} to {period.end}  {value}  {period.hours:,.0f} h"
