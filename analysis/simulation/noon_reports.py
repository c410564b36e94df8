"""Noon reports as officers write them: ship's time, a day's averages, and the weather as seen at noon."""

import datetime
import io
from pathlib import Path

import numpy as np
import polars as pl

from analysis.errors import InputError
from analysis.files import write_atomically
from analysis.simulation.bunkers import GENERATORS_AT_SEA_T_H
from analysis.simulation.voyages import SimulatedVoyage
from analysis.units import HOUR_S, KNOT_MS

Report = dict[str, str | float | datetime.date]

_COMPASS_POINTS = (
    "N",
    "NNE",
    "NE",
    "ENE",
    "E",
    "ESE",
    "SE",
    "SSE",
    "S",
    "SSW",
    "SW",
    "WSW",
    "W",
    "WNW",
    "NW",
    "NNW",
)
_SHORTEST_REPORT_H = 3
BEAUFORT_MS = 0.836  # the Beaufort scale: wind speed is this times the force to the power 1.5


def noon_reports(voyage: SimulatedVoyage) -> list[Report]:
    """One report for each local noon at sea. A day on which the clocks change has 23 or 25 hours."""
    rows = under_way(voyage)
    random = voyage.scenario.random("noon", voyage.number)
    hours = (rows["time"] - rows["time"][0]).dt.total_seconds().to_numpy() / HOUR_S
    reports, last = [], 0
    for noon in noon_rows(rows):
        if (period_h := hours[noon] - hours[last]) >= _SHORTEST_REPORT_H:
            reports.append(_report(voyage, rows[last : noon + 1], float(period_h), random))
            last = noon
    return reports


def under_way(voyage: SimulatedVoyage) -> pl.DataFrame:
    """The true values while the ship moves, with columns added for the time `zone` and `local` time."""
    zone = (pl.col("lon") / 15).round().cast(pl.Int64)
    rows = voyage.exact().filter(pl.col("stw_kn") > 0).with_columns(zone=zone)
    return rows.with_columns(local=pl.col("time").dt.replace_time_zone(None) + pl.duration(hours="zone"))


def noon_rows(rows: pl.DataFrame) -> list[int]:
    """The row at each local noon."""
    clock = rows["local"].dt.hour().to_numpy()
    return [int(row) + 1 for row in np.flatnonzero((clock[1:] == 12) & (clock[:-1] != 12))]


def _report(voyage: SimulatedVoyage, day: pl.DataFrame, hours: float, random: np.random.Generator) -> Report:
    noon, mean = day.row(-1, named=True), day.mean().row(0, named=True)

    def with_error(value: float, spread: float) -> float:
        return float(value * np.exp(random.normal(0, spread)))

    def compass_point(direction_deg: float) -> str:
        return _COMPASS_POINTS[round((direction_deg + random.normal(0, 15)) / 22.5) % 16]

    force = min(round((with_error(noon["true_wind_speed_ms"], 0.15) / BEAUFORT_MS) ** (2 / 3)), 12)
    observed_nm, logged_nm = (round(with_error(mean[name] * hours, 0.004)) for name in ("sog_kn", "stw_kn"))
    report: Report = {
        "Voy. No.": voyage.sailing.name,
        "Date": noon["local"].date(),
        "Time (LT)": "12:00",
        "Time zone": f"UTC{noon['zone']:+d}",
        "Latitude": _degrees_minutes(noon["lat"], "NS", 2),
        "Longitude": _degrees_minutes(noon["lon"], "EW", 3),
        "Course": round(noon["cog_deg"]) % 360,
        "Steaming time (hrs)": round(hours, 1),
        "Obs. speed (kts)": round(observed_nm / hours, 2),
        "Log speed (kts)": round(logged_nm / hours, 2),
        "Avg RPM": round(mean["rpm"], 1),
        "M/E FO cons. (MT)": round(with_error(mean["fuel_kg_h"] * hours / 1000, 0.025), 1),
        "A/E FO cons. (MT)": round(with_error(GENERATORS_AT_SEA_T_H * hours, 0.08), 1),
        "Wind dir.": compass_point(noon["true_wind_dir_deg"]),
        "Wind force (Bft)": force,
        "Sea height (m)": round(2 * with_error(noon["wind_wave_height_m"], 0.25)) / 2,
        "Swell dir.": compass_point(noon["swell_dir_deg"]),
        "Swell height (m)": round(2 * with_error(noon["swell_height_m"], 0.25)) / 2,
        "Draft fwd (m)": round(voyage.sailing.draught_fore_m, 1),
        "Draft aft (m)": round(voyage.sailing.draught_aft_m, 1),
        "Sea temp (C)": round(noon["sea_temp_c"]),
        "Remarks": "Rolling and pitching heavily" if force >= 8 else "",
    }
    if pitch_m := voyage.scenario.ship.propeller.pitch_m:
        engine_nm = mean["rpm"] * hours * pitch_m / (60 * KNOT_MS)
        report["Slip (%)"] = round(100 * (1 - observed_nm / engine_nm), 1)
    if stores := voyage.scenario.cargo_and_bunkers:
        noon_s = np.array([(noon["time"] - voyage.sailing.start).total_seconds()])
        left_t = voyage.fuel_burnt.on_board_t(stores, voyage.number, noon_s)
        report["FO ROB (MT)"] = round(left_t["HFO"].item(), 1)
        report["Cargo (MT)"] = stores.cargo_of(voyage.number)
        report["From port"], report["To port"] = stores.ports_of(voyage.number)
    return report


def _degrees_minutes(angle_deg: float, hemispheres: str, digits: int) -> str:
    degrees, tenths = divmod(round(abs(angle_deg) * 600), 600)
    return f"{degrees:0{digits}d}-{tenths / 10:04.1f}{hemispheres[angle_deg < 0]}"


def write_workbook(path: Path, ship_name: str, reports: list[Report]) -> None:
    try:  # an optional library
        import xlsxwriter  # type: ignore[import-untyped]
    except ImportError:
        raise InputError("writing noon reports needs xlsxwriter", "Run: pip install xlsxwriter") from None
    if not reports:
        raise InputError("no voyage is at sea at noon", "Make the passages longer.", file=path)
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "default_date_format": "dd-mmm-yyyy"}) as book:
        book.set_properties({"created": datetime.datetime(2025, 1, 1)})  # the same bytes every time
        sheet, bold = book.add_worksheet("Noon reports"), book.add_format({"bold": True, "text_wrap": True})
        sheet.set_column(0, len(reports[0]), 12)
        sheet.merge_range(0, 0, 0, 7, f"{ship_name.upper()} - DAILY NOON REPORTS (SIMULATED)", bold)
        sheet.write_row(2, 0, list(reports[0]), bold)
        for row, report in enumerate(reports, start=3):
            sheet.write_row(row, 0, list(report.values()))
    write_atomically(path, data.getvalue())
