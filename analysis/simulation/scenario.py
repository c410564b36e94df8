"""Everything that defines a simulated ship's life. The same scenario always gives the same logs."""

import datetime
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.ship.model import Ship

WaveFamily = Literal["resonance", "directional", "kreitner", "bell"]
FaultKind = Literal[
    "speed_log_step", "speed_log_drift", "shaft_meter", "frozen", "gap", "anemometer_offset",
    "anemometer_scale", "anemometer_stuck", "wrong_draught", "position_jumps", "spikes",
]  # fmt: skip

WIND_CHANNELS = ("rel_wind_speed_ms", "rel_wind_dir_deg")
DRAUGHT_CHANNELS = ("draught_fore_m", "draught_aft_m")
WAVE_CHANNELS = tuple(
    f"{sea}_{part}" for sea in ("wind_wave", "swell") for part in ("height_m", "period_s", "dir_deg")
)
USUAL_CHANNELS = (
    "lat", "lon", "stw_kn", "sog_kn", "heading_deg", "rudder_deg", "rpm", "shaft_power_kw",
    *WIND_CHANNELS, *DRAUGHT_CHANNELS, "depth_m", "sea_temp_c", *WAVE_CHANNELS,
)  # fmt: skip
# The two kinds of noon report seen on real ships. Neither has a direction for the wind or the waves.
FULL_REPORT = (
    "voyage", "period_h", "sog_kn", "stw_kn", "rpm", "shaft_power_kw", "fuel_t", *DRAUGHT_CHANNELS,
    "wind_force", "wind_wave_height_m", "swell_height_m",
)  # fmt: skip
SHORT_REPORT = (
    "voyage", "lat", "lon", "cog_deg", "period_h", "sog_kn", "rpm", "fuel_t", "draught_mean_m", "wind_force",
)  # fmt: skip

_STREAMS = (
    "design", "hull", "windage", "instruments", "timetable", "orders", "weather", "hindcast", "motion",
    "sensors", "faults", "noon", "tramping", "unexplained", "noon_habits", "fuel_reports", "provider",
)  # fmt: skip


@dataclass(frozen=True)
class Trade:
    """The first voyage follows the waypoints (latitude, longitude), the second returns, and so on."""

    waypoints: tuple[tuple[float, float], ...]
    speed_kn: float
    port_days: float = 4.0
    wind_ms: float = 7.0  # the mean at 10 m, storms apart
    swell_m: float = 1.5
    storms_per_month: float = 1.0
    current_kn: float = 0.5


@dataclass(frozen=True)
class Leg:
    """One voyage between two of the trade's waypoints (the first is 0), by way of those between them."""

    from_waypoint: int
    to_waypoint: int
    speed_kn: float
    draught_m: float
    trim_m: float = 0.0  # by the stern


@dataclass(frozen=True)
class FoulingGrowth:
    """The fouling at the start, and its growth: added skin friction, and added torque at equal thrust."""

    friction_pct: float = 5.0
    friction_pct_per_year: float = 15.0
    propeller_pct: float = 0.5
    propeller_pct_per_year: float = 2.0


@dataclass(frozen=True)
class Maintenance:
    """Work that is done in port before a voyage. The first voyage is 1."""

    before_voyage: int
    kind: Literal["dry_dock", "hull_cleaning", "propeller_polish"]
    recorded: bool = True  # as an [[event]] in ship.toml
    removes: float | None = None  # this share of the hull's fouling; by default what is usual for the kind


@dataclass(frozen=True)
class SensorFactors:
    """What each sensor reads, divided by the true value. It is constant for the ship's life."""

    speed_log: float = 1.0
    power: float = 1.0
    fuel: float = 1.0

    def by_column(self) -> dict[str, float]:
        return {
            "stw_kn": self.speed_log,
            **dict.fromkeys(("shaft_power_kw", "brake_power_kw", "torque_knm"), self.power),
            **dict.fromkeys(("fuel_kg_h", "fuel_t"), self.fuel),
        }


@dataclass(frozen=True)
class NoonHabits:
    """How roughly the noon reports are kept. The defaults follow eight real ships: see docs/samples.md.

    An error is the standard deviation of one report's figure. A share is of all the reports.
    """

    columns: tuple[str, ...] = FULL_REPORT
    factors: SensorFactors = SensorFactors()
    distance_error_pct: float = 1.0
    speed_log_error_pct: float = 1.8
    power_error_pct: float = 3.5
    fuel_error_pct: float = 3.5
    weather_error_pct: float = 20.0
    copied_share: float = 0.03  # speeds, rpm, power and fuel are all those of the day before
    copied_rpm_share: float = 0.1
    repeated_share: float = 0.012  # the row is there twice
    short_day_share: float = 0.05  # only a part of the day is reported, beside departures and arrivals
    missing_day_share: float = 0.01
    empty_cell_share: float = 0.02
    zero_draught_share: float = 0.1  # 0 stands for not given
    unreported_pilotage_h: float = 2.0  # at each end of a voyage; with 0 the reports run from berth to berth


@dataclass(frozen=True)
class CargoAndBunkers:
    """For a ship on round trips. She loads at the first port, and fills her fuel tanks as she sails."""

    ports: tuple[str, str]
    cargo_t: int
    heavy_fuel_t: float
    gas_oil_t: float
    fuel_losses_t: tuple[tuple[int, float], ...] = ()  # voyage, and heavy fuel that goes without being burnt

    def ports_of(self, voyage: int) -> tuple[str, str]:
        return self.ports if voyage % 2 else (self.ports[1], self.ports[0])

    def cargo_of(self, voyage: int) -> int:
        return self.cargo_t if voyage % 2 else 0


@dataclass(frozen=True)
class Fault:
    """Begins `start_day` days into a voyage (the first is 1) and lasts `days`, by default for ever.

    `size` is in per cent for the speed log, shaft meter and anemometer scale (-10 reads 10 % low), per cent
    a month for drift, degrees for the anemometer offset, metres for draught, nautical miles for position
    jumps, and per cent of rows for spikes. `channel` is for frozen and spikes; a gap in a channel blanks
    it, and a gap without one drops whole rows.
    """

    kind: FaultKind
    voyage: int
    size: float = 0.0
    start_day: float = 0.0
    days: float = float("inf")
    channel: str | None = None


@dataclass(frozen=True)
class Scenario:
    seed: int
    ship: Ship  # every condition needs its speed-power curve
    trade: Trade
    voyages: int = 8
    interval_s: int = 60
    start: datetime.datetime = datetime.datetime(2024, 1, 3, tzinfo=datetime.UTC)
    draughts_m: tuple[float, ...] = ()  # mean draughts, taken in turn; by default those of the conditions
    wave_family: WaveFamily = "resonance"
    governor: Literal["rpm", "power"] = "rpm"
    fouling: FoulingGrowth = FoulingGrowth()
    maintenance: tuple[Maintenance, ...] = ()
    faults: tuple[Fault, ...] = ()
    channels: tuple[str, ...] = USUAL_CHANNELS  # standard channels and `voyage`; none for no logger
    hindcast_error: float = 1.0  # 0 logs the true sea
    hindcast_held: bool = False  # each hour's value is repeated, not interpolated
    port_stays: bool = False  # the logger runs on in port
    noon_reports: bool = False
    reference_curves: bool = True  # whether ship.toml gives them
    full_particulars: bool = True  # if not, ship.toml has only the type, main dimensions and engine rating
    legs: tuple[Leg, ...] = ()  # taken in turn, in place of `draughts_m` and the trade's round trips
    unexplained_resistance_pct: float = 0.0  # comes and goes over days; it is in no log and is not fouling
    logged_voyages: range | None = None  # by number; by default the logger runs on all
    logger_factors: SensorFactors = SensorFactors()
    noon_habits: NoonHabits | None = None  # gives rough noon reports, as CSV; `noon_reports` gives tidy ones
    true_fuel_meter: bool = False  # it has noise, but no bias
    # With this she has generators and a boiler. It shows in tidy noon reports, or else in daily fuel reports.
    cargo_and_bunkers: CargoAndBunkers | None = None
    provider_voyages: tuple[int, ...] = ()  # a weather provider gives a hindcast along the track of these

    def is_logged(self, voyage: int) -> bool:
        return bool(self.channels) and (self.logged_voyages is None or voyage in self.logged_voyages)

    def random(self, stream: str, voyage: int = 0) -> np.random.Generator:
        """A random generator for one purpose. A new fault or channel then does not change the weather."""
        return np.random.default_rng([self.seed, _STREAMS.index(stream), voyage])
