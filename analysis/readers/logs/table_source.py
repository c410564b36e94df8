"""The source for an ordinary table, whose columns are recognised from their headers and data."""

from collections.abc import Iterator
from contextlib import suppress

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.log_source import (
    LogSource,
    damage_findings,
    partly_read_finding,
    unread_table_level,
)
from analysis.readers.logs.logbook.choice import choose_columns
from analysis.readers.logs.logbook.entries import Logbook
from analysis.readers.logs.logbook.reading import LogbookReader
from analysis.readers.logs.mapping.columns import name_columns
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.plan import as_entries
from analysis.readers.logs.mapping.sample import TimedTable
from analysis.readers.logs.mapping.time_settings import resolve_zone_sign
from analysis.readers.logs.values.convert import Converter


class TableSource(LogSource):
    def __init__(self, name: str, member: Member, timed: TimedTable, mapping: LayoutMapping) -> None:
        super().__init__(name)
        table = timed.table
        resolve_zone_sign(timed.clock, table, mapping.feeds, mapping.ship.log)
        self._member, self._timed, self._mapping = member, timed, mapping
        self._converter = Converter(timed, mapping)
        self.columns, self.units = self._converter.columns, self._converter.units
        self.questions, self.ships = mapping.questions, mapping.ships
        self.mapping = as_entries(mapping)
        self.set_clock(timed.clock)
        used = {*timed.clock.columns, *(column for feed in mapping.feeds.values() for column in feed.columns)}
        used |= {mapping.loading.column} if mapping.loading else set()
        self.headers = [column.name for column in name_columns(table.headers)]
        self.unused = [column.name for column in name_columns(table.headers) if column not in used]
        self.findings = list(dict.fromkeys([*timed.clock.findings, *mapping.findings]))
        self._has_logbook = not timed.clock.undecided and bool(mapping.feeds or choose_columns(mapping).fuel)
        if not (mapping.feeds or mapping.questions or self._has_logbook):
            message = "No column is recognised. Name them in ship.toml under [columns]."
            self.findings.append(Finding("no_channels", message, unread_table_level(name)))
        self._has_rows = bool(mapping.feeds) and not timed.clock.undecided

    def batches(self) -> Iterator[pl.DataFrame]:
        converter = self._converter
        if not self._has_rows:
            return
        ending = []
        try:
            yield from converter.batches()
        except InputError as error:
            ending = [partly_read_finding(error)]
        except (pl.exceptions.ComputeError, OSError):  # Parquet is read piece by piece
            self._member.cut_short = True
        self.findings += [
            *self._timed.table.findings,
            *converter.findings(),
            *ending,
            *damage_findings(self._member),
        ]

    def logbook(self) -> Logbook | None:
        """Reads the file again. An error gives None here; batches() reports it."""
        with suppress(InputError, pl.exceptions.ComputeError, OSError):
            return LogbookReader(self._timed, self._mapping).read() if self._has_logbook else None
        return None
