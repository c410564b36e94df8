"""Shares the knots that a voyage lost among the hull and the causes that were corrected."""

import numpy as np

from analysis.performance.hourly_means import Columns
from analysis.performance.results import SpeedLoss
from analysis.performance.rows.causes import CAUSES
from analysis.ship.reference_curve import ReferenceCurve

_MIN_KN = 0.05  # less shows as 0.0
_MAX_ADDED_SHARE = 0.9  # of the measured power; the filters leave out rows with more
# These two only prevent a division by zero.
_MIN_ADDED_SHARE, _MIN_SUM_KN = 1e-4, 0.01


def speed_loss(
    hours: Columns, powers_kw: Columns, curve: ReferenceCurve, value_pct: float, is_over_ground: bool
) -> tuple[float, SpeedLoss]:
    """The speed made, and the loss by cause. `powers_kw` has each corrected cause's hourly power."""
    time_share, power_kw = hours["weight_h"] / hours["weight_h"].sum(), hours["power_kw"]
    clean_kn = curve.speed_kn(power_kw)
    added_share = np.minimum(sum(powers_kw.values(), 0 * power_kw) / power_kw, _MAX_ADDED_SHARE)
    added_kw = power_kw * np.where(np.abs(added_share) < _MIN_ADDED_SHARE, _MIN_ADDED_SHARE, added_share)
    kn_per_kw = (clean_kn - curve.speed_kn(power_kw - added_kw)) / added_kw
    parts = {cause: float(time_share @ (each * kn_per_kw)) for cause, each in powers_kw.items()}
    speed_kn = float(time_share @ hours["speed_kn"])
    total_kn = float(time_share @ clean_kn) - speed_kn
    hull_kn = speed_kn / (1 + value_pct / 100) - speed_kn
    # If calm hours had more weight in the hull's value, the parts do not add up to the total exactly. The
    # difference is shared among the corrections by size, up to 100 % of each. What remains is not weather.
    rest_kn, size_kn = total_kn - hull_kn - sum(parts.values()), sum(map(abs, parts.values()))
    adjustment = min(max(rest_kn / size_kn, -1), 1) if size_kn > _MIN_SUM_KN else 0
    parts = {cause: kn + adjustment * abs(kn) for cause, kn in parts.items()}
    rest_kn -= adjustment * size_kn
    if "current_loss_kn" in hours:
        parts["current"] = current_kn = float(time_share @ hours["current_loss_kn"])
        total_kn, speed_kn = total_kn + current_kn, speed_kn - current_kn
    if abs(rest_kn) < _MIN_KN or not parts:
        hull_kn += rest_kn
    else:
        name = "current" if is_over_ground else "other"
        parts[name] = parts.get(name, 0) + rest_kn
    not_corrected = dict.fromkeys((*(cause.name for cause in CAUSES), "other"))
    return speed_kn, SpeedLoss.of(total_kn, hull_kn, not_corrected | parts)
