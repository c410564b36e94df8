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

MOST_TITLE_ROWS = 300
_MOST_HEADER_ROWS = 6
_VALUE = re.compile(r"[-+−]?[.,]?\d[\d\s.,:/+\-TZEe°'\"NSWAPM]*$|\d{1,2}[- ]?[A-Za-z]{3,9}[- ,]*\d\d")


@dataclass(frozen=True)
class Layout:
    """`known` counts the different things that the headers were recognised as."""

    headers: tuple[Header, ...]
    anchor: int
    first_header_row: int
    first_data_row: int
    known: int


def find_layout(rows: Sequence[Row], named: frozenset[str], header_row: int | None = None) -> Layout | None:
    """`named` holds the user's own column names, in lower case; `header_row` counts from 1."""
    if header_row and header_row <= len(rows) and any(rows[header_row - 1]):
        headers = _join_rows((rows[header_row - 1],))
        return Layout(headers, header_row - 1, header_row - 1, header_row, _known(headers, named))
    layouts = []
    block: list[int] = []
    for number, row in enumerate(rows):
        if _is_data(row):
            if block:
                layouts.append(_layout(rows, block, named))
            block = []
        elif any(row):
            block.append(number)
    if block:
        layouts.append(_layout(rows, block, named))
    if not layouts:
        return None
    # The first that is nearly as good as any: a later one is a summary, or another export joined on.
    most = max(layout.known for layout in layouts)
    widest = max(len(layout.headers) for layout in layouts if layout.known == most)
    return next(one for one in layouts if one.known >= 0.7 * most and len(one.headers) >= 0.7 * widest)


def readable_name(header: Header) -> str:
    """The name to go by. A group's name reaches no further than the columns that it makes sense for."""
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
    filled = [cell for cell in row[:60] if cell]
    values = sum(_VALUE.match(cell) is not None for cell in filled)
    if values == 0 or values < len(filled) / 4 or _are_units(filled):
        return False
    return not (len(filled) > 3 and _are_names(row, values))


def _are_units(cells: list[str]) -> bool:
    """UDUNITS writes 1 for a pure number, and 1e-3 for salinity."""
    numbers = set(filter(_VALUE.match, cells))
    return numbers <= {"1", "1e-3", "0.001"} and any(len(cell) > 2 and _is_unit(cell) for cell in cells)


def _are_names(row: Row, values: int) -> bool:
    """Headers can be numbers too, such as a logger's channel numbers."""
    if values >= 0.7 * sum(map(bool, row[:60])) or any(":" in cell for cell in row):
        return False
    return _known(_join_rows((row,)), frozenset()) > max(values, 2)


def _layout(rows: Sequence[Row], block: list[int], named: frozenset[str]) -> Layout:
    def known(numbers: list[int]) -> int:
        return _known(_join_rows(tuple(rows[number] for number in sorted(numbers))), named)

    def with_unit(numbers: list[int]) -> int:
        joined = _join_rows(tuple(rows[number] for number in sorted(numbers)))
        return sum(any(meaning.unit for meaning in meanings(readable_name(each))) for each in joined)

    anchor = max(block, key=lambda number: (known([number]), sum(map(bool, rows[number]))))
    chosen = [anchor]
    nearby = [number for number in block if 0 < abs(number - anchor) < _MOST_HEADER_ROWS]
    for number in sorted(nearby, key=lambda number: (abs(number - anchor), number)):
        row = rows[number]
        if number < anchor and (_is_title(row) or number + 1 not in chosen):
            continue
        gain = known([*chosen, number]) - known(chosen)
        share = _share_understood(row)
        # A group such as Generators rightly takes the Power under it out of the count.
        rules_out = any("other" in concepts_in(cell) for cell in row[1:]) and -2 * gain < known(chosen)
        # However many of its units are unknown, a row that gives those of the channels must not be lost.
        gives_units = number > anchor and with_unit([*chosen, number]) - with_unit(chosen) > max(0, -gain)
        if gain > 0 or share == 1 or gives_units or (share >= 0.5 and (gain == 0 or rules_out)):
            chosen.append(number)
    headers = _join_rows(tuple(rows[number] for number in sorted(chosen)))
    below = (number for number in block if number > max(chosen))
    codes = takewhile(lambda number: not any(map(_VALUE.match, rows[number])), below)  # such as tag numbers
    return Layout(headers, anchor, min(chosen), max([*chosen, *codes]) + 1, _known(headers, named))


def _is_title(row: Row) -> bool:
    return not any(row[1:]) or any(cell.endswith(":") or ": " in cell for cell in row)


def _share_understood(row: Row) -> float:
    filled = [cell for cell in row if cell]
    understood = sum(all(term.known or term.text.isdecimal() for term in terms(cell)) for cell in filled)
    return understood / len(filled)


@lru_cache(maxsize=256)
def _known(headers: tuple[Header, ...], named: frozenset[str]) -> int:
    targets = set().union(*map(_targets, headers))
    return len(targets) + len(named & {header.name.lower() for header in headers})


@lru_cache(maxsize=256)
def _join_rows(rows: tuple[Row, ...]) -> tuple[Header, ...]:
    headers = []
    spanning = [""] * len(rows)
    for place in range(max(map(len, rows))):
        cells = [_tidy(row[place]) if place < len(row) else "" for row in rows]
        first = next((level for level, cell in enumerate(cells) if cell), len(rows))
        spanning = spanning[:first] + cells[first:] if first < len(rows) else [""] * len(rows)
        own = [cell for level, cell in enumerate(cells) if cell and f"({cell})" not in "".join(cells[:level])]
        own[1:] = [f"({cell})" if _is_unit(cell) else cell for cell in own[1:]]
        inherited = [cell for cell in spanning[:first] if cell]
        has_unit = len(own) > 1 and any(term.units for term in terms(own[-1]))
        names = (inherited + own, own, inherited + own[:-1] if has_unit else [])
        headers.append(Header(*(" ".join(dict.fromkeys(words)) for words in names)))
    return tuple(headers)


def _tidy(cell: str) -> str:
    """Without line breaks, a comment sign, single quotes round the name, or empty brackets."""
    name = re.sub(r"^'([^']*)'", r"\1", " ".join(cell.split()).removeprefix("#").strip())
    return "" if name in ("-", "--", "[-]", "(-)") else name.removesuffix("[]").strip()


def _is_unit(cell: str) -> bool:
    found = terms(cell)
    return cell[0] not in "([" and len(found) == 1 and bool(found[0].units) and not found[0].concepts
