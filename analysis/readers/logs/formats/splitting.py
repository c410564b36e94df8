"""Splits lines of text into cells. It accepts faults that polars refuses, such as a stray quote."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from analysis.readers.logs.formats.header_rows import Row

SPACES = " "
_SEPARATORS = "\t;|,"
_MOST_LINES_IN_A_CELL = 30  # by judgement
_QUOTED = re.compile(r'"[^"]*"')
# Spaces separate cells, except before a unit in brackets, or between a date and its time.
_GAP = re.compile(r" +(?![ (\[]|\d\d?:\d\d|[AP]M\b)")
_DATE_AND_TIME = re.compile(r"(?i)\b(date\w*) +(time)|(\d[-/.]\d+) +(\d\d?:\d\d)")


def likely_separators(lines: Sequence[str]) -> list[str]:
    """The possible separators, best first: the best splits the most lines into the same number of cells."""
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0])) and declared[1].isascii():
        return [declared[1]]
    unquoted = [_QUOTED.sub("", line) if line.count('"') > 2 else line for line in lines]

    def agreeing_lines(separator: str) -> int:
        counts = Counter(line.count(separator) for line in unquoted)
        del counts[0]
        return max(counts.values(), default=0)

    return [*sorted(filter(agreeing_lines, _SEPARATORS), key=agreeing_lines, reverse=True), SPACES]


def split_line(line: str, separator: str) -> Row:
    if separator == SPACES:
        line = _DATE_AND_TIME.sub(lambda found: "\xa0".join(filter(None, found.groups())), line.strip())
        wide_gaps = "  " in line and not re.search(r"\d [-\d]", line)
        cells = [
            cell.replace("\xa0", " ") for cell in (re.split(" {2,}", line) if wide_gaps else _GAP.split(line))
        ]
    elif '"' not in line:
        cells = line.split(separator)
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = line.split(separator)
        if len(cells) == 1 and separator in cells[0] and cells[0] != line:
            return split_line(cells[0], separator)  # a spreadsheet quoted the whole line
    return tuple(map(str.strip, cells))


def records(lines: Sequence[str], separator: str) -> Iterator[tuple[int, Row]]:
    """Each row with the index of its first line. A quoted cell may hold line breaks."""
    number = 0
    while number < len(lines):
        end = _record_end(lines, number, separator)
        line = " ".join(lines[number:end])
        if _opens_quote(line, separator):
            line = line.replace('"', "")
        yield number, split_line(line, separator)
        number = end


def _opens_quote(line: str, separator: str) -> bool:
    if '"' not in line or line.count('"') % 2 == 0:
        return False
    mark = re.escape(separator)
    return re.search(f'(?:^|{mark}) *"[^"]*$', line.replace('""', "")) is not None


def _record_end(lines: Sequence[str], start: int, separator: str) -> int:
    """The index of the line after this record.

    An open quote is ignored if it is not closed soon, or if a full data row comes first.
    """
    text = lines[start]
    if not _opens_quote(text, separator):
        return start + 1
    full_row = max(2, text.count(separator) - 1)
    for number in range(start + 1, min(start + _MOST_LINES_IN_A_CELL, len(lines))):
        inside = lines[number].partition('"')[0]
        if inside[:1].isdigit() and inside.count(separator) >= full_row:
            break
        text += " " + lines[number]
        if text.count('"') % 2 == 0:
            return number + 1
    return start + 1
