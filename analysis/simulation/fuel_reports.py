"""Daily reports of what a logger does not know: generator and boiler fuel, fuel on board, cargo and ports."""

import datetime

import numpy as np
import polars as pl

from analysis.simulation.scenario import CargoAndBunkers
from analysis.simulation.voyages import SimulatedVoyage
from analysis.units import DAY_S, HOUR_S

_METER_ERROR = 0.02  # of one report's fuel
_STAND_BY_S = 900  # the last report in port is made this long before she sails


def fuel_reports(voyage: SimulatedVoyage, stores: CargoAndBunkers) -> pl.DataFrame:
    """A report at each noon UTC, at sea and in port, and one on arrival and before the next departure."""
    start, burnt = voyage.sailing.start, voyage.fuel_burnt
    random = voyage.scenario.random("fuel_reports", voyage.number)
    last_s = voyage.until_next_s - _STAND_BY_S
    noons_s = np.arange((DAY_S / 2 - start.timestamp()) % DAY_S or DAY_S, last_s, DAY_S)
    times_s = np.unique([*noons_s, burnt.arrival_s, last_s])
    # The last report also has the fuel until she sails, so that the reports leave none out.
    until_s = np.append(times_s[:-1], voyage.until_next_s)
    from_port, to_port = stores.ports_of(voyage.number)
    columns = {
        "Report time UTC": [
            f"{start + datetime.timedelta(seconds=each):%Y-%m-%d %H:%M}" for each in times_s.tolist()
        ],
        "From port": from_port,
        "To port": to_port,
        "Steaming hours": (np.diff(np.minimum(times_s, burnt.arrival_s), prepend=0) / HOUR_S).round(2),
        "Cargo (MT)": pl.Series(
            [stores.cargo_of(voyage.number) if each <= burnt.arrival_s else None for each in times_s],
            dtype=pl.Int64,
        ),
    }
    for (consumer, grade), burnt_t in burnt.others_t(until_s).items():
        read_t = np.diff(burnt_t, prepend=0) * random.normal(1, _METER_ERROR, len(times_s))
        columns[f"{consumer} {grade} cons. (MT)"] = read_t.round(2)
    for grade, left_t in burnt.on_board_t(stores, voyage.number, until_s).items():
        columns[f"{grade} ROB (MT)"] = left_t.round(1)
    return pl.DataFrame(columns)
