"""For each dangerous stretch, the smallest change of speed and the smallest of course that clear it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.passage.changes import ChangeSearch, rows_abreast
from analysis.passage.results import PassageAdvice
from analysis.passage.seas import seas_of
from analysis.passage.simulator import Hours, PassageSimulator, Run, channels_of
from analysis.seakeeping.safety.alternatives import Alternative
from analysis.seakeeping.safety.heaving_to import heave_to
from analysis.seakeeping.safety.results import CAUTION, DANGER, UNKNOWN

_SAME_STRETCH_H = 6  # by judgement: a shorter lull does not end a stretch


def dangerous_stretches(hours: Hours) -> list[Hours]:
    """Each stretch runs from a first to a last hour of danger, and includes short lulls."""
    rows = np.flatnonzero(hours["level"] == DANGER)
    groups = np.split(rows, np.flatnonzero(np.diff(rows) > _SAME_STRETCH_H + 1) + 1)
    return [hours[group[0] : group[-1] + 1] for group in groups if len(group)]


@dataclass(frozen=True)
class Outcome:
    """What the search found for one dangerous stretch."""

    cleared: bool
    advice: PassageAdvice | None = None
    # She meets no danger here after the earlier advice. If that is only because she gets here after the
    # forecast has ended, `cleared` is false.
    avoided_by_earlier_advice: bool = False
    caution_remains: bool = False
    by_speed: PassageAdvice | None = None
    by_course: PassageAdvice | None = None
    is_rough: bool = False  # where nothing clears: the sea is high enough to heave to in
    heave_to: Alternative | None = None
    is_unstable: bool = False  # the danger is in her loading


def advise(simulator: PassageSimulator, run: Run, speed_kn: float) -> list[Outcome]:
    """An outcome for each stretch. The search for each assumes that the earlier advice is followed."""
    stretches = dangerous_stretches(run.hours)
    if simulator.model.has_low_gm:
        return [Outcome(cleared=False, is_unstable=True)] * len(stretches)
    planned_nm = run.line.length_nm
    # Stretches are told apart by the distance to go, which neither a delay nor an earlier detour changes.
    bounds_nm = [
        planned_nm - (one["along_nm"][-1] + two["along_nm"][0]) / 2 for one, two in pairwise(stretches)
    ]
    outcomes: list[Outcome] = []
    earliest = 0
    for stretch, to_go_nm in zip(stretches, [*bounds_nm, 0.0], strict=False):
        stretch_to_go_nm = planned_nm - stretch["along_nm"]
        search = ChangeSearch(simulator, run, speed_kn, earliest, to_go_nm, stretch_to_go_nm[-1])
        if not len(search.danger):
            levels = run.hours["level"][rows_abreast(run, stretch_to_go_nm).clip(max=len(run.hours) - 1)]
            outcomes.append(
                Outcome(
                    UNKNOWN not in levels, avoided_by_earlier_advice=True, caution_remains=CAUTION in levels
                )
            )
        else:
            by_speed, by_course = search.of_speed(), search.of_course()
            found = [each for each in (by_speed, by_course) if each]
            if all(each.advice.past_forecast for each in found) and (both := search.of_both()):
                found.append(both)
            if found:
                best = min(found, key=lambda each: each.rank)
                run, advice = best.run, best.advice
                outcomes.append(
                    Outcome(
                        True,
                        advice,
                        caution_remains=advice.caution_remains,
                        by_speed=by_speed.advice if by_speed else None,
                        by_course=by_course.advice if by_course else None,
                    )
                )
                earliest = int(np.searchsorted(run.hours["time_s"], advice.end.timestamp()))
            else:
                outcomes.append(_not_cleared(simulator, run.hours[search.danger]))
        earliest = max(earliest, int(rows_abreast(run, to_go_nm)))
    return outcomes


def _not_cleared(simulator: PassageSimulator, danger: Hours) -> Outcome:
    """For a stretch that no change clears: how to heave to in its worst hour, if the sea is rough."""
    worst = danger[[danger["share"].argmax()]]
    (sea,) = seas_of(channels_of(worst))
    if (sea.height_m or 0) < simulator.model.rough_sea_m:
        return Outcome(cleared=False)
    return Outcome(
        False, is_rough=True, heave_to=heave_to(simulator.model, sea, float(worst["heading_deg"][0]))
    )
