"""A passage as plain text, short enough for any link or for ship's email."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from analysis.escaping import printable
from analysis.findings import Finding
from analysis.formatting import figure, in_hours, when, where
from analysis.passage.findings import MAIN_ENGINE_ONLY, NOT_CHECKED
from analysis.passage.results import Departure, Passage, PassageStep, SpeedOption, worst_of
from analysis.reports.passage_sentences import cause, headline, remedy
from analysis.reports.speed_sentences import verdict_and_limit, whole_hours
from analysis.units import KNOT_MS

MOST_BYTES = 1990  # with two bytes for each line's end
_FOR_TIMELINE_BYTES = 290  # kept free for a few rows, however many dangers there are
_FOR_WARNINGS_BYTES = 370
_PERIODS_H = (1, 2, 3, 6, 12, 24, 48, 72, 120, 240, 480, 960, 1920)


def briefing(
    passage: Passage,
    departures: Sequence[Departure] = (),
    speeds: Sequence[SpeedOption] = (),
    eta_line: str | None = None,
    *,
    speeds_first: bool = False,
) -> list[str]:
    """Under 2 kB. Dangers come before warnings, and those before the tables; notes are left out.

    The answer about an ETA, and the speeds if they come first, take their room from the other tables.
    """
    head, note, foot = _head(passage), _ispi_note(passage.steps), [NOT_CHECKED.message]
    eta = [eta_line, MAIN_ENGINE_ONLY.message] if eta_line else []
    by_speed = [*speeds_table(speeds), *([] if eta else [MAIN_ENGINE_ONLY.message])] if speeds else []
    room = MOST_BYTES - _size([*head, *eta, *note, *foot])
    for_tables = max(_FOR_TIMELINE_BYTES - _size(eta), 0)
    dangers = _fitting(_dangers(passage), room - for_tables - _FOR_WARNINGS_BYTES, "stretches")
    warnings = [finding.message for finding in passage.findings if _is_warning(finding)]
    warnings = _fitting(warnings, room - _size(dangers) - for_tables, "warnings")
    room -= _size([*dangers, *warnings])
    others = [(_departures(departures), _FOR_TIMELINE_BYTES)]
    others = [(by_speed, 0), *others] if speeds_first else [*others, (by_speed, _FOR_TIMELINE_BYTES)]
    compared: list[str] = []
    for table, kept_free in others:
        if _size([*compared, *table]) + kept_free <= room:
            compared += table
    tables = (_timeline(passage.steps, period_h) for period_h in _PERIODS_H)
    timeline = next((table for table in tables if _size([*table, *compared]) <= room), [])
    return [*head, *eta, *dangers, *timeline, *note, *compared, *warnings, *foot]


def speeds_table(speeds: Sequence[SpeedOption]) -> list[str]:
    """Unknown h counts the hours beyond the forecast."""
    rows = [
        f"{each.speed_kn:5g}  {when(each.eta) if each.eta else '-':12}{figure(each.hours, 1):>7}"
        f"{figure(each.fuel_t, 1):>8}{figure(each.co2_t, 0):>7}{whole_hours(each.danger_h):>10}"
        f"{whole_hours(each.beyond_forecast_h):>11}  {verdict_and_limit(each)}"
        for each in speeds
    ]
    return ["At kn  Arrives       Hours  Fuel t  CO2 t  Danger h  Unknown h", *rows]


def _is_warning(finding: Finding) -> bool:
    return finding.level != "note" and finding != NOT_CHECKED


def _size(lines: Sequence[str]) -> int:
    return sum(len(printable(line).encode()) + 2 for line in lines)


def _fitting(lines: list[str], room: int, what: str) -> list[str]:
    if _size(lines) <= room:
        return lines
    count = max((count for count in range(len(lines)) if _size(lines[:count]) + 40 <= room), default=0)
    return [*lines[:count], f"{len(lines) - count} more {what}: see --json."]


def _head(passage: Passage) -> list[str]:
    route, condition = (
        printable(name).encode()[:48].decode(errors="ignore") for name in (passage.route, passage.condition)
    )
    first, last = passage.steps[0], passage.steps[-1]
    eta = f"ETA {_both_times(passage.eta, last)}" if passage.eta else "No ETA"
    lines = [
        headline(passage).replace("°", " deg"),
        f"{route}: {passage.distance_nm:.0f} nm, {condition}, engine set for {passage.speed_kn:.1f} kn.",
        f"Times are UTC. Depart {_both_times(passage.depart, first)}",
        f"{eta}; calm water {when(passage.calm_eta)}" + _shown(passage.delay_h, " ({:+z.1f} h)"),
    ]
    if passage.fuel_t is not None:
        calm = _shown(passage.calm_fuel_t, "; calm water {:.1f} t")
        co2 = _shown(passage.co2_t, "{:.1f} t", "unknown") + _shown(
            passage.co2_t_per_fuel_t, " (fuel x {:g})"
        )
        lines.append(f"Main engine fuel {passage.fuel_t:.1f} t{calm}. Its CO2: {co2}")
    return lines


def _both_times(time: datetime, step: PassageStep) -> str:
    zone_time = time + timedelta(hours=step.utc_offset_h)
    return f"{when(time)} {time.year} (ship {when(zone_time)}, UTC{step.utc_offset_h:+})"


def _shown(value: float | None, form: str, missing: str = "") -> str:
    return missing if value is None else form.format(value)


def _dangers(passage: Passage) -> list[str]:
    return [
        f"DANGER {when(each.start)} to {when(each.end)} near {where(each.lat, each.lon)}: "
        f"{cause(each.worst_step)}. {remedy(each, passage.speed_kn)}".replace("°", " deg")
        for each in passage.stretches
    ]


def _timeline(steps: Sequence[PassageStep], period_h: int) -> list[str]:
    """The worst step of each period. A run of periods with no forecast is one line."""
    rows = [f"{'Worst per ' + in_hours(period_h):15}Position        Hs m   Wind kn  Loss kn  ISPI"]
    was_blank = False
    for start in range(0, len(steps), period_h):
        period = steps[start : start + period_h]
        blank = all(step.sea is None for step in period)
        if blank and not was_blank:
            rows.append(f"{when(period[0].time)}   no forecast: unknown")
        elif not blank:
            rows.append(_row(period))
        was_blank = blank
    return rows


def _ispi_note(steps: Sequence[PassageStep]) -> list[str]:
    """Why ISPI and the verdict differ, for the worst hour in which they do."""
    differing = [step for step in steps if step.ispi_note]
    return [worst_of(differing).ispi_note or ""] if differing else []


def _row(period: Sequence[PassageStep]) -> str:
    judged = [step for step in period if step.verdict != "unknown"]
    step = worst_of(judged) if judged else max(period, key=lambda each: each.wind_speed_ms or 0)
    verdict: str = "part unknown" if step.verdict == "safe" and len(judged) < len(period) else step.verdict
    if step.verdict in ("caution", "danger"):
        verdict += f": {step.reasons[0].label}"
    cells = (
        _shown(step.wave_height_m, "{:.1f}", "-").rjust(6),
        _shown(step.wind_speed_ms and step.wind_speed_ms / KNOT_MS, "{:.0f}", "-").rjust(10),
        _shown(step.speed_loss_kn, "{:z.1f}", "-").rjust(9),
        _shown(step.ispi, "{:.2f}", "-").rjust(6),
    )
    return f"{when(step.time)}   {where(step.lat, step.lon)}{''.join(cells)}  {verdict}"


def _departures(departures: Sequence[Departure]) -> list[str]:
    """A table of later departures, without those that lie beyond the forecast."""
    rows = [
        f"{when(each.depart)}  {_shown(each.hours, '{:.1f}', '-'):>6}{_shown(each.fuel_t, '{:.0f}', '-'):>8}"
        f"{each.danger_h:10.0f}{each.unknown_h:11.0f}  {each.verdict}"
        for each in departures
        if each.worst_ispi is not None
    ]
    return ["If she leaves  Hours  Fuel t  Danger h  Unknown h", *rows] if len(rows) > 1 else []
