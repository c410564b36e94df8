"""Chooses the columns once for each layout: all of a ship's tables that have the same headers."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from threading import RLock

from polars import DataFrame
from polars.exceptions import PolarsError
from xxhash import xxh3_64_hexdigest

from analysis.errors import InputError
from analysis.readers.logs.cells.dates import series_of
from analysis.readers.logs.formats.delimited import DelimitedTable
from analysis.readers.logs.formats.joined import joined_member
from analysis.readers.logs.formats.table import RawTable
from analysis.readers.logs.formats.tables import Opened, member_tables, raw_tables
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.plan import plan_layout, timed_table
from analysis.readers.logs.mapping.sample import Sample, TimedTable
from analysis.ship.log_format import DateOrder
from analysis.ship.model import Ship

# By judgement: these limits bound the time spent on finding a sample.
_SAMPLED_TABLES = 24
_SAMPLED_BYTES = 24_000_000
_MOST_TRIED_FILES, _MOST_TRIED_BYTES = 400, 100_000_000
_CHEAP_TO_OPEN = (".csv", ".tsv", ".txt")  # a workbook is read whole to see its headers
_TRIED_OF_A_SERIES = 3  # files whose names differ only in their digits are mostly alike
_LOGGER_STEP_H = 3.0  # rows closer than this come from a logger


@dataclass(frozen=True)
class LayoutFingerprint:
    """Hashes of a layout and of its mapping. A file is read again if new files change the `outcome`."""

    layout: str
    outcome: str


@dataclass(frozen=True)
class _LayoutSample:
    """A sample of the tables that have the same headers, and the order of date that they show."""

    tables: list[TimedTable]
    date_order: DateOrder | None


class Layouts:
    """Opens a ship's log files, and keeps one `LayoutMapping` for each layout.

    The sampled files are chosen by name, so the result does not depend on which file is read first.
    """

    def __init__(self, ship: Ship, paths: Sequence[Path] = ()) -> None:
        self.ship = ship
        self._paths = sorted(paths, key=lambda path: (hash_of(path.name), path))
        self._named = frozenset(name.lower() for source in ship.columns.values() for name in source.columns)
        self._opened: dict[Path, list[Opened]] = {}
        self._headers: dict[Path, set[object]] = {}
        self._samples: dict[object, _LayoutSample] = {}
        self._plans: dict[object, tuple[LayoutMapping, LayoutFingerprint]] = {}
        self._read_once: dict[object, DataFrame] = {}
        self._lock = RLock()

    def tables(self, path: Path) -> Iterator[Opened]:
        """The tables in a file. A file that was opened for a sample is not opened again."""
        try:
            yield from self._open(path)
        finally:
            self._opened.pop(path, None)

    def joined(self, paths: Sequence[Path]) -> tuple[Member, RawTable] | None:
        """The files as one table, if they can be."""
        first = next(self.tables(paths[0]))[1]
        if isinstance(first, DelimitedTable) and (member := joined_member(first, paths)):
            table = next(member_tables(member, paths[0], self.ship.log, self._named))[1]
            if isinstance(table, RawTable) and table.headers == first.headers:
                return member, table
        return None

    def plan(self, table: RawTable, path: Path) -> tuple[TimedTable, LayoutMapping, LayoutFingerprint | None]:
        """The table with its time columns, its layout's mapping, and the fingerprint if that is shared."""
        headers = _headers_of(table, path)
        with self._lock:
            if headers not in self._samples:
                self._samples[headers] = self._find_sample(headers, path)
        sample = self._samples[headers]
        timed = next((each for each in sample.tables if each.table is table), None)
        timed = timed or timed_table(table, self.ship, sample.date_order)
        # A logger and a book of reports may have the same headers.
        key = (headers, _is_logger(timed))
        with self._lock:
            if key not in self._plans:
                alike = [each for each in sample.tables if _is_logger(each) == key[1]]
                if not alike:
                    return timed, plan_layout(Sample([timed], self.ship.log), self.ship), None
                mapping = plan_layout(Sample(alike, self.ship.log), self.ship)
                outcome = (
                    mapping.feeds,
                    mapping.findings,
                    mapping.ships,
                    mapping.loading,
                    mapping.grade_column,
                    mapping.unsigned_position,
                    sample.date_order,
                )
                self._plans[key] = mapping, LayoutFingerprint(hash_of(key), hash_of(outcome))
        return timed, *self._plans[key]

    def read_once(
        self, fits: Callable[[RawTable], bool], read: Callable[[list[RawTable]], DataFrame], own_path: Path
    ) -> DataFrame:
        """Apply `read` to all the ship's tables for which `fits` is true. The result is kept."""
        with self._lock:
            if read not in self._read_once:
                self._read_once[read] = read(self._find_fitting(fits, own_path))
        return self._read_once[read]

    def _find_fitting(self, fits: Callable[[RawTable], bool], own_path: Path) -> list[RawTable]:
        tables: list[RawTable] = []
        misses: Counter[str] = Counter()
        for path in self._paths or [own_path]:
            if misses[series := series_of(path.name)] < _TRIED_OF_A_SERIES and _size(path) < _SAMPLED_BYTES:
                count = len(tables)
                with suppress(InputError, OSError, PolarsError):  # reported when that file itself is read
                    opened = raw_tables(path, self.ship.log, self._named)
                    tables += [table for _, table in opened if isinstance(table, RawTable) and fits(table)]
                misses[series] += len(tables) == count
        return tables

    def _find_sample(self, headers: object, own_path: Path) -> _LayoutSample:
        tables: list[RawTable] = []
        sampled_bytes = tried_bytes = 0
        alike = [path for path in self._paths or [own_path] if path.suffix.lower() == own_path.suffix.lower()]
        misses: Counter[str] = Counter()
        for path in alike:
            series = series_of(path.name)
            if misses[series] >= _TRIED_OF_A_SERIES and series != series_of(own_path.name):
                continue
            size, found = _size(path), self._tables_with(headers, path)
            misses[series] += not found
            tables += found
            sampled_bytes += size if found else 0
            tried_bytes += 0 if path.suffix.lower() in _CHEAP_TO_OPEN else size
            is_enough = len(tables) >= _SAMPLED_TABLES or sampled_bytes > _SAMPLED_BYTES
            if is_enough or tried_bytes > _MOST_TRIED_BYTES or misses.total() > _MOST_TRIED_FILES:
                break
        timed = self._timed(tables[:_SAMPLED_TABLES], None)
        orders = {each.clock.order for each in timed if each.clock.shows_order}
        order = orders.pop() if len(orders) == 1 else None
        if order and any(each.clock.undecided for each in timed):
            timed = self._timed([each.table for each in timed], order)
        return _LayoutSample([each for each in timed if not each.clock.undecided], order)

    def _tables_with(self, headers: object, path: Path) -> list[RawTable]:
        if path in self._headers and headers not in self._headers[path]:
            return []
        found = (
            table
            for _, table in self._open(path)
            if isinstance(table, RawTable) and _headers_of(table, path) == headers
        )
        try:
            return list(islice(found, _SAMPLED_TABLES))
        except (InputError, OSError, PolarsError):  # reported when that file itself is read
            return []

    def _open(self, path: Path) -> Iterator[Opened]:
        opened = raw_tables(path, self.ship.log, self._named)
        if path.suffix.lower() == ".zip":  # too many members to hold at once
            yield from opened
            return
        tables = self._opened[path] = self._opened.get(path) or list(opened)
        self._headers[path] = {_headers_of(table, path) for _, table in tables}
        yield from tables

    def _timed(self, tables: list[RawTable], order: DateOrder | None) -> list[TimedTable]:
        timed = []
        for table in tables:
            with suppress(InputError):
                timed.append(timed_table(table, self.ship, order))
        return timed


def _headers_of(table: object, path: Path) -> object:
    return (table.headers, table.separator, path.suffix.lower()) if isinstance(table, RawTable) else None


def _is_logger(timed: TimedTable) -> bool:
    return timed.step_h < _LOGGER_STEP_H


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0


def hash_of(value: object) -> str:
    return xxh3_64_hexdigest(ascii(value).encode())
