"""Adds sensor faults to a voyage's readings."""

import numpy as np

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.errors import InputError, suggest
from analysis.simulation.route import Sailing
from analysis.simulation.sailing import State
from analysis.simulation.scenario import WIND_CHANNELS, Fault, Scenario
from analysis.units import DAY_S

_JUMPING_SHARE = 0.005  # of the rows, while a position_jumps fault lasts
_SPIKE_OVER_HIGHEST = 3  # a spike is this many times the highest valid value of its channel
# The channels that each kind of fault multiplies, and those that it adds to.
_SCALED = {
    "speed_log_step": ("stw_kn",),
    "shaft_meter": ("shaft_power_kw", "brake_power_kw", "torque_knm"),
    "anemometer_scale": ("rel_wind_speed_ms",),
}
_SHIFTED = {
    "anemometer_offset": ("rel_wind_dir_deg",),
    "wrong_draught": ("draught_fore_m", "draught_aft_m", "draught_mean_m"),
}


def with_faults(scenario: Scenario, sailings: list[Sailing], number: int, readings: State) -> State:
    """The readings with the scenario's faults. A missing value is NaN, and a missing row has a NaN time."""
    times_s, random = readings["time_s"], scenario.random("faults", number)
    readings = dict(readings)
    for fault in scenario.faults:
        if not 1 <= fault.voyage <= scenario.voyages:
            raise InputError(f"a fault is set for voyage {fault.voyage}", f"Use 1 to {scenario.voyages}.")
        since_s = (sailings[number - 1].start - sailings[fault.voyage - 1].start).total_seconds()
        age_days = (times_s + since_s) / DAY_S - fault.start_day
        active = (age_days >= 0) & (age_days < fault.days)
        if active.any():
            for channel, faulty in _faulty_readings(fault, readings, age_days, random).items():
                readings[channel] = np.where(active, faulty, readings[channel])
    return readings


def _faulty_readings(fault: Fault, readings: State, age_days: Array, random: np.random.Generator) -> State:
    """What the affected channels would read if the fault lasted the whole voyage."""
    kind, blank = fault.kind, np.full(len(age_days), np.nan)
    if kind in _SCALED:
        return {name: readings[name] * (1 + fault.size / 100) for name in _SCALED[kind]}
    if kind in _SHIFTED:
        return {name: readings[name] + fault.size for name in _SHIFTED[kind]}
    if kind == "speed_log_drift":
        return {"stw_kn": readings["stw_kn"] * (1 + fault.size / 100 * age_days / 30)}
    if kind == "position_jumps":
        jump = fault.size / 60 * np.exp(2j * np.pi * random.random(len(blank)))
        jump *= random.random(len(blank)) < _JUMPING_SHARE
        east = jump.imag / np.cos(np.radians(readings["lat"]))
        return {"lat": readings["lat"] + jump.real, "lon": (readings["lon"] + east + 180) % 360 - 180}
    if kind == "gap" and fault.channel is None:
        return {"time_s": blank}
    first = int(np.argmax(age_days >= 0))
    if kind == "anemometer_stuck":
        return {name: readings[name][first : first + 1] for name in WIND_CHANNELS}
    channel = fault.channel or ""
    if channel not in readings or channel not in CHANNELS:
        raise InputError(f"a {kind} fault needs a channel", suggest(channel, readings.keys() & CHANNELS))
    if kind == "spikes":
        spiking = random.random(len(blank)) < fault.size / 100
        return {channel: np.where(spiking, _SPIKE_OVER_HIGHEST * CHANNELS[channel].high, readings[channel])}
    return {channel: blank if kind == "gap" else readings[channel][first : first + 1]}
