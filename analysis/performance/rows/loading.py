"""Matches a voyage to a loading condition, and finds the reference curve for its displacement."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.missing_values import first_known
from analysis.performance.rows.logged import Logged
from analysis.ship.model import Condition
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve

ISO_DISPLACEMENT_SHARE = 0.05  # ISO 19030 uses the Admiralty formula only this far from a curve
# By judgement.
MAX_DISPLACEMENT_SHARE = 0.12  # beyond this the Admiralty formula is a guess
_ODD_TRIM_SHARE = 0.01  # of Lpp; a trim further from the curve's gets a warning
_MAX_HALF_TRIM_SHARE = 0.9  # of the mean draught, so that both ends stay in the water
_DRAUGHT_EXPONENT = 0.93  # draught goes with displacement to this power
# In ship.toml, the first word of `curve_source` is a keyword, and the rest is free text.
FITTED = "fitted"  # a curve from her own logs
_ESTIMATE = "estimate"


@dataclass(frozen=True)
class VoyageLoading:
    """How the ship was loaded on one voyage, and the reference curve that applies."""

    condition: Condition  # the nearest one in ship.toml
    name: str | None  # shown as the voyage's condition
    draught_fore_m: float
    draught_aft_m: float
    displacement_t: Array  # for each row
    curve: ReferenceCurve | None  # valid at the next two values
    curve_displacement_t: float
    curve_trim_m: float
    gap_share: float = 0.0  # the relative difference in displacement from the nearest given curve
    fits: bool = True  # false if no condition is near enough for a result
    findings: tuple[Finding, ...] = ()
    curve_from: tuple[Condition, ...] = ()  # the conditions that the curve was made from
    own_baseline: bool = False
    log_beyond_curve: float = 0.0  # ln(displacement / the curve's), if it is outside the given curves
    log_displacement_sd: float = 0.0  # the sd of ln(displacement), if no draught is logged
    is_trim_known: bool = False

    @property
    def draught_m(self) -> float:
        return (self.draught_fore_m + self.draught_aft_m) / 2


def mean_draught(logged: Logged) -> Array | None:
    fore, aft = logged.get("draught_fore_m"), logged.get("draught_aft_m")
    return first_known(
        None if fore is None or aft is None else (fore + aft) / 2, logged.get("draught_mean_m")
    )


def end_draughts_m(draught_m: float, trim_m: float) -> tuple[float, float]:
    """The draughts fore and aft, from the mean draught and the trim by the stern."""
    limit_m = _MAX_HALF_TRIM_SHARE * draught_m
    half_trim_m = min(max(trim_m / 2, -limit_m), limit_m)
    return draught_m - half_trim_m, draught_m + half_trim_m


def match_loading(logged: Logged, particulars: Particulars, stated: str | None) -> VoyageLoading:
    """The nearest condition and its curve. `stated` names a condition set by hand, to use instead."""
    return note_curve_source(_match(logged, particulars, stated))


def _match(logged: Logged, particulars: Particulars, stated: str | None) -> VoyageLoading:
    ship = particulars.ship
    conditions = ship.conditions or (ship.condition(),)
    if stated is not None:
        note = Finding("condition", f"The condition was set by hand to {stated}.", "note")
        return _as_stated(logged, particulars, ship.condition(stated), note)
    draughts, weights = mean_draught(logged), logged.get("displacement_t")
    read_m, weight_t = logged.typical(draughts), logged.typical(weights)
    if draughts is not None and read_m is not None:
        draught_m = read_m
        nearest = conditions[np.argmin([abs(each.draught_m - draught_m) for each in conditions])]
        # A logged displacement is comparable only with a stated one.
        if weights is None or weight_t is None or nearest.displacement_t is None:
            weights = np.asarray(particulars.displacement_t(np.nan_to_num(draughts, nan=draught_m), nearest))
    elif weights is not None and weight_t is not None:
        nearest = conditions[
            np.argmin([abs(_displacement_t(particulars, each) - weight_t) for each in conditions])
        ]
        draught_m = (
            nearest.draught_m * (weight_t / _displacement_t(particulars, nearest)) ** _DRAUGHT_EXPONENT
        )
    elif len(conditions) == 1:
        guess = Finding("estimate", f"No draught is logged, so she is taken to be {conditions[0].name}.")
        return replace(
            _as_stated(logged, particulars, conditions[0], guess), gap_share=MAX_DISPLACEMENT_SHARE
        )
    else:
        message = "No draught is logged. Add noon reports, or set this voyage's condition in the options."
        unknown = _as_stated(logged, particulars, conditions[0], Finding("draught", message, "fault"))
        return replace(unknown, name=None, fits=False)
    trim_m = logged.typical(logged.values("draught_aft_m") - logged.values("draught_fore_m"))
    weight_t = logged.typical(weights) or _displacement_t(particulars, nearest)
    loading = VoyageLoading(
        nearest,
        nearest.name,
        *end_draughts_m(draught_m, nearest.trim_m if trim_m is None else trim_m),
        np.nan_to_num(weights, nan=weight_t),
        ReferenceCurve.from_condition(nearest),
        _displacement_t(particulars, nearest),
        nearest.trim_m,
    )
    return _note_trim(_with_curve_for_displacement(loading, weight_t, particulars), particulars)


def _displacement_t(particulars: Particulars, condition: Condition) -> float:
    return float(particulars.displacement_t(condition.draught_m, condition))


def _as_stated(
    logged: Logged, particulars: Particulars, condition: Condition, finding: Finding
) -> VoyageLoading:
    weight_t = _displacement_t(particulars, condition)
    return VoyageLoading(
        condition,
        condition.name,
        condition.draught_fore_m,
        condition.draught_aft_m,
        np.full(logged.count, weight_t, np.float32),
        ReferenceCurve.from_condition(condition),
        weight_t,
        condition.trim_m,
        findings=(finding,),
    )


def _with_curve_for_displacement(
    loading: VoyageLoading, weight_t: float, particulars: Particulars
) -> VoyageLoading:
    """Finds a curve for a displacement more than ISO's 5 % from the nearest condition.

    It interpolates between two curves if it can. Otherwise it keeps the nearest curve up to
    MAX_DISPLACEMENT_SHARE, with a warning. Beyond that the voyage gets no result.
    """
    gap = weight_t / loading.curve_displacement_t - 1
    if abs(gap) <= ISO_DISPLACEMENT_SHARE:
        return replace(loading, gap_share=abs(gap))
    curves = [
        (_displacement_t(particulars, each), each) for each in particulars.ship.conditions if each.speed_kn
    ]
    lighter = max((pair for pair in curves if pair[0] < weight_t), key=lambda pair: pair[0], default=None)
    heavier = min((pair for pair in curves if pair[0] > weight_t), key=lambda pair: pair[0], default=None)
    off = f"Draught {loading.draught_m:.1f} m"
    if lighter and heavier:
        share = (weight_t - lighter[0]) / (heavier[0] - lighter[0])
        far = abs(gap) > MAX_DISPLACEMENT_SHARE
        message = (
            f"{off} fits no condition{'; check the gauges' if far else ''}. "
            f"The curve is interpolated between {lighter[1].name} and {heavier[1].name}."
        )
        return replace(
            loading,
            curve=curve_between(lighter[1], heavier[1], share),
            curve_displacement_t=weight_t,
            curve_trim_m=lighter[1].trim_m + share * (heavier[1].trim_m - lighter[1].trim_m),
            gap_share=abs(gap) / 2,
            curve_from=(lighter[1], heavier[1]),
            findings=(Finding("draught", message) if far else Finding("estimate", message, "note"),),
        )
    off += f" is {100 * gap:+.0f} % in displacement from {loading.condition.name}"
    if abs(gap) <= MAX_DISPLACEMENT_SHARE:
        finding = Finding("draught", f"{off}: beyond the 5 % that the correction is meant for.")
        return replace(loading, gap_share=abs(gap), findings=(finding,))
    message = (
        f"{off} and fits no condition. Check the gauges, add a [[condition]], or set one in the options."
    )
    return replace(loading, name=None, fits=False, findings=(Finding("draught", message, "fault"),))


def curve_between(lighter: Condition, heavier: Condition, share: float) -> ReferenceCurve:
    """ISO 19030-3 5.4.2.2: power at each speed is linear in displacement."""
    low_kn, high_kn = ((1 - share) * lighter.speed_kn[end] + share * heavier.speed_kn[end] for end in (0, -1))
    inner_kn = {kn for kn in (*lighter.speed_kn, *heavier.speed_kn) if low_kn + 0.01 < kn < high_kn - 0.01}
    speeds_kn = np.array([low_kn, *sorted(inner_kn), high_kn])
    light_kw, heavy_kw = (
        ReferenceCurve(each.speed_kn, each.power_kw).power_kw(speeds_kn) for each in (lighter, heavier)
    )
    return ReferenceCurve(
        tuple(speeds_kn.tolist()), tuple((light_kw + share * (heavy_kw - light_kw)).tolist())
    )


def note_curve_source(loading: VoyageLoading) -> VoyageLoading:
    """Adds a finding if the curve is an estimate, or was fitted to her logs and so includes fouling."""
    for condition in (loading.curve_from or (loading.condition,)) if loading.curve else ():
        source, curve = (condition.curve_source or "").strip(), f"The {condition.name} curve"
        if source.lower().startswith(FITTED):
            message = f"{curve} was {source}: this is the change since then, not from a clean hull."
            findings = (*loading.findings, Finding("own_baseline", message))
            loading = replace(loading, own_baseline=True, findings=findings)
        elif source.lower().startswith(_ESTIMATE):
            finding = Finding("estimate", f"{curve} is an estimate: trust the change, more than the level.")
            loading = replace(loading, findings=(*loading.findings, finding))
    return loading


def _note_trim(loading: VoyageLoading, particulars: Particulars) -> VoyageLoading:
    trim_m = loading.draught_aft_m - loading.draught_fore_m
    if abs(trim_m - loading.curve_trim_m) <= _ODD_TRIM_SHARE * particulars.lpp_m or not loading.fits:
        return loading
    message = (
        f"Trim is {trim_m:+.1f} m and the curve is for {loading.curve_trim_m:+.1f} m. Trim is not corrected."
    )
    return replace(loading, findings=(*loading.findings, Finding("draught", message)))
