"""Writes a scenario as a ship folder."""

import gzip
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, Literal

import polars as pl

from analysis.errors import InputError
from analysis.files import make_folder, replacing, write_atomically
from analysis.ship import SHIP_FILE
from analysis.ship.layout import LOGS_FOLDER
from analysis.simulation.fouling import events
from analysis.simulation.fuel_reports import fuel_reports
from analysis.simulation.noon_reports import Report, noon_reports, write_workbook
from analysis.simulation.rough_reports import reports_csv, rough_reports
from analysis.simulation.route import timetable
from analysis.simulation.scenario import Scenario
from analysis.simulation.voyages import simulate

FileFormat = Literal["parquet", "csv", "csv.gz"]

_HEADING = (
    "# A simulated ship: no figure in its logs was measured. truth.csv holds its true hull condition.\n"
)
_DETAILED_PARTICULARS = ("lpp_m", "block_coefficient", "propeller", "hull", "wind", "condition")
_PROVIDER_DECIMALS = {
    "lat": 2, "lon": 2, "true_wind_speed_ms": 1, "true_wind_dir_deg": 0, "wave_height_m": 2,
    "wind_wave_height_m": 2, "swell_height_m": 2, "swell_dir_deg": 0,
}  # fmt: skip


def write_ship_folder(
    scenario: Scenario,
    folder: Path,
    format: FileFormat = "parquet",
    *,
    one_file: bool = False,
    restyle: Callable[[pl.DataFrame], pl.DataFrame] = lambda log: log,
) -> pl.DataFrame:
    """Write ship.toml, logs/ and truth.csv, and return the truth.

    `restyle` may change each log just before it is written. Memory does not grow with the number of voyages,
    except for Parquet in one file.
    """
    voyages, logs = simulate(scenario), folder / LOGS_FOLDER
    make_empty_folder(folder)
    make_folder(logs)
    truths: list[pl.DataFrame] = []
    reports: list[Report] = []
    rough: list[pl.DataFrame] = []
    fuel: list[pl.DataFrame] = []
    weather: list[pl.DataFrame] = []

    def tables() -> Iterable[tuple[str, pl.DataFrame]]:
        for voyage in voyages:
            truths.append(voyage.truth())
            if scenario.noon_reports:
                reports.extend(noon_reports(voyage))
            elif scenario.cargo_and_bunkers:
                fuel.append(fuel_reports(voyage, scenario.cargo_and_bunkers))
            if voyage.number in scenario.provider_voyages:
                weather.append(voyage.provider_hindcast())
            if scenario.noon_habits:
                rough.append(rough_reports(voyage, scenario.noon_habits))
            if scenario.is_logged(voyage.number):
                yield voyage.sailing.name, restyle(voyage.log())

    if one_file and any(scenario.is_logged(number + 1) for number in range(scenario.voyages)):
        _write_log(logs / f"log.{format}", (table for _, table in tables()))
    else:
        for name, table in tables():
            _write_log(logs / f"{name}.{format}", [table])
    if scenario.noon_reports:
        write_workbook(logs / "noon_reports.xlsx", scenario.ship.name, reports)
    if rough:
        write_atomically(logs / "noon_reports.csv", reports_csv(pl.concat(rough)))
    if fuel:
        write_atomically(logs / "fuel_reports.csv", pl.concat(fuel).write_csv().encode())
    if weather:
        rounded = (pl.col(name).round(places) for name, places in _PROVIDER_DECIMALS.items())
        _write_log(logs / "provider_hindcast.csv", [pl.concat(weather).select("time", *rounded)])
    truth = pl.concat(truths)
    write_atomically(folder / "truth.csv", truth.write_csv().encode())
    write_atomically(folder / SHIP_FILE, ship_toml(scenario).encode())
    return truth


def make_empty_folder(folder: Path) -> None:
    """Make the folder. One that holds files is refused, to keep simulated files out of a real ship's."""
    try:
        make_folder(folder)
        if any(folder.iterdir()):
            raise InputError("is not empty", "Name a new folder.", file=folder)
    except OSError as error:
        raise InputError(f"cannot be made ({error.strerror})", "Name a new folder.", file=folder) from None


def ship_toml(scenario: Scenario) -> str:
    """The text of the scenario's ship.toml, without what the scenario hides from the analysis."""
    import tomlkit  # only writing needs it

    all_events = (*scenario.ship.events, *events(scenario, timetable(scenario)))
    ship = scenario.ship.model_copy(update={"simulated": True, "events": all_events})
    keys = ship.model_dump(by_alias=True, exclude_defaults=True)
    if not scenario.reference_curves:
        for condition in keys["condition"]:
            del condition["speed_kn"], condition["power_kw"]
    if not scenario.full_particulars:
        keys = {key: value for key, value in keys.items() if key not in _DETAILED_PARTICULARS}
        keys["engine"] = ship.engine.model_dump(include={"mcr_kw", "mcr_rpm"}, exclude_none=True)
    keys = _floats_to_ints(keys)
    for channel, source in keys.get("columns", {}).items():
        line = keys["columns"][channel] = tomlkit.inline_table()
        line.update(source | {"from": source["from"][0]} if len(source["from"]) == 1 else source)
    return _HEADING + tomlkit.dumps(keys)


def _floats_to_ints(value: Any) -> Any:
    """Turn whole floats into ints, at any depth, so that the file reads as a person would type it."""
    if isinstance(value, dict):
        return {key: _floats_to_ints(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_floats_to_ints(each) for each in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _write_log(path: Path, tables: Iterable[pl.DataFrame]) -> None:
    with replacing(path) as scratch, scratch.open("wb") as file:
        if path.suffix == ".parquet":
            table = pl.concat(tables)
            table.write_parquet(file, compression_level=19 if table.height < 10_000 else 3, statistics=False)
            return
        for index, table in enumerate(tables):
            text = table.write_csv(include_header=index == 0, datetime_format="%Y-%m-%dT%H:%M:%SZ").encode()
            file.write(gzip.compress(text, 6, mtime=0) if path.suffix == ".gz" else text)
