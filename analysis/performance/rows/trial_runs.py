"""The further conditions that ISO 19030-3 5.4.2.3 sets for trial runs."""

import numpy as np

from analysis.performance.curve_fit import CurveFit
from analysis.performance.rows.block_filters import BLOCK_S, TimeBlocks
from analysis.performance.rows.logged import BLOCK_FILTER_INTERVAL_S, Mask
from analysis.performance.rows.pipeline import VoyageRows
from analysis.physics.angles import fold

_HEAD_WIND_DEG = 40.0  # from the standard
_CALM_SEA_M = 1.25  # the top of sea state 3; the standard leaves the limit to the user
_MIN_LEVELS = 3  # speed levels in a set of runs, from the standard
# By judgement.
_STEADY_HEADING_DEG = 2.0  # the standard deviation within a block
_LEVEL_KN = 0.5  # the width of one speed level
_LEVEL_HOURS = 0.75  # what the filters leave of a run of an hour
TRIAL_CONDITIONS = (
    f"Trial runs: wind under {_HEAD_WIND_DEG:g} deg off the bow, heading steady within "
    f"{_STEADY_HEADING_DEG:g} deg, and waves up to {_CALM_SEA_M:g} m where they are logged."
)


def trial_rows(rows: VoyageRows) -> Mask:
    """The rows with head wind, a steady course and a calm sea. With no wave data, the sea counts as calm."""
    logged, heading_deg = rows.logged, rows.measured.heading_deg
    relative_deg = rows.corrections.steps.get("relative_wind_deg")
    if relative_deg is None or heading_deg is None or logged.interval_s > BLOCK_FILTER_INTERVAL_S:
        return np.zeros(logged.count, bool)
    blocks = TimeBlocks(logged.time_s, BLOCK_S)
    steady = np.repeat(
        blocks.deviations(heading_deg, is_direction=True)[1] <= _STEADY_HEADING_DEG, blocks.sizes
    )
    parts_m = np.hypot(*(np.nan_to_num(logged.values(f"{part}_height_m")) for part in ("wind_wave", "swell")))
    total_m = logged.values("wave_height_m")
    height_m = np.where(np.isnan(total_m), parts_m, total_m)
    return np.asarray(steady & (fold(relative_deg) < _HEAD_WIND_DEG) & np.less_equal(height_m, _CALM_SEA_M))


def trial_refusal(fit: CurveFit) -> str | None:
    """Why these runs are not a trial, which needs three speed levels. None if they are."""
    levels, floor_kn = 0, 0.0
    for speed_kn in np.unique(fit.speeds_kn.round(1)):
        level = (fit.speeds_kn >= speed_kn - 0.05) & (fit.speeds_kn < speed_kn + _LEVEL_KN)
        if speed_kn >= floor_kn and fit.weights_h[level].sum() >= _LEVEL_HOURS:
            levels, floor_kn = levels + 1, speed_kn + 2 * _LEVEL_KN
    return (
        None if levels >= _MIN_LEVELS else f"a trial needs an hour at each of three speeds, and has {levels}"
    )
