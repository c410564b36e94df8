"""What every kind of log gives: batches of standard channels, and how they were read."""

from collections.abc import Iterator

import polars as pl

from analysis.errors import InputError
from analysis.findings import Finding, Level
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.logbook.entries import Logbook
from analysis.readers.logs.mapping.clock import Clock
from analysis.readers.logs.mapping.draft import OpenQuestion, ShipsInLog
from analysis.readers.logs.mapping.layouts import Reading
from analysis.readers.logs.standards.events import PortEvent
from analysis.ship.log_format import DateOrder


class LogSource:
    """One table in a file. What is known of it is complete once batches() is exhausted.

    `columns` and `units` say, for each channel, which of the `headers` feed it and in which unit.
    `mapping` holds the same as [columns] entries, where one can say it and the header is no standard name.
    A source that cannot be read has no batches, and a finding that says why.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self.columns: dict[str, str] = {}
        self.units: dict[str, str] = {}
        self.mapping: dict[str, dict[str, object]] = {}
        self.headers: list[str] = []
        self.unused: list[str] = []
        self.questions: list[OpenQuestion] = []
        self.date_order: DateOrder | None = None
        self.borrows_order = False
        self.has_dates = False  # in its rows, and not only in its name
        self.readings: list[Reading] = []
        self.port_events: list[PortEvent] = []
        self.ships: ShipsInLog | None = None
        self.findings: list[Finding] = []

    def batches(self) -> Iterator[pl.DataFrame]:
        """Each is sorted, with unique times; they may overlap one another."""
        return iter(())

    def logbook(self) -> Logbook | None:
        return None

    def set_clock(self, clock: Clock) -> None:
        self.has_dates, self.borrows_order = bool(clock.dates), clock.borrows_order
        self.date_order = clock.order if clock.shows_order or clock.borrows_order else None


def level_of(name: str) -> Level:
    """Of a table that is not read. A workbook is expected to have sheets that are no log."""
    return "note" if name.endswith("]") else "warning"


def read_in_part(error: InputError) -> Finding:
    return Finding("unreadable", f"Read only in part, since it {error.cause}. {error.fix}")


def damage(member: Member) -> list[Finding]:
    message = "The file is damaged or still being written; what comes before that is used."
    return [Finding("unfinished", message)] if member.cut_short else []
