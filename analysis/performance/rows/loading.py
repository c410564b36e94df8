"""Matches a voyage to a loading condition, and finds the reference curve for its displacement."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.array_types import Array
from analysis.findings import Finding
from analysis.performance.rows.logged import Logged, first_known
from analysis.ship.model import Condition
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve

ISO_DISPLACEMENT_SHARE = 0.05
MAX_DISPLACEMENT_SHARE = 0.12  # beyond this the Admiralty formula is a guess
FITTED = "fitted"  # how the curve_source of a curve from her own logs begins
_ODD_TRIM_SHARE = 0.01  # of Lpp


@dataclass(frozen=True)
class Loading:
    """`curve` holds at `curve_displacement_t` and `curve_trim_m`. `gap_share` is how far it was carried.

    `condition` is the nearest, and `name` what the voyage's loading is called.
    """

    condition: Condition
    name: str | None
    draught_fore_m: float
    draught_aft_m: float
    displacement_t: Array
    curve: ReferenceCurve | None
    curve_displacement_t: float
    curve_trim_m: float
    gap_share: float = 0.0
    fits: bool = True
    findings: tuple[Finding, ...] = ()
    curve_from: tuple[Condition, ...] = ()  # the two that an interpolated curve lies between
    own_baseline: bool = False
    carried: float = 0.0  # beyond the last curve: the logarithm of her displacement over that curve's
    displacement_doubt: float = 0.0  # where no draught is logged: the spread of its logarithm
    is_trim_known: bool = False

    @property
    def draught_m(self) -> float:
        return (self.draught_fore_m + self.draught_aft_m) / 2


def mean_draught(logged: Logged) -> Array | None:
    fore, aft = logged.get("draught_fore_m"), logged.get("draught_aft_m")
    return first_known(
        None if fore is None or aft is None else (fore + aft) / 2, logged.get("draught_mean_m")
    )


def match_loading(logged: Logged, particulars: Particulars, stated: str | None) -> Loading:
    """`stated` names a condition that the user vouches for, whatever the draught gauges say."""
    return note_curve_source(_match(logged, particulars, stated))


def _match(logged: Logged, particulars: Particulars, stated: str | None) -> Loading:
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
        nearest = conditions[np.argmin([abs(_weight_t(particulars, each) - weight_t) for each in conditions])]
        draught_m = nearest.draught_m * (weight_t / _weight_t(particulars, nearest)) ** 0.93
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
    half_trim_m = float(
        np.clip((nearest.trim_m if trim_m is None else trim_m) / 2, -0.9 * draught_m, 0.9 * draught_m)
    )
    weight_t = logged.typical(weights) or _weight_t(particulars, nearest)
    loading = Loading(
        nearest,
        nearest.name,
        draught_m - half_trim_m,
        draught_m + half_trim_m,
        np.nan_to_num(weights, nan=weight_t),
        ReferenceCurve.of(nearest),
        _weight_t(particulars, nearest),
        nearest.trim_m,
    )
    return _note_trim(_bridge(loading, weight_t, particulars), particulars)


def _weight_t(particulars: Particulars, condition: Condition) -> float:
    return float(particulars.displacement_t(condition.draught_m, condition))


def _as_stated(logged: Logged, particulars: Particulars, condition: Condition, finding: Finding) -> Loading:
    weight_t = _weight_t(particulars, condition)
    return Loading(
        condition,
        condition.name,
        condition.draught_fore_m,
        condition.draught_aft_m,
        np.full(logged.count, weight_t, np.float32),
        ReferenceCurve.of(condition),
        weight_t,
        condition.trim_m,
        findings=(finding,),
    )


def _bridge(loading: Loading, weight_t: float, particulars: Particulars) -> Loading:
    """Beyond ISO's 5 %: interpolate between two curves, else stretch one a little, else give up."""
    gap = weight_t / loading.curve_displacement_t - 1
    if abs(gap) <= ISO_DISPLACEMENT_SHARE:
        return replace(loading, gap_share=abs(gap))
    curves = [(_weight_t(particulars, each), each) for each in particulars.ship.conditions if each.speed_kn]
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


def note_curve_source(loading: Loading) -> Loading:
    """A curve from her own logs holds the fouling of that time."""
    for condition in (loading.curve_from or (loading.condition,)) if loading.curve else ():
        source, curve = (condition.curve_source or "").strip(), f"The {condition.name} curve"
        if source.lower().startswith(FITTED):
            message = f"{curve} was {source}: this is the change since then, not from a clean hull."
            findings = (*loading.findings, Finding("own_baseline", message))
            loading = replace(loading, own_baseline=True, findings=findings)
        elif source.lower().startswith("estimate"):
            finding = Finding("estimate", f"{curve} is an estimate: trust the change, more than the level.")
            loading = replace(loading, findings=(*loading.findings, finding))
    return loading


def _note_trim(loading: Loading, particulars: Particulars) -> Loading:
    trim_m = loading.draught_aft_m - loading.draught_fore_m
    if abs(trim_m - loading.curve_trim_m) <= _ODD_TRIM_SHARE * particulars.lpp_m or not loading.fits:
        return loading
    message = (
        f"Trim is {trim_m:+.1f} m and the curve is for {loading.curve_trim_m:+.1f} m. Trim is not corrected."
    )
    return replace(loading, findings=(*loading.findings, Finding("draught", message)))
