"""Random ships whose data is as hard to analyse as real data. docs/samples.md compares the two."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.ship.model import Ship
from analysis.simulation.fleet import random_scenario
from analysis.simulation.route import timetable
from analysis.simulation.scenario import (
    FULL_REPORT,
    SHORT_REPORT,
    FoulingGrowth,
    Leg,
    Maintenance,
    NoonHabits,
    Scenario,
    SensorFactors,
    Trade,
)

SHAFT_LOGGER = ("lat", "lon", "stw_kn", "sog_kn", "rpm", "shaft_power_kw", "fuel_kg_h")
UNEXPLAINED_RESISTANCE_PCT = 4.0  # set so that a day's speed scatters as much as on the real ships
_TRACK_DAYS = 22


def tramp_scenario(seed: int, years: float = 3, *, logger_months: float = 0, **changes: Any) -> Scenario:
    """Years of rough noon reports, with part cargoes, changing speeds and no reference curve.

    The ship's type follows the seed as in `random_scenario`. Seeds 0 and 1, 2 and 3 and so on each give one
    ship with full reports and one with short. She docks once, which one ship in three does not record, and
    has one cleaning that gains little. `changes` are fields of Scenario.
    """
    if not years > 0:
        raise InputError("nothing to simulate", "Ask for more than 0 years.")
    base = random_scenario(seed, interval_s=600, passage_days=_TRACK_DAYS, maintenance=())
    random = base.random("tramping")
    ship = _with_real_exponents(base.ship, base.trade.speed_kn, random)
    ports = range(len(base.trade.waypoints))
    leg_count = math.ceil(60 * years) + 10  # more legs than are needed: a year has about 20
    legs = tramp_legs(base.random("tramping", 1), ship, base.trade.speed_kn, ports, leg_count)
    scenario = replace(
        base,
        ship=ship,
        trade=_with_milder_weather(base.trade),
        start=datetime.datetime(2021, 1, 4, tzinfo=datetime.UTC),
        legs=legs,
        voyages=len(legs),
        fouling=FoulingGrowth(random.uniform(3, 20), random.uniform(6, 16), random.uniform(0, 2), 1.0),
        reference_curves=False,
        full_particulars=False,
        unexplained_resistance_pct=UNEXPLAINED_RESISTANCE_PCT,
        channels=SHAFT_LOGGER,
        logger_factors=_random_factors(random),
        noon_habits=_random_habits(random, SHORT_REPORT if (seed + seed // 6) % 2 else FULL_REPORT),
    )
    start_days = [(sailing.start - scenario.start).days for sailing in timetable(scenario)]

    def voyage_at(share: float) -> int:
        """The first to sail after this share of the years."""
        return 1 + int(np.searchsorted(start_days, 365.25 * years * share))

    docking, logger = random.uniform(0.35, 0.65), random.uniform(0, 1)
    cleaning = (docking + random.choice([-1, 1]) * random.uniform(0.18, 0.28)).item()
    logged_share = min(logger_months / 12 / years, 1)
    logger *= 1 - logged_share
    scenario = replace(
        scenario,
        voyages=max(voyage_at(1) - 1, 1),
        maintenance=(
            Maintenance(voyage_at(docking), "dry_dock", recorded=random.random() > 1 / 3),
            Maintenance(voyage_at(cleaning), "hull_cleaning", removes=random.uniform(0, 0.2)),
        ),
        logged_voyages=range(voyage_at(logger), voyage_at(logger + logged_share)),
    )
    return replace(scenario, **changes)


def tramp_legs(
    random: np.random.Generator, ship: Ship, speed_kn: float, ports: Sequence[int], count: int
) -> tuple[Leg, ...]:
    """From port to port at random: in ballast, full, or with a part cargo. `ports` are waypoints."""
    light, *_, deep = sorted(ship.conditions, key=lambda each: each.draught_m)
    legs, port, market = [], ports[0], 0.0
    for _ in range(count):
        following = int(random.choice([each for each in ports if each != port]))
        cargo = random.choice([0, 1, random.uniform(0.3, 0.95)], p=[0.25, 0.15, 0.6])
        # Speeds follow the market for months on end, which a simple fit mistakes for fouling.
        market = 0.9 * market + random.normal(0, 0.025)
        ordered_kn = speed_kn * np.clip(0.96 + market + random.normal(0, 0.07), 0.65, 1.1)
        draught_m = light.draught_m + cargo * (deep.draught_m - light.draught_m)
        trim_m = (1 - cargo) ** 2 * light.trim_m + random.normal(0.2, 0.5)
        legs.append(Leg(port, following, float(ordered_kn), float(draught_m), float(trim_m)))
        port = following
    return tuple(legs)


def _with_milder_weather(trade: Trade) -> Trade:
    """Milder weather and currents, set so that wind force and scatter are as in the real reports."""
    return replace(
        trade,
        wind_ms=4.5 + 0.2 * trade.wind_ms,
        swell_m=0.55 * trade.swell_m,
        storms_per_month=0.1 * trade.storms_per_month,
        current_kn=0.7 * trade.current_kn,
    )


def _with_real_exponents(ship: Ship, speed_kn: float, random: np.random.Generator) -> Ship:
    """Give the ship curves with speed proportional to power^a x draught^b, with a and b as on real ships.

    The Admiralty formula has b = -0.27, so on these ships it mistakes a change of cargo for fouling.
    """
    a, b = random.uniform(0.33, 0.37), random.uniform(-0.16, -0.05)
    deep = max(ship.conditions, key=lambda each: each.draught_m)
    deep_kw = float(np.interp(speed_kn, deep.speed_kn, deep.power_kw))
    conditions = []
    for condition in ship.conditions:
        usual_kn = speed_kn * (condition.draught_m / deep.draught_m) ** b
        power_kw = tuple(round(deep_kw * (each / usual_kn) ** (1 / a), 1) for each in condition.speed_kn)
        conditions.append(condition.model_copy(update={"power_kw": power_kw}))
    return ship.model_copy(update={"conditions": tuple(conditions)})


def _random_factors(random: np.random.Generator) -> SensorFactors:
    return SensorFactors(*np.exp(random.normal(0, (0.015, 0.04, 0.04))).tolist())


def _random_habits(random: np.random.Generator, columns: tuple[str, ...]) -> NoonHabits:
    return NoonHabits(
        columns,
        _random_factors(random),
        copied_share=random.uniform(0, 0.04),
        copied_rpm_share=random.uniform(0, 0.3),
        zero_draught_share=random.uniform(0, 0.25),
    )
