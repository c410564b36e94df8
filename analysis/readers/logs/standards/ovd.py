"""DNV's Operational Vessel Data (OVD) log abstract, by its interface description 3.5."""

import re
from collections.abc import Sequence

import numpy as np
import polars as pl

from analysis.array_types import Array
from analysis.readers.logs.headers.vocabulary import folded
from analysis.readers.logs.logbook.entries import Item, concat_entries
from analysis.readers.logs.mapping.columns import Column, candidates
from analysis.readers.logs.standards.bunker_notes import BunkerNotes
from analysis.readers.logs.standards.events import outside_sea_passage
from analysis.readers.logs.standards.fields import ReportField, ReportFields
from analysis.readers.logs.standards.ovd_engines import engine_means, engine_snapshots
from analysis.readers.logs.standards.ovd_fuel import fuel_entries
from analysis.readers.logs.standards.reports import (
    LEAST_DISTINCTIVE_FIELDS,
    MOST_CARGO_T,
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
from analysis.units import KNOT_MS

_PERIOD = "Time_Since_Previous_Report"
_DISTINCTIVE = re.compile(
    r"imo(vesselnumber)?|voyage(from|to)|timeelapsed.+|draftactual(fore|aft)|draftdisplacementactual"
    r"|latitudenorthsouth|(wind|swell|seastate|current)dirdegree|seastateforcedouglas|averagespeedgps"
    r"|me\d(work|averageload)|mefuelbdn"
)
_LIKELY = re.compile(r"event|meconsumption.*|windforce(kn|bft)")
_OWN_NAME = re.compile(r"[A-Z][A-Za-z]*(_[A-Za-z0-9-]+)+|(?i:event|distance|course|position|mode|eta|rta)")
_STOPS = ("Anchoring", "Drifting", "Waiting", "DP", "Loading_Unloading")
# The limits below are set by judgement.
_MOST_MANOEUVRING = 0.1  # of the steaming hours; at half speed it adds about 6 % to the power for her speed
_MOST_WIND_KN = 150
# Elapsed times are fractions if they add up to 1 in all the reports longer than this, and there are enough.
_LEAST_LONG_REPORT_H, _LEAST_LONG_REPORTS, _SUM_TOLERANCE = 3, 3, 0.02
_AS_GIVEN = {
    "draught_fore_m": ("Draft_Actual_Fore", "m"),
    "draught_aft_m": ("Draft_Actual_Aft", "m"),
    "displacement_t": ("Draft_Displacement_Actual", "t"),
    "depth_m": ("Water_Depth", "m"),
    "sea_temp_c": ("Temperature_Water", "C"),
    "air_temp_c": ("Temperature_Ambient", "C"),
    "current_speed_kn": ("Current_Speed", "kn"),
    "wind_wave_period_s": ("Period_Of_Wind_Waves", "s"),
    "swell_height_m": ("Swell_Force", "m"),
    "swell_period_s": ("Period_Of_Primary_Swell_Waves", "s"),
}
_DIRECTIONS = {
    "true_wind_dir_deg": "Wind_Dir",
    "wind_wave_dir_deg": "Sea_state_Dir",
    "swell_dir_deg": "Swell_Dir",
    "current_dir_deg": "Current_Dir",
}


def _is_abstract(columns: Sequence[Column]) -> bool:
    """Whether it is an OVD abstract. Other reports have Date UTC and Wind Dir too, with another meaning."""
    keys = {folded(column.name) for column in columns}
    if not keys >= {"dateutc", "timeutc"}:
        return False
    distinctive = sum(bool(_DISTINCTIVE.fullmatch(key)) for key in keys)
    if folded(_PERIOD) in keys:
        return distinctive > 0 or sum(bool(_LIKELY.fullmatch(key)) for key in keys) > 1
    others = tuple(column for column in columns if not _OWN_NAME.fullmatch(column.name))
    return distinctive >= LEAST_DISTINCTIVE_FIELDS and "period_h" not in candidates(others)


def _read(fields: ReportFields, notes: BunkerNotes) -> Reports:
    _keep_latest_of_each_minute(fields)
    fuel = fuel_entries(fields, notes)
    distance_nm = fields.in_range("Distance", MOST_NM, "nm")
    mean_sog_kn = fields.in_range("Average_Speed_GPS", MOST_KN, "kn")
    burning_ms = fuel.filter(pl.col("value") > 0, item="fuel_t")["time"].to_physical()
    has_amounts = (distance_nm.values > 0) | np.isin(fields.time_ms, burning_ms)
    elapsed = elapsed_hours(fields, fields.in_range(_PERIOD, MOST_HOURS, "h", "period_h"), has_amounts)
    under_way, manoeuvring_h = _hours_under_way(fields, elapsed)
    hours = without_unreported_stops(under_way, distance_nm, mean_sog_kn)
    hours = hours.with_values(
        np.where((distance_nm.values == 0) & ~(mean_sog_kn.values > 0), 0, hours.values)
    )
    channels = {"period_h": hours, **_speeds(fields, distance_nm, mean_sog_kn, hours)}
    if channels["sog_kn"].is_given or channels["stw_kn"].is_given:
        channels |= engine_means(fields, hours)
    else:  # a file of snapshots: an instant reading is never compared with a day's mean
        channels = {
            "sog_kn": fields.numbers("Speed_GPS", "kn", "sog_kn"),
            "stw_kn": fields.numbers("Speed_Through_Water", "kn", "stw_kn"),
            **engine_snapshots(fields),
        }
    channels |= {channel: fields.numbers(name, unit, channel) for channel, (name, unit) in _AS_GIVEN.items()}
    channels |= _navigation_and_weather(fields)
    amounts: dict[Item, ReportField] = {
        "distance_nm": distance_nm.filled_from(
            mean_sog_kn.with_values(mean_sog_kn.values * hours.values, hours)
        ),
        "steaming_h": hours,
        "cargo_t": fields.in_range("Cargo_Mt", MOST_CARGO_T),
        "cargo_teu": fields.in_range("Cargo_Total_TEU", MOST_TEU),
    }
    texts = {
        "voyage": fields.texts("Voyage_Number"),
        "event": fields.texts("Event"),
        "from_port": fields.texts("Voyage_From").fill_null(fields.texts("Other_Destination_From")),
        "to_port": fields.texts("Voyage_To").fill_null(fields.texts("Other_Destination_To")),
    }
    unsteady = outside_sea_passage(texts["event"]) | (manoeuvring_h > _MOST_MANOEUVRING * hours.values)
    entries = concat_entries([*entries_from(fields, amounts), fuel])
    return Reports(channels, entries, texts, unsteady, elapsed.values)


def _keep_latest_of_each_minute(fields: ReportFields) -> None:
    """Keep the last row of each time. Rows with different Event_Ids are all kept, a second apart."""
    order = pl.Series(fields.numbers("Sort_Number").values)
    rows = fields.rows.with_columns(event=fields.texts("Event_Id"), order=order)
    is_kept = rows.select(pl.struct("time", "event").is_last_distinct()).to_series()
    changed = rows.unique().filter(pl.struct("time", "event").is_duplicated())["time"].unique().sort()
    fields.problems.add("corrected", "time", "", changed.cast(pl.Datetime("ms")))
    rows = rows.filter(is_kept).sort("time", "order", maintain_order=True)
    later_ms = 1000 * pl.int_range(pl.len()).over("time")
    fields.rows = (
        rows.with_columns(pl.col("time") + later_ms).drop("event", "order").unique("time").sort("time")
    )


def _hours_under_way(fields: ReportFields, elapsed: ReportField) -> tuple[ReportField, Array]:
    """The hours under way, and how many of them were spent manoeuvring."""
    sailing, manoeuvring, *stops = parts = [
        fields.in_range(f"Time_Elapsed_{part}", MOST_HOURS, "h", "period_h")
        for part in ("Sailing", "Maneuvering", *_STOPS)
    ]
    # The description calls them fractions, though it asks for hours.
    shares = fields.total(parts).values[elapsed.values > _LEAST_LONG_REPORT_H]
    shares = shares[shares > 0]
    are_shares = len(shares) >= _LEAST_LONG_REPORTS and bool((np.abs(shares - 1) < _SUM_TOLERANCE).all())
    scale = elapsed.values if are_shares else 1.0
    stopped, moving = fields.total(stops), fields.total([sailing, manoeuvring]).where(sailing.values > 0)
    hours = np.fmin((elapsed.values - scale * np.nan_to_num(stopped.values)).clip(0), scale * moving.values)
    return elapsed.with_values(hours, stopped, moving), scale * manoeuvring.values


def _speeds(
    fields: ReportFields, distance_nm: ReportField, mean_sog_kn: ReportField, hours: ReportField
) -> dict[str, ReportField]:
    """Prefer miles over steaming hours: a reported mean speed may or may not count the hours at anchor."""
    by_miles = speed_made_good(distance_nm, hours)
    sog_kn = by_miles.where(by_miles.values > 0).filled_from(mean_sog_kn).filled_from(by_miles)
    log_nm = fields.in_range("Distance_Through_Water", MOST_NM, "nm")
    mean_stw_kn = fields.in_range("Average_Speed_Through_Water", MOST_KN, "kn")
    ratio = np.nan_to_num(sog_kn.values / np.where(mean_sog_kn.values > 0, mean_sog_kn.values, np.nan), nan=1)
    mean_stw_kn = mean_stw_kn.with_values(mean_stw_kn.values * np.maximum(ratio, 1))
    stw_kn = speed_made_good(log_nm.where(log_nm.values > 0), hours).filled_from(mean_stw_kn)
    return {"sog_kn": sog_kn, "stw_kn": stw_kn}


def _navigation_and_weather(fields: ReportFields) -> dict[str, ReportField]:
    lat, lon = _coordinate(fields, "Latitude", "North_South"), _coordinate(fields, "Longitude", "East_West")
    gyro = fields.in_range("True_Heading", 360, "deg", "heading_deg")
    course = fields.in_range("Course", 360, "deg", "cog_deg")
    steered = navigation(fields, lat, lon, gyro, course)
    wind_kn = fields.in_range("Wind_Force_Kn", _MOST_WIND_KN, "kn")
    force = from_scale(fields.in_range("Wind_Force_Bft", 12, "Bft", "true_wind_speed_ms"), "wind")
    channels = steered | {
        "true_wind_speed_ms": wind_kn.with_values(wind_kn.values * KNOT_MS)
        .where((wind_kn.values > 0) | np.isnan(force.values))
        .filled_from(force),
        "wind_wave_height_m": from_scale(
            fields.in_range("Sea_state_Force_Douglas", 9, "sea state"), "height"
        ),
    }
    for channel, name in _DIRECTIONS.items():
        angle = fields.in_range(f"{name}_Degree", 360, "deg", channel).filled_from(
            _sectors(fields, name, channel)
        )
        is_off_bow = fields.ship.log.ovd_directions == "bow"
        channels[channel] = from_north(fields, angle, steered, channel) if is_off_bow else angle
    return channels


def _coordinate(fields: ReportFields, axis: str, sides: str) -> ReportField:
    degrees = fields.numbers(f"{axis}_Degree", "deg", axis[:3].lower())
    minutes = fields.in_range(f"{axis}_Minutes", 60)
    side = fields.numbers(f"{axis}_{sides}", like=f"{axis[:3].lower()}_side")
    sign = side.values if side.is_given else np.copysign(1, degrees.values)
    size = np.abs(degrees.values) + (minutes.values / 60 if minutes.is_given else 0)
    return degrees.with_values(sign * size, minutes, side)


def _sectors(fields: ReportFields, name: str, channel: str) -> ReportField:
    """Degrees from sectors 1 to 8. Sector 1 is ahead, and they run clockwise. Some write 0 for none."""
    sector = fields.numbers(name, "8 sectors", channel)
    is_sector = np.isin(sector.values, range(1, 9))
    wrong = np.isfinite(sector.values) & (sector.values != 0) & ~is_sector
    if wrong.sum() > is_sector.sum():
        message = (
            f"{name} should hold sectors 1 to 8, so it is not used. If it holds degrees from north, set in "
            f'ship.toml under [columns]: {channel} = {{ from = "{name}", unit = "deg" }}'
        )
        fields.add_finding("ambiguous_column", message, "warning", channel)
        return fields.blank
    fields.problems.add("impossible", "", sector.names, pl.Series(sector.values[wrong]))
    turn_deg = 0
    if channel == "current_dir_deg" and is_sector.any():
        is_from = fields.ship.log.ovd_current_sectors == "from"
        turn_deg, sense = (180, "comes from") if is_from else (0, "goes to")
        message = f"{name} is read as where the current {sense}. See [log] ovd_current_sectors."
        fields.add_finding("assumed", message, channel=channel)
    return sector.with_values((45 * (sector.values - 1) + turn_deg) % 360).where(is_sector)


OVD = Standard(
    "a DNV OVD log abstract",
    folded,
    _is_abstract,
    lambda header: bool(_OWN_NAME.fullmatch(header)),
    ("Date_UTC", "Time_UTC"),
    _read,
)
