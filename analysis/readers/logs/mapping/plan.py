"""Makes a table's whole mapping: what [columns] gives, then what headers and data show."""

from functools import cache

import numpy as np

from analysis.channels import CHANNELS
from analysis.errors import InputError, suggest
from analysis.findings import Finding
from analysis.readers.logs.cells.dates import zone_ms
from analysis.readers.logs.cells.times import each_spelling
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.headers.rules import channel_units, rules
from analysis.readers.logs.headers.vocabulary import concepts_in, find_unit, folded
from analysis.readers.logs.mapping.choice import choose_feeds
from analysis.readers.logs.mapping.columns import Column, Feed, name_columns, part_for
from analysis.readers.logs.mapping.draft import Draft, finite, middle
from analysis.readers.logs.mapping.time_columns import find_clock
from analysis.readers.logs.mapping.time_settings import settle_dates, settle_zone
from analysis.readers.logs.mapping.unit_choice import settle_units
from analysis.readers.logs.mapping.wind_choice import settle_wind
from analysis.readers.logs.values.cell_reader import CellReader
from analysis.ship.log_format import ColumnSource
from analysis.ship.model import Ship

_GEARED_RPM = 350
_PAIRS = {
    ("wind_east", "wind_north"): "true_wind_speed_ms",
    ("current_east", "current_north"): "current_speed_kn",
}


def plan_table(table: RawTable, ship: Ship) -> Draft:
    ignored = {name.strip().lower() for name in ship.log.ignore}
    columns = tuple(column for column in name_columns(table.headers) if column.name.lower() not in ignored)
    given = {channel: _named(columns, source) for channel, source in ship.columns.items()}
    clock = find_clock(table, columns, given.get("time", []))
    settle_dates(clock, table, columns, ship.log)
    settle_zone(clock, table, columns, ship.log)
    draft = Draft(table, columns, clock, ship, findings=clock.findings)
    for channel, found in given.items():
        if found and channel != "time":
            draft.feeds[channel] = _given_feed(channel, found, ship)
    _report_absent(draft, given)
    turned_off = {channel for channel, source in ship.columns.items() if not source.columns}
    choose_feeds(
        draft, {*clock.columns, *(column for found in given.values() for column in found)}, turned_off
    )
    _keep_hours_of_reports_only(draft)
    settle_units(draft)
    settle_wind(draft, turned_off)
    for pair, channel in _PAIRS.items():
        if channel in draft.feeds or channel in turned_off or not draft.feeds.keys() >= set(pair):
            draft.feeds = {target: feed for target, feed in draft.feeds.items() if target not in pair}
    _doubt_geared_rpm(draft)
    if clock.zone_column:
        _settle_zone_sign(draft, clock.zone_column)
    if draft.assumed_units:
        draft.note("", f"No unit is given, so the usual one is taken: {', '.join(draft.assumed_units)}.")
    return draft


def as_entries(draft: Draft) -> dict[str, dict[str, object]]:
    """A unit is written only where the header gives it, so that an assumed one stays open to the data."""
    entries: dict[str, dict[str, object]] = {}
    for channel, feed in draft.feeds.items():
        first, names = feed.parts[0], [part.column.name for part in feed.parts]
        if (
            channel not in (*CHANNELS, "voyage")
            or names == [channel]
            or any(part.within or part.scale != 1 for part in feed.parts)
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
        found += alike[:1]
    return found


@cache
def _plain(name: str) -> str:
    return folded(name) or name


def _given_feed(channel: str, columns: list[Column], ship: Ship) -> Feed:
    source = ship.columns[channel]
    parts = [part_for(channel, column) for column in columns]
    for part in parts:
        part.scale, part.counter = source.scale, source.counter
        if source.unit:
            part.unit = find_unit(rules()[channel].quantity, checked_unit(channel, source.unit, ship))
    return Feed(parts, given=True)


def _report_absent(draft: Draft, given: dict[str, list[Column]]) -> None:
    """A name that is absent belongs to another kind of file, unless it is nearly there or is half a sum."""
    from difflib import get_close_matches

    for channel, found in given.items():
        present = {_plain(column.name) for column in found}
        for name in draft.ship.columns[channel].columns:
            if _plain(name) in present:
                continue
            near = get_close_matches(name, [column.name for column in draft.columns], 1, 0.88)
            if near or (found and channel != "time"):
                hint = f" Did you mean {near[0]}?" if near else ""
                message = f"[columns] {channel} names {name}, which is not here.{hint}"
                draft.findings.append(Finding("missing_column", message, channel=channel))


def _keep_hours_of_reports_only(draft: Draft) -> None:
    """On a logger, or where they pass the time between rows by far, hours are an hour meter or a clock."""
    feed = draft.feeds.get("period_h")
    if not feed or feed.given or (part := feed.parts[0]).meaning.rank < 0:
        return
    if draft.step_h >= 1 and part.column.words.lower() not in ("hour", "hr"):
        hours = finite(draft.values(part))
        share = middle(hours) / min(max(draft.step_h, 12), 240)
        climbing = len(hours) > 2 and bool((np.diff(hours) > 3).all())
        if (share < 2.5 or 30 < share < 70) and not climbing:  # in hours or in minutes
            return
    del draft.feeds["period_h"]


def _doubt_geared_rpm(draft: Draft) -> None:
    """Torque times an engine's speed before its gearbox would be several times the real power."""
    rpm = draft.feeds.get("rpm")
    if not rpm or rpm.given or "torque_knm" not in draft.feeds or rpm.parts[0].meaning.rank < 0:
        return
    if "shaft" not in rpm.parts[0].meaning.concepts and middle(draft.values(rpm.parts[0])) > _GEARED_RPM:
        draft.doubt("rpm", f"{rpm.names} is taken as the shaft's speed, though a gearbox may lie between")


def _settle_zone_sign(draft: Draft, column: Column) -> None:
    """Most write UTC+8 for China, but a navigator's zone description for it is -8."""
    positive, reason = draft.ship.log.zone_positive, ""
    if positive is None and "lon" in draft.feeds:
        reader, table = CellReader(draft.table, draft.ship.log), draft.table
        lon = reader.read(table.survey((part := draft.feeds["lon"].parts[0]).column.place), part)
        if side := draft.feeds.get("lon_side"):
            lon = lon.abs() * reader.read(table.survey(side.parts[0].column.place), side.parts[0])
        zones = each_spelling(table.survey(column.place), zone_ms)
        agreement = middle((lon.sign() * zones.sign()).filter(lon.abs().is_between(25, 170)).to_numpy())
        if abs(agreement) == 1:
            positive, reason = "east" if agreement > 0 else "west", "that fits the longitudes"
    if positive is None:
        positive = "west" if "description" in concepts_in(column.words) else "east"
        reason = "[log] zone_positive changes that"
    draft.clock.zone_sign = 1 if positive == "east" else -1
    if reason:
        draft.note("", f"{column.name} is read as positive to the {positive}: {reason}.")
