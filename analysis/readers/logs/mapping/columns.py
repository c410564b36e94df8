"""A table's columns with what their headers may mean, and the parts that a mapping is made of."""

import re
from collections import Counter
from collections.abc import Set
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import takewhile

from analysis.readers.logs.formats.header_rows import readable_name
from analysis.readers.logs.formats.table import Header
from analysis.readers.logs.headers.rules import Meaning, meaning_as, meanings
from analysis.readers.logs.headers.vocabulary import Unit, concepts_in, terms

GRADES = frozenset({"heavy", "light", "gas"})
HEADINGS = ("heading_deg", "cog_deg")


@dataclass(frozen=True)
class Column:
    """`name` is unique in its table; `words` is the part of it that says what the column holds."""

    place: int
    name: str
    words: str
    bare: str = ""  # as in Header; ship.toml may name the column so


@dataclass
class Part:
    """A column as it feeds one target. What the header leaves open is filled in as the data settles it."""

    column: Column
    meaning: Meaning
    unit: Unit | None = None
    scale: float = 1.0
    counter: bool | None = None
    packed: bool | None = None  # degrees and minutes run together
    within: bool = False  # the cell holds something else too, as in NE 5 or a whole position
    zero_is_blank: bool = False
    headings: int = 0  # how many times her heading is added to a direction
    lcv_mj_kg: float | None = None  # of a fuel whose grade is known
    by_evidence: bool = False  # an entry in [columns] would lose what the data showed


@dataclass
class Feed:
    """`given` feeds come from [columns]."""

    parts: list[Part] = field(default_factory=list)
    given: bool = False

    @property
    def columns(self) -> list[Column]:
        return [part.column for part in self.parts]

    @property
    def in_brief(self) -> str:
        return (
            self.names
            if len(self.parts) < 3
            else f"{self.parts[0].column.name} and {len(self.parts) - 1} more"
        )

    @property
    def names(self) -> str:
        if len(self.parts) == 1:
            return self.parts[0].column.name
        signs = (("- " if part.scale < 0 and place else "+ ") for place, part in enumerate(self.parts))
        return " ".join(sign + part.column.name for sign, part in zip(signs, self.parts, strict=True))[2:]


def part_for(target: str, column: Column) -> Part:
    meaning = meaning_as(target, column.words)
    return Part(column, meaning, meaning.unit)


def has_only(column: Column, concepts: Set[str], quantity: str = "") -> bool:
    """Whether every word has one of these concepts, or is a unit of the quantity or an engine's number.

    It lets through a word such as boiler or ROB, which rules a column out as a channel.
    """
    return all(
        quantity in term.units
        or (term.text.isdecimal() and len(term.text) == 1)
        or (term.concepts is not None and (term.concepts - {"other", "lon"} or term.concepts) <= concepts)
        for term in terms(column.words)
    )


@lru_cache(maxsize=64)
def name_columns(headers: tuple[Header, ...]) -> tuple[Column, ...]:
    names = [readable_name(header) for header in headers]
    prefix = _shared_prefix([name for name in names if name])
    seen: Counter[str] = Counter()
    columns = []
    for place, name in enumerate(names):
        seen[name.lower()] += 1
        unique = name if seen[name.lower()] == 1 else f"{name} #{seen[name.lower()]}"
        shown = unique if name else f"column {place + 1}"
        columns.append(Column(place, shown, name.removeprefix(prefix), headers[place].bare))
    return tuple(columns)


@lru_cache(maxsize=64)
def candidates(columns: tuple[Column, ...]) -> dict[str, list[tuple[Column, Meaning]]]:
    found: dict[str, list[tuple[Column, Meaning]]] = {}
    for column in columns:
        for meaning in meanings(column.words):
            found.setdefault(meaning.target, []).append((column, meaning))
    return found


def _shared_prefix(names: list[str]) -> str:
    """The ship's or the system's name that stands before every tag but the time."""
    tags = [name for name in names if not concepts_in(name) & {"time", "date"}]
    shared = "".join(
        same[0] for same in takewhile(lambda each: len(set(each)) == 1, zip(*tags, strict=False))
    )
    found = re.match(r".*[\W_]", shared) if len(tags) >= 3 else None
    if not found or "other" in concepts_in(found[0]) or all(term.known for term in terms(found[0])):
        return ""
    return found[0]
