"""The sums of the good-weather method (The Didymi, 1988; The Gas Enterprise, 1993). Units: nm, h, kn, t."""

from dataclasses import dataclass

from analysis.account.charter.results import CharterFigures
from analysis.ship.charter_terms import Charter, Warranty

_LEAST_KN = 0.1  # only to prevent a division by zero


@dataclass(frozen=True)
class GoodWeather:
    """What she did in all the good-weather periods together."""

    distance_nm: float
    hours: float
    fuel_t_day: float | None = None
    auxiliary_fuel_t_day: float | None = None
    current_kn: float = 0.0  # the mean along her track


def claim_figures(
    distance_nm: float,
    good: GoodWeather,
    warranty: Warranty,
    terms: Charter,
    fuel_price_per_t: float | None = None,
) -> CharterFigures:
    """`distance_nm` is the whole sea passage."""
    assert warranty.speed_kn is not None
    deducted_kn = max(good.current_kn, 0) if terms.deduct_favourable_current else 0.0
    speed_kn = max(good.distance_nm / good.hours - deducted_kn, _LEAST_KN)
    hours = distance_nm / speed_kn
    warranted_h, allowed_h, quickest_h = (
        distance_nm / (warranty.speed_kn + side * terms.speed_allowance_kn) for side in (0, -1, 1)
    )
    allowance = terms.fuel_allowance_pct / 100

    def fuel(t_day: float | None, warranted_t_day: float | None) -> tuple[float | None, ...]:
        """The fuel for the passage, the most allowed, and the tonnes over and saved."""
        if t_day is None or warranted_t_day is None:
            return None, None, None, None
        burnt_t, most_t = hours * t_day / 24, allowed_h * warranted_t_day * (1 + allowance) / 24
        least_t_day = warranted_t_day * (1 - allowance if terms.saving_from == "allowance" else 1)
        least_t = (allowed_h if terms.saving_speed == "allowance" else warranted_h) * least_t_day / 24
        return burnt_t, most_t, max(burnt_t - most_t, 0.0), max(least_t - burnt_t, 0.0)

    burnt_t, most_t, over_t, saved_t = fuel(good.fuel_t_day, warranty.fuel_t_day)
    *_, auxiliary_over_t, auxiliary_saved_t = fuel(good.auxiliary_fuel_t_day, warranty.auxiliary_fuel_t_day)
    lost_h, claim = max(hours - allowed_h, 0.0), None
    if terms.hire_per_day and fuel_price_per_t and over_t is not None:
        offset_t = (saved_t or 0) + (auxiliary_saved_t or 0) if terms.offset_saving else 0
        net_t = over_t + (auxiliary_over_t or 0) - offset_t
        claim = max(terms.hire_per_day * lost_h / 24 + fuel_price_per_t * net_t, 0.0)
    return CharterFigures(
        good_weather_hours=good.hours,
        good_weather_distance_nm=good.distance_nm,
        good_weather_speed_kn=speed_kn,
        good_weather_fuel_t_day=good.fuel_t_day,
        current_deducted_kn=deducted_kn,
        performance_hours=hours,
        allowed_hours=allowed_h,
        time_lost_h=lost_h,
        time_gained_h=max((quickest_h if terms.gain_speed == "allowance" else warranted_h) - hours, 0.0),
        performance_fuel_t=burnt_t,
        allowed_fuel_t=most_t,
        fuel_over_t=over_t,
        fuel_saved_t=saved_t,
        auxiliary_over_t=auxiliary_over_t,
        auxiliary_saved_t=auxiliary_saved_t,
        claim=claim,
    )
