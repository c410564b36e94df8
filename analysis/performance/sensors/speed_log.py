"""Findings on a speed log that steps, drifts, or has always been off."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.findings import Finding, Level
from analysis.performance.sensors.causes import SPEED_LOG, WRONG_LOADING
from analysis.performance.sensors.changes import Change
from analysis.performance.sensors.spells import Spells
from analysis.performance.sensors.suspicions import Suspicion, errors_of, going_by, how_far, spoilt_voyages
from analysis.performance.sensors.witnesses import Witness

_LEAST_ERROR = 0.018
_SURE_BIAS, _POSSIBLE_BIAS = 3.5, 2.7  # standard errors
_OCEAN_CURRENT = 0.05  # of her speed: what one passage, or one course, may keep astern throughout


def speed_log_suspicions(spells: Spells, changes: Sequence[Change], gps: Witness) -> Iterator[Suspicion]:
    suspected = [_as_log(change) if change.cause.name == WRONG_LOADING else change for change in changes]
    spoilt = {each.place: each for each in spoilt_voyages(SPEED_LOG, suspected, spells, _LEAST_ERROR)}
    for place, each in spoilt.items():
        yield _suspicion(spells, place, each.reading + going_by(each.witnesses), each.level, each.error)
    compared = np.unique(spells.voyage[np.isfinite(gps.values)]).tolist()
    if not compared:
        return
    bias, error = gps.level(errors_of(SPEED_LOG, changes, spells))
    one_way = sum(np.nan_to_num(spells[name]).mean() ** 2 for name in ("heading_cos", "heading_sin"))
    error = np.hypot(error, _OCEAN_CURRENT * max(one_way, 1 / len(compared)))
    if abs(bias) > max(_LEAST_ERROR, _POSSIBLE_BIAS * error):
        is_sure = abs(bias) > _SURE_BIAS * error
        evidence = f"{'reads' if is_sure else 'may read'} {how_far(bias)} against GPS over all her voyages"
        for place in compared:
            if place not in spoilt:
                # No fault: an error that never changes leaves the trend true.
                yield _suspicion(spells, place, evidence, "warning" if is_sure else "note", bias)


def _as_log(change: Change) -> Change:
    """A current may have hidden the error from GPS, and the result is in doubt either way."""
    return replace(change, cause=replace(change.cause, name=SPEED_LOG), chance=change.chance / 2)


def _suspicion(spells: Spells, place: int, evidence: str, level: Level, error: float) -> Suspicion:
    digest = spells.digests[place]
    if digest.facts.speed_source != "stw":
        remedy, level, error = "It is not used here.", "note", 0.0
    else:
        remedy = "Calibrate it" + (", or set speed_source to sog." if "sog_kn" in digest.readings else ".")
    return Suspicion(
        place, Finding("speed_log", f"The speed log {evidence}. {remedy}", level, "stw_kn"), error
    )
