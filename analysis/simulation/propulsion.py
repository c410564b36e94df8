"""A fixed-pitch propeller, its engine, and the calm-water resistance that the ship's curves imply."""

import math

import numpy as np

from analysis.array_types import Array, Values
from analysis.ship.particulars import Particulars
from analysis.ship.reference_curve import ReferenceCurve
from analysis.simulation.scenario import Scenario
from analysis.units import KNOT_MS

_LIGHT_RUNNING = 1.045  # a clean hull reaches full power this far above rated rpm
_FULL_POWER_RPM = 0.967  # over rated rpm: the torque limit allows full power from here
_DISPLACEMENT_EXPONENT = 0.6  # of power, for a ship with a curve at only one draught
_LIGHT_HULL_WAKE = 0.12  # a lighter hull has more wake: the inflow falls by this times the lost draught share
_MAX_FRICTION_SHARE = 0.85  # of the calm-water resistance
_FORM_FACTOR = 1.2
_WATER_KG_M3 = 1026


class Propulsion:
    """The hull and propeller at one draught.

    `rpm_ratio` is the rpm over the rpm at which a clean hull takes full power. `torque_factor` is the torque
    over that of a clean propeller in standard water. Thrust and torque coefficients fall linearly with the
    advance ratio, so efficiency falls as the load rises.
    """

    def __init__(self, scenario: Scenario, draught_m: float) -> None:
        ship, random = scenario.ship, scenario.random("hull")
        particulars = Particulars(ship)
        self.length_m, self.breadth_m = particulars.lpp_m, particulars.breadth_m
        self.rise_m = particulars.design_draught_m - draught_m
        nearest = min(ship.conditions, key=lambda each: abs(each.draught_m - draught_m))
        self.mass_kg = 1000 * float(particulars.displacement_t(draught_m, nearest))
        self.block = self.mass_kg / (_WATER_KG_M3 * self.length_m * self.breadth_m * draught_m)
        self._wetted_m2 = 1.7 * self.length_m * draught_m + self.mass_kg / _WATER_KG_M3 / draught_m

        deepest = max(ship.conditions, key=lambda each: each.draught_m)
        self.full_kw = ship.engine.mcr_kw or deepest.power_kw[-1]
        self.full_rpm = _LIGHT_RUNNING * (ship.engine.mcr_rpm or 100.0)
        full_ms = KNOT_MS * float(ReferenceCurve(deepest.speed_kn, deepest.power_kw).speed_kn(self.full_kw))
        efficiency = (ship.propeller.propulsive_efficiency or 0.7) * random.uniform(0.92, 1.07)
        self._full_n = 1000 * efficiency * self.full_kw / full_ms
        self._thrust_slope = np.interp(particulars.block_coefficient, (0.6, 0.85), (1.6, 1.0))
        self._thrust_slope *= random.uniform(0.9, 1.1)
        self._torque_slope = self._thrust_slope * random.uniform(0.68, 0.8)
        lightness = 1 - draught_m / deepest.draught_m
        self._inflow_s_m = (1 - _LIGHT_HULL_WAKE * lightness) / full_ms
        self._full_n *= 1 + _LIGHT_HULL_WAKE * lightness
        self.wave_strength, self.wave_tuning = random.uniform(0.82, 1.2), random.uniform(0.92, 1.08)

        self._speeds_ms = np.linspace(0.02, 1.6, 400) * full_ms
        self._clean_kw = _clean_power_kw(particulars, draught_m, self._speeds_ms / KNOT_MS)
        rpm_ratio = self.rpm_ratio_at_power(self._clean_kw, self._speeds_ms, 1.0)
        self._calm_n = self.thrust_n(rpm_ratio, self._speeds_ms)
        self._friction_n = np.minimum(
            self._skin_friction_n(self._speeds_ms, 15.0), _MAX_FRICTION_SHARE * self._calm_n
        )

    def clean_power_kw(self, speed_ms: Values) -> Array:
        return np.asarray(np.interp(speed_ms, self._speeds_ms, self._clean_kw))

    def thrust_n(self, rpm_ratio: Array, speed_ms: Values) -> Array:
        """The thrust, less the thrust deduction."""
        slope = self._thrust_slope
        return np.asarray(
            self._full_n * rpm_ratio * ((1 + slope) * rpm_ratio - slope * self._inflow_s_m * speed_ms)
        )

    def power_kw(self, rpm_ratio: Array, speed_ms: Values, torque_factor: Values) -> Array:
        slope = self._torque_slope
        loading = (1 + slope) * rpm_ratio - slope * self._inflow_s_m * speed_ms
        return np.asarray(self.full_kw * torque_factor * rpm_ratio**2 * loading)

    def rpm_ratio_at_power(self, power_kw: Values, speed_ms: Values, torque_factor: Values) -> Array:
        """The inverse of `power_kw`, by Newton's method."""
        slope, share = self._torque_slope, power_kw / (self.full_kw * torque_factor)
        inflow = slope * self._inflow_s_m * speed_ms
        rpm_ratio = np.cbrt(share / (1 + slope)) + inflow / (1 + slope)
        for _ in range(5):
            excess = rpm_ratio**2 * ((1 + slope) * rpm_ratio - inflow) - share
            rpm_ratio = rpm_ratio - excess / (rpm_ratio * (3 * (1 + slope) * rpm_ratio - 2 * inflow))
        return np.asarray(rpm_ratio)

    def max_rpm_ratio(self, speed_ms: Array, torque_factor: Values) -> Array:
        """The highest rpm within the engine's load limit, where power may rise with the square of rpm."""
        slope, allowed = self._torque_slope, (_LIGHT_RUNNING / _FULL_POWER_RPM) ** 2
        return np.asarray((allowed / torque_factor + slope * self._inflow_s_m * speed_ms) / (1 + slope))

    def calm_n(self, speed_ms: Array, added_friction: Values) -> Array:
        """Calm-water resistance. `added_friction` is a fraction of the clean hull's friction."""
        friction_n = np.interp(speed_ms, self._speeds_ms, self._friction_n)
        return np.asarray(np.interp(speed_ms, self._speeds_ms, self._calm_n) + added_friction * friction_n)

    def viscous_change(self, speed_ms: float, sea_temp_c: Array) -> Array:
        """Friction at this temperature over that at 15 C, less one."""
        return np.asarray(
            self._skin_friction_n(speed_ms, sea_temp_c) / self._skin_friction_n(speed_ms, 15.0) - 1
        )

    def performance_value_pct(self, power_kw: float, added_friction: float, torque_factor: float) -> float:
        """Speed against the clean hull's at equal power, in calm, deep water of 15 C."""
        speeds_ms = self._speeds_ms
        thrust_n = self.thrust_n(self.rpm_ratio_at_power(power_kw, speeds_ms, torque_factor), speeds_ms)
        fouled_ms = np.interp(0, self.calm_n(speeds_ms, added_friction) - thrust_n, speeds_ms)
        return float(100 * (fouled_ms / np.interp(power_kw, self._clean_kw, speeds_ms) - 1))

    def fouled_power_kw(self, speed_ms: Array, added_friction: Array, torque_factor: Array) -> Array:
        """The power for this speed in calm, deep water of 15 C."""
        slope = self._thrust_slope
        half_inflow = slope * self._inflow_s_m * speed_ms / (2 * (1 + slope))
        load = self.calm_n(speed_ms, added_friction) / (self._full_n * (1 + slope))
        rpm_ratio = half_inflow + np.sqrt(half_inflow**2 + load)  # the inverse of `thrust_n`
        return self.power_kw(rpm_ratio, speed_ms, torque_factor)

    def _skin_friction_n(self, speed_ms: Values, sea_temp_c: Values) -> Array:
        """Frictional resistance, by Hughes's line and a form factor. Viscosity has Poiseuille's form."""
        viscosity_m2_s = 1.83e-6 / (1 + 0.0328 * sea_temp_c + 0.00021 * sea_temp_c**2)
        coefficient = 0.066 / (np.log10(speed_ms * self.length_m / viscosity_m2_s) - 2.03) ** 2
        return np.asarray(_FORM_FACTOR * coefficient * (_WATER_KG_M3 / 2) * self._wetted_m2 * speed_ms**2)


def _clean_power_kw(particulars: Particulars, draught_m: float, speeds_kn: Array) -> Array:
    """The clean power at this draught: from the two nearest curves, on log scales of power and draught."""
    nearest, *others = sorted(particulars.ship.conditions, key=lambda each: abs(each.draught_m - draught_m))
    power_kw = ReferenceCurve(nearest.speed_kn, nearest.power_kw).power_kw(speeds_kn)
    log_draught_ratio = math.log(draught_m / nearest.draught_m)
    other = next((each for each in others if each.draught_m != nearest.draught_m), None)
    if other is None:
        return np.asarray(power_kw * math.exp(1.1 * _DISPLACEMENT_EXPONENT * log_draught_ratio))
    ratio = ReferenceCurve(other.speed_kn, other.power_kw).power_kw(speeds_kn) / power_kw
    return np.asarray(power_kw * ratio ** (log_draught_ratio / math.log(other.draught_m / nearest.draught_m)))
