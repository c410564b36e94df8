"""Counts the cells and rows with each kind of problem, so that each kind is reported once."""

from collections.abc import Container
from dataclasses import dataclass, field

import polars as pl

from analysis.channels import CHANNELS
from analysis.findings import Finding, Level

# For each problem: the finding's kind, its level and its message.
_FINDINGS: dict[str, tuple[str, Level, str]] = {
    "no_time": (
        "bad_row",
        "warning",
        "Rows left out for no readable time in {column}: {count}, such as {example}.",
    ),
    "same_time": (
        "duplicate_time",
        "warning",
        "Rows left out for having another's time but other values: {count}, such as at {example}.",
    ),
    "corrected": (
        "duplicate_time",
        "note",
        "Reports replaced by a later row with the same time: {count}, such as at {example}.",
    ),
    "overlap": (
        "bad_value",
        "warning",
        "Reports whose {column} is more than the time since the report before: {count}, such as {example}.",
    ),
    "subtotal": (
        "bad_row",
        "warning",
        "Rows left out as sums of others, by their {column}: {count}, such as {example}{unit}.",
    ),
    "other_ship": (
        "several_ships",
        "warning",
        "Rows left out for another name in {column}: {count}, such as {example}. See [log] ship.",
    ),
    "unreadable": (
        "bad_value",
        "warning",
        "Cells of {column} left out as unreadable: {count}, such as {example}.",
    ),
    "undecided": (
        "ambiguous_number",
        "warning",
        "Cells of {column} left out, since {example} reads two ways: {count}. Set [log] decimal_mark.",
    ),
    "marked": ("out_of_range", "note", "Values of {column} read as missing: {count}, such as {example}."),
    "not_available": (
        "out_of_range",
        "note",
        "Values of {column} that mean not available in AIS: {count}, such as {example}.",
    ),
    "wrapped": (
        "assumed",
        "note",
        "Values of {column} that the export wraps below zero, put right: {count}, such as {example}.",
    ),
    "impossible": (
        "out_of_range",
        "warning",
        "Values of {column} left out as impossible: {count}, such as {example}{unit}.",
    ),
    "wrong_unit": (
        "out_of_range",
        "warning",
        "{column} is left out as mostly impossible, such as {example}{unit}. Set its unit in [columns].",
    ),
}


@dataclass
class ProblemCounts:
    _counts: dict[tuple[str, str, str], tuple[int, object]] = field(default_factory=dict)

    def add(self, problem: str, channel: str, column: str, left_out: pl.Series) -> None:
        if len(left_out):
            count, example = self._counts.get((problem, channel, column), (0, left_out[0]))
            self._counts[problem, channel, column] = (count + len(left_out), example)

    def findings(self, columns: Container[str] | None = None) -> list[Finding]:
        """One finding for each problem and column; only for `columns`, if they are given."""
        findings = []
        for (problem, channel, column), (count, example) in self._counts.items():
            if columns is not None and column not in columns:
                continue
            kind, level, wording = _FINDINGS[problem]
            shown = f"{example:g}" if isinstance(example, float) else f'"{str(example or "")[:40]}"'
            unit = f" {CHANNELS[channel].unit}" if channel in CHANNELS else ""
            message = wording.format(column=column, count=count, example=shown, unit=unit)
            findings.append(Finding(kind, message, level, channel if channel in CHANNELS else None))
        return findings
