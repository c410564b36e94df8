"""Random but plausible ships and trades."""

import math
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from analysis.ship.model import Ship, ShipType
from analysis.simulation.scenario import FoulingGrowth, Maintenance, Scenario, Trade, WaveFamily
from analysis.units import KNOT_MS

_MAX_LATITUDE_DEG = 52  # a random track turns back here


@dataclass(frozen=True)
class _TypicalShip:
    lengths_m: tuple[float, float]
    length_over_breadth: float
    breadth_over_draught: float
    block: float
    design_kn: tuple[float, float]  # of the shortest and the longest ship
    area_over_breadth2: float  # the transverse area above water, over the breadth squared
    light_draught: float  # over the design draught


_TYPICAL_SHIPS: dict[ShipType, _TypicalShip] = {
    "tanker": _TypicalShip((170, 322), 5.6, 2.95, 0.82, (14.5, 15.5), 0.42, 0.56),
    "bulk_carrier": _TypicalShip((172, 290), 6.2, 2.65, 0.84, (14.0, 14.8), 0.46, 0.55),
    "container": _TypicalShip((170, 350), 6.9, 3.15, 0.65, (19.5, 23.0), 0.85, 0.82),
    "gas_carrier": _TypicalShip((165, 285), 6.1, 3.7, 0.75, (16.5, 19.0), 0.68, 0.8),
    "general_cargo": _TypicalShip((110, 180), 6.4, 2.7, 0.74, (13.5, 16.0), 0.68, 0.66),
    "car_carrier": _TypicalShip((168, 215), 5.9, 3.5, 0.58, (19.0, 20.0), 1.0, 0.86),
}


def random_scenario(
    seed: int, voyages: int = 8, interval_s: int = 60, *, passage_days: float | None = None, **changes: Any
) -> Scenario:
    """A random ship, trade and fouling history. The same seed always gives the same scenario.

    Six seeds in a row give the six types of ship. 24 seeds from a multiple of 12 give every type with every
    wave family. A passage takes 8 to 15 days unless `passage_days` is given. `changes` are fields of
    Scenario.
    """
    random = np.random.default_rng(seed)
    ship, design_kn = _random_ship(
        random, list(_TYPICAL_SHIPS)[seed % len(_TYPICAL_SHIPS)], f"Simulated ship {seed}"
    )
    speed_kn = design_kn * random.uniform(0.8, 0.92)
    usual_days, weather_severity = random.uniform(8, 15), random.random()
    trade = Trade(
        _random_waypoints(random, 24 * speed_kn * (passage_days or usual_days)),
        speed_kn,
        port_days=random.uniform(2, 6),
        wind_ms=5 + 4 * weather_severity,
        swell_m=(0.9 + 1.3 * weather_severity) * random.uniform(0.85, 1.15),
        storms_per_month=0.2 + 1.8 * weather_severity,
        current_kn=random.uniform(0.25, 0.7),
    )
    hull_age = random.random()
    fouling = FoulingGrowth(30 * hull_age**1.5, random.uniform(5, 40), 3 * hull_age, random.uniform(0.5, 3))
    maintenance = Maintenance(
        1 + math.ceil(voyages * random.uniform(0.3, 0.7)), "dry_dock" if hull_age > 0.6 else "hull_cleaning"
    )
    scenario = Scenario(
        seed,
        ship,
        trade,
        voyages,
        interval_s,
        wave_family=get_args(WaveFamily)[(seed + seed // 12) % 4],
        governor="rpm" if random.random() < 0.7 else "power",
        fouling=fouling,
        maintenance=(maintenance,) if random.random() < 0.35 else (),
    )
    return replace(scenario, **changes)


def curve(speeds_kn: range, factor: float, exponent: float) -> dict[str, list[int]]:
    """A condition's keys for the power law P = factor x V^exponent."""
    return {"speed_kn": list(speeds_kn), "power_kw": [round(factor * each**exponent) for each in speeds_kn]}


def _random_ship(random: np.random.Generator, type_: ShipType, name: str) -> tuple[Ship, float]:
    """A random ship of this type, and her design speed in knots."""
    typical = _TYPICAL_SHIPS[type_]
    length_m = round(random.uniform(*typical.lengths_m))
    breadth_m = round(length_m / typical.length_over_breadth * random.uniform(0.95, 1.05), 1)
    draught_m = round(breadth_m / typical.breadth_over_draught * random.uniform(0.95, 1.05), 1)
    block = round(typical.block + random.uniform(-0.02, 0.02), 3)
    design_kn = float(np.interp(length_m, typical.lengths_m, typical.design_kn))
    volume_m3 = block * length_m * breadth_m * draught_m
    wetted_m2 = 1.7 * length_m * draught_m + volume_m3 / draught_m
    total_coefficient = 2.3e-3 * (240 / length_m) ** 0.3 * random.uniform(0.94, 1.08)
    design_kw = 0.513 * total_coefficient * wetted_m2 * (design_kn * KNOT_MS) ** 3 / 0.7
    mcr_kw = round(design_kw * random.uniform(1.28, 1.4), -1)
    diameter_m = round(draught_m * float(np.interp(block, (0.6, 0.83), (0.68, 0.52))), 1)
    speeds_kn, exponent = range(round(0.55 * design_kn), round(1.15 * design_kn) + 1), random.uniform(3, 3.4)

    def condition(name: str, share: float, trim_m: float, exponent: float) -> dict[str, Any]:
        displacement_share = share ** (1 + (1 - block) * 0.6)
        return {
            "name": name,
            "draught_fore_m": round(share * draught_m - trim_m / 2, 1),
            "draught_aft_m": round(share * draught_m + trim_m / 2, 1),
            "displacement_t": round(1.026 * volume_m3 * displacement_share, -1),
            **curve(speeds_kn, design_kw * displacement_share**0.45 / design_kn**exponent, exponent),
        }

    light = "ballast" if typical.light_draught < 0.81 else "part_load"
    particulars = {
        "name": name,
        "type": type_,
        "simulated": True,
        "loa_m": round(1.045 * length_m),
        "lpp_m": length_m,
        "breadth_m": breadth_m,
        "design_draught_m": draught_m,
        "block_coefficient": block,
        "engine": engine(mcr_kw, round(60 * (mcr_kw / (0.15 * diameter_m**5)) ** (1 / 3))),
        "propeller": {"diameter_m": diameter_m},
        "wind": {
            "anemometer_height_m": round(breadth_m * typical.area_over_breadth2 + 16),
            "transverse_area_m2": round(typical.area_over_breadth2 * breadth_m**2 * random.uniform(0.9, 1.1)),
        },
        "condition": [
            condition("laden", 1, 0, exponent),
            condition(
                light, typical.light_draught, 0.02 * length_m * (1 - typical.light_draught), exponent + 0.1
            ),
        ],
    }
    return Ship.model_validate(particulars), design_kn


def engine(mcr_kw: float, mcr_rpm: float) -> dict[str, Any]:
    """The [engine] keys of a usual two-stroke on heavy fuel."""
    return {
        "mcr_kw": mcr_kw,
        "mcr_rpm": mcr_rpm,
        "sfoc_power_kw": [round(load * mcr_kw) for load in (0.25, 0.5, 0.75, 0.85, 1.0)],
        "sfoc_g_kwh": [180.5, 172.0, 168.5, 169.0, 172.5],
        "fuel_lcv_mj_kg": 40.4,
    }


def _random_waypoints(random: np.random.Generator, length_nm: float) -> tuple[tuple[float, float], ...]:
    """A random track of this length. It may cross land."""
    points, legs = [(random.uniform(-40, 40), random.uniform(-180, 180))], 9
    course = random.uniform(0, 2 * np.pi)
    for share in random.dirichlet(np.full(legs, 3.0)):
        lat, lon = points[-1]
        leg = share * length_nm / 60 * np.exp(1j * (course + random.normal(0, 0.45)))
        if abs(lat + leg.real) > _MAX_LATITUDE_DEG:
            course, leg = np.pi - course, -leg.conjugate()
        points.append((lat + leg.real, lon + leg.imag / math.cos(math.radians(lat + leg.real / 2))))
    return tuple(points)
