"""A table of standard reports as a source: its own fields by the standard, any others by their headers."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.headers.vocabulary import folded
from analysis.readers.logs.log_source import LogSource, damage_findings
from analysis.readers.logs.logbook.entries import Logbook, calls_of
from analysis.readers.logs.logbook.periods import report_hours
from analysis.readers.logs.mapping.columns import name_columns
from analysis.readers.logs.mapping.layout_mapping import LayoutMapping
from analysis.readers.logs.mapping.layouts import LayoutFingerprint, hash_of
from analysis.readers.logs.mapping.plan import plan_layout, timed_table
from analysis.readers.logs.mapping.sample import Sample, TimedTable
from analysis.readers.logs.standards.bunker_notes import BunkerNotes
from analysis.readers.logs.standards.channels import (
    TIME_HEADER,
    VOYAGE_HEADER,
    channel_table,
    channels_of_reports,
    only_repeats,
)
from analysis.readers.logs.standards.events import port_events
from analysis.readers.logs.standards.fields import ReportFields
from analysis.readers.logs.standards.reports import Reports, Standard
from analysis.readers.logs.table_source import TableSource
from analysis.ship.log_format import ColumnSource
from analysis.units import HOUR_MS


class StandardSource(LogSource):
    def __init__(
        self,
        name: str,
        member: Member,
        timed: TimedTable,
        mapping: LayoutMapping,
        standard: Standard,
        notes: BunkerNotes,
    ) -> None:
        super().__init__(name)
        self.set_clock(timed.clock)
        self.ships = mapping.ships
        self.headers = [column.name for column in name_columns(timed.table.headers)]
        self.findings = [Finding("assumed", f"Read as {standard.name}.", "note"), *timed.clock.findings]
        self.findings += mapping.findings
        self._mapped: TableSource | None = None
        self._logbook: Logbook | None = None
        if timed.clock.undecided:
            return
        fields = ReportFields(timed, mapping, standard.key_of)
        if fields.rows.height:
            self._read(member, timed, fields, standard, notes)
        self.fingerprints = [_fingerprint_of(notes)] if notes.is_used else []
        self.findings += [*fields.findings, *notes.findings(mapping.ship.usual_lcv_mj_kg)]
        self.findings += [*timed.table.findings, *fields.problems.findings()]
        self.findings += [] if self._mapped else damage_findings(member)

    def batches(self) -> Iterator[pl.DataFrame]:
        if self._mapped:
            yield from self._mapped.batches()
            self.findings += self._mapped.findings

    def logbook(self) -> Logbook | None:
        return self._logbook

    def _read(
        self, member: Member, timed: TimedTable, fields: ReportFields, standard: Standard, notes: BunkerNotes
    ) -> None:
        reports = standard.read(fields, notes)
        channels, texts = channels_of_reports(fields, reports), dict(reports.texts)
        voyage = texts.pop("voyage")
        self._logbook = Logbook(_with_hours(reports, fields.time_ms), calls_of(fields.time_ms, texts))
        self.port_events = port_events(self._logbook.calls)
        entries = {
            channel: entry
            for channel, entry in fields.ship.columns.items()
            if not (channel in channels and only_repeats(entry, channel, channels[channel]))
        } | {"time": ColumnSource.model_validate({"from": TIME_HEADER})}
        named = {
            folded(name) for channel, entry in entries.items() if channel != "time" for name in entry.columns
        }
        taken = {*timed.clock.columns, *([self.ships.column] if self.ships else [])}
        others = [
            column
            for column in timed.columns
            if column not in taken
            and (
                folded(column.name) in named or not (column.name in fields.read or standard.owns(column.name))
            )
        ]
        table = channel_table(timed.table.name, fields, channels, voyage, others)
        if not table.examples(len(table.headers) - 1):
            return
        settings = fields.ship.log.model_copy(update={"ship": (), "time_zone": None})
        ship = fields.ship.model_copy(update={"columns": entries, "log": settings})
        mapped = timed_table(table, ship)
        self._mapped = source = TableSource(
            self.name, member, mapped, plan_layout(Sample([mapped], settings), ship)
        )
        for channel in [channel for channel in channels if source.columns.get(channel) == channel]:
            source.columns[channel], source.units[channel] = channels[channel].names, channels[channel].unit
        source.columns["time"] = fields.time_column
        self.columns, self.units, self.questions = source.columns, source.units, source.questions
        self.mapping = {key: entry for key, entry in source.mapping.items() if entry["from"] != VOYAGE_HEADER}
        used = {*fields.read, *(column.name for column in taken), *(set(source.headers) - set(source.unused))}
        self.unused = [name for name in self.headers if name not in used]


class BunkerReportSource(LogSource):
    """It has no rows of its own. When it changes, the abstracts beside it are read again."""

    def __init__(self, name: str, notes: BunkerNotes) -> None:
        super().__init__(name)
        self.fingerprints = [_fingerprint_of(notes)]
        message = "Read as a DNV OVD bunker report. It gives the grades of fuel in the log abstracts."
        self.findings = [Finding("assumed", message, "note")]


def _with_hours(reports: Reports, time_ms: pl.Series) -> pl.DataFrame:
    """The entries, each with the hours that its report covers."""
    times_ms = time_ms.to_numpy()
    by_clock_h = report_hours(times_ms / HOUR_MS, reports.elapsed_h)
    hours = np.where(np.isfinite(reports.elapsed_h), reports.elapsed_h, by_clock_h)
    return reports.entries.with_columns(
        hours=hours[times_ms.searchsorted(reports.entries["time"].to_physical().to_numpy())]
    )


def _fingerprint_of(notes: BunkerNotes) -> LayoutFingerprint:
    return LayoutFingerprint("bunker notes", hash_of(notes.table().rows()))
