"""The Smart Maritime Council's Standardised Vessel Dataset (SVD) 2.0 for noon reports.

A field is known by its number or name in the IMO Compendium, or by its name in the open SVD library.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl

from analysis.readers.logs.logbook.entries import (
    AUXILIARIES,
    BOILERS,
    MAIN_ENGINE,
    OTHERS,
    Item,
    entries_of,
    together,
    with_remainder,
)
from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.mapping.grade_choice import grades_in_cells
from analysis.readers.logs.standards.bunker_notes import BunkerNotes
from analysis.readers.logs.standards.events import outside_sea_passage
from analysis.readers.logs.standards.fields import Field, Fields
from analysis.readers.logs.standards.reports import (
    MOST_CARGO_T,
    MOST_FUEL_T,
    MOST_HOURS,
    MOST_NM,
    MOST_TEU,
    Reports,
    Standard,
    elapsed_hours,
    entries_from,
    from_north,
    from_scale,
    navigation,
    speed_made_good,
    without_unreported_stops,
)
from analysis.readers.logs.standards.svd_names import TELLING, field_key

# Cargo heating, reefers and pumps are not here: their fuel may be within that of these.
_CONSUMERS = {
    "Fuel consumed by main engine": MAIN_ENGINE,
    "Fuel consumed by diesel electric propulsion": MAIN_ENGINE,
    "Fuel consumed by diesel generator": AUXILIARIES,
    "Fuel consumed by auxiliary engine": AUXILIARIES,
    "Fuel consumed by auxiliary boiler": BOILERS,
    "Fuel consumed by incinerator": OTHERS,
    "Fuel consumed by inert gas generators GCUs": OTHERS,
    "Fuel consumed by other fuel consuming devices": OTHERS,
}
_AS_GIVEN = {
    "rpm": ("Speed propeller", "rpm"),
    "draught_fore_m": ("Draught forward", "m"),
    "draught_aft_m": ("Draught aft", "m"),
    "air_temp_c": ("Air temperature", "C"),
    "swell_height_m": ("Swell height", "m"),
}
_DIRECTIONS = {
    "true_wind_dir_deg": "Wind direction estimated",
    "wind_wave_dir_deg": "Sea direction",
    "swell_dir_deg": "Swell direction",
}


def _is_dataset(columns: Sequence[Column]) -> bool:
    keys = {field_key(column.name) for column in columns}
    return field_key("Ship reporting date time") in keys or len(keys & TELLING) >= 3


def _read(fields: Fields, notes: BunkerNotes) -> Reports:
    fuel = _fuel_entries(fields)
    # A report has a row for each fuel that she burnt.
    cells = pl.exclude("time")
    fields.rows = fields.rows.group_by("time", maintain_order=True).agg(
        cells.sort_by(cells.str.contains(r"[^0.:\s]").fill_null(False), maintain_order=True).last()
    )
    distance_nm = fields.within("Distance over ground", MOST_NM, "nm")
    log_nm = _above_zero(fields.within("Distance through water", MOST_NM, "nm"))
    mean_stw_kn = _above_zero(fields.within("Speed through water", 50, "kn"))
    reported = fields.within("Elapsed time", MOST_HOURS, "h", "period_h")
    elapsed = elapsed_hours(fields, reported, np.fmax(distance_nm.values, mean_stw_kn.values) > 0)
    hours = without_unreported_stops(elapsed, log_nm, mean_stw_kn)
    distance_nm = distance_nm.where((distance_nm.values > 0) | np.isnan(log_nm.otherwise(mean_stw_kn).values))
    hours = hours.becomes(np.where(distance_nm.values == 0, 0, hours.values))
    channels = {
        "period_h": hours,
        # The field of that name is her speed of the moment.
        "sog_kn": speed_made_good(distance_nm, hours).otherwise(_filled(fields, "Speed over ground", "kn")),
        "stw_kn": speed_made_good(log_nm, hours).otherwise(mean_stw_kn),
        **{channel: _filled(fields, name, unit, channel) for channel, (name, unit) in _AS_GIVEN.items()},
        **_navigation_and_weather(fields),
    }
    cargo_kg = _above_zero(fields.within("Cargo item gross weight", 1000 * MOST_CARGO_T))
    amounts: dict[Item, Field] = {
        "distance_nm": distance_nm,
        "steaming_h": hours,
        "cargo_t": cargo_kg.becomes(cargo_kg.values / 1000),
        "cargo_teu": fields.within("Total numbers of containers TEU", MOST_TEU),
    }
    texts = {
        "voyage": fields.texts("Voyage number"),
        "event": fields.texts("Event type"),
        "from_port": fields.texts("Port of departure coded").fill_null(
            fields.texts("Port of departure name")
        ),
        "to_port": fields.texts("Port of arrival coded").fill_null(fields.texts("Port of arrival name")),
    }
    return Reports(
        channels, together([*entries_from(fields, amounts), fuel]), texts, outside_sea_passage(texts["event"])
    )


def _above_zero(field: Field) -> Field:
    return field.where(field.values > 0)


def _filled(fields: Fields, name: str, unit: str, like: str = "amount") -> Field:
    """The SVD library writes 0 in every field that nobody filled in."""
    field = fields.numbers(name, unit, like)
    return field if np.nan_to_num(field.values).any() else fields.blank


def _fuel_entries(fields: Fields) -> pl.DataFrame:
    """Of rows with one time and one fuel, the later is a correction."""
    kinds = fields.rows.select("time", kind=fields.texts("Fuel type"))
    fields.rows = fields.rows.filter(kinds.select(pl.struct(pl.all()).is_last_distinct()).to_series())
    grades = grades_in_cells(fields.texts("Fuel type").fill_null(fields.texts("Fuel type trade name")))
    lcv = _above_zero(fields.within("Fuel lower calorific value", 55))
    lcv = lcv.otherwise(fields.within("Fuel lower heating value", 55))
    lcv_mj_kg = lcv.where(lcv.values >= 15).values

    def tonnes(name: str, consumer: str | None) -> pl.DataFrame:
        field = fields.within(name, MOST_FUEL_T, "t")
        item: Item = "fuel_t" if consumer else "on_board_t"
        return entries_of(fields.time_ms, item, field.values, field.names, consumer, grades, lcv_mj_kg)

    parts = together(tonnes(name, consumer) for name, consumer in _CONSUMERS.items())
    burnt = with_remainder(parts, tonnes("Total fuel quantity consumed", OTHERS))
    return together([burnt, tonnes("Fuel quantity remaining onboard", None)])


def _navigation_and_weather(fields: Fields) -> dict[str, Field]:
    lat = _filled(fields, "Ship position when reporting latitude", "deg", "lat")
    lon = _filled(fields, "Ship position when reporting longitude", "deg", "lon")
    gyro = _filled(fields, "Ship true heading", "deg", "heading_deg")
    course = _filled(fields, "Course over ground", "deg", "cog_deg")
    steered = navigation(fields, lat, lon, gyro, course)
    force, state = (
        fields.within("Wind force", 12, "Bft"),
        fields.within("State of the sea", 9, "sea state"),
    )
    bars = _filled(fields, "Atmospheric pressure", "bar")
    channels = steered | {
        "true_wind_speed_ms": from_scale(force, "wind") if (force.values > 0).any() else fields.blank,
        "wind_wave_height_m": _filled(fields, "Sea height", "m", "wind_wave_height_m").otherwise(
            from_scale(state, "height") if (state.values > 0).any() else fields.blank
        ),
        "air_pressure_hpa": bars.becomes(np.where(bars.values < 2, 1000, 1) * bars.values),
    }
    for channel, name in _DIRECTIONS.items():
        angle = _filled(fields, f"{name} true", "deg", channel)
        if channel == "true_wind_dir_deg" and not angle.is_given:
            tens = _filled(fields, "Wind direction coded", "10 deg", channel)
            angle = tens if (tens.values[tens.values != 99] > 36).any() else tens.becomes(10 * tens.values)
        if not angle.is_given:
            off_bow = _filled(fields, f"{name} relative", "deg", channel)
            angle = from_north(fields, off_bow.where(np.abs(off_bow.values) <= 360), steered, channel)
        channels[channel] = angle
    return channels


SVD = Standard(
    "the Smart Maritime Council's Standardised Vessel Dataset",
    field_key,
    _is_dataset,
    lambda header: bool(field_key(header)),
    ("Ship reporting date time",),
    _read,
)
