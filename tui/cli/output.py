"""What commands print: results on stdout, progress and warnings on stderr."""

import json
import shutil
import sys
import textwrap
import time
from collections.abc import Iterable, Sequence

import typer

from analysis import api
from analysis.api import frontend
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
    from rich.cells import cell_len  # --json does not need it

    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        sides = zip(line, gaps, align.ljust(len(line), "<"), strict=True)
        say("  ".join(gap + cell if side == ">" else cell + gap for cell, gap, side in sides).rstrip())


def print_text_table(table: "frontend.TextTable", fits: bool = True) -> None:
    """After a blank line. If it `fits`, a terminal gets only the columns that it has room for."""
    from tui.widgets.text_table import fitted_table  # --json does not need it

    if fits and sys.stdout.isatty():
        table = fitted_table(table, shutil.get_terminal_size().columns, gap=2)
    if table.rows:
        say()
        print_table(table.header, table.rows, table.align)


def say_wrapped(*sentences: str) -> None:
    for sentence in sentences:
        for line in textwrap.wrap(sentence, 80):
            say(line)


def print_json(result: object) -> None:
    typer.echo(json.dumps(api.to_json(result), allow_nan=False))
