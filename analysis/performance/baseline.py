"""For the published methods: a condition with no reference curve is compared with its own earliest period."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, time

import numpy as np

from analysis.findings import Finding
from analysis.performance.curve_fit import USUAL_EXPONENT, fit_curve
from analysis.performance.digest import Digest, performance_value_pct
from analysis.ship.model import Ship
from analysis.ship.reference_curve import ReferenceCurve

_BASELINE_S = 91 * 86_400


def with_baselines(digests: Sequence[Digest], ship: Ship) -> list[Digest]:
    """Digests that have a curve are left as they are."""
    based = {digest.facts.id: digest for digest in digests}
    lacking = [digest for digest in digests if digest.facts.curve is None and digest.facts.rows_used]
    for condition in {digest.facts.condition or "" for digest in lacking}:
        own = [digest for digest in lacking if digest.facts.condition == condition]
        earliest = _earliest(own, ship)
        if (fit := fit_curve(condition, [digest.hours for digest in earliest])) is None:
            continue
        if fit.exponent < USUAL_EXPONENT:  # weather that is left in the data flattens a fit
            fit = replace(fit, refusal="flatter than a cubic")
        curve = _levelled(fit.curve(), earliest)
        shape = "a fitted curve" if fit.refusal is None else "a cubic curve"
        message = (
            f"No reference curve for {condition}: this is the change from the ship's own earliest period, "
            f"{fit.start} to {fit.end} ({shape}), not from a clean hull."
        )
        for digest in own:
            flagged = digest.with_finding(Finding("own_baseline", message), 0)
            if len(earliest) == 1 and digest is earliest[0]:
                alone = f"This voyage is itself the baseline for {condition}, so it says nothing of the hull."
                flagged = flagged.with_finding(Finding("is_baseline", alone), 0)
            based[digest.facts.id] = replace(
                flagged, facts=replace(flagged.facts, curve=curve, own_baseline=True)
            )
    return list(based.values())


def _earliest(own: Sequence[Digest], ship: Ship) -> list[Digest]:
    """Whole sound voyages of the first three months, or up to an event; always the first."""
    first, *later = [one for one in own if not one.facts.has_fault] or own
    start_s = first.facts.start.timestamp()
    events_s = (datetime.combine(event.date, time.max, UTC).timestamp() for event in ship.events)
    # A third of a short history, so that something is left to compare with it.
    length_s = min(_BASELINE_S, (own[-1].facts.end.timestamp() - start_s) / 3)
    end_s = min([start_s + length_s, *(each for each in events_s if each > start_s + 86_400)])
    return [first, *(digest for digest in later if digest.facts.end.timestamp() <= end_s)]


def _levelled(curve: ReferenceCurve, earliest: Sequence[Digest]) -> ReferenceCurve:
    """The curve, moved so that these voyages lie on it."""
    speed_kn, corrected_kw, weight_h = (
        np.concatenate([digest.hours[name] for digest in earliest])
        for name in ("speed_kn", "corrected_kw", "weight_h")
    )
    faster = (
        1 + float(np.average(performance_value_pct(curve, speed_kn, corrected_kw), weights=weight_h)) / 100
    )
    return replace(curve, speeds_kn=tuple(faster * each_kn for each_kn in curve.speeds_kn))
