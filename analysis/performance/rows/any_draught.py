"""The reference curve at whatever draught she sails, for the method that has no loading conditions."""

from dataclasses import replace

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.rows.loading import (
    MAX_DISPLACEMENT_SHARE,
    VoyageLoading,
    curve_between,
    end_draughts_m,
    mean_draught,
    note_curve_source,
)
from analysis.performance.rows.logged import Logged
from analysis.physics.power import admiralty_power
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve

# By judgement.
_POSSIBLE_DRAUGHT = (0.25, 1.4)  # of the design draught; a reading outside this is taken as a wrong entry
_MAX_TRIM_SHARE = 0.03  # of Lpp; more is taken as a wrong entry
_MIN_LOG_DISPLACEMENT_SD = 0.06  # the displacement differs between voyages, even in one condition


def loading_at_any_draught(logged: Logged, particulars: Particulars, stated: str | None) -> VoyageLoading:
    """The loading from the logged draught. `stated` names a condition set by hand, which overrides it."""
    ship = particulars.ship
    conditions = (ship.condition(stated),) if stated or not ship.conditions else ship.conditions
    stated_m = np.array([each.draught_m for each in conditions])
    draughts_m = None if stated else _draughts_m(logged, particulars)
    read_m = logged.typical(draughts_m)
    draught_m = float(stated_m.mean()) if read_m is None else read_m
    nearest = conditions[np.argmin(np.abs(stated_m - draught_m))]
    weight_t, nearest_t = _displacement_t(particulars, np.array([draught_m, nearest.draught_m])).tolist()
    name = nearest.name if abs(weight_t / nearest_t - 1) <= MAX_DISPLACEMENT_SHARE else f"{draught_m:.1f} m"
    if ship.analysis.displacement_correction == "off":
        draughts_m, weight_t = None, nearest_t
    weights_t = np.full(logged.count, weight_t, np.float32)
    if draughts_m is not None:  # a draught changes seldom, so each run of rows is worked out once
        draughts_m = np.where(np.isnan(draughts_m), np.float32(draught_m), draughts_m)
        starts = np.flatnonzero(np.append(True, draughts_m[1:] != draughts_m[:-1]))
        runs_t = _displacement_t(particulars, draughts_m[starts]).astype(np.float32)
        weights_t = np.repeat(runs_t, np.diff(starts, append=logged.count))
    trim_m = logged.typical(logged.values("draught_aft_m") - logged.values("draught_fore_m"))
    if stated or abs(trim_m or 0) > _MAX_TRIM_SHARE * particulars.lpp_m:
        trim_m = None
    ends_m = end_draughts_m(draught_m, nearest.trim_m if trim_m is None else trim_m)
    loading = VoyageLoading(
        nearest, name, *ends_m, weights_t, None, weight_t, 0.0, is_trim_known=trim_m is not None
    )
    if stated:
        note = Finding("condition", f"The condition was set by hand to {stated}.", "note")
        loading = replace(loading, findings=(note,))
    elif read_m is None:
        loading = replace(
            loading,
            name=name if len(conditions) == 1 else None,
            log_displacement_sd=max(float(np.std(np.log(stated_m))), _MIN_LOG_DISPLACEMENT_SD),
            findings=(Finding("estimate", "No draught is logged, so a change of loading is in the result."),),
        )
    return note_curve_source(_with_curve(loading, particulars))


def _draughts_m(logged: Logged, particulars: Particulars) -> Array | None:
    """Each row's mean draught, as logged or from the displacement. NaN where it is impossible."""
    low_m, high_m = (share * particulars.design_draught_m for share in _POSSIBLE_DRAUGHT)
    draughts_m = mean_draught(logged)
    if draughts_m is None and (weights_t := logged.get("displacement_t")) is not None:
        table_m = np.linspace(low_m, high_m, 24)
        table_t = np.maximum.accumulate(_displacement_t(particulars, table_m))
        draughts_m = np.interp(weights_t, table_t, table_m, left=np.nan, right=np.nan)
    if draughts_m is None:
        return None
    return np.where((draughts_m >= low_m) & (draughts_m <= high_m), draughts_m, np.nan)


def _displacement_t(particulars: Particulars, draught_m: Values) -> Array:
    """The displacement at these draughts, on one line through the conditions that state theirs."""
    with_displacement = sorted(
        (each for each in particulars.ship.conditions if each.displacement_t), key=lambda each: each.draught_m
    )
    scaled_t = np.asarray(
        particulars.displacement_t(draught_m, with_displacement[0] if with_displacement else None)
    )
    if len(with_displacement) < 2:
        return scaled_t
    factors = np.array(
        [
            (each.displacement_t or 0) / particulars.displacement_t(each.draught_m, with_displacement[0])
            for each in with_displacement
        ]
    )
    return np.asarray(
        scaled_t * np.interp(draught_m, [each.draught_m for each in with_displacement], factors)
    )


def _with_curve(loading: VoyageLoading, particulars: Particulars) -> VoyageLoading:
    """Adds the curve: interpolated between two conditions, or scaled from one by the Admiralty formula."""
    curves = sorted(
        (each for each in particulars.ship.conditions if each.speed_kn), key=lambda each: each.draught_m
    )
    if not curves:
        return loading
    if (own := loading.condition) in curves:  # two curves may be for one draught
        curves = [each for each in curves if each.draught_m != own.draught_m or each is own]
    weight_t = loading.curve_displacement_t
    curves_t = _displacement_t(particulars, np.array([each.draught_m for each in curves]))
    heavier = int(np.searchsorted(curves_t, weight_t * (1 + 1e-6)))
    places = [max(heavier - 1, 0), min(heavier, len(curves) - 1)]
    (low, high), (low_t, high_t) = (curves[place] for place in places), curves_t[places].tolist()
    if high_t > low_t:
        share, log_beyond_curve = max((weight_t - low_t) / (high_t - low_t), 0), 0.0
        curve = curve_between(low, high, share)
    else:
        share, log_beyond_curve = 0.0, float(np.log(weight_t / low_t))
        factor = float(admiralty_power(1.0, low_t, weight_t))
        curve = ReferenceCurve(low.speed_kn, tuple(factor * power_kw for power_kw in low.power_kw))
    return replace(
        loading,
        curve=curve,
        curve_trim_m=low.trim_m + share * (high.trim_m - low.trim_m),
        gap_share=min(abs(weight_t / low_t - 1), abs(weight_t / high_t - 1)),
        log_beyond_curve=log_beyond_curve,
        curve_from=(low, high) if share > 0 else (low,),
    )
