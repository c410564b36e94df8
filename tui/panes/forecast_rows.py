"""The steps and departures of a passage, as rows of the Forecast pane."""

from datetime import timedelta

from analysis.passage.results import Departure, Step
from analysis.passage.wording import doubts, spoken, when
from analysis.units import KNOT_MS
from analysis.wording import figure
from tui.widgets.lines import VERDICT_ROLES
from tui.widgets.table import Cells, Column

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
    *(Column(title, max(len(title), 5), ">") for title in ("Hours", "Fuel t", "Danger h", "Unknown", "ISPI")),
    Column("Verdict", 0),
)


def _ship_time(step: Step) -> str:
    return f"{step.time + timedelta(hours=step.utc_offset_h):%H:%M}"


def because(step: Step) -> str:
    if step.verdict == "safe":
        return ""
    if step.verdict == "caution" and (kinds := doubts(step)):
        return ", ".join(map(spoken, kinds))
    alone = step.verdict == "danger" and (step.ispi or 1) < 1
    if alone and step.sog_kn == 0:
        return "no headway"
    return "limit: " * alone + spoken(step.governing or "")


def in_brief(step: Step) -> str:
    sea = (
        f"{figure(step.wave_height_m, 1)} m, loss {figure(step.speed_loss_kn, 1)} kn, "
        f"ISPI {figure(step.ispi, 2)}"
    )
    return f"{when(step.time)} (ship {_ship_time(step)}) {sea} {step.verdict} {because(step)}"


def step_cells(step: Step) -> Cells:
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
        because(step),
    )


def departure_cells(departure: Departure) -> Cells:
    amounts = departure.hours, departure.fuel_t, departure.danger_h, departure.unknown_h
    return (
        when(departure.depart),
        when(departure.eta) if departure.eta else "-",
        *(figure(value, 0) for value in amounts),
        figure(departure.worst_ispi, 2),
        (departure.verdict, VERDICT_ROLES[departure.verdict]),
    )
