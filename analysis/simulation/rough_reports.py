"""Noon reports as real ships keep them: rounded, copied, repeated and incomplete."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from analysis.array_types import Array
from analysis.errors import InputError, suggest
from analysis.simulation.noon_reports import BEAUFORT_MS, noon_rows, under_way
from analysis.simulation.scenario import NoonHabits
from analysis.simulation.signals import wander
from analysis.simulation.voyages import SimulatedVoyage
from analysis.units import HOUR_S

Figures = dict[str, Array]

# Each column's header, and the step that it is rounded to.
_COLUMNS = {
    "lat": ("Lat", 0.01), "lon": ("Long", 0.01), "cog_deg": ("Course", 1),
    "period_h": ("Steaming hours", 0.1), "sog_kn": ("Observed speed kn", 0.1),
    "stw_kn": ("Log speed kn", 0.1), "rpm": ("ME rpm", 0.5), "shaft_power_kw": ("Shaft power kW", 10),
    "fuel_t": ("ME fuel cons MT", 0.1), "draught_fore_m": ("Draught fwd m", 0.05),
    "draught_aft_m": ("Draught aft m", 0.05), "draught_mean_m": ("Mean draught m", 0.05),
    "wind_force": ("Wind force Bft", 1), "wind_wave_height_m": ("Sea height m", 0.5),
    "swell_height_m": ("Swell height m", 0.5),
}  # fmt: skip
_AVERAGED = ("sog_kn", "stw_kn", "rpm", "shaft_power_kw", "fuel_kg_h")
_OBSERVED_AT_NOON = ("true_wind_speed_ms", "wind_wave_height_m", "swell_height_m")
_DRAUGHTS = ("draught_fore_m", "draught_aft_m", "draught_mean_m")
_SHORTEST_H = 1.0


def rough_reports(voyage: SimulatedVoyage, habits: NoonHabits) -> pl.DataFrame:
    """One row for each local noon and one for the arrival, with `time` (UTC) and the chosen columns."""
    known = ["voyage", *_COLUMNS]
    for name in habits.columns:
        if name not in known:
            raise InputError(f"a simulated noon report has no column {name}", suggest(name, known))
    # Each habit draws its random numbers even when it is off, so that it never changes the others.
    random = voyage.scenario.random("noon_habits", voyage.number)
    rows = under_way(voyage)
    starts, ends = _periods(rows, voyage.scenario.interval_s, habits, random)

    def happens(share: float) -> NDArray[np.bool_]:
        return np.asarray(random.random(len(ends)) < share)

    figures = _with_errors(_true_figures(rows, starts, ends, voyage.scenario.interval_s), habits, random)
    for names, share in ((_AVERAGED, habits.copied_share), (("rpm",), habits.copied_rpm_share)):
        for day in np.flatnonzero(happens(share)[1:]) + 1:
            for name in names:
                figures[name][day] = figures[name][day - 1]
    figures["fuel_t"] = figures["fuel_kg_h"] * figures["period_h"] / 1000
    figures["wind_force"] = np.minimum((figures["true_wind_speed_ms"] / BEAUFORT_MS) ** (2 / 3), 12)

    cells, not_given = {}, happens(habits.zero_draught_share)
    for name, (_, step) in _COLUMNS.items():
        values = np.round(np.round(figures[name] / step) * step, 2)
        values = np.where(not_given & (name in _DRAUGHTS), 0, values)
        cells[name] = np.where(happens(habits.empty_cell_share) & (name != "period_h"), np.nan, values)
    table = pl.DataFrame(cells, nan_to_null=True).with_columns(
        pl.col("cog_deg") % 360, time=rows["time"].gather(ends), voyage=pl.lit(voyage.sailing.name)
    )
    copies = np.where(happens(habits.missing_day_share), 0, 1 + happens(habits.repeated_share))
    return table[np.repeat(np.arange(len(ends)), copies)].select("time", *habits.columns)


def reports_csv(reports: pl.DataFrame) -> bytes:
    headers = {"time": "Report date UTC", "voyage": "Voyage no"}
    headers |= {name: header for name, (header, _) in _COLUMNS.items()}
    whole = [name for name, (_, step) in _COLUMNS.items() if step >= 1 and name in reports]
    table = reports.with_columns(pl.col(whole).cast(pl.Int64)).rename(headers, strict=False)
    return table.write_csv(datetime_format="%Y-%m-%d %H:%M").encode()


def _periods(
    rows: pl.DataFrame, interval_s: int, habits: NoonHabits, random: np.random.Generator
) -> tuple[list[int], list[int]]:
    """The row at which each report begins, and the row at which it is made."""
    pilotage = min(round(habits.unreported_pilotage_h * HOUR_S / interval_s), rows.height // 12)
    shortest, arrival = _SHORTEST_H * HOUR_S / interval_s, rows.height - 1 - pilotage
    boundaries = [pilotage]
    for noon in noon_rows(rows):
        if boundaries[-1] + shortest <= noon <= arrival - shortest:
            boundaries.append(noon)
    starts, ends = np.array(boundaries), [*boundaries[1:], arrival]
    left_out = random.uniform(0.2, 0.8, len(ends)) * (random.random(len(ends)) < habits.short_day_share)
    return (starts + (left_out * (ends - starts)).astype(int)).tolist(), ends


def _true_figures(rows: pl.DataFrame, starts: list[int], ends: list[int], interval_s: int) -> Figures:
    """Means over the period, the weather and position at its end, and the draughts on departure."""
    counts = np.subtract(ends, starts)
    figures = {"period_h": counts * interval_s / HOUR_S}
    for name in _AVERAGED:
        total = rows[name].to_numpy().cumsum()
        figures[name] = (total[ends] - total[starts]) / counts
    figures |= {name: rows[name].to_numpy()[ends] for name in ("lat", "lon", "cog_deg", *_OBSERVED_AT_NOON)}
    return figures | {name: np.full(len(ends), rows[name][0]) for name in _DRAUGHTS}


def _with_errors(true: Figures, habits: NoonHabits, random: np.random.Generator) -> Figures:
    """Add errors of measurement. Half their variance lasts for days, and half is Student's t noise."""
    count, factors = len(true["period_h"]), habits.factors.by_column()
    errors_pct = {
        "sog_kn": habits.distance_error_pct,
        "stw_kn": habits.speed_log_error_pct,
        "shaft_power_kw": habits.power_error_pct,
        "fuel_kg_h": habits.fuel_error_pct,
    }
    read = dict(true)
    for name, error_pct in errors_pct.items():
        error = wander(random, count, 6) / np.sqrt(2) + random.standard_t(4, count) / 2
        read[name] = true[name] * factors.get(name, 1) * np.exp(error_pct / 100 * error)
    for name in _OBSERVED_AT_NOON:
        read[name] = true[name] * np.exp(random.normal(0, habits.weather_error_pct / 100, count))
    return read
