"""Builds a layout's mapping: first from [columns], then from the headers, then from the data."""

from dataclasses import replace
from difflib import get_close_matches
from functools import cache

import numpy as np

from analysis.channels import CHANNELS, GEARED_RPM
from analysis.errors import InputError, suggest
from analysis.findings import Finding
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.rules import channel_units, rules
from analysis.readers.logs.headers.vocabulary import find_unit, folded
from analysis.readers.logs.iso19848.naming import stated_unit
from analysis.readers.logs.mapping.choice import choose_feeds
from analysis.readers.logs.mapping.columns import Column, Feed, feed_column, name_columns
from analysis.readers.logs.mapping.engine_choice import resolve_power, resolve_rpm, resolve_shaft_meter
from analysis.readers.logs.mapping.evidence import POWERS, SPEEDS
from analysis.readers.logs.mapping.fuel_choice import FUEL, check_fuel_size, resolve_fuel
from analysis.readers.logs.mapping.grade_choice import FUEL_MIX, resolve_grades
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.left_out import report_left_out
from analysis.readers.logs.mapping.loading_choice import resolve_loading
from analysis.readers.logs.mapping.period_choice import resolve_period
from analysis.readers.logs.mapping.position_choice import find_unsigned_position, resolve_position
from analysis.readers.logs.mapping.samos import resolve_samos_names
from analysis.readers.logs.mapping.sample import Sample, TimedTable, finite, finite_median
from analysis.readers.logs.mapping.ship_choice import resolve_ship
from analysis.readers.logs.mapping.speed_choice import resolve_speeds
from analysis.readers.logs.mapping.time_columns import find_clock
from analysis.readers.logs.mapping.time_settings import resolve_dates, resolve_zone
from analysis.readers.logs.mapping.unit_choice import resolve_units
from analysis.readers.logs.mapping.wind_choice import resolve_wind
from analysis.readers.logs.standards.known import standard_of
from analysis.ship.log_format import ColumnSource, DateOrder
from analysis.ship.model import Ship

# The limits below are set by judgement.
_LEAST_NAME_SIMILARITY = 0.88  # for "Did you mean"
_LIGHT_DRAUGHT_SHARE = 0.7  # of the design draught
_LEAST_TRIM_M = 0.3  # to show the sign of the trim
_LEAST_ZEROS = 28  # four weeks of reports
_COMPASS_SECTOR_DEG = 22.5
_LEAST_OTHER_SECTORS = 4
_ZERO_EXCESS = 1.5  # zeros over the count in the fullest sector
_WEATHER = ("true_wind", "wave", "wind_wave", "swell", "current")
_PAIRS = {
    ("wind_east", "wind_north"): "true_wind_speed_ms",
    ("current_east", "current_north"): "current_speed_kn",
}


def timed_table(table: RawTable, ship: Ship, usual_order: DateOrder | None = None) -> TimedTable:
    """Find a table's time columns. `usual_order` is the date order in other files with these headers."""
    columns = name_columns(table.headers)
    if ignored := {name.strip().lower() for name in ship.log.ignore} - {""}:
        columns = tuple(
            column for column in columns if not {column.name.lower(), column.bare.lower()} & ignored
        )
    given = _columns_named(columns, ship.columns["time"]) if "time" in ship.columns else []
    if not given and (standard := standard_of(columns)):
        by_key = {standard.key_of(column.name): column for column in reversed(columns)}
        given = [by_key[key] for key in map(standard.key_of, standard.time_fields) if key in by_key]
    clock = find_clock(table, columns, given)
    resolve_dates(clock, table, columns, ship.log, usual_order)
    resolve_zone(clock, table, columns, ship.log)
    return TimedTable(table, columns, clock)


def plan_layout(sample: Sample, ship: Ship) -> LayoutMapping:
    """Run the steps in order. The order matters: for example, the fuel needs the hours."""
    given = {
        channel: _columns_named(sample.first.columns, source) for channel, source in ship.columns.items()
    }
    taken = {*sample.first.clock.columns, *(column for found in given.values() for column in found)}
    mapping = LayoutMapping(
        sample, ship, tuple(column for column in sample.first.columns if column not in taken)
    )
    resolve_ship(mapping)
    if standard_of(mapping.columns):  # a standard format defines its own fields
        return mapping
    for channel, found in given.items():
        if found and channel != "time":
            mapping.feeds[channel] = _given_feed(channel, found, ship)
    _report_absent(mapping, given)
    choose_feeds(mapping)
    resolve_position(mapping)
    resolve_units(mapping, SPEEDS)
    resolve_period(mapping)
    resolve_speeds(mapping)
    resolve_rpm(mapping)
    resolve_shaft_meter(mapping)
    resolve_units(mapping, ("period_h", "rpm"))
    resolve_fuel(mapping)
    resolve_grades(mapping)
    check_fuel_size(mapping)
    resolve_units(mapping, POWERS)
    resolve_power(mapping)
    resolved = (*SPEEDS, *POWERS, FUEL, FUEL_MIX, "rpm", "run")
    resolve_units(mapping, [target for target in mapping.feeds if target not in resolved])
    resolve_samos_names(mapping)
    resolve_wind(mapping)
    for pair, channel in _PAIRS.items():
        if (
            channel in mapping.feeds
            or not mapping.can_infer(channel)
            or not mapping.feeds.keys() >= set(pair)
        ):
            mapping.feeds = {target: feed for target, feed in mapping.feeds.items() if target not in pair}
    _resolve_trim(mapping)
    resolve_loading(mapping)
    _find_blank_zeros(mapping)
    find_unsigned_position(mapping)
    _check_geared_rpm(mapping)
    report_left_out(mapping)
    if mapping.assumed_units:
        mapping.note("", f"No unit is given, so the usual one is taken: {', '.join(mapping.assumed_units)}.")
    mapping.findings = [
        each if each.channel in CHANNELS else replace(each, channel=None) for each in mapping.findings
    ]
    return mapping


def as_entries(mapping: LayoutMapping) -> dict[str, dict[str, object]]:
    """The mapping as [columns] entries. An assumed unit is left out, so that new data can still change it."""
    entries: dict[str, dict[str, object]] = {}
    for channel, feed in mapping.feeds.items():
        first, names = feed.parts[0], [part.column.name for part in feed.parts]
        if (
            channel not in (*CHANNELS, "voyage")
            or names == [channel]
            or any(part.in_mixed_cell or part.by_evidence or part.scale != 1 for part in feed.parts)
        ):
            continue
        entries[channel] = {"from": names[0] if len(names) == 1 else names}
        if (
            first.unit
            and channel not in ("lat", "lon")
            and all(part.meaning.unit == first.unit for part in feed.parts)
        ):
            entries[channel]["unit"] = first.unit.name
    return entries


def checked_unit(channel: str, spelling: str, ship: Ship) -> str:
    """The standard spelling of a unit. Raises InputError if the channel has no such unit."""
    if unit := find_unit(rules()[channel].quantity, spelling):
        return unit.name
    known = channel_units(channel)
    fix = suggest(spelling, known) if known else "Leave it out."
    raise InputError(
        f"{spelling} is no unit for this channel", fix, file=ship.file, place=f"columns.{channel}"
    )


def _columns_named(columns: tuple[Column, ...], source: ColumnSource) -> list[Column]:
    found = []
    for name in source.columns:
        exact = [column for column in columns if column.name == name]
        alike = exact or [
            column for column in columns if _comparable_name(column.name) == _comparable_name(name)
        ]
        found += (
            alike
            or [
                column
                for column in columns
                if column.bare and _comparable_name(column.bare) == _comparable_name(name)
            ]
        )[:1]
    return found


@cache
def _comparable_name(name: str) -> str:
    return folded(name) or name


def _given_feed(channel: str, columns: list[Column], ship: Ship) -> Feed:
    source = ship.columns[channel]
    parts = [feed_column(channel, column) for column in columns]
    for part in parts:
        part.scale, part.counter = source.scale, source.counter
        if unit := source.unit or stated_unit(part.column.name):
            part.unit = find_unit(rules()[channel].quantity, checked_unit(channel, unit, ship))
    return Feed(parts, given=True)


def _report_absent(mapping: LayoutMapping, given: dict[str, list[Column]]) -> None:
    """Warn of a [columns] name that is not in this table, if it looks misspelt or is part of a sum.

    Any other absent name is taken to belong to another kind of file.
    """

    for channel, found in given.items():
        present = {_comparable_name(name) for column in found for name in (column.name, column.bare)}
        for name in mapping.ship.columns[channel].columns:
            if _comparable_name(name) in present:
                continue
            near = get_close_matches(
                name, [column.name for column in mapping.columns], 1, _LEAST_NAME_SIMILARITY
            )
            if near or (found and channel != "time"):
                hint = f" Did you mean {near[0]}?" if near else ""
                message = f"[columns] {channel} names {name}, which is not here.{hint}"
                mapping.findings.append(Finding("missing_column", message, channel=channel))


def _resolve_trim(mapping: LayoutMapping) -> None:
    """Use a trim column for the draughts fore and aft. Its sign is found since a light ship trims aft."""
    trim, ends = mapping.feeds.pop("trim", None), ("draught_fore_m", "draught_aft_m")
    if not trim or any(end in mapping.feeds or not mapping.can_infer(end) for end in ends):
        return
    if (draught_m := mapping.channel_values("draught_mean_m")) is None or not (draught_m > 0).any():
        return
    full_m = mapping.ship.design_draught_m or np.nanmax(draught_m)
    is_light = (draught_m > 0) & (draught_m < _LIGHT_DRAUGHT_SHARE * full_m)
    light_m = finite_median(mapping.standard_sum(trim.parts)[is_light], least=3)
    if abs(light_m) > _LEAST_TRIM_M:
        trim.parts[0].scale = float(np.sign(light_m))
        mapping.feeds["trim"] = trim
        end = "stern" if light_m > 0 else "head"
        mapping.note("", f"{trim.names} is read as positive by the {end}: that fits her light draughts.")
    else:
        mapping.note(
            "", f"{trim.names} is not used: nothing shows whether it is by the head or by the stern."
        )


def _find_blank_zeros(mapping: LayoutMapping) -> None:
    """Mark weather columns in which 0 means blank: always 0, or a direction that is 0 far too often."""
    for target, feed in mapping.feeds.items():
        is_direction = target in CHANNELS and CHANNELS[target].is_direction
        if (
            (is_direction or target.startswith(_WEATHER))
            and not feed.parts[0].meaning.is_standard_name
            and mapping.is_reports
        ):
            values = finite(mapping.values(feed.parts[0]))
            zeros = np.count_nonzero(values == 0)
            _, by_sector = np.unique(values[values != 0] // _COMPASS_SECTOR_DEG, return_counts=True)
            too_often = (
                is_direction
                and len(by_sector) >= _LEAST_OTHER_SECTORS
                and zeros > _ZERO_EXCESS * by_sector.max()
            )
            feed.parts[0].zero_is_blank = bool(zeros >= _LEAST_ZEROS and (too_often or not len(by_sector)))


def _check_geared_rpm(mapping: LayoutMapping) -> None:
    """Warn if the rpm may be measured before a gearbox. Torque times that rpm would be far too much power."""
    rpm = mapping.feeds.get("rpm")
    if not rpm or rpm.given or "torque_knm" not in mapping.feeds or rpm.parts[0].meaning.is_standard_name:
        return
    if (
        "shaft" not in rpm.parts[0].meaning.concepts
        and finite_median(mapping.values(rpm.parts[0])) > GEARED_RPM
    ):
        mapping.flag_doubt(
            "rpm", f"{rpm.names} is taken as the shaft's speed, though a gearbox may lie between"
        )
