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
    concat_entries,
    entries_of,
    with_remainder,
)
from analysis.readers.logs.mapping.columns import Column
from analysis.readers.logs.mapping.grade_choice import grades_in_cells
from analysis.readers.logs.standards.bunker_notes import LCV_RANGE_MJ_KG, BunkerNotes
from analysis.readers.logs.standards.events import outside_sea_passage
from analysis.readers.logs.standards.fields import ReportField, ReportFields
from analysis.readers.logs.standards.reports import (
    LEAST_DISTINCTIVE_FIELDS,
    MOST_CARGO_T,
    MOST_FUEL_T,
    MOST_HOURS,
    MOST_KN,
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
from analysis.readers.logs.standards.svd_names import DISTINCTIVE_KEYS, field_key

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
    return (
        field_key("Ship reporting date time") in keys
        or len(keys & DISTINCTIVE_KEYS) >= LEAST_DISTINCTIVE_FIELDS
    )


def _read(fields: ReportFields, notes: BunkerNotes) -> Reports:
    fuel = _fuel_entries(fields)
    # A report has a row for each fuel that she burnt.
    cells = pl.exclude("time")
    fields.rows = fields.rows.group_by("time", maintain_order=True).agg(
        cells.sort_by(cells.str.contains(r"[^0.:\s]").fill_null(False), maintain_order=True).last()
    )
    distance_nm = fields.in_range("Distance over ground", MOST_NM, "nm")
    log_nm = _above_zero(fields.in_range("Distance through water", MOST_NM, "nm"))
    mean_stw_kn = _above_zero(fields.in_range("Speed through water", MOST_KN, "kn"))
    reported = fields.in_range("Elapsed time", MOST_HOURS, "h", "period_h")
    elapsed = elapsed_hours(fields, reported, np.fmax(distance_nm.values, mean_stw_kn.values) > 0)
    hours = without_unreported_stops(elapsed, log_nm, mean_stw_kn)
    distance_nm = distance_nm.where(
        (distance_nm.values > 0) | np.isnan(log_nm.filled_from(mean_stw_kn).values)
    )
    hours = hours.with_values(np.where(distance_nm.values == 0, 0, hours.values))
    channels = {
        "period_h": hours,
        # The SVD's "Speed over ground" is an instant reading, so miles over hours come first.
        "sog_kn": speed_made_good(distance_nm, hours).filled_from(
            _numbers_unless_all_zero(fields, "Speed over ground", "kn")
        ),
        "stw_kn": speed_made_good(log_nm, hours).filled_from(mean_stw_kn),
        **{
            channel: _numbers_unless_all_zero(fields, name, unit, channel)
            for channel, (name, unit) in _AS_GIVEN.items()
        },
        **_navigation_and_weather(fields),
    }
    cargo_kg = _above_zero(fields.in_range("Cargo item gross weight", 1000 * MOST_CARGO_T))
    amounts: dict[Item, ReportField] = {
        "distance_nm": distance_nm,
        "steaming_h": hours,
        "cargo_t": cargo_kg.with_values(cargo_kg.values / 1000),
        "cargo_teu": fields.in_range("Total numbers of containers TEU", MOST_TEU),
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
        channels,
        concat_entries([*entries_from(fields, amounts), fuel]),
        texts,
        outside_sea_passage(texts["event"]),
        elapsed.values,
    )


def _above_zero(field: ReportField) -> ReportField:
    return field.where(field.values > 0)


def _numbers_unless_all_zero(fields: ReportFields, name: str, unit: str, like: str = "amount") -> ReportField:
    """A field's numbers, or blank if all are 0: the SVD library writes 0 in fields that are not filled in."""
    field = fields.numbers(name, unit, like)
    return field if np.nan_to_num(field.values).any() else fields.blank


def _fuel_entries(fields: ReportFields) -> pl.DataFrame:
    """The fuel entries. If two rows have the same time and fuel, the later is a correction."""
    kinds = fields.rows.select("time", kind=fields.texts("Fuel type"))
    fields.rows = fields.rows.filter(kinds.select(pl.struct(pl.all()).is_last_distinct()).to_series())
    grades = grades_in_cells(fields.texts("Fuel type").fill_null(fields.texts("Fuel type trade name")))
    least_mj_kg, most_mj_kg = LCV_RANGE_MJ_KG
    lcv = _above_zero(fields.in_range("Fuel lower calorific value", most_mj_kg))
    lcv = lcv.filled_from(fields.in_range("Fuel lower heating value", most_mj_kg))
    lcv_mj_kg = lcv.where(lcv.values >= least_mj_kg).values

    def tonnes(name: str, consumer: str | None) -> pl.DataFrame:
        field = fields.in_range(name, MOST_FUEL_T, "t")
        item: Item = "fuel_t" if consumer else "on_board_t"
        return entries_of(fields.time_ms, item, field.values, field.names, consumer, grades, lcv_mj_kg)

    parts = concat_entries(tonnes(name, consumer) for name, consumer in _CONSUMERS.items())
    burnt = with_remainder(parts, tonnes("Total fuel quantity consumed", OTHERS))
    return concat_entries([burnt, tonnes("Fuel quantity remaining onboard", None)])


def _navigation_and_weather(fields: ReportFields) -> dict[str, ReportField]:
    lat = _numbers_unless_all_zero(fields, "Ship position when reporting latitude", "deg", "lat")
    lon = _numbers_unless_all_zero(fields, "Ship position when reporting longitude", "deg", "lon")
    gyro = _numbers_unless_all_zero(fields, "Ship true heading", "deg", "heading_deg")
    course = _numbers_unless_all_zero(fields, "Course over ground", "deg", "cog_deg")
    steered = navigation(fields, lat, lon, gyro, course)
    force, state = (
        fields.in_range("Wind force", 12, "Bft"),
        fields.in_range("State of the sea", 9, "sea state"),
    )
    bars = _numbers_unless_all_zero(fields, "Atmospheric pressure", "bar")
    channels = steered | {
        "true_wind_speed_ms": from_scale(force, "wind") if (force.values > 0).any() else fields.blank,
        "wind_wave_height_m": _numbers_unless_all_zero(
            fields, "Sea height", "m", "wind_wave_height_m"
        ).filled_from(from_scale(state, "height") if (state.values > 0).any() else fields.blank),
        "air_pressure_hpa": bars.with_values(np.where(bars.values < 2, 1000, 1) * bars.values),
    }
    for channel, name in _DIRECTIONS.items():
        angle = _numbers_unless_all_zero(fields, f"{name} true", "deg", channel)
        if channel == "true_wind_dir_deg" and not angle.is_given:
            tens = _numbers_unless_all_zero(fields, "Wind direction coded", "10 deg", channel)
            angle = (
                tens if (tens.values[tens.values != 99] > 36).any() else tens.with_values(10 * tens.values)
            )
        if not angle.is_given:
            off_bow = _numbers_unless_all_zero(fields, f"{name} relative", "deg", channel)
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
