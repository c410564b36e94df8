"""Gives each data channel a column header, which is recognised only for a measurement of known meaning."""

import re
from dataclasses import dataclass

from analysis.channels import CHANNELS
from analysis.readers.logs.headers.rules import Meaning, meanings, rules
from analysis.readers.logs.headers.vocabulary import concepts_in, find_unit, folded
from analysis.readers.logs.iso19848 import dnv
from analysis.readers.logs.iso19848.channel_lists import DataChannel
from analysis.readers.logs.stack import ENGINE
from analysis.units import HOUR_S

# The types of both editions that are measurements, the most direct first.
_MEASUREMENTS = ("inst", "average", "median", "calculated", "manualinput", "manuallyinput")
_LONGEST_RUNNING_MEAN_S = HOUR_S
_TARGETS = {*CHANNELS, "fuel_return", "wind_speed", "wind_dir", "lat_side", "lon_side"} - {"period_h"}
_JSMEA = re.compile(r"jsmea_(mac|nav|voy|wea)/(.*)")
# Levels that only group the terms below them.
_JSMEA_GROUPS = re.compile(
    r"VoyageInformation|WeatherCondition|DeadweightMeasurement|FuelOilLine(?=/+\w*Oil)"
)
_ALERT = re.compile(r"(?i)alert|(?<![a-z])(high|low)(?![ ._]?sul)(?![a-z])")
_UNIT_SPELLINGS = {"s-1": "1/s", "s⁻¹": "1/s"}
_LONGEST_ID, _LONGEST_UNIT = 160, 30  # the vocabulary reads 200 letters, and must reach the unit
_BY_ID = re.compile(r"ID .* \((.+)\)")


@dataclass(frozen=True)
class ColumnName:
    """`by_id` starts with "ID", which keeps a column unused until [columns] names it.

    `recognised` is the header that feeds `target`, if any. Among equal headers, the lowest `rank` is used.
    """

    by_id: str
    recognised: str = ""
    target: str = ""
    rank: tuple[int, ...] = ()
    has_unknown_unit: bool = False


def column_name(channel: DataChannel) -> ColumnName:
    coded = dnv.parse(channel.local_id)
    symbol = _without_brackets(_UNIT_SPELLINGS.get(channel.unit, channel.unit))[:_LONGEST_UNIT]
    unit = f" ({symbol})" if symbol else ""
    kind = folded(channel.kind)
    label = [coded.text if coded else channel.local_id, "" if kind == "inst" else channel.kind, channel.name]
    by_id = f"ID {_without_brackets(' '.join(filter(None, label)))[:_LONGEST_ID].strip()}{unit}"
    if kind not in _MEASUREMENTS or channel.period_s > max(_LONGEST_RUNNING_MEAN_S, channel.cycle_s):
        return ColumnName(by_id)
    rank = (_MEASUREMENTS.index(kind), len(coded.tags) if coded else 0)
    for words in [dnv.header_words(coded, channel.name)] if coded else _own_words(channel):
        words = _without_unit(words or "", symbol)
        meaning = _meaning(words + unit) or _meaning(words)
        if meaning is None:
            continue
        if symbol and not _is_read_in(symbol, meaning):
            return ColumnName(by_id, has_unknown_unit=True)
        return ColumnName(by_id, words + unit, meaning.target, rank)
    return ColumnName(by_id)


def stated_unit(header: str) -> str | None:
    """The unit in the header of a column that is named by its ID."""
    return found[1] if (found := _BY_ID.fullmatch(header)) else None


def _own_words(channel: DataChannel) -> list[str]:
    """Possible headers if the rule is not dnv-v2: the words of a JSMEA ID, and the name in the list."""
    jsmea = _JSMEA.search(channel.local_id)
    words = " ".join(re.findall(r"[^/]+", _JSMEA_GROUPS.sub("", jsmea[2]) if jsmea else channel.local_id))
    if "other" in concepts_in(words) | concepts_in(channel.name) or _ALERT.search(words):
        return []
    if re.search(r"dnv[\w-]*/(vis-[^/]+/)?5", channel.local_id):  # Gmod 500 is electric power
        return []
    return [words, channel.name] if jsmea else [channel.name]


def _meaning(header: str) -> Meaning | None:
    """A header's meaning, if every word is known. Power or fuel must be the main engine's or the shaft's."""
    for meaning in meanings(header):
        is_main = meaning.is_standard_name or meaning.concepts & {"main", "shaft"}
        if meaning.target in _TARGETS and not meaning.unknown:
            return meaning if is_main or meaning.target not in (*ENGINE, "fuel_return") else None
    return None


def _is_read_in(symbol: str, meaning: Meaning) -> bool:
    """Whether the header is read in the stated unit. For example, l/s would be read as litres, starboard."""
    quantity = rules()[meaning.target].quantity
    if not quantity:
        return True
    stated, read = find_unit(quantity, symbol), meaning.unit
    if stated is None or read is None or not read.name.startswith(stated.name):
        return False
    return quantity != "fuel" or stated.amount or "counter" not in meaning.concepts


def _without_unit(words: str, symbol: str) -> str:
    """A name may repeat the unit."""
    return re.sub(rf"\s*[(\[]{re.escape(symbol)}[)\]]$", "", words)


def _without_brackets(text: str) -> str:
    return " ".join(re.sub(r"[][()]", " ", text).split())
