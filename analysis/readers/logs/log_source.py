"""What every kind of log gives: batches of standard channels, and how they were read."""

from collections.abc import Iterator

import polars as pl

from analysis.findings import Finding
from analysis.readers.logs.formats.unpack import Member
from analysis.readers.logs.mapping.draft import OpenQuestion, ShipsInLog
from analysis.readers.logs.mapping.layouts import Reading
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
        self.reading: Reading | None = None
        self.ships: ShipsInLog | None = None
        self.findings: list[Finding] = []

    def batches(self) -> Iterator[pl.DataFrame]:
        """Each is sorted, with unique times; they may overlap one another."""
        return iter(())


def damage(member: Member) -> list[Finding]:
    message = "The file is damaged or still being written; what comes before that is used."
    return [Finding("unfinished", message)] if member.cut_short else []
