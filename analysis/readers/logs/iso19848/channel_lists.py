"""Reads DataChannelLists, which describe each channel, and finds the files that hold them."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from analysis.errors import InputError
from analysis.files import stamp
from analysis.readers.logs.formats import limits
from analysis.readers.logs.formats.decoding import decode_text
from analysis.readers.logs.formats.unpack import Member, is_junk, members
from analysis.readers.logs.iso19848.packages import (
    Json,
    head_text,
    items_at,
    read_packages,
    text_at,
    value_at,
)
from analysis.ship.layout import LOGS_FOLDER

_LIST_KEY = re.compile(r'"DataChannelList(ID)?"\s*:')
_DATA_KEY = re.compile(r'"TimeSeriesData"\s*:')
_JSON_NAME = re.compile(r"(?i)\.(json|jsonl|ndjson)(\.gz|\.bz2|\.xz)?$")


@dataclass(frozen=True)
class DataChannel:
    """Without a list, only the ID is known. `kind` is the DataChannelType."""

    local_id: str
    name: str = ""
    unit: str = ""
    kind: str = "Inst"
    quality_coding: str = ""
    period_s: float = 0.0  # of an average
    cycle_s: float = 0.0


@dataclass(frozen=True, eq=False)
class ChannelList:
    """`channels` has each channel by its LocalID and by its ShortID. An ID that is used twice gives None."""

    ship: str
    id: str
    stamp: str
    channels: dict[str, DataChannel | None]


def lists_among(packages: Iterable[Json]) -> list[ChannelList]:
    return [_channel_list(package) for package in packages if "DataChannelList" in package]


def lists_near(path: Path, code_page: str | None) -> list[ChannelList]:
    """The lists in the same zip, and in list files in the same folder or above it, up to logs/."""
    files = list_files([path, path.resolve()])
    if path.suffix.lower() == ".zip":
        files.insert(0, path)
    return [each for file in files for each in _lists_in(file, stamp(file), code_page)]


def list_files(logs: Iterable[Path]) -> list[Path]:
    """The files that hold only lists, and may apply to these logs. If one changes, the logs' rows may too."""
    folders = {each for folder in {path.parent for path in logs} for each in _up_to_logs(folder)}
    files: list[Path] = []
    for folder in sorted(folders):
        with suppress(OSError):
            files += _not_time_series(folder, tuple(os.listdir(folder)), stamp(folder))  # noqa: PTH208
    return [file for file in files if _is_list_file(file, stamp(file))]


def without_lists(logs: list[Path]) -> list[Path]:
    lists = set(list_files(logs))
    return [path for path in logs if path not in lists]


def is_iso19848(file: Path) -> bool:
    """Whether a JSON file is ISO 19848. A ship's folder may hold other JSON, such as a saved result."""
    return '"Package"' in _head(file)


def _up_to_logs(folder: Path) -> Iterator[Path]:
    yield folder
    names = [parent.name.lower() for parent in (folder, *folder.parents)]
    yield from folder.parents[: names.index(LOGS_FOLDER) if LOGS_FOLDER in names else 0]


# `file_stamp` is only part of the cache key, so that a file is read again when it changes.
@lru_cache(maxsize=256)
def _not_time_series(folder: Path, names: tuple[str, ...], file_stamp: tuple[int, ...]) -> list[Path]:
    """A folder's JSON files that are not time series. Cached, since each of thousands of files needs it."""
    files = [folder / name for name in sorted(names) if _JSON_NAME.search(name) and not is_junk(name)]
    return [file for file in files if file.is_file() and not _DATA_KEY.search(_head(file))]


def _head(file: Path) -> str:
    with suppress(InputError, StopIteration):
        return head_text(next(members(file)))
    return ""


@lru_cache(maxsize=4096)
def _is_list_file(file: Path, file_stamp: tuple[int, ...]) -> bool:
    """False for a damaged list. It is then read as a log, which reports what is wrong with it."""
    with suppress(InputError, StopIteration):
        member = next(members(file))
        if _starts_with_list(member):
            has_data = _DATA_KEY.search(decode_text(member.whole(limits.MAX_JSON_BYTES)))
            return not has_data and not read_packages(member).faults
    return False


def _starts_with_list(member: Member) -> bool:
    return bool(_LIST_KEY.search(head_text(member)))


@lru_cache(maxsize=64)
def _lists_in(file: Path, file_stamp: tuple[int, ...], code_page: str | None) -> list[ChannelList]:
    found: list[ChannelList] = []
    with suppress(InputError):  # reported when that file itself is read
        for member in members(file):
            with suppress(InputError):
                if _starts_with_list(member):
                    found += lists_among(read_packages(member, code_page).whole)
    return found


def _channel_list(package: Json) -> ChannelList:
    channels: dict[str, DataChannel | None] = {}
    for entry in items_at(package, "DataChannelList", "DataChannel"):
        local_id, short_id = (text_at(entry, "DataChannelID", key) for key in ("LocalID", "ShortID"))
        about = value_at(entry, "Property")
        channel = DataChannel(
            local_id or short_id,
            text_at(about, "Name"),
            text_at(about, "Unit", "UnitSymbol") or text_at(about, "Unit"),
            text_at(about, "DataChannelType", "Type") or text_at(about, "DataChannelType") or "Inst",
            text_at(about, "QualityCoding"),
            _seconds(text_at(about, "DataChannelType", "CalculationPeriod")),
            _seconds(text_at(about, "DataChannelType", "UpdateCycle")),
        )
        for key in filter(None, (local_id, short_id)):
            channels[key] = channel if channels.get(key, channel) == channel else None
    header = package.get("Header")
    list_id, version = (text_at(header, "DataChannelListID", key) for key in ("ID", "TimeStamp"))
    return ChannelList(text_at(header, "ShipID"), list_id, version, channels)


def _seconds(text: str) -> float:
    return float(text) if re.fullmatch(r"[0-9]+(\.[0-9]*)?", text) else 0.0
