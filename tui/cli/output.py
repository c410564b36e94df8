"""What commands print: results on stdout, progress and warnings on stderr."""

import dataclasses
import datetime
import json
import math
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import typer

from analysis.escaping import printable
from analysis.findings import Finding


def say(line: str = "") -> None:
    typer.echo(printable(line))


def warn(line: str) -> None:
    typer.echo(printable(line), err=True)


class ProgressLine:
    """At most once a second, and only to a person watching."""

    def __init__(self) -> None:
        self._shown_at = time.monotonic()

    def __call__(self, stage: str, done: int, total: int) -> None:
        if sys.stderr.isatty() and time.monotonic() - self._shown_at >= 1:
            self._shown_at = time.monotonic()
            typer.echo(f"{stage}: {done} of {total}".ljust(40), err=True, nl=False)
            typer.echo("\r", err=True, nl=False)


def warn_of(findings: Iterable[Finding]) -> None:
    for finding in findings:
        warn(f"{finding.level}: {finding.message}")


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "") -> None:
    """`align` has one of < or > a column; columns beyond it go left."""
    from rich.cells import cell_len

    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        sides = zip(line, gaps, align.ljust(len(line), "<"), strict=True)
        say("  ".join(gap + cell if side == ">" else cell + gap for cell, gap, side in sides).rstrip())


def print_json(document: object) -> None:
    """Dataclasses, times and numpy values become plain JSON; NaN becomes null."""
    typer.echo(json.dumps(_plain(document), allow_nan=False))


def _plain(value: object) -> object:
    if isinstance(value, float):
        return float(f"{value:.7g}") if math.isfinite(value) else None
    if isinstance(value, str | int | None):
        return value
    if isinstance(value, Finding):
        return {name: getattr(value, name) for name in ("kind", "message", "level", "channel")}
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, datetime.datetime):
        return value.astimezone(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    if isinstance(value, datetime.date | Path):
        return str(value)
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return value
