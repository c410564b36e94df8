"""The steps, departures and advice of a passage, as rows of the Forecast pane."""

from datetime import timedelta

from analysis.api import Departure, ExplainedStretch, PassageAdvice, PassageStep
from analysis.api.frontend import passage_sentences, reason_labels
from analysis.formatting import figure, when
from analysis.units import KNOT_MS
from tui.widgets.lines import VERDICT_ROLES, Line, line, side_by_side, wrapped
from tui.widgets.table import Cells, Column

_WIDEST_OPTION = 60
STEP_COLUMNS = (
    Column("UTC", 12),
    Column("Ship", 5),
    *(Column(title, len(title), ">") for title in ("Crs", "Sea m", "Wind", "Loss", "rpm drop", "ISPI")),
    Column("Verdict", 7),
    Column("Because", 0),
)
DEPARTURE_COLUMNS = (
    Column("Sail, UTC", 12),
    Column("Arrive", 12),
    *(
        Column(title, max(len(title), 5), ">")
        for title in ("Hours", "Fuel t", "CO2 t", "Danger h", "Unknown", "ISPI")
    ),
    Column("Verdict", 0),
)


def _ship_time(step: PassageStep) -> str:
    return f"{step.time + timedelta(hours=step.utc_offset_h):%H:%M}"


def _because(step: PassageStep) -> str:
    return reason_labels(step.reasons) or "(propeller tip)" * bool(step.ispi_note)


def in_brief(step: PassageStep) -> str:
    sea = (
        f"{figure(step.wave_height_m, 1)} m, loss {figure(step.speed_loss_kn, 1)} kn, "
        f"ISPI {figure(step.ispi, 2)}"
    )
    return f"{when(step.time)} (ship {_ship_time(step)}) {sea} {step.verdict} {_because(step)}"


def step_cells(step: PassageStep) -> Cells:
    wind_kn = None if step.wind_speed_ms is None else step.wind_speed_ms / KNOT_MS
    numbers = (
        (step.wave_height_m, 1),
        (wind_kn, 0),
        (step.speed_loss_kn, 1),
        (step.rpm_drop, 1),
        (step.ispi, 2),
    )
    verdict = step.verdict, "text" if step.verdict == "safe" else VERDICT_ROLES[step.verdict]
    return (
        when(step.time),
        _ship_time(step),
        f"{step.course_deg:03.0f}",
        *(figure(*pair) for pair in numbers),
        verdict,
        _because(step),
    )


def departure_cells(departure: Departure) -> Cells:
    amounts = departure.hours, departure.fuel_t, departure.co2_t, departure.danger_h, departure.unknown_h
    return (
        when(departure.depart),
        when(departure.eta) if departure.eta else "-",
        *(figure(value, 0) for value in amounts),
        figure(departure.worst_ispi, 2),
        (departure.verdict, VERDICT_ROLES[departure.verdict]),
    )


def remedy_lines(stretch: ExplainedStretch, planned_kn: float, width: int) -> list[Line]:
    """The best change of speed beside the best change of course."""
    if stretch.advice is None or stretch.advice not in (stretch.by_speed, stretch.by_course):
        return wrapped(stretch.remedy, width, indent="   ")
    half = min(width // 2, _WIDEST_OPTION)

    def column(what: str, advice: PassageAdvice | None) -> list[Line]:
        title = f"By {what}" + " (advised)" * (advice == stretch.advice)
        sentences = (
            passage_sentences.option_lines(advice, planned_kn)
            if advice
            else [passage_sentences.no_change_of(what)]
        )
        return [
            line("   ", (title, "heading")),
            *(row for each in sentences for row in wrapped(each, half, indent="   ")),
        ]

    return side_by_side(column("speed", stretch.by_speed), half, column("course", stretch.by_course))
