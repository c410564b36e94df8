"""The readings of instruments that have no fault: the true state with noise and small biases."""

import numpy as np

from analysis.array_types import Array
from analysis.ship.fuel import fuel_curve
from analysis.ship.particulars import Particulars
from analysis.simulation.route import OCEAN_DEPTH_M
from analysis.simulation.sailing import State, VoyagePhysics
from analysis.simulation.scenario import Scenario
from analysis.simulation.signals import averaged_noise, bearing_deg
from analysis.simulation.weather import hindcast
from analysis.units import HOUR_S

_DECIMALS = {
    "lat": 5, "lon": 5, "stw_kn": 2, "sog_kn": 2, "rpm": 2, "draught_fore_m": 2, "draught_aft_m": 2,
    "displacement_t": 0, "current_speed_kn": 2, "wave_height_m": 2, "wind_wave_height_m": 2,
    "swell_height_m": 2,
}  # fmt: skip


def decimals(channel: str) -> int:
    return _DECIMALS.get(channel, 1)


def with_derived(scenario: Scenario, state: State) -> State:
    """Adds the channels that follow from the others."""
    particulars, power_kw = Particulars(scenario.ship), state["shaft_power_kw"]
    brake_kw = power_kw / scenario.ship.engine.shaft_efficiency
    return state | {
        "torque_knm": power_kw * 30 / (np.pi * np.maximum(state["rpm"], 1)),
        "brake_power_kw": brake_kw,
        "fuel_kg_h": fuel_curve(particulars).fuel_kg_h(brake_kw),
        "draught_mean_m": (state["draught_fore_m"] + state["draught_aft_m"]) / 2,
        **total_sea(state),
    }


def measure(scenario: Scenario, passage: VoyagePhysics, true: State) -> State:
    """The readings of one voyage. The speed log and shaft meter have no bias: a bias there is a Fault."""
    times_s, sailing = true["time_s"], passage.sailing
    per_ship, random = scenario.random("instruments"), scenario.random("sensors", sailing.number)

    def noise(memory_s: float) -> Array:
        return averaged_noise(random, len(times_s), memory_s, scenario.interval_s)

    hindcast_times_s = times_s - times_s % HOUR_S if scenario.hindcast_held else times_s
    read = true | hindcast(scenario, sailing, passage.weather).at(hindcast_times_s)
    moving, sea_m = true["stw_kn"] > 0, true["wave_height_m"]
    read["stw_kn"] = true["stw_kn"] + moving * ((0.07 + 0.025 * sea_m) * noise(20) + 0.03 * noise(6 * HOUR_S))
    read["sog_kn"] = np.abs(true["sog_kn"] + 0.04 * noise(15))
    read["heading_deg"] = true["heading_deg"] + 0.15 * noise(600)
    read["rpm"] = true["rpm"] * (1 + 0.0008 * noise(10))
    read["shaft_power_kw"] = true["shaft_power_kw"] * (1 + 0.008 * noise(10) + 0.003 * noise(12 * HOUR_S))
    read["sea_temp_c"] = true["sea_temp_c"] + per_ship.normal(0, 0.3)
    read["depth_m"] = true["depth_m"] * (1 + 0.01 * noise(120) * (true["depth_m"] < OCEAN_DEPTH_M))
    for end in ("draught_fore_m", "draught_aft_m"):
        read[end] = true[end] + random.normal(0, 0.03)

    # The bridge speeds the air up, most of all from abeam; the funnel shelters it from astern.
    angle = np.radians(true["rel_wind_dir_deg"])
    shelter = per_ship.uniform(0.05, 0.25) * np.exp(12 * (-np.cos(angle) - 1))
    speed_up = per_ship.uniform(-0.02, 0.07) + per_ship.uniform(0, 0.08) * np.sin(angle) ** 2 - shelter
    read["rel_wind_speed_ms"] = np.abs(true["rel_wind_speed_ms"] * (1 + speed_up) + 0.2 * noise(10))
    bend_deg = per_ship.normal(0, 1.5) + per_ship.uniform(0, 5) * np.sin(2 * angle)
    read["rel_wind_dir_deg"] = true["rel_wind_dir_deg"] + bend_deg + 2 * noise(10)

    read = with_derived(scenario, read)
    # An engine in service burns a little more than on the test bed, and each bunker differs.
    fuel_factor = per_ship.uniform(1.0, 1.03) + random.normal(0, 0.006)
    fuel_factor = 1.0 if scenario.true_fuel_meter else fuel_factor
    read["fuel_kg_h"] = true["fuel_kg_h"] * (fuel_factor + 0.015 * noise(40))
    return read


def total_sea(state: State) -> State:
    """The height, period and direction of wind sea and swell together, weighted by their energy."""
    parts = [(state[f"{sea}_height_m"] ** 2, sea) for sea in ("wind_wave", "swell")]
    energy = parts[0][0] + parts[1][0]
    frequency = sum(share / state[f"{sea}_period_s"] for share, sea in parts)
    direction = np.sum(
        [share * np.exp(1j * np.radians(state[f"{sea}_dir_deg"])) for share, sea in parts], axis=0
    )
    return {
        "wave_height_m": np.sqrt(energy),
        "wave_period_s": energy / frequency,
        "wave_dir_deg": bearing_deg(direction),
    }
