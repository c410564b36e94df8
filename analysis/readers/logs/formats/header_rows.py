"""Finds the header among titles, and joins a header of several rows into one name for each column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile

from analysis.readers.logs.formats.table import Header
from analysis.readers.logs.headers.rules import meanings
from analysis.readers.logs.headers.vocabulary import concepts_in, terms

Row = tuple[str, ...]

# All these limits are set by judgement.
SURE_HEADER_CHANNELS = 3  # a row that names this many channels is certainly a header
MOST_TITLE_ROWS = 300
_MOST_HEADER_ROWS = 6
_NEARLY_AS_GOOD_SHARE = 0.7  # of the best header's channels, and of its columns
_DATA_ROW_VALUE_SHARE = 0.7  # a row with this share of numbers and dates is never a header
_LEAST_UNDERSTOOD_SHARE = 0.5  # of a row's cells, to join it to the header though it adds no channel
_CELLS_CHECKED = 60  # at the start of a row
_VALUE = re.compile(r"[-+−]?[.,]?\d[\d\s.,:/+\-TZEe°'\"NSWAPM]*$|\d{1,2}[- ]?[A-Za-z]{3,9}[- ,]*\d\d")


@dataclass(frozen=True)
class HeaderLayout:
    """A table's header and the rows that it takes.

    `names_row` is the row with the main names. `known` counts the different channels that are recognised.
    """

    headers: tuple[Header, ...]
    names_row: int
    first_header_row: int
    first_data_row: int
    known: int


def find_header(
    rows: Sequence[Row], named: frozenset[str], header_row: int | None = None
) -> HeaderLayout | None:
    """Find the header. `named` holds the user's column names in lower case; `header_row` counts from 1."""
    if header_row and header_row <= len(rows) and any(rows[header_row - 1]):
        headers = _join_rows((rows[header_row - 1],))
        return HeaderLayout(
            headers, header_row - 1, header_row - 1, header_row, _count_recognised(headers, named)
        )
    layouts = []
    block: list[int] = []
    for number, row in enumerate(rows):
        if _is_data(row):
            if block:
                layouts.append(_build_header(rows, block, named))
            block = []
        elif any(row):
            block.append(number)
    if block:
        layouts.append(_build_header(rows, block, named))
    if not layouts:
        return None
    # Take the first header that is nearly the best. A later one is a summary, or an appended export.
    most = max(layout.known for layout in layouts)
    widest = max(len(layout.headers) for layout in layouts if layout.known == most)
    return next(
        layout
        for layout in layouts
        if layout.known >= _NEARLY_AS_GOOD_SHARE * most
        and len(layout.headers) >= _NEARLY_AS_GOOD_SHARE * widest
    )


def readable_name(header: Header) -> str:
    """The column's name with the title of its group, or without it if only then it is recognised."""
    if header.name == header.own or meanings(header.name):
        return header.name
    inherited = [term for term in terms(header.name) if term not in terms(header.own)]
    harmless = all(term.known and "other" not in (term.concepts or ()) for term in inherited)
    return header.own if harmless and meanings(header.own) else header.name


def _targets(header: Header) -> set[str]:
    return {meaning.target for meaning in meanings(readable_name(header))[:1]}


def _is_data(row: Row) -> bool:
    if len(row) > 4 and all(map(_VALUE.match, row[:4])):
        return True
    filled = [cell for cell in row[:_CELLS_CHECKED] if cell]
    values = sum(_VALUE.match(cell) is not None for cell in filled)
    if values == 0 or values < len(filled) / 4 or _are_units(filled):
        return False
    return not (len(filled) > 3 and _are_names(row, values))


def _are_units(cells: list[str]) -> bool:
    """Whether the cells are a row of units. UDUNITS writes 1 for a pure number, and 1e-3 for salinity."""
    numbers = set(filter(_VALUE.match, cells))
    return numbers <= {"1", "1e-3", "0.001"} and any(len(cell) > 2 and _is_unit(cell) for cell in cells)


def _are_names(row: Row, values: int) -> bool:
    """Whether a row with some numbers is still a header. A logger may name columns by number."""
    if values >= _DATA_ROW_VALUE_SHARE * sum(map(bool, row[:_CELLS_CHECKED])) or any(
        ":" in cell for cell in row
    ):
        return False
    return _count_recognised(_join_rows((row,)), frozenset()) > max(values, 2)


def _build_header(rows: Sequence[Row], block: list[int], named: frozenset[str]) -> HeaderLayout:
    """Build a header from a block of text rows: the best row, and those near it that add meaning."""

    def known(numbers: list[int]) -> int:
        return _count_recognised(_join_rows(tuple(rows[number] for number in sorted(numbers))), named)

    def count_with_unit(numbers: list[int]) -> int:
        joined = _join_rows(tuple(rows[number] for number in sorted(numbers)))
        return sum(any(meaning.unit for meaning in meanings(readable_name(each))) for each in joined)

    names_row = max(block, key=lambda number: (known([number]), sum(map(bool, rows[number]))))
    chosen = [names_row]
    nearby = [number for number in block if 0 < abs(number - names_row) < _MOST_HEADER_ROWS]
    for number in sorted(nearby, key=lambda number: (abs(number - names_row), number)):
        row = rows[number]
        if number < names_row and (_is_title(row) or number + 1 not in chosen):
            continue
        gain = known([*chosen, number]) - known(chosen)
        share = _share_understood(row)
        # A group title such as "Generators" lowers the count, rightly: its "Power" is not the main engine's.
        rules_out = any("other" in concepts_in(cell) for cell in row[1:]) and -2 * gain < known(chosen)
        # Keep a row that gives the channels' units, even if its other units are unknown.
        gives_units = number > names_row and count_with_unit([*chosen, number]) - count_with_unit(
            chosen
        ) > max(0, -gain)
        is_understood = share == 1 or (share >= _LEAST_UNDERSTOOD_SHARE and (gain == 0 or rules_out))
        if gain > 0 or gives_units or is_understood:
            chosen.append(number)
    headers = _join_rows(tuple(rows[number] for number in sorted(chosen)))
    below = (number for number in block if number > max(chosen))
    codes = takewhile(lambda number: not any(map(_VALUE.match, rows[number])), below)  # such as tag numbers
    return HeaderLayout(
        headers, names_row, min(chosen), max([*chosen, *codes]) + 1, _count_recognised(headers, named)
    )


def _is_title(row: Row) -> bool:
    return not any(row[1:]) or any(cell.endswith(":") or ": " in cell for cell in row)


def _share_understood(row: Row) -> float:
    filled = [cell for cell in row if cell]
    understood = sum(all(term.known or term.text.isdecimal() for term in terms(cell)) for cell in filled)
    return understood / len(filled)


@lru_cache(maxsize=256)
def _count_recognised(headers: tuple[Header, ...], named: frozenset[str]) -> int:
    targets = set().union(*map(_targets, headers))
    return len(targets) + len(named & {header.name.lower() for header in headers})


@lru_cache(maxsize=256)
def _join_rows(rows: tuple[Row, ...]) -> tuple[Header, ...]:
    """Join the rows into one header a column. A blank cell takes the group title to its left."""
    headers = []
    spanning = [""] * len(rows)
    for place in range(max(map(len, rows))):
        cells = [_clean_name(row[place]) if place < len(row) else "" for row in rows]
        first = next((level for level, cell in enumerate(cells) if cell), len(rows))
        spanning = spanning[:first] + cells[first:] if first < len(rows) else [""] * len(rows)
        own = [cell for level, cell in enumerate(cells) if cell and f"({cell})" not in "".join(cells[:level])]
        own[1:] = [f"({cell})" if _is_unit(cell) else cell for cell in own[1:]]
        inherited = [cell for cell in spanning[:first] if cell]
        has_unit = len(own) > 1 and any(term.units for term in terms(own[-1]))
        names = (inherited + own, own, inherited + own[:-1] if has_unit else [])
        headers.append(Header(*(" ".join(dict.fromkeys(words)) for words in names)))
    return tuple(headers)


def _clean_name(cell: str) -> str:
    """Remove line breaks, a comment sign, single quotes round the name, and empty brackets."""
    name = re.sub(r"^'([^']*)'", r"\1", " ".join(cell.split()).removeprefix("#").strip())
    return "" if name in ("-", "--", "[-]", "(-)") else name.removesuffix("[]").strip()


def _is_unit(cell: str) -> bool:
    found = terms(cell)
    return cell[0] not in "([" and len(found) == 1 and bool(found[0].units) and not found[0].concepts
