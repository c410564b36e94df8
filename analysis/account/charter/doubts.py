"""What limits trust in a result by the good-weather method."""

from collections.abc import Iterator

import numpy as np

from analysis.account.charter.good_weather import SPEED_LOG_ERROR_KN, Kinds, warranted_fuel_t
from analysis.account.charter.passage import Passage
from analysis.account.charter.results import CharterFigures, PeriodKind
from analysis.account.charter.weather import PeriodWeather
from analysis.findings import Finding, Level
from analysis.formatting import in_hours
from analysis.performance.rows.logged import Mask
from analysis.ship.charter_terms import Charter, Warranty

# All by judgement. No case fixes the least sample.
_LEAST_SAMPLE_H, _LEAST_SAMPLE_SHARE = 24.0, 0.1
_NOTED_SHARE = 0.1  # of the good-weather hours
_SLOWED_SHARE = 0.85  # of her usual good-weather speed
_EASED_FUEL_SHARE = 0.8  # of the warranted fuel


def sample_findings(
    passage: Passage,
    weather: PeriodWeather,
    kinds: Kinds,
    figures: CharterFigures,
    warranty: Warranty,
    terms: Charter,
) -> Iterator[Finding]:
    yield from weather.findings
    if figures.good_weather_hours is None:
        if terms.wave_rule != "none" and not weather.has_waves:
            yield Finding(
                "no_waves", "No waves are logged. If the clause names only wind, set wave_rule to none."
            )
        return
    good, good_h = kinds == PeriodKind.GOOD, figures.good_weather_hours

    def is_often(rows: Mask) -> bool:
        return bool(passage.hours[good & rows].sum() > _NOTED_SHARE * good_h)

    share = good_h / passage.hours[passage.at_sea].sum()
    if good_h < _LEAST_SAMPLE_H - 0.005 or share < _LEAST_SAMPLE_SHARE:
        sample = f"Only {in_hours(good_h)} of good weather, {share:.0%} of the passage."
        yield Finding("small_sample", f"{sample} A tribunal may reject so little.")
    speed_kn = passage.distance_nm / np.where(good, passage.hours, np.nan)
    burns_little = (figures.good_weather_fuel_t_day or np.inf) < _EASED_FUEL_SHARE * (
        warranty.fuel_t_day or 0
    )
    if figures.time_lost_h and (burns_little or is_often(speed_kn < _SLOWED_SHARE * np.nanmedian(speed_kn))):
        message = "She seems to have eased down. If that was on orders, or for fog or a canal, exclude it."
        yield Finding("slow_steaming", message)
    if warranty.fuel_t_day and is_often(np.isnan(warranted_fuel_t(passage, terms))):
        extent = "any" if figures.good_weather_fuel_t_day is None else "all"
        yield Finding("no_fuel", f"The warranted fuel is not logged for {extent} of the good weather.")
    if warranty.fuel_t_day and passage.has_only_total and terms.consumers != "all":
        yield Finding(
            "total_fuel", "Only the ship's total is logged, so the fuel includes generators and boilers."
        )
    if warranty.fuel_t_day and is_often(passage.is_fuel_estimated):
        yield Finding("estimate", "The fuel is estimated, not metered. It is no evidence for a claim.")
    if terms.exclude_adverse_swell and is_often(np.isnan(weather.swell_ahead)):
        yield Finding("no_swell", "The swell's direction is not known for all the periods that count.")
    if terms.exclude_adverse_current or terms.deduct_favourable_current:
        if is_often(np.isnan(weather.current_kn)):
            level: Level = "warning" if figures.time_lost_h else "note"  # an adverse one may explain a loss
            yield Finding("no_current", "The current is not known for all the periods that count.", level)
        elif weather.is_current_by_log:
            message = (
                f"The current is ground speed less water speed. It is adverse from {SPEED_LOG_ERROR_KN} kn."
            )
            yield Finding("assumed", message, "note")
