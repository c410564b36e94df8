"""The ships in sample_voyages/. docs/samples.md lists the faults and the fouling of each."""

import datetime
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from analysis.files import write_atomically
from analysis.ship import SHIP_FILE
from analysis.ship.model import Ship
from analysis.ship.ship_file import load_ship
from analysis.simulation.fleet import curve, engine
from analysis.simulation.folder import make_empty_folder, write_ship_folder
from analysis.simulation.scenario import (
    FULL_REPORT,
    USUAL_CHANNELS,
    CargoAndBunkers,
    Fault,
    FoulingGrowth,
    Maintenance,
    NoonHabits,
    Scenario,
    SensorFactors,
    Trade,
)
from analysis.simulation.storm import write_storm
from analysis.simulation.tramps import SHAFT_LOGGER, UNEXPLAINED_RESISTANCE_PCT, tramp_legs

_NEWCASTLE_TO_GWANGYANG = (
    (-32.93, 151.83), (-32.9, 152.6), (-31.0, 153.8), (-28.0, 154.2), (-21.0, 154.0), (-17.0, 154.0),
    (-11.3, 155.0), (-5.5, 153.9), (-2.5, 153.9), (7.5, 148.4), (13.0, 143.6), (28.5, 132.5), (30.1, 130.2),
    (31.8, 128.8), (32.7, 128.2), (34.3, 127.95), (34.72, 127.85),
)  # fmt: skip
_BUSAN_TO_SINGAPORE = (
    (35.03, 129.1), (34.3, 128.8), (32.8, 127.5), (26.0, 121.3), (24.3, 119.3), (22.5, 117.2), (16.2, 113.2),
    (10.0, 110.0), (3.5, 105.1), (1.35, 104.5), (1.22, 103.95),
)  # fmt: skip
_SHANGHAI_TO_KOBE = (
    (31.1, 122.3), (31.0, 126.0), (30.88, 130.7), (31.2, 131.5), (32.5, 133.1), (33.1, 134.3), (33.8, 134.95),
    (34.3, 134.98), (34.62, 135.25),
)  # fmt: skip
_FUJAIRAH_TO_SINGAPORE = (
    (25.2, 56.5), (24.0, 59.0), (22.5, 60.5), (12.5, 74.2), (7.5, 77.2), (5.7, 80.5), (6.2, 95.0),
    (5.6, 98.0), (2.9, 100.9), (1.15, 103.5),
)  # fmt: skip
_DURBAN_TO_BUSAN = (
    (-29.87, 31.1), (-26.5, 45.5), (-22.0, 55.8), (-20.1, 57.4), (-19.5, 57.6), (-8.0, 75.0), (6.2, 95.0),
    (5.6, 98.0), (2.9, 100.9), (1.15, 103.5), (1.35, 104.5), (10.0, 110.0), (22.55, 120.2), (24.3, 119.9),
    (26.0, 121.3), (32.8, 127.5), (34.3, 128.8), (35.03, 129.1),
)  # fmt: skip
_TRAMP_PORTS = (0, 3, 9, 12, 17)  # Durban, Port Louis, Singapore, Kaohsiung and Busan

# What the container ship's logger calls its channels, and the unit where the name does not give it.
_LOGGER_COLUMNS = {
    "time": ("TIME_STAMP", None), "lat": ("GPS_LAT", None), "lon": ("GPS_LON", None),
    "stw_kn": ("SPEED_LW", "kn"), "sog_kn": ("SPEED_VG", "kn"), "heading_deg": ("SHIP_HEADING", None),
    "rudder_deg": ("RUDDER_ANGLE", None), "rpm": ("ME1_RPM", None), "shaft_power_kw": ("ME1_POWER", "kW"),
    "rel_wind_speed_ms": ("REL_WIND_SPEED", "m/s"), "rel_wind_dir_deg": ("REL_WIND_DIR", None),
    "draught_fore_m": ("DRAFT_FORE", None), "draught_aft_m": ("DRAFT_AFT", None),
    "depth_m": ("WATER_DEPTH", None), "sea_temp_c": ("SW_TEMP", None), "wave_height_m": ("WX_HS", None),
    "wave_period_s": ("WX_TM", None), "wave_dir_deg": ("WX_MWD", None),
}  # fmt: skip
_SHAFT_METER_COLUMNS = {
    "time": "Time UTC", "lat": "GPS latitude", "lon": "GPS longitude", "stw_kn": "Log speed [kn]",
    "sog_kn": "GPS speed [kn]", "rpm": "Shaft speed [rpm]", "shaft_power_kw": "Shaft power [kW]",
    "fuel_kg_h": "ME fuel flow [kg/h]",
}  # fmt: skip
# Coarser than the simulator's usual, to keep the samples small.
_DECIMALS = {
    "lat": 3, "lon": 3, "rpm": 1, "shaft_power_kw": 0, "fuel_kg_h": 0, "depth_m": 0, "rel_wind_dir_deg": 0,
    "wave_dir_deg": 0, "wind_wave_dir_deg": 0, "swell_dir_deg": 0,
}  # fmt: skip


def write_samples(folder: Path, ferry_file: Path) -> None:
    """The ferry's ship.toml is written by hand, so it is an input here."""
    make_empty_folder(folder)
    write_ship_folder(bulk_carrier(), folder / "bulk_carrier", restyle=_rounded)
    write_storm(folder / "bulk_carrier")
    write_ship_folder(
        container_ship(), folder / "container_ship", "csv.gz", one_file=True, restyle=_as_container_logger
    )
    write_ship_folder(ferry(load_ship(ferry_file)), folder / "ferry", restyle=partial(_rounded, lat=4, lon=4))
    write_atomically(folder / "ferry" / SHIP_FILE, ferry_file.read_bytes())
    write_ship_folder(noon_tanker(), folder / "noon_reports")
    write_ship_folder(tramp(), folder / "tramp", "csv.gz", one_file=True, restyle=_as_shaft_meter)


def bulk_carrier() -> Scenario:
    """Main dimensions, draughts and curves are those of Cho and Lee 2024; the rest is typical of the size."""
    ship = {
        **_particulars("Simulated bulk carrier", "bulk_carrier", 291.8, 282.2, 45, 16.5, 0.84),
        "deadweight_t": 176_000,
        "engine": engine(16_860, 91),
        "propeller": {"diameter_m": 8.15, "pitch_m": 5.7},
        "hull": {"depth_m": 24.75},
        "wind": {"anemometer_height_m": 30, "transverse_area_m2": 900},
        "costs": {"fuel_price_per_t": 600, "cleaning_cost": 45_000},
        "charter": _charter((12.3, 38), (12.5, 25), 22_000) | {"wave_rule": "sea_and_swell"},
        "condition": [
            _condition("laden", 18.25, 18.25, 202_000, 5.5) | curve(range(9, 17), 2.725, 3.16),
            _condition("ballast", 6.75, 9.15, 81_500, 11.0) | curve(range(10, 18), 0.764, 3.492),
        ],
    }
    return Scenario(
        176,
        Ship.model_validate(ship),
        Trade(_NEWCASTLE_TO_GWANGYANG, 12.8, port_days=9, wind_ms=6.5, swell_m=1.4, storms_per_month=0.8),
        voyages=28,
        interval_s=300,
        start=datetime.datetime(2022, 11, 7, tzinfo=datetime.UTC),
        fouling=FoulingGrowth(22, 20, 2.0, 2.5),
        maintenance=(
            Maintenance(15, "dry_dock"),
            Maintenance(24, "hull_cleaning"),
            Maintenance(7, "propeller_polish"),
        ),
        faults=(
            Fault("frozen", 4, start_day=3, days=6, channel="shaft_power_kw"),
            Fault("gap", 9, start_day=5, days=2.5),
            Fault("anemometer_stuck", 12, start_day=2, days=8),
            Fault("position_jumps", 17, 90, days=20),
            Fault("shaft_meter", 20, -12, days=20),
            Fault("speed_log_step", 26, -4, days=20),
        ),
        channels=(*USUAL_CHANNELS, "fuel_kg_h"),
        hindcast_held=True,
        cargo_and_bunkers=CargoAndBunkers(("Newcastle", "Gwangyang"), 172_000, 2400, 250),
        provider_voyages=(27, 28),
    )


def container_ship() -> Scenario:
    """The size and the two displacements are those of Park et al. 2019; the figures are typical of it."""
    columns = {name: {"from": column, "unit": unit} for name, (column, unit) in _LOGGER_COLUMNS.items()}
    ship = {
        **_particulars("Simulated container ship", "container", 339.6, 322.6, 45.6, 13.0, 0.65),
        "deadweight_t": 103_000,
        "engine": engine(57_200, 97),
        "propeller": {"diameter_m": 9.0, "pitch_m": 8.0},
        "hull": {"depth_m": 24.6},
        "wind": {"anemometer_height_m": 50, "transverse_area_m2": 1750},
        "costs": {"fuel_price_per_t": 600, "cleaning_cost": 55_000},
        "condition": [
            _condition("90%", 13.3, 13.5, 132_300, 1.6) | curve(range(12, 26), 2.35, 3.1),
            _condition("80%", 12.0, 12.5, 117_600, 2.2) | curve(range(12, 26), 2.2, 3.1),
        ],
        "columns": columns,
    }
    return Scenario(
        8600,
        Ship.model_validate(ship),
        Trade(_BUSAN_TO_SINGAPORE, 19.5, port_days=1, wind_ms=7.5, swell_m=1.2),
        interval_s=300,
        start=datetime.datetime(2024, 9, 2, tzinfo=datetime.UTC),
        draughts_m=(13.4, 12.25, 12.9, 12.25, 13.4, 12.6, 13.1, 12.25),
        wave_family="directional",
        fouling=FoulingGrowth(9, 25, 1.0, 2.0),
        channels=tuple(name for name in _LOGGER_COLUMNS if name != "time"),
        hindcast_held=True,
        port_stays=True,
    )


def ferry(ship: Ship) -> Scenario:
    return Scenario(
        96,
        ship,
        Trade(_SHANGHAI_TO_KOBE, 15.5, port_days=2.5, wind_ms=6, swell_m=0.7, storms_per_month=0),
        voyages=3,
        interval_s=10,
        start=datetime.datetime(2024, 10, 7, 9, tzinfo=datetime.UTC),
        wave_family="bell",
        fouling=FoulingGrowth(16, 20, 1.5, 2.0),
    )


def noon_tanker() -> Scenario:
    ship = {
        **_particulars("Simulated tanker", "tanker", 183, 174, 32.2, 11.0, 0.79),
        "deadweight_t": 47_000,
        "engine": {"mcr_kw": 8200, "mcr_rpm": 105},
        "propeller": {"pitch_m": 4.7},
        "charter": _charter((12.5, 18), (12.5, 15), 19_000),
        "condition": [
            _condition("laden", 11.0, 11.0, 49_900) | curve(range(9, 17), 1.27, 3.15),
            _condition("ballast", 6.0, 8.0, 30_200) | curve(range(9, 17), 0.9, 3.2),
        ],
    }
    return Scenario(
        47,
        Ship.model_validate(ship),
        Trade(_FUJAIRAH_TO_SINGAPORE, 12.8, port_days=4, wind_ms=6, swell_m=1.3, storms_per_month=0.3),
        voyages=30,
        interval_s=600,
        start=datetime.datetime(2023, 6, 5, tzinfo=datetime.UTC),
        wave_family="kreitner",
        fouling=FoulingGrowth(1, 20, 0, 2.0),
        channels=(),
        noon_reports=True,
        cargo_and_bunkers=CargoAndBunkers(("Fujairah", "Singapore"), 38_000, 900, 120, ((29, 20),)),
        reference_curves=False,
    )


def tramp() -> Scenario:
    """A supramax whose data is as hard to analyse as that of real ships."""
    ship = Ship.model_validate(
        {
            **_particulars("Simulated tramp", "bulk_carrier", 190, 183, 32.3, 12.5, 0.85),
            "deadweight_t": 55_000,
            "engine": engine(8900, 116),
            "charter": _charter((12.5, 24), (12.5, 21), 13_000),
            "costs": {"fuel_price_per_t": 600, "cleaning_cost": 25_000},
            "condition": [
                _condition("laden", 12.5, 12.5, 64_400) | curve(range(8, 17), 3.3, 2.9),
                _condition("ballast", 5.5, 7.7, 31_900) | curve(range(8, 17), 2.65, 2.9),
            ],
        }
    )
    trade = Trade(_DURBAN_TO_BUSAN, 12.6, 4, wind_ms=6, swell_m=0.9, storms_per_month=0.1, current_kn=0.35)
    return Scenario(
        58,
        ship,
        trade,
        voyages=63,
        interval_s=600,
        start=datetime.datetime(2021, 2, 8, tzinfo=datetime.UTC),
        wave_family="directional",
        fouling=FoulingGrowth(16, 17, 1.5, 1.0),
        maintenance=(
            Maintenance(16, "dry_dock"),
            Maintenance(39, "hull_cleaning", recorded=False, removes=0.95),
            Maintenance(54, "hull_cleaning", removes=0.1),
        ),
        channels=SHAFT_LOGGER,
        reference_curves=False,
        full_particulars=False,
        legs=tramp_legs(np.random.default_rng(58), ship, trade.speed_kn, _TRAMP_PORTS, 64),
        unexplained_resistance_pct=UNEXPLAINED_RESISTANCE_PCT,
        logged_voyages=range(43, 47),
        logger_factors=SensorFactors(speed_log=1.01, power=0.97),
        noon_habits=NoonHabits(
            tuple(name for name in FULL_REPORT if name != "shaft_power_kw"),
            SensorFactors(speed_log=1.01, fuel=1.04),
        ),
    )


def _particulars(name: str, type_: str, *figures: float) -> dict[str, Any]:
    keys = ("loa_m", "lpp_m", "breadth_m", "design_draught_m", "block_coefficient")
    return {"name": name, "type": type_, "simulated": True, **dict(zip(keys, figures, strict=True))}


def _condition(
    name: str, fore_m: float, aft_m: float, tonnes: float, gm_m: float | None = None
) -> dict[str, Any]:
    return {
        "name": name,
        "draught_fore_m": fore_m,
        "draught_aft_m": aft_m,
        "displacement_t": tonnes,
        "gm_m": gm_m,
    }


def _charter(laden: tuple[float, float], ballast: tuple[float, float], hire_per_day: float) -> dict[str, Any]:
    """Each warranty is knots, and tonnes of main engine fuel a day."""
    keys = ("speed_kn", "fuel_t_day")
    return {
        "hire_per_day": hire_per_day,
        "laden": dict(zip(keys, laden, strict=True)),
        "ballast": dict(zip(keys, ballast, strict=True)),
    }


def _rounded(log: pl.DataFrame, **finer: int) -> pl.DataFrame:
    decimals = _DECIMALS | finer
    return log.with_columns(pl.col(name).round(places) for name, places in decimals.items() if name in log)


def _as_container_logger(log: pl.DataFrame) -> pl.DataFrame:
    return _rounded(log).rename({name: column for name, (column, _) in _LOGGER_COLUMNS.items()})


def _as_shaft_meter(log: pl.DataFrame) -> pl.DataFrame:
    return _rounded(log).rename(_SHAFT_METER_COLUMNS)
