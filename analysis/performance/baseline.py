"""For a condition with no reference curve: compare with the ship's own earliest period instead."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, time

import numpy as np

from analysis.findings import Finding
from analysis.performance.calibrated.terms import recorrected
from analysis.performance.curve_fit import fit_curve
from analysis.performance.digest import Digest, performance_value_pct
from analysis.performance.periods import Z_95
from analysis.performance.results import Calibration
from analysis.ship.model import Ship

_BASELINE_S = 91 * 86_400
_HOURS_PER_SAMPLE = 48
_LEAST_SCATTER_PCT = 1.0


def with_baselines(digests: Sequence[Digest], ship: Ship, calibration: Calibration | None) -> list[Digest]:
    """Digests that have a curve are left as they are."""
    based = {digest.facts.id: digest for digest in digests}
    lacking = [digest for digest in digests if digest.facts.curve is None and digest.facts.rows_used]
    events_s = [datetime.combine(event.date, time(), UTC).timestamp() for event in ship.events]
    for condition in {digest.facts.condition or "" for digest in lacking}:
        own = [digest for digest in lacking if digest.facts.condition == condition]
        sound = [
            digest for digest in own if all(each.level != "fault" for each in digest.facts.findings)
        ] or own
        hours = [digest.hours for digest in sound]
        if calibration is not None:
            hours = [recorrected(each, np.array(calibration.weights)) for each in hours]
        start_s, first_end_s = hours[0]["time_s"][0], hours[0]["time_s"][-1] + 1
        # A third of a short history, so that something is left to compare with it.
        end_s = start_s + min(_BASELINE_S, (hours[-1]["time_s"][-1] - start_s) / 3)
        end_s = max(min([end_s, *(each for each in events_s if each > start_s)]), first_end_s)
        if (fit := fit_curve(condition, hours, start_s, end_s)) is None:
            continue
        curve = fit.curve()
        scatter_pct = max(
            float(performance_value_pct(curve, fit.speeds_kn, fit.powers_kw).std()), _LEAST_SCATTER_PCT
        )
        error_pct = Z_95 * scatter_pct / np.sqrt(1 + fit.hours / _HOURS_PER_SAMPLE)
        shape = "a fitted curve" if fit.refusal is None else "a cubic curve"
        message = (
            f"No reference curve for {condition}: this is the change from the ship's own earliest period, "
            f"{fit.start} to {fit.end} ({shape}), not from a clean hull."
        )
        for digest in own:
            flagged = digest.with_finding(Finding("own_baseline", message), float(error_pct))
            based[digest.facts.id] = replace(
                flagged, facts=replace(flagged.facts, curve=curve, own_baseline=True)
            )
    return list(based.values())
