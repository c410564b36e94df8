"""A scenario's voyages, one at a time: what was logged, and what was true."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.channels import CHANNELS
from analysis.errors import InputError, suggest
from analysis.simulation.bunkers import FuelBurnt
from analysis.simulation.faults import with_faults
from analysis.simulation.fouling import fouling_fractions, work_date
from analysis.simulation.route import Sailing, timetable
from analysis.simulation.sailing import State, VoyagePhysics
from analysis.simulation.scenario import Scenario
from analysis.simulation.sensors import decimals, measure, total_sea, with_derived
from analysis.simulation.weather import hindcast
from analysis.units import DAY_S, HOUR_S, KNOT_MS

_ZERO_IN_PORT = ("stw_kn", "sog_kn", "rpm", "shaft_power_kw", "rudder_deg")


@dataclass(frozen=True)
class SimulatedVoyage:
    scenario: Scenario
    sailings: list[Sailing]
    number: int

    @property
    def sailing(self) -> Sailing:
        return self.sailings[self.number - 1]

    def log(self) -> pl.DataFrame:
        """The scenario's channels as the logger wrote them, with noise, hindcast error and faults."""
        readings = measure(self.scenario, self._passage, self._true)
        factors = self.scenario.logger_factors.by_column()
        readings = {name: values * factors.get(name, 1) for name, values in readings.items()}
        known = ["voyage", *(name for name in CHANNELS if name in readings)]
        for name in self.scenario.channels:
            if name not in known:
                raise InputError(f"the simulator has no channel {name}", suggest(name, known))
        table = self._table(with_faults(self.scenario, self.sailings, self.number, readings))
        logged = [name for name in self.scenario.channels if name != "voyage"]
        table = table.with_columns(pl.col(name).round(decimals(name)) for name in logged)
        return table.select("time", *self.scenario.channels)

    def exact(self) -> pl.DataFrame:
        """Every channel's true value."""
        return self._table(self._true)

    def truth(self) -> pl.DataFrame:
        """One row of truth.csv."""
        end_s = np.array([self.until_next_s])
        others_t = sum(each.item() for each in self.fuel_burnt.others_t(end_s).values())
        return pl.DataFrame(
            {
                "voyage": self.sailing.name,
                "start": self.sailing.start.date(),
                "condition": self.sailing.condition.name,
                "performance_value_pct": self._performance_value_pct(float(self._at_sea["time_s"][-1]) / 2),
                "distance_nm": round(float(self._at_sea["run_nm"][-1]), 1),
                "main_engine_fuel_t": round(self.fuel_burnt.main_engine_t(end_s).item(), 2),
                "other_fuel_t": round(others_t, 2) if self.scenario.cargo_and_bunkers else None,
            },
            schema_overrides={"other_fuel_t": pl.Float64},
        )

    def true_fuel_split(self) -> pl.DataFrame:
        """`time`, and the main engine's fuel at sea in three parts, for the speed made through the water.

        `calm_water_kg_h` is for a clean hull, and `hull_kg_h` is what fouling adds in calm water.
        `weather_kg_h` is the rest, which includes shallow water, the rudder and the water's temperature.
        """
        sea, ship = self._at_sea, self._passage.propulsion
        speed_ms = KNOT_MS * sea["stw_kn"]
        friction, torque = fouling_fractions(self.scenario, self.sailings, self.number, sea["time_s"])
        clean_kw, fouled_kw = (
            ship.clean_power_kw(speed_ms),
            ship.fouled_power_kw(speed_ms, friction, 1 + torque),
        )
        clean, fouled, burnt = map(self._fuel_kg_h, (clean_kw, fouled_kw, sea["shaft_power_kw"]))
        return self._table(sea).select(
            "time", calm_water_kg_h=clean, hull_kg_h=fouled - clean, weather_kg_h=burnt - fouled
        )

    def provider_hindcast(self) -> pl.DataFrame:
        """The position, wind and sea for each hour of the passage, as a weather provider would give them."""
        sea = self._at_sea
        times_s = np.arange(0, sea["time_s"][-1] + HOUR_S, HOUR_S)
        rows = np.searchsorted(sea["time_s"], times_s).clip(max=len(sea["time_s"]) - 1)
        weather = hindcast(self.scenario, self.sailing, self._passage.weather, "provider").at(times_s)
        track = {"time_s": times_s, "lat": sea["lat"][rows], "lon": sea["lon"][rows]}
        return self._table(track | weather | total_sea(weather))

    @property
    def until_next_s(self) -> float:
        """The time from this departure to the next."""
        return (self.sailings[self.number].start - self.sailing.start).total_seconds()

    @cached_property
    def fuel_burnt(self) -> FuelBurnt:
        return FuelBurnt(self._at_sea["time_s"], self._fuel_kg_h(self._at_sea["shaft_power_kw"]))

    def daily_truth(self) -> pl.DataFrame:
        """`voyage`, `date` (UTC) and `performance_value_pct` for each day at sea."""
        times_s = self._at_sea["time_s"]
        days = self._table({"time_s": times_s}).with_columns(time_s=times_s)
        days = days.group_by("voyage", date=pl.col("time").dt.date(), maintain_order=True).mean()
        values = [self._performance_value_pct(time_s) for time_s in days["time_s"]]
        return days.select("voyage", "date", performance_value_pct=pl.Series(values))

    def step_pct(self) -> float:
        """The speed in % that maintenance just before this voyage gained, at its draught and power."""
        others = tuple(work for work in self.scenario.maintenance if work.before_voyage != self.number)
        without = replace(self.scenario, maintenance=others)
        return round(self._performance_value_pct(0) - self._performance_value_pct(0, without), 3)

    @cached_property
    def _passage(self) -> VoyagePhysics:
        return VoyagePhysics(self.scenario, self.sailings, self.number)

    @cached_property
    def _at_sea(self) -> State:
        return self._passage.state()

    @cached_property
    def _true(self) -> State:
        state = self._at_sea
        if self.scenario.port_stays:
            port = self._in_port()
            state = {name: np.concatenate([values, port[name]]) for name, values in state.items()}
        return with_derived(self.scenario, state)

    def _in_port(self) -> State:
        """The state in port until the next sailing. The draught changes in the middle of the stay."""
        sea, following, step_s = self._at_sea, self.sailings[self.number], self.scenario.interval_s
        times_s = np.arange(sea["time_s"][-1] + step_s, self.sailing.slot_s, step_s)
        if not len(times_s):
            return {name: values[:0] for name, values in sea.items()}
        port = {
            name: np.full(len(times_s), 0.0 if name in _ZERO_IN_PORT else each[-1])
            for name, each in sea.items()
        }
        port |= self._passage.surroundings(times_s, port["lat"])
        port["rel_wind_speed_ms"] = 0.7 * port["true_wind_speed_ms"]
        port["rel_wind_dir_deg"] = port["true_wind_dir_deg"] - port["heading_deg"]
        cargo_progress = np.clip(np.linspace(-0.2, 1.2, len(times_s)), 0, 1)
        port["draught_fore_m"] += cargo_progress * (following.draught_fore_m - port["draught_fore_m"])
        port["draught_aft_m"] += cargo_progress * (following.draught_aft_m - port["draught_aft_m"])
        port["displacement_t"] *= (
            1 + cargo_progress * (following.draught_m / self.sailing.draught_m - 1)
        ) ** 1.1
        return port

    def _fuel_kg_h(self, shaft_power_kw: Array) -> Array:
        return with_derived(self.scenario, self._at_sea | {"shaft_power_kw": shaft_power_kw})["fuel_kg_h"]

    def _performance_value_pct(self, time_s: float, fouled_as: Scenario | None = None) -> float:
        scenario = fouled_as or self.scenario
        friction, torque = fouling_fractions(scenario, self.sailings, self.number, np.array([time_s]))[:, 0]
        power_kw = float(np.median(self._at_sea["shaft_power_kw"]))
        return round(self._passage.propulsion.performance_value_pct(power_kw, friction, 1 + torque), 3)

    def _table(self, state: State) -> pl.DataFrame:
        milliseconds = 1000 * (self.sailing.start.timestamp() + pl.col("time_s"))
        columns = [
            pl.col(name) % 360 if channel.is_direction else pl.col(name)
            for name, channel in CHANNELS.items()
            if name in state
        ]
        table = pl.DataFrame(state, nan_to_null=True).drop_nulls("time_s")
        time = milliseconds.round().cast(pl.Int64).cast(pl.Datetime("ms", "UTC"))
        return table.select(time.alias("time"), pl.lit(self.sailing.name).alias("voyage"), *columns)


def simulate(scenario: Scenario) -> Iterator[SimulatedVoyage]:
    """The voyages of a scenario. Each is computed only when its data is asked for, to save memory."""
    if not scenario.ship.conditions or not all(each.speed_kn for each in scenario.ship.conditions):
        raise InputError("a simulated ship needs a speed-power curve", "Give one for every condition.")
    if scenario.voyages < 1 or not 1 <= scenario.interval_s <= DAY_S / 24:
        raise InputError("nothing to simulate", "Ask for a voyage or more, logged every 1 to 3600 s.")
    if not all(0 <= (work.removes or 0) <= 1 for work in scenario.maintenance):
        raise InputError("maintenance removes a share of the fouling", "Give `removes` from 0 to 1.")
    sailings = timetable(scenario)
    return (SimulatedVoyage(scenario, sailings, number + 1) for number in range(scenario.voyages))


def true_steps(scenario: Scenario) -> pl.DataFrame:
    """The true gain of all maintenance, recorded or not. Two jobs in one stay each show their joint gain."""
    steps = [
        (voyage.sailing.name, work_date(voyage.sailing), work.kind, work.recorded, voyage.step_pct())
        for voyage in simulate(scenario)
        for work in scenario.maintenance
        if work.before_voyage == voyage.number
    ]
    schema = {"voyage": str, "date": pl.Date, "kind": str, "recorded": bool, "size_pct": float}
    return pl.DataFrame(steps, pl.Schema(schema), orient="row")
