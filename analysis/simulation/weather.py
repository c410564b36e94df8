"""The true weather of one voyage, and a hindcast of it with errors."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array
from analysis.simulation.route import Sailing
from analysis.simulation.scenario import Scenario
from analysis.simulation.signals import bearing_deg, lagged, smooth_wander
from analysis.units import DAY_S, HOUR_S

_STEP_S = 900.0
_PER_HOUR = round(HOUR_S / _STEP_S)
_TIDE_S = 12.42 * HOUR_S


@dataclass(frozen=True)
class WeatherSeries:
    """Series by standard channel name. Directions are unwrapped, so that they can be interpolated."""

    times_s: Array
    series: dict[str, Array]

    def at(self, times_s: Array) -> dict[str, Array]:
        return {name: np.interp(times_s, self.times_s, values) for name, values in self.series.items()}


def true_weather(scenario: Scenario, sailing: Sailing) -> WeatherSeries:
    trade, random = scenario.trade, scenario.random("weather", sailing.number)
    times_s = np.arange(0, sailing.slot_s + 2 * HOUR_S, _STEP_S)

    def noise(hours: float) -> Array:
        return smooth_wander(random, len(times_s), hours * _PER_HOUR)

    # The prevailing wind belongs to the trade, so it is ahead one way and astern the other.
    prevailing_rad = scenario.random("weather").uniform(0, 2 * np.pi)
    season = math.exp(random.normal(0, 0.12))
    systems = 0.6 * np.exp(1j * prevailing_rad) + 0.66 * (noise(30) + 1j * noise(30))
    wind = season * trade.wind_ms * (systems + 0.07 * (noise(1.2) + 1j * noise(1.2)))
    for _ in range(random.poisson(trade.storms_per_month * sailing.slot_s / (30 * DAY_S))):
        phase = (times_s - random.uniform(0, sailing.slot_s)) / (random.uniform(9, 20) * HOUR_S)
        veering = np.exp(1j * (random.uniform(0, 2 * np.pi) + 0.7 * np.tanh(phase)))
        wind += np.exp(-(phase**2) / 2) * (random.uniform(15, 24) * veering - 0.7 * wind)
    wind_ms = np.abs(wind)
    # Waves take hours to follow the wind, and a gale seldom has the fetch to develop fully.
    developed_m = 0.024 * wind_ms**2 / (1 + (wind_ms / 30) ** 2)
    wind_wave_m = 0.05 + lagged(developed_m, 5 * _PER_HOUR) * np.exp(0.12 * noise(24) - 0.05)
    driving = wind * wind_ms
    sea_from = lagged(driving.real, 4 * _PER_HOUR) + 1j * lagged(driving.imag, 4 * _PER_HOUR)
    swell_size = noise(40)
    tide = np.exp(1j * (2 * np.pi * times_s / _TIDE_S + random.uniform(0, 2 * np.pi)))
    current = trade.current_kn * (0.75 * (noise(30) + 1j * noise(30)) + 0.3 * tide)
    series = {
        "true_wind_speed_ms": wind_ms,
        "true_wind_dir_deg": bearing_deg(wind),
        "wind_wave_height_m": wind_wave_m,
        "wind_wave_period_s": (0.6 + 3.15 * np.sqrt(wind_wave_m)) * np.exp(0.05 * noise(12)),
        "wind_wave_dir_deg": bearing_deg(sea_from),
        "swell_height_m": season * trade.swell_m * np.exp(0.33 * swell_size - 0.05),
        "swell_period_s": 9.0 * np.exp(0.05 * swell_size + 0.12 * noise(50)),
        "swell_dir_deg": np.degrees(prevailing_rad) + random.normal(0, 60) + 35 * noise(70),
        "current_speed_kn": np.abs(current),
        "current_dir_deg": bearing_deg(current),
        "air_pressure_hpa": 1016 + 4 * noise(40) - 0.05 * lagged(wind_ms**2, 2 * _PER_HOUR),
        "sea_temp_anomaly_c": 0.7 * noise(20),
        "air_temp_anomaly_c": 1.5 * noise(20) - 1,
    }
    for name in series:
        if name.endswith("_deg"):
            series[name] = np.unwrap(series[name], period=360)
    return WeatherSeries(times_s, series)


# Per channel: the spread of the ship-wide bias, of the temporary error, and the hours that error lasts.
# Directions are in degrees and the rest are fractions.
_HINDCAST_ERRORS = {
    "true_wind_speed_ms": (0.04, 0.13, 6), "true_wind_dir_deg": (0, 14, 6),
    "wind_wave_height_m": (0.06, 0.15, 10), "wind_wave_period_s": (0.04, 0.08, 10),
    "wind_wave_dir_deg": (0, 15, 8), "swell_height_m": (0.06, 0.15, 16), "swell_period_s": (0.04, 0.08, 16),
    "swell_dir_deg": (0, 18, 16), "current_speed_kn": (0.1, 0.35, 12), "current_dir_deg": (0, 35, 12),
}  # fmt: skip


def hindcast(
    scenario: Scenario, sailing: Sailing, weather: WeatherSeries, stream: str = "hindcast"
) -> WeatherSeries:
    """The hourly hindcast, with errors that last for hours and a bias that lasts for the ship's life.

    Another random `stream` gives a hindcast with other errors.
    """
    per_ship, per_voyage = scenario.random(stream), scenario.random(stream, sailing.number)
    series = {}
    for name, (bias, spread, hours) in _HINDCAST_ERRORS.items():
        true = weather.series[name][::_PER_HOUR]
        error = per_ship.normal(0, bias) + spread * smooth_wander(per_voyage, len(true), hours)
        error *= scenario.hindcast_error
        series[name] = true + error if name.endswith("_deg") else true * np.exp(error)
    return WeatherSeries(weather.times_s[::_PER_HOUR], series)


def climate_c(lat: Array, day_of_year: float) -> Array:
    """The usual sea temperature."""
    summer = math.cos(2 * math.pi * (day_of_year - 230) / 365)
    return np.asarray(1 + 28 * np.cos(np.radians(lat)) ** 2.6 + 6 * summer * np.sin(np.radians(1.5 * lat)))
