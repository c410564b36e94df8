"""Makes a layout's whole mapping: what [columns] gives, then what headers and data show."""

from dataclasses import replace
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
from analysis.readers.logs.mapping.columns import Column, Feed, name_columns, part_for
from analysis.readers.logs.mapping.draft import Draft
from analysis.readers.logs.mapping.engine_choice import settle_power, settle_rpm, settle_shaft_meter
from analysis.readers.logs.mapping.evidence import POWERS, SPEEDS
from analysis.readers.logs.mapping.fuel_choice import FUEL, doubt_fuel_size, settle_fuel
from analysis.readers.logs.mapping.grade_choice import FUEL_MIX, settle_grades
from analysis.readers.logs.mapping.left_out import report_left_out
from analysis.readers.logs.mapping.loading_choice import settle_loading
from analysis.readers.logs.mapping.period_choice import settle_period
from analysis.readers.logs.mapping.position_choice import find_unsigned_position, settle_position
from analysis.readers.logs.mapping.samos import settle_samos_names
from analysis.readers.logs.mapping.sample import Sample, TimedTable, finite, middle
from analysis.readers.logs.mapping.ship_choice import settle_ship
from analysis.readers.logs.mapping.speed_choice import settle_speeds
from analysis.readers.logs.mapping.time_columns import find_clock
from analysis.readers.logs.mapping.time_settings import settle_dates, settle_zone
from analysis.readers.logs.mapping.unit_choice import settle_units
from analysis.readers.logs.mapping.wind_choice import settle_wind
from analysis.readers.logs.standards.known import standard_of
from analysis.ship.log_format import ColumnSource, DateOrder
from analysis.ship.model import Ship

_WEEKS_OF_REPORTS = 28
_WEATHER = ("true_wind", "wave", "wind_wave", "swell", "current")
_PAIRS = {
    ("wind_east", "wind_north"): "true_wind_speed_ms",
    ("current_east", "current_north"): "current_speed_kn",
}


def timed_table(table: RawTable, ship: Ship, usual_order: DateOrder | None = None) -> TimedTable:
    """`usual_order` is that of the dates in other files with these headers."""
    columns = name_columns(table.headers)
    if ignored := {name.strip().lower() for name in ship.log.ignore} - {""}:
        columns = tuple(
            column for column in columns if not {column.name.lower(), column.bare.lower()} & ignored
        )
    given = _named(columns, ship.columns["time"]) if "time" in ship.columns else []
    if not given and (standard := standard_of(columns)):
        by_key = {standard.key_of(column.name): column for column in reversed(columns)}
        given = [by_key[key] for key in map(standard.key_of, standard.time_fields) if key in by_key]
    clock = find_clock(table, columns, given)
    settle_dates(clock, table, columns, ship.log, usual_order)
    settle_zone(clock, table, columns, ship.log)
    return TimedTable(table, columns, clock)


def plan_layout(sample: Sample, ship: Ship) -> Draft:
    """Each step may lean on those before it: the fuel on the hours, the power's unit on the fuel."""
    given = {channel: _named(sample.first.columns, source) for channel, source in ship.columns.items()}
    taken = {*sample.first.clock.columns, *(column for found in given.values() for column in found)}
    draft = Draft(sample, ship, tuple(column for column in sample.first.columns if column not in taken))
    settle_ship(draft)
    if standard_of(draft.columns):  # its fields need no choosing
        return draft
    for channel, found in given.items():
        if found and channel != "time":
            draft.feeds[channel] = _given_feed(channel, found, ship)
    _report_absent(draft, given)
    choose_feeds(draft)
    settle_position(draft)
    settle_units(draft, SPEEDS)
    settle_period(draft)
    settle_speeds(draft)
    settle_rpm(draft)
    settle_shaft_meter(draft)
    settle_units(draft, ("period_h", "rpm"))
    settle_fuel(draft)
    settle_grades(draft)
    doubt_fuel_size(draft)
    settle_units(draft, POWERS)
    settle_power(draft)
    settled = (*SPEEDS, *POWERS, FUEL, FUEL_MIX, "rpm", "run")
    settle_units(draft, [target for target in draft.feeds if target not in settled])
    settle_samos_names(draft)
    settle_wind(draft)
    for pair, channel in _PAIRS.items():
        if channel in draft.feeds or not draft.is_open(channel) or not draft.feeds.keys() >= set(pair):
            draft.feeds = {target: feed for target, feed in draft.feeds.items() if target not in pair}
    _settle_trim(draft)
    settle_loading(draft)
    _find_blank_zeros(draft)
    find_unsigned_position(draft)
    _doubt_geared_rpm(draft)
    report_left_out(draft)
    if draft.assumed_units:
        draft.note("", f"No unit is given, so the usual one is taken: {', '.join(draft.assumed_units)}.")
    draft.findings = [
        each if each.channel in CHANNELS else replace(each, channel=None) for each in draft.findings
    ]
    return draft


def as_entries(draft: Draft) -> dict[str, dict[str, object]]:
    """A unit is written only where the header gives it, so that an assumed one stays open to the data."""
    entries: dict[str, dict[str, object]] = {}
    for channel, feed in draft.feeds.items():
        first, names = feed.parts[0], [part.column.name for part in feed.parts]
        if (
            channel not in (*CHANNELS, "voyage")
            or names == [channel]
            or any(part.within or part.by_evidence or part.scale != 1 for part in feed.parts)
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
    """The unit's name in channel_units()."""
    if unit := find_unit(rules()[channel].quantity, spelling):
        return unit.name
    known = channel_units(channel)
    fix = suggest(spelling, known) if known else "Leave it out."
    raise InputError(
        f"{spelling} is no unit for this channel", fix, file=ship.file, place=f"columns.{channel}"
    )


def _named(columns: tuple[Column, ...], source: ColumnSource) -> list[Column]:
    found = []
    for name in source.columns:
        exact = [column for column in columns if column.name == name]
        alike = exact or [column for column in columns if _plain(column.name) == _plain(name)]
        found += (
            alike or [column for column in columns if column.bare and _plain(column.bare) == _plain(name)]
        )[:1]
    return found


@cache
def _plain(name: str) -> str:
    return folded(name) or name


def _given_feed(channel: str, columns: list[Column], ship: Ship) -> Feed:
    source = ship.columns[channel]
    parts = [part_for(channel, column) for column in columns]
    for part in parts:
        part.scale, part.counter = source.scale, source.counter
        if unit := source.unit or stated_unit(part.column.name):
            part.unit = find_unit(rules()[channel].quantity, checked_unit(channel, unit, ship))
    return Feed(parts, given=True)


def _report_absent(draft: Draft, given: dict[str, list[Column]]) -> None:
    """A name that is absent belongs to another kind of file, unless it is nearly there or is half a sum."""
    from difflib import get_close_matches

    for channel, found in given.items():
        present = {_plain(name) for column in found for name in (column.name, column.bare)}
        for name in draft.ship.columns[channel].columns:
            if _plain(name) in present:
                continue
            near = get_close_matches(name, [column.name for column in draft.columns], 1, 0.88)
            if near or (found and channel != "time"):
                hint = f" Did you mean {near[0]}?" if near else ""
                message = f"[columns] {channel} names {name}, which is not here.{hint}"
                draft.findings.append(Finding("missing_column", message, channel=channel))


def _settle_trim(draft: Draft) -> None:
    """It gives the draughts fore and aft. A light ship trims by the stern, which shows its sign."""
    trim, ends = draft.feeds.pop("trim", None), ("draught_fore_m", "draught_aft_m")
    if not trim or any(end in draft.feeds or not draft.is_open(end) for end in ends):
        return
    if (draught_m := draft.known("draught_mean_m")) is None or not (draught_m > 0).any():
        return
    full_m = draft.ship.design_draught_m or np.nanmax(draught_m)
    light_m = middle(draft.standard(trim.parts)[(draught_m > 0) & (draught_m < 0.7 * full_m)], 3)
    if abs(light_m) > 0.3:
        trim.parts[0].scale = float(np.sign(light_m))
        draft.feeds["trim"] = trim
        end = "stern" if light_m > 0 else "head"
        draft.note("", f"{trim.names} is read as positive by the {end}: that fits her light draughts.")
    else:
        draft.note("", f"{trim.names} is not used: nothing shows whether it is by the head or by the stern.")


def _find_blank_zeros(draft: Draft) -> None:
    """In reports, weather that is 0 for weeks, or a direction far oftener 0 than any other, was not given."""
    for target, feed in draft.feeds.items():
        is_direction = target in CHANNELS and CHANNELS[target].is_direction
        if (
            (is_direction or target.startswith(_WEATHER))
            and feed.parts[0].meaning.rank >= 0
            and draft.is_reports
        ):
            values = finite(draft.values(feed.parts[0]))
            zeros, others = (
                np.count_nonzero(values == 0),
                np.unique(values[values != 0] // 22.5, return_counts=True)[1],
            )
            stands_out = is_direction and len(others) >= 4 and zeros > 1.5 * others.max()
            feed.parts[0].zero_is_blank = bool(zeros >= _WEEKS_OF_REPORTS and (stands_out or not len(others)))


def _doubt_geared_rpm(draft: Draft) -> None:
    """Torque times an engine's speed before its gearbox would be several times the real power."""
    rpm = draft.feeds.get("rpm")
    if not rpm or rpm.given or "torque_knm" not in draft.feeds or rpm.parts[0].meaning.rank < 0:
        return
    if "shaft" not in rpm.parts[0].meaning.concepts and middle(draft.values(rpm.parts[0])) > GEARED_RPM:
        draft.doubt("rpm", f"{rpm.names} is taken as the shaft's speed, though a gearbox may lie between")
