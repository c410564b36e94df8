"""Shares the knots that a voyage lost among the hull and the causes that were corrected."""

import numpy as np

from analysis.performance.hourly_means import Columns
from analysis.performance.results import SpeedLoss
from analysis.performance.rows.causes import CAUSES
from analysis.ship.reference_curve import ReferenceCurve

_LEAST_KN = 0.05  # less shows as 0.0


def speed_loss(
    hours: Columns, powers_kw: Columns, curve: ReferenceCurve, value_pct: float, is_over_ground: bool
) -> tuple[float, SpeedLoss]:
    """The speed made, and the loss by cause. `powers_kw` has each corrected cause's hourly power."""
    share, power_kw = hours["weight_h"] / hours["weight_h"].sum(), hours["power_kw"]
    clean_kn = curve.speed_kn(power_kw)
    added_share = np.minimum(sum(powers_kw.values(), 0 * power_kw) / power_kw, 0.9)
    added_kw = power_kw * np.where(np.abs(added_share) < 1e-4, 1e-4, added_share)
    kn_per_kw = (clean_kn - curve.speed_kn(power_kw - added_kw)) / added_kw
    parts = {cause: float(share @ (each * kn_per_kw)) for cause, each in powers_kw.items()}
    speed_kn = float(share @ hours["speed_kn"])
    total_kn = float(share @ clean_kn) - speed_kn
    hull_kn = speed_kn / (1 + value_pct / 100) - speed_kn
    # Where calm hours counted most, the rough ones do not quite balance. The larger corrections take that
    # up, to as much again as they are. What is left then is no weather.
    rest_kn, size_kn = total_kn - hull_kn - sum(parts.values()), sum(map(abs, parts.values()))
    taken = min(max(rest_kn / size_kn, -1), 1) if size_kn > 0.01 else 0
    parts = {cause: kn + taken * abs(kn) for cause, kn in parts.items()}
    rest_kn -= taken * size_kn
    if "current_loss_kn" in hours:
        parts["current"] = current_kn = float(share @ hours["current_loss_kn"])
        total_kn, speed_kn = total_kn + current_kn, speed_kn - current_kn
    if abs(rest_kn) < _LEAST_KN or not parts:
        hull_kn += rest_kn
    else:
        name = "current" if is_over_ground else "other"
        parts[name] = parts.get(name, 0) + rest_kn
    return speed_kn, SpeedLoss.of(
        total_kn, hull_kn, dict.fromkeys((*(cause.name for cause in CAUSES), "other")) | parts
    )
