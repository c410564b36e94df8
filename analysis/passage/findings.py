"""The findings of a passage: land, gaps in the forecast, and what each danger is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from analysis.findings import Finding
from analysis.formatting import dated, in_hours, when, where
from analysis.passage.land.crossings import land_crossings
from analysis.passage.results import CROSSES_LAND, Passage, PassageStep, worst_of
from analysis.passage.seas import CALM
from analysis.passage.simulator import PassageSimulator, Run, is_blank
from analysis.seakeeping.safety.criteria import ISPI_KINDS, LOW_GM, NO_HEADWAY
from analysis.seakeeping.safety.imo import WARNINGS
from analysis.ship.carbon import carbon_findings
from analysis.units import KNOT_MS

NOT_CHECKED = Finding(
    "not_checked", "Islets, shoals, ice and traffic are not checked, on the route or in advice."
)
MAIN_ENGINE_ONLY = Finding(
    "main_engine_only",
    "Fuel and CO2 are the main engine's only, without the generators, which run longer at a lower speed.",
    "note",
)
_ENGINE_KINDS = ("overload", "off_curve")
_REPORTED_ELSEWHERE = (*ISPI_KINDS, LOW_GM, NO_HEADWAY.kind)
_PORT_NM = 15  # by judgement: land this near to an end is a harbour, which the coastline does not show
_LEAST_CROSSING_NM = 1  # by judgement: a shorter crossing may be the coastline's error


def passage_findings(simulator: PassageSimulator, run: Run, steps: Sequence[PassageStep]) -> list[Finding]:
    """The worst first."""
    findings = [
        *_land(run),
        *_above_top_speed(simulator, steps[0].ordered_speed_kn),
        *_headway(run, steps),
        *_outside_forecast(simulator, run),
        *_missing_fields(run),
        *_reasons(steps),
        *_engine_findings(simulator, steps),
        *simulator.weather.findings,
        *simulator.model.findings,
        *(replace(each, level="note") for each in carbon_findings(simulator.model.ship, [None])),
        MAIN_ENGINE_ONLY,
        NOT_CHECKED,
    ]
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.rank)


def late_findings(passage: Passage, now: datetime) -> list[Finding]:
    """A warning, if the forecast or the time to act is past."""
    if passage.forecast_end < now:
        message = f"This forecast is in the past: it ended on {dated(passage.forecast_end)} UTC."
        return [Finding("old_forecast", message)]
    starts = [stretch.advice.start for stretch in passage.stretches if stretch.advice]
    if starts and starts[0] < now - timedelta(hours=1):
        message = f"The advice had to begin on {when(starts[0])} UTC. Plan again from where she is now."
        return [Finding("late_advice", message)]
    return []


def _land(run: Run) -> Iterator[Finding]:
    crossings = [
        each
        for each in land_crossings(run.line)
        if each.length_nm >= _LEAST_CROSSING_NM
        and each.along_nm + each.length_nm > _PORT_NM
        and each.along_nm < run.line.length_nm - _PORT_NM
    ]
    if crossings:
        lat, lon, _ = run.line.at(crossings[0].along_nm)
        message = (
            f"The route crosses land for {sum(each.length_nm for each in crossings):.0f} nm, first at "
            f"{where(float(lat), float(lon))}. Check it on the chart; a canal, river or lake shows as land."
        )
        yield Finding(CROSSES_LAND, message)


def _above_top_speed(simulator: PassageSimulator, speed_kn: float) -> Iterator[Finding]:
    if round(speed_kn, 1) > (top_kn := round(simulator.model.top_speed_kn, 1)):
        yield Finding("beyond_top_speed", f"{speed_kn:g} kn is beyond her top speed of {top_kn:g} kn.")


def _headway(run: Run, steps: Sequence[PassageStep]) -> Iterator[Finding]:
    if stopped := [step for step in steps if step.sog_kn == 0]:
        first = stopped[0]
        start = f"She cannot make headway from {when(first.time)} UTC at {where(first.lat, first.lon)}"
        if run.arrived:
            yield Finding("no_headway", f"{start}. The ETA counts {len(stopped)} h hove to, with no drift.")
        else:
            yield Finding(
                "no_headway", f"{start}, and still cannot where the forecast ends: no ETA.", "fault"
            )
    elif not run.arrived:
        yield Finding("no_headway", "She makes too little headway to arrive: no ETA.", "fault")


def _outside_forecast(simulator: PassageSimulator, run: Run) -> Iterator[Finding]:
    hours, (start, end) = run.hours, simulator.weather.span()
    blank = is_blank(hours)
    if blank.any():
        late, early = hours["time_s"] > end.timestamp(), hours["time_s"] < start.timestamp()
        reasons = [
            reason
            for reason, rows in (
                (f"before it starts on {start:%Y-%m-%d %H:%M}", early),
                ("outside its area, on its land or in a gap", ~late & ~early),
                (f"after it ends on {end:%Y-%m-%d %H:%M}", late),
            )
            if (rows & blank).any()
        ]
        message = f"No forecast for {_how_long(run, blank)} ({'; '.join(reasons)})"
        yield Finding("outside_forecast", f"{message}. ETA and fuel assume calm water there.")
    if (wind_only := np.isnan(hours["wave_height_m"]) & ~blank).any():
        most_kn = hours["true_wind_speed_ms"][wind_only].max() / KNOT_MS
        message = f"Wind (to {most_kn:.0f} kn) but no waves for {_how_long(run, wind_only)}: no verdict there"
        yield Finding("no_waves", f"{message}, and the ETA counts the wind alone.")


def _missing_fields(run: Run) -> Iterator[Finding]:
    hours = run.hours
    waves, wind = (
        hours["wave_height_m"] > 0,
        np.isfinite(hours["true_wind_speed_ms"] + hours["true_wind_dir_deg"]),
    )
    no_period, no_direction = (
        waves & np.isnan(hours["wave_period_s"]),
        waves & np.isnan(hours["wave_dir_deg"]),
    )
    if no_period.any():
        message = f"No wave period for {_how_long(run, no_period)}: it is estimated as for a wind sea"
        yield Finding("no_wave_period", f"{message}, and safety is for the worst likely one.")
    if (by_wind := no_direction & wind).any():
        message = f"No wave direction for {_how_long(run, by_wind)}: the speed loss takes the wind's"
        yield Finding("wave_direction_from_wind", f"{message}, and safety is for the worst one.")
    if (any_way := no_direction & ~wind).any():
        yield Finding(
            "no_wave_direction",
            f"No wave direction for {_how_long(run, any_way)}: safety is for the worst one.",
        )
    if (no_wind := ~wind & ~is_blank(hours) & (hours["true_wind_speed_ms"] != 0)).any():
        yield Finding("no_wind", f"No wind for {_how_long(run, no_wind)}: the loss to wind is not counted.")
    if (no_current := np.isnan(hours["current_speed_kn"])).any():
        yield Finding("no_current", f"No current is given for {_how_long(run, no_current)}.", "note")


def _reasons(steps: Sequence[PassageStep]) -> Iterator[Finding]:
    """One finding for each kind of reason, with the message of its worst hour. Then IMO's notes."""
    by_kind: dict[str, list[PassageStep]] = {}
    for step in steps:
        for reason in step.reasons:
            if reason.level != "unknown" and reason.kind not in _REPORTED_ELSEWHERE:
                by_kind.setdefault(reason.kind, []).append(step)
    for kind, with_it in by_kind.items():
        message = next(each.message for each in worst_of(with_it).reasons if each.kind == kind)
        yield Finding(kind, f"{message} For {len(with_it)} h from {when(with_it[0].time)}.")
    for note in WARNINGS:
        if note.kind not in by_kind and (with_it := [step for step in steps if note.kind in step.warnings]):
            yield replace(note, message=f"{note.message} For {len(with_it)} h from {when(with_it[0].time)}.")


def _engine_findings(simulator: PassageSimulator, steps: Sequence[PassageStep]) -> Iterator[Finding]:
    """Whether the engine is overloaded or off its curve, at the worst step of each verdict."""
    for verdict in dict.fromkeys(step.verdict for step in steps):
        step = worst_of([step for step in steps if step.verdict == verdict])
        assessment = simulator.model.evaluate(step.sea or CALM, step.heading_deg, step.ordered_speed_kn)
        yield from (finding for finding in assessment.findings if finding.kind in _ENGINE_KINDS)


def _how_long(run: Run, rows: NDArray[np.bool_]) -> str:
    return "the whole passage" if rows.all() else in_hours(run.time_h(rows))
