"""The physics of one voyage: the engine orders, the forces, and the speed at which they balance."""

import math
from collections.abc import Callable

import numpy as np

from analysis.array_types import Array
from analysis.simulation.fouling import fouling_fractions
from analysis.simulation.propulsion import Propulsion
from analysis.simulation.route import Sailing
from analysis.simulation.scenario import Scenario
from analysis.simulation.signals import Vectors, averaged_noise, bearing_deg, lagged, wander
from analysis.simulation.wave_force import WaveForce, WetHull
from analysis.simulation.weather import climate_c, true_weather
from analysis.simulation.wind_force import WindForce
from analysis.units import DAY_S, GRAVITY_MS2, HOUR_S, KNOT_MS

State = dict[str, Array]  # a series for each channel

_SURGE_MASS_FACTOR = 1.08  # the ship's mass with the added mass of water, over her own
_TELEGRAPH = (0.3, 0.45, 0.6, 0.75, 0.88, 1.0)  # shares of sea speed, from the berth outwards
_PLANNING_STEPS = 600  # time steps of the rough runs that find how long the voyage takes
_DRAUGHT_BURNT_PER_DAY = 0.0004  # the share of the draught that a day's fuel stands for
_UNEXPLAINED_DAYS = 3.0  # set so that the scatter of noon reports lasts from day to day as on real ships


class VoyagePhysics:
    """Simulates the true state of the ship and her weather during one voyage."""

    def __init__(self, scenario: Scenario, sailings: list[Sailing], number: int) -> None:
        self._scenario, self._sailings = scenario, sailings
        self.sailing = sailing = sailings[number - 1]
        self.propulsion = ship = Propulsion(scenario, sailing.draught_m)
        self.weather = true_weather(scenario, sailing)
        self._service_ms = KNOT_MS * sailing.speed_kn
        self._wind = WindForce(scenario, ship.breadth_m, ship.rise_m)
        hull = WetHull(ship.length_m, ship.breadth_m, sailing.draught_m, ship.block, ship.wave_tuning)
        self._waves = WaveForce(scenario.wave_family, hull, self._service_ms, ship.wave_strength)
        # The ports are dredged for her usual round trip, or for the deepest of her legs.
        self._deepest_m = max(each.draught_m for each in (sailings if scenario.legs else sailings[:2]))
        days = math.ceil(sailing.slot_s / DAY_S) + 1
        unexplained = wander(scenario.random("unexplained", number), days, _UNEXPLAINED_DAYS)
        self._unexplained = np.exp(scenario.unexplained_resistance_pct / 100 * unexplained)

        # The course depends on the distance run, which depends on the weather on that course. So iterate.
        length_nm = sailing.route.length_nm
        self._duration_s = HOUR_S * length_nm / sailing.speed_kn
        self._pilotage_s = min(2 * HOUR_S, self._duration_s / 12)
        self._distance_shares = self._time_shares = np.linspace(0, 1, _PLANNING_STEPS)
        for _ in range(4):
            run_nm = self._sail(self._time_shares * self._duration_s)["run_nm"]
            self._distance_shares = run_nm / run_nm[-1]
            self._duration_s = min(self._duration_s * length_nm / run_nm[-1], 0.99 * sailing.slot_s)

    def state(self) -> State:
        """True values at the log's interval, by standard channel name, with `time_s` from departure."""
        return self._sail(np.arange(0, max(self._duration_s, 2 * self.interval_s), self.interval_s))

    @property
    def interval_s(self) -> float:
        return float(self._scenario.interval_s)

    def surroundings(self, times_s: Array, lat: Array) -> State:
        """The weather, and the temperatures of sea and air, at these times and latitudes."""
        state = self.weather.at(times_s)
        state["time_s"] = times_s
        usual_c = climate_c(lat, self.sailing.start.timetuple().tm_yday + times_s[-1] / DAY_S / 2)
        state["sea_temp_c"] = np.maximum(usual_c + state.pop("sea_temp_anomaly_c"), -1)
        state["air_temp_c"] = state["sea_temp_c"] + state.pop("air_temp_anomaly_c")
        return state

    def _sail(self, times_s: Array) -> State:
        sailing, ship, route = self.sailing, self.propulsion, self.sailing.route
        step_s, random = float(times_s[1]), self._scenario.random("motion", sailing.number)

        def noise(memory_s: float) -> Array:
            return averaged_noise(random, len(times_s), memory_s, step_s)

        planned_nm = route.length_nm * np.interp(
            times_s / self._duration_s, self._time_shares, self._distance_shares
        )
        state = self.surroundings(times_s, route.position(planned_nm)[0])
        sea_m = np.hypot(state["wind_wave_height_m"], state["swell_height_m"])
        ordered_ms = lagged(self._orders_ms(times_s, sea_m), 40 / step_s)

        # Steering: the course, the drift in the current, yaw and the rudder.
        turning_s = 2 * ship.length_m / self._service_ms
        course = lagged(lagged(route.course_rad(planned_nm), turning_s / step_s), turning_s / step_s)
        current = KNOT_MS * state["current_speed_kn"] * _unit_vector(state["current_dir_deg"], course)
        current *= np.minimum(1, 0.35 * ordered_ms / (np.abs(current) + 1e-9))  # harbours are sheltered
        heading = course - np.arcsin(current.imag / ordered_ms)
        wind = state["true_wind_speed_ms"] * _unit_vector(state["true_wind_dir_deg"], heading)
        gust = wind * (0.09 * noise(45) + 0.07j * noise(30))
        yaw_deg = (0.25 + 0.15 * sea_m) * noise(40)
        helm_deg = np.degrees(np.gradient(course, step_s)) * turning_s * 0.8
        helm_deg += 0.25 * wind.imag * np.abs(wind) / np.maximum(ordered_ms, 3) ** 2
        rudder_deg = np.clip(helm_deg - 1.2 * yaw_deg + (0.3 + 0.15 * sea_m) * noise(15), -35, 35)

        # What changes the resistance: fuel burnt, depth, temperature, fouling, the rudder and the waves.
        burnt = _DRAUGHT_BURNT_PER_DAY * (times_s - self._duration_s / 2) / DAY_S
        depth_m = route.depth_m(planned_nm, self._deepest_m)
        warmer_c = state["sea_temp_c"] - 15
        density = 1 - 2.1e-4 * warmer_c - 4.4e-6 * warmer_c**2
        air_kg_m3 = state["air_pressure_hpa"] / (2.8705 * (state["air_temp_c"] + 273.15))
        friction, torque = fouling_fractions(self._scenario, self._sailings, sailing.number, times_s)
        friction = (1 + friction) * (1 + ship.viscous_change(self._service_ms, state["sea_temp_c"])) - 1
        torque_factor = (1 + torque) * density
        hull_factor = (1 - 0.65 * burnt) * (1 + 4e-4 * rudder_deg**2)
        hull_factor *= np.interp(times_s / DAY_S, np.arange(len(self._unexplained)), self._unexplained)
        blockage = 0.55 * (sailing.draught_m / depth_m) ** 2
        waves = sum(
            self._waves.terms(
                state[f"{sea}_height_m"],
                state[f"{sea}_period_s"],
                np.radians(state[f"{sea}_dir_deg"]) - heading,
            )
            for sea in ("wind_wave", "swell")
        ) * np.minimum(1, (ordered_ms / (0.6 * self._service_ms)) ** 3)
        ordered_kw = ship.clean_power_kw(ordered_ms)
        ordered_rpm_ratio = ship.rpm_ratio_at_power(ordered_kw, ordered_ms, 1.0)

        def rpm_ratio_at(speed_ms: Array) -> Array:
            rpm_ratio = ordered_rpm_ratio
            if self._scenario.governor == "power":
                rpm_ratio = np.minimum(
                    ship.rpm_ratio_at_power(ordered_kw, speed_ms, torque_factor), 1.1 * rpm_ratio
                )
            return np.asarray(np.minimum(rpm_ratio, ship.max_rpm_ratio(speed_ms, torque_factor)))

        def wind_n(speed_ms: Array, air: Vectors) -> Array:
            ahead_ms = self._wind.at_hull * air.real + speed_ms + current.real
            return self._wind.added_n(ahead_ms, self._wind.at_hull * air.imag, speed_ms, air_kg_m3)

        def net_force_n(speed_ms: Array) -> Array:
            shallows = 1 + blockage + 0.4 * (speed_ms**2 / (GRAVITY_MS2 * depth_m)) ** 2
            hull_n = ship.calm_n(speed_ms, friction) * hull_factor * shallows
            water_n = density * (ship.thrust_n(rpm_ratio_at(speed_ms), speed_ms) - hull_n)
            return np.asarray(water_n - wind_n(speed_ms, wind) - waves[0] - waves[1] * speed_ms)

        steady_ms, slope_n_s_m = _balance(net_force_n, ordered_ms)
        # Gusts and wave groups are too short for a new balance. They change the speed through the surge lag.
        groups_n = 0.7 * noise(25) * (waves[0] + waves[1] * steady_ms)
        brief_n = wind_n(steady_ms, wind + 0.7 * gust) - wind_n(steady_ms, wind) + groups_n
        surge_s = _SURGE_MASS_FACTOR * ship.mass_kg / slope_n_s_m
        speed_ms = np.maximum(lagged(steady_ms - brief_n / slope_n_s_m, surge_s / step_s), 0.1)

        # What the instruments would show if they had no error.
        rpm_ratio = rpm_ratio_at(speed_ms) * (1 + 0.001 * (1 + 0.4 * sea_m) * noise(20))
        power_kw = ship.power_kw(rpm_ratio, speed_ms, torque_factor) * (1 + 0.004 * sea_m * noise(10))
        ground_ms = np.maximum(speed_ms * np.cos(heading - course) + current.real, 0.05)
        run_nm = (np.cumsum(ground_ms) - ground_ms[0]) * step_s / 1852
        state["lat"], state["lon"] = route.position(run_nm * route.length_nm / run_nm[-1])
        yaw = np.exp(-1j * np.radians(yaw_deg))
        apparent = (self._wind.at_mast * (wind + gust) + ground_ms * np.exp(1j * (course - heading))) * yaw
        return state | {
            "run_nm": run_nm,
            "stw_kn": speed_ms / KNOT_MS,
            "sog_kn": ground_ms / KNOT_MS,
            "heading_deg": np.degrees(heading) + yaw_deg,
            "cog_deg": np.degrees(course) + 0.4 * yaw_deg,
            "rudder_deg": rudder_deg,
            "rpm": rpm_ratio * ship.full_rpm,
            "shaft_power_kw": np.maximum(power_kw, 0),
            "rel_wind_speed_ms": np.abs(apparent),
            "rel_wind_dir_deg": bearing_deg(apparent),
            # The bunkers are aft, so the stern rises more than the bow.
            "draught_fore_m": sailing.draught_fore_m * (1 - 0.4 * burnt),
            "draught_aft_m": sailing.draught_aft_m * (1 - 1.6 * burnt),
            "displacement_t": ship.mass_kg / 1000 * (1 - 1.1 * burnt),
            "depth_m": depth_m,
        }

    def _orders_ms(self, times_s: Array, sea_m: Array) -> Array:
        """The calm-water speed that the engine is set for."""
        random = self._scenario.random("orders", self.sailing.number)
        order_lasts_s = min(2.5 * DAY_S, self._pilotage_s * 30)
        changes_s = np.cumsum(
            order_lasts_s * random.uniform(0.2, 1.8, math.ceil(5 * self.sailing.slot_s / order_lasts_s))
        )
        settings = random.uniform(0.96, 1.05) * random.uniform(0.93, 1.05, len(changes_s) + 1)
        pilotages_from_port = (
            np.maximum(np.minimum(times_s, self._duration_s - times_s), 0) / self._pilotage_s
        )
        telegraph = np.array(_TELEGRAPH)[np.minimum(5 * pilotages_from_port, 5).astype(int)]
        heavy_m = 1.5 + self.propulsion.length_m / 75
        eased = 1 - 0.06 * np.clip(np.floor(sea_m - heavy_m + 1), 0, 3)  # the master slows in a heavy sea
        return np.asarray(
            self._service_ms * settings[np.searchsorted(changes_s, times_s)] * telegraph * eased
        )


def _unit_vector(bearing: Array, ahead_rad: Array) -> Vectors:
    """A unit vector along a compass bearing, in the axes of the ship."""
    return np.asarray(np.exp(1j * (np.radians(bearing) - ahead_rad)))


def _balance(net_force_n: Callable[[Array], Array], guess_ms: Array) -> tuple[Array, float]:
    """The speed at which the net force is zero, by Newton's method, and the force's median slope (N s/m)."""
    speed_ms = guess_ms
    for _ in range(4):
        force_n = net_force_n(speed_ms)
        slope = (force_n - net_force_n(speed_ms + 0.05)) / 0.05
        slope_n_s_m = float(np.median(slope))
        speed_ms = np.clip(speed_ms + force_n / np.maximum(slope, 0.1 * slope_n_s_m), 0.5, 1.4 * guess_ms + 1)
    return speed_ms, slope_n_s_m
