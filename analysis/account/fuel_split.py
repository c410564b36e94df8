"""Shares a voyage's main engine fuel among calm water, weather and the hull, by the review's results."""

import math

from analysis.account.results import FuelSplit
from analysis.performance.periods import USUAL_EXPONENT
from analysis.performance.results import VoyageResult

_SHARING_ERROR = 0.02  # of the fuel, for 95 %; tuned on simulated ships


def fuel_split(
    result: VoyageResult, main_at_sea_t: float | None, hours_at_sea: float | None
) -> FuelSplit | None:
    """Fuel is taken to follow power, and power to follow speed as on her reference curve.

    The hull's part comes from her history, which is far more certain than one voyage.
    """
    loss, fouling = result.speed_loss_kn, result.fouling
    if not (main_at_sea_t and hours_at_sea and result.is_usable and result.speed_kn and loss and fouling):
        return None
    exponent = result.speed_exponent or USUAL_EXPONENT
    analysed_t = main_at_sea_t * min(result.hours_used / hours_at_sea, 1)
    weather_t = None
    if loss.wind is not None or loss.waves is not None:
        # A current is no weather here: it changes the miles, and not the power for a speed through the water.
        weather_kn = sum(kn or 0 for cause, kn in loss.by_cause.items() if cause not in ("current", "other"))
        clean_kn = result.speed_kn + loss.total
        weather_t = analysed_t * (1 - (1 - weather_kn / clean_kn) ** exponent)
    fouled_t = analysed_t - (weather_t or 0)
    calm_t = fouled_t * (1 + fouling.value_pct / 100) ** exponent
    by_history_t = calm_t * exponent * fouling.uncertainty_pct / (100 + fouling.value_pct)
    uncertainty_t = math.hypot(by_history_t, _SHARING_ERROR * analysed_t)
    return FuelSplit(calm_t, weather_t, fouled_t - calm_t, uncertainty_t, main_at_sea_t - analysed_t)
