"""Collects each channel's values from the TabularData and EventData of a file's packages."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

import polars as pl

from analysis.escaping import printable
from analysis.readers.logs.formats import limits
from analysis.readers.logs.headers.vocabulary import folded
from analysis.readers.logs.iso19848.channel_lists import ChannelList, DataChannel
from analysis.readers.logs.iso19848.naming import ColumnName, column_name
from analysis.readers.logs.iso19848.packages import Json, epoch_ms, items_at, text_at, value_at
from analysis.readers.logs.mapping.ship_choice import ship_keys

_Row = tuple[int, str, list[object], list[object]]  # time in ms and as text, values, qualities


@dataclass
class ChannelReadings:
    """One channel's values. They are kept only if it `is_wanted`: recognised, or named in [columns]."""

    channel: DataChannel
    name: ColumnName
    is_wanted: bool
    times_ms: list[int] = field(default_factory=list)
    stamps: list[str] = field(default_factory=list)
    values: list[str | None] = field(default_factory=list)
    qualities: list[str] = field(default_factory=list)


@dataclass
class Configuration:
    """One ship's channels under one version of her list. `no_list` says why ShortIDs cannot be looked up."""

    ship: str
    lists: tuple[ChannelList, ...]
    no_list: str
    first_stamp: str = ""
    readings: dict[DataChannel, ChannelReadings] = field(default_factory=dict)
    by_id: dict[str, ChannelReadings] = field(default_factory=dict)
    unlisted: list[str] = field(default_factory=list)


class TimeSeries:
    """`broken` counts the data sets that were left out, by their fault."""

    def __init__(self, file: str, lists: Sequence[ChannelList], named: frozenset[str]) -> None:
        self.configurations: dict[object, Configuration] = {}
        self.broken: Counter[str] = Counter()
        self._file, self._lists, self._named = file, lists, {folded(name) for name in named}
        self._configuration: Callable[[str, str, str], Configuration] = cache(self._find_configuration)

    def add(self, package: Json) -> None:
        ship = text_at(package, "Header", "ShipID")
        for data in items_at(package, "TimeSeriesData"):
            list_id, stamp = (text_at(data, "DataConfiguration", key) for key in ("ID", "TimeStamp"))
            configuration = self._configuration(ship, list_id, stamp)
            for block in items_at(data, "TabularData"):
                self._add_block(configuration, items_at(block, "DataChannelID"), items_at(block, "DataSet"))
            for events in items_at(data, "EventData"):
                for event in items_at(events, "DataSet"):
                    self._add_block(configuration, [value_at(event, "DataChannelID")], [event])

    def _add_block(self, configuration: Configuration, ids: list[object], data_sets: list[object]) -> None:
        names = [each for each in ids if isinstance(each, str) and each.strip()]
        if not names or len(names) < len(ids):
            self.broken.update({"no DataChannelID": len(data_sets)} if data_sets else {})
            return
        rows = [row for data_set in data_sets if (row := self._row(data_set, len(ids)))]
        if not rows:
            return
        configuration.first_stamp = configuration.first_stamp or rows[0][1]
        for place, name in enumerate(names):
            readings = configuration.by_id.get(name) or self._start_readings(configuration, name)
            if readings.is_wanted:
                readings.times_ms += [row[0] for row in rows]
                readings.stamps += [row[1] for row in rows]
                readings.values += [_text(row[2][place]) for row in rows]
                readings.qualities += [(_text(row[3][place]) or "") if row[3] else "" for row in rows]

    def _row(self, data_set: object, width: int) -> _Row | None:
        stamp = text_at(data_set, "TimeStamp").upper()
        values, qualities = items_at(data_set, "Value") or [None], items_at(data_set, "Quality")
        if (time_ms := epoch_ms(stamp)) is None:
            self.broken["no ISO 8601 TimeStamp"] += 1
        elif len(values) != width:
            self.broken["another number of values than of channels"] += 1
        elif qualities and len(qualities) != width:
            self.broken["another number of qualities than of channels"] += 1
        else:
            return time_ms, stamp, values, qualities
        return None

    def _start_readings(self, configuration: Configuration, written_id: str) -> ChannelReadings:
        """Look up a channel. A ShortID needs the list that the data refers to; a LocalID needs no list."""
        key = printable(written_id).strip()
        is_local = "/" in key
        lists = configuration.lists if is_local or not configuration.no_list else ()
        listed = {each.channels[key] for each in lists if key in each.channels}
        channel = next(iter(listed)) if len(listed) == 1 else None
        is_known = channel is not None or (is_local and not listed)
        channel = channel or DataChannel(key)
        name = column_name(channel) if is_known else ColumnName(column_name(channel).by_id)
        is_wanted = bool(name.recognised) or folded(name.by_id) in self._named
        if not is_known and not is_wanted:
            configuration.unlisted.append(key)
        readings = configuration.readings.setdefault(channel, ChannelReadings(channel, name, is_wanted))
        configuration.by_id[written_id] = readings
        limits.check_channels(len(configuration.readings), self._file)
        return readings

    def _find_configuration(self, ship: str, list_id: str, stamp: str) -> Configuration:
        of_ship = [each for each in self._lists if not ship or ship_key(each.ship) in (ship_key(ship), None)]
        same_id = [each for each in of_ship if not list_id or each.id == list_id]
        lists = [each for each in same_id if not stamp or _is_same_time(each.stamp, stamp)]
        no_list = ""
        if not lists:
            details = {" ": list_id, " of ": stamp, " for ": ship}
            described = "".join(word + value for word, value in details.items() if value)
            no_list = f"the DataChannelList{described} is not found"
            if other := next(iter(same_id or of_ship or self._lists), None):
                no_list += f" (there is {other.id} of {other.stamp} for {other.ship})"
        found = Configuration(ship, tuple(lists or same_id or of_ship), no_list)
        return self.configurations.setdefault((ship_key(ship), found.lists, bool(no_list)), found)


@cache
def ship_key(name: str) -> str | None:
    key: str | None = ship_keys(pl.Series([name]))[0]
    return key


def _is_same_time(first: str, second: str) -> bool:
    return (epoch_ms(first) or first) == (epoch_ms(second) or second)


def _text(value: object) -> str | None:
    if isinstance(value, str):
        return value if value.isascii() else printable(value)
    return None if value is None else "no number"
