"""The Forecast pane's view of the passage at other speeds."""

from analysis.api import PassagePlan, SpeedOption
from analysis.api.frontend import MAIN_ENGINE_ONLY, passage_sentences, speed_sentences
from analysis.formatting import figure, when
from tui.widgets.lines import VERDICT_ROLES, Line, line, wrapped
from tui.widgets.table import Cells, Column, header_line, table_line

_COLUMNS = (
    Column("kn", 5, ">"),
    Column("Arrive, UTC", 12),
    *(Column(title, len(title), ">") for title in ("Hours", "Fuel t", "CO2 t", "Danger h", "Unknown h")),
    Column("Verdict", 0),
)


def speeds_view(plan: PassagePlan, sources: list[Line], width: int, height: int) -> list[Line]:
    """The answer, then a row for each speed: those around the plan, and those found for the ETA."""
    found = plan.for_eta
    lead = found.headline if found else speed_sentences.speeds_headline(plan.speeds, plan.speed_kn)
    for_eta = [found.slowest, found.slowest_without_danger, found.earliest] if found else []
    options = {each.speed_kn: each for each in (*plan.speeds, *for_eta) if each}
    marks = {plan.speed_kn: "="} | {each.speed_kn: "*" for each in for_eta if each}
    legend = ", ".join(
        f"{mark} {meaning}"
        for mark, meaning in (("=", "as planned"), ("*", "named above"))
        if mark in marks.values()
    )
    factor = plan.co2_t_per_fuel_t
    co2 = "CO2 is unknown: press i." if factor is None else f"CO2 is fuel x {factor:g}."
    lead = " ".join([lead, *passage_sentences.caveats(plan), *([] if found else ["Press a to set an ETA."])])
    head = [*wrapped(lead, width, "heading"), *sources]
    rows = [table_line(_COLUMNS, _cells(options[kn]), width, marks.get(kn, " ")) for kn in sorted(options)]
    table = [header_line(_COLUMNS, width), *rows]
    foot = [
        line(f" {legend}. Beyond the forecast, calm water is assumed."),
        *wrapped(f"{MAIN_ENGINE_ONLY.message} {co2}", width),
    ]
    gap: list[Line] = [[]] if len(head + table + foot) + 2 <= height else []
    return [*head, *gap, *table, *gap, *foot]


def _cells(option: SpeedOption) -> Cells:
    amounts = option.hours, option.fuel_t, option.co2_t
    role = (
        "caution"
        if option.limit and option.verdict != "danger"
        else VERDICT_ROLES[option.verdict or "unknown"]
    )
    return (
        f"{option.speed_kn:g}",
        when(option.eta) if option.eta else "-",
        *(figure(value, 0) for value in amounts),
        *(speed_sentences.whole_hours(value) for value in (option.danger_h, option.beyond_forecast_h)),
        (speed_sentences.verdict_and_limit(option), role),
    )
