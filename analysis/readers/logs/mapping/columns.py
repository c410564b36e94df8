"""A table's columns, the possible meanings of their headers, and the columns that feed a channel."""

import re
from collections import Counter
from collections.abc import Set
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import takewhile

from analysis.readers.logs.formats.header_rows import readable_name
from analysis.readers.logs.formats.table import Header
from analysis.readers.logs.headers.rules import Meaning, meaning_as, meanings
from analysis.readers.logs.headers.vocabulary import HeaderTerm, Unit, concepts_in, terms

GRADES = frozenset({"heavy", "light", "gas"})
HEADINGS = ("heading_deg", "cog_deg")


@dataclass(frozen=True)
class Column:
    """`name` is unique in its table; `words` is the part of it that says what the column holds."""

    place: int
    name: str
    words: str
    bare: str = ""  # the name without the row of units; ship.toml may use it


@dataclass
class FeedColumn:
    """One column of a `Feed`, and how to read it. None means that it is not yet decided."""

    column: Column
    meaning: Meaning
    unit: Unit | None = None
    scale: float = 1.0
    counter: bool | None = None
    packed: bool | None = None  # degrees and minutes in one number, as ddmm.mm
    in_mixed_cell: bool = False  # the cell holds something else too, as in NE 5 or a whole position
    zero_is_blank: bool = False
    headings: int = 0  # how many times her heading is added to a direction
    lcv_mj_kg: float | None = None  # of a fuel whose grade is known
    by_evidence: bool = False  # the data showed something that a [columns] entry cannot express


@dataclass
class Feed:
    """The columns that together give one target: a channel, or a value from which one is derived.

    `given` is true if the user set them in [columns].
    """

    parts: list[FeedColumn] = field(default_factory=list)
    given: bool = False

    @property
    def columns(self) -> list[Column]:
        return [part.column for part in self.parts]

    @property
    def short_names(self) -> str:
        return (
            self.names
            if len(self.parts) < 3
            else f"{self.parts[0].column.name} and {len(self.parts) - 1} more"
        )

    @property
    def names(self) -> str:
        """The columns as a sum, such as "Supply - Return"."""
        if len(self.parts) == 1:
            return self.parts[0].column.name
        signs = (("- " if part.scale < 0 and place else "+ ") for place, part in enumerate(self.parts))
        return " ".join(sign + part.column.name for sign, part in zip(signs, self.parts, strict=True))[2:]


def feed_column(target: str, column: Column) -> FeedColumn:
    meaning = meaning_as(target, column.words)
    return FeedColumn(column, meaning, meaning.unit)


def has_only(column: Column, concepts: Set[str], quantity: str = "") -> bool:
    """Whether every word has one of these concepts, or is a unit of the quantity or an engine's number.

    Unlike `meanings`, it accepts words such as boiler or ROB, which never name a channel.
    """
    return all(has_only_term(term, concepts, quantity) for term in terms(column.words))


def has_only_term(term: HeaderTerm, concepts: Set[str], quantity: str = "") -> bool:
    return (
        quantity in term.units
        or (term.text.isdecimal() and len(term.text) == 1)
        or (term.concepts is not None and (term.concepts - {"other", "lon"} or term.concepts) <= concepts)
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
    """For each target, the columns whose headers may mean it."""
    found: dict[str, list[tuple[Column, Meaning]]] = {}
    for column in columns:
        for meaning in meanings(column.words):
            found.setdefault(meaning.target, []).append((column, meaning))
    return found


def _shared_prefix(names: list[str]) -> str:
    """The ship's or the system's name, if it starts every column name except those of time."""
    tags = [name for name in names if not concepts_in(name) & {"time", "date"}]
    shared = "".join(
        same[0] for same in takewhile(lambda each: len(set(each)) == 1, zip(*tags, strict=False))
    )
    found = re.match(r".*[\W_]", shared) if len(tags) >= 3 else None
    if not found or "other" in concepts_in(found[0]) or all(term.known for term in terms(found[0])):
        return ""
    return found[0]
