"""What the reader of a passage must know about it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from analysis.findings import Finding
from analysis.passage.results import Passage, Step
from analysis.passage.sailing import Run, Sailor, is_blank
from analysis.passage.seas import CALM
from analysis.passage.wording import dated, doubts, duration, when, where, worst_of
from analysis.seakeeping.cases import SEA_TOO_LOW, STORM_WIND
from analysis.seakeeping.safety.imo import WARNINGS
from analysis.units import KNOT_MS

NOT_CHECKED = Finding(
    "not_checked", "Land, shoals, ice and traffic are not checked, on the route or in the advice."
)
_FROM_SEAKEEPING = ("gm_matters", "overload", "off_curve", "too_steep")


def passage_findings(sailor: Sailor, run: Run, steps: Sequence[Step]) -> list[Finding]:
    """The gravest first."""
    findings = [
        *_beyond_her(sailor, steps[0].ordered_speed_kn),
        *_headway(run, steps),
        *_cover(sailor, run),
        *_gaps(run),
        *_doubts(steps),
        *_of_the_worst(sailor, steps),
        *sailor.weather.findings,
        *sailor.keeper.findings,
        NOT_CHECKED,
    ]
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.rank)


def seen_at(passage: Passage, now: datetime) -> Passage:
    """With a warning first, if the forecast has run out by now. A passage itself knows no clock."""
    if passage.forecast_end >= now:
        return passage
    message = f"This forecast is in the past: it ended on {dated(passage.forecast_end)} UTC."
    return replace(passage, findings=(Finding("old_forecast", message), *passage.findings))


def _beyond_her(sailor: Sailor, speed_kn: float) -> Iterator[Finding]:
    if round(speed_kn, 1) > (top_kn := round(sailor.keeper.top_speed_kn, 1)):
        yield Finding("beyond_top_speed", f"{speed_kn:g} kn is beyond her top speed of {top_kn:g} kn.")


def _headway(run: Run, steps: Sequence[Step]) -> Iterator[Finding]:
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


def _cover(sailor: Sailor, run: Run) -> Iterator[Finding]:
    hours, (start, end) = run.hours, sailor.weather.span()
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
        message = f"No forecast for {_share(run, blank)} ({'; '.join(reasons)})"
        yield Finding("outside_forecast", f"{message}. ETA and fuel assume calm water there.")
    if (wind_only := np.isnan(hours["wave_height_m"]) & ~blank).any():
        most_kn = hours["true_wind_speed_ms"][wind_only].max() / KNOT_MS
        message = f"Wind (to {most_kn:.0f} kn) but no waves for {_share(run, wind_only)}: no verdict there"
        yield Finding("no_waves", f"{message}, and the ETA counts the wind alone.")


def _gaps(run: Run) -> Iterator[Finding]:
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
        message = f"No wave period for {_share(run, no_period)}: it is estimated as for a wind sea"
        yield Finding("no_wave_period", f"{message}, and safety is for the worst likely one.")
    if (by_wind := no_direction & wind).any():
        message = f"No wave direction for {_share(run, by_wind)}: it is estimated from the wind"
        yield Finding(
            "wave_direction_from_wind",
            f"{message}. For a sea higher than it can raise, safety is for the worst one.",
        )
    if (any_way := no_direction & ~wind).any():
        yield Finding(
            "no_wave_direction", f"No wave direction for {_share(run, any_way)}: safety is for the worst one."
        )
    if (no_wind := ~wind & ~is_blank(hours) & (hours["true_wind_speed_ms"] != 0)).any():
        yield Finding("no_wind", f"No wind for {_share(run, no_wind)}: the loss to wind is not counted.")
    if (no_current := np.isnan(hours["current_speed_kn"])).any():
        yield Finding("no_current", f"No current is given for {_share(run, no_current)}.", "note")


def _doubts(steps: Sequence[Step]) -> Iterator[Finding]:
    kinds = [doubts(step) for step in steps]
    for warning in (*WARNINGS, STORM_WIND, SEA_TOO_LOW):
        if warned := [step for step, own in zip(steps, kinds, strict=True) if warning.kind in own]:
            yield Finding(warning.kind, f"{warning.message} For {len(warned)} h from {when(warned[0].time)}.")


def _of_the_worst(sailor: Sailor, steps: Sequence[Step]) -> Iterator[Finding]:
    """What seakeeping says of the worst step of each verdict."""
    for verdict in dict.fromkeys(step.verdict for step in steps):
        step = worst_of([step for step in steps if step.verdict == verdict])
        assessment = sailor.keeper.evaluate(step.sea or CALM, step.heading_deg, step.ordered_speed_kn)
        yield from (finding for finding in assessment.findings if finding.kind in _FROM_SEAKEEPING)


def _share(run: Run, rows: NDArray[np.bool_]) -> str:
    return "the whole passage" if rows.all() else duration(run.time_h(rows))
