"""How the fouling of hull and propeller grows with time, and how much maintenance removes."""

import datetime

import numpy as np

from analysis.array_types import Array
from analysis.ship.model import Event
from analysis.simulation.route import Sailing
from analysis.simulation.scenario import Scenario
from analysis.units import DAY_S

_YEAR_S = 365.25 * DAY_S
# The share of hull and of propeller fouling that each kind of work leaves behind.
_FOULING_LEFT = {"dry_dock": (0.08, 0.0), "hull_cleaning": (0.4, 1.0), "propeller_polish": (1.0, 0.1)}


def work_date(sailing: Sailing) -> datetime.date:
    """Maintenance is dated the day before the ship sails."""
    return sailing.start.date() - datetime.timedelta(days=1)


def events(scenario: Scenario, sailings: list[Sailing]) -> list[Event]:
    """The maintenance that ship.toml lists."""
    dates = {sailing.number: work_date(sailing) for sailing in sailings[:-1]}
    return [
        Event(date=dates[work.before_voyage], kind=work.kind)
        for work in sorted(scenario.maintenance, key=lambda work: work.before_voyage)
        if work.recorded and work.before_voyage in dates
    ]


def fouling_fractions(scenario: Scenario, sailings: list[Sailing], number: int, times_s: Array) -> Array:
    """Added hull friction and added propeller torque, as two rows of fractions, at times in one voyage."""
    fouling = scenario.fouling
    state = np.array([fouling.friction_pct, fouling.propeller_pct]) / 100
    rate = np.array([fouling.friction_pct_per_year, fouling.propeller_pct_per_year]) / (100 * _YEAR_S)
    last = scenario.start
    for sailing in sailings[:number]:
        state, last = state + rate * (sailing.start - last).total_seconds(), sailing.start
        for work in scenario.maintenance:
            if work.before_voyage == sailing.number:
                hull, propeller = _FOULING_LEFT[work.kind]
                state = state * (hull if work.removes is None else 1 - work.removes, propeller)
    return np.asarray(state[:, None] + rate[:, None] * times_s)
