"""Says what one header may mean, by the rules of rules.toml."""

import re
from dataclasses import dataclass, field
from functools import cache, lru_cache

from analysis.channels import CHANNELS
from analysis.readers.logs.headers.vocabulary import (
    HeaderTerm,
    Unit,
    concepts_in,
    data_file,
    find_unit,
    terms,
    units_of,
)

_SIDES = frozenset({"port", "starboard", "centre"})
_TWO_SENSES = ("tz", "lng")  # a time zone or the zero-crossing period; longitude or the gas
_MOST_UNKNOWN_WORDS = 2
_BRACKETED = re.compile(r"[(\[]([^)\]]*)[)\]]")
_MINUTES = re.compile(r"(?i)(?<![a-z])mins?(?![a-z])|[(\[]['′][)\]]")


@dataclass(frozen=True)
class Rule:
    """One entry of rules.toml, which describes the fields."""

    target: str
    quantity: str
    names: tuple[frozenset[str], ...]
    specific: int  # how many of the names, from the first, allow an unknown word
    also: frozenset[str]
    qualified: frozenset[str]
    parts: str | None


@dataclass(frozen=True)
class Meaning:
    """One way to read a header. A lower `rank` is a more certain name for the target.

    A target is a channel, or a value that a channel is made from. `unknown` has the words not recognised.
    """

    target: str
    rank: int = 0
    concepts: frozenset[str] = field(default=frozenset(), repr=False)
    unit: Unit | None = None
    side: str = ""
    unknown: tuple[str, ...] = ()
    unknown_unit: str = ""

    @property
    def is_standard_name(self) -> bool:
        """Whether the header is exactly the name of a channel."""
        return self.rank < 0


@cache
def rules() -> dict[str, Rule]:
    return {
        target: Rule(
            target,
            entry.get("quantity", ""),
            tuple(frozenset(name.split()) for name in entry.get("names", []) + entry.get("alone", [])),
            len(entry.get("names", [])),
            frozenset(entry.get("also", "").split()),
            frozenset(entry.get("qualified", "").split()),
            entry.get("parts"),
        )
        for target, entry in data_file("rules").items()
    }


def channel_units(channel: str) -> list[str]:
    """The units that [columns] accepts for a channel, the standard one first."""
    quantity = rules()[channel].quantity
    return list(units_of(quantity)) if quantity else []


def standard_unit(target: str) -> Unit:
    return next(iter(units_of(rules()[target].quantity).values()))


@lru_cache(maxsize=8192)
def meanings(header: str) -> tuple[Meaning, ...]:
    """Every way to read a header."""
    if (name := header.strip().lower()) in CHANNELS:
        return (Meaning(name, -1, unit=None if name in ("lat", "lon") else standard_unit(name)),)
    concepts = concepts_in(header)
    if concepts & {"lat", "lon"} or name in ("min", "mins"):
        header = _MINUTES.sub(" minute ", header)  # elsewhere, min is the minimum
    present = concepts_in(header) | {"unit"}
    likely = (rule for rule in rules().values() if any(name <= present for name in rule.names))
    return tuple(filter(None, (_match_rule(rule, header) for rule in likely)))


def meaning_as(target: str, header: str) -> Meaning:
    """What a header adds, such as its unit, when the user has said which channel it feeds."""
    if known := next((meaning for meaning in meanings(header) if meaning.target == target), None):
        return known
    concepts = concepts_in(header)
    unit_term = _unit_term(rules()[target], terms(header))
    unknown = [term.text for term in terms(header) if not term.known]
    return Meaning(
        target,
        concepts=concepts,
        unit=_unit(rules()[target], unit_term, concepts),
        side=" ".join(sorted(concepts & _SIDES)),
        unknown_unit=_unknown_unit(header, unknown, unit_term),
    )


def _match_rule(rule: Rule, header: str) -> Meaning | None:
    found = terms(header)
    unit_term = _unit_term(rule, found)
    needed: set[str] = set()
    unknown: list[str] = []
    sides: list[str] = []
    for term in found:
        if term is unit_term:
            continue
        if term.concepts is not None:
            if term.text in _TWO_SENSES:
                needed |= term.concepts & (rule.also | rule.names[0])
            else:
                needed |= term.concepts - _SIDES
            sides += term.concepts & _SIDES
        elif term.units:
            if rule.quantity not in term.units and (rule.quantity or rule.target not in ("time", "zone")):
                return None
        elif term.text.isdecimal() and len(term.text) <= 2 and int(term.text) <= 6:
            sides.append(str(int(term.text)))
        else:
            unknown.append(term.text)
    if _SIDES.intersection(sides) and not (rule.parts or rule.quantity in ("wind", "direction", "depth")):
        return None
    present = needed | ({"unit", *(unit_term.concepts or ())} if unit_term else set())
    for rank, name in enumerate(rule.names):
        specific = rank < rule.specific
        allowed = name | rule.also | (rule.qualified if specific else frozenset())
        if name <= present and needed <= allowed and len(unknown) <= _MOST_UNKNOWN_WORDS * specific:
            concepts = frozenset(present & allowed)
            unit = _unit(rule, unit_term, concepts)
            strange = _unknown_unit(header, unknown, unit_term)
            return Meaning(rule.target, rank, concepts, unit, " ".join(sides), tuple(unknown), strange)
    return None


def _unit_term(rule: Rule, found: tuple[HeaderTerm, ...]) -> HeaderTerm | None:
    """The last unit of the rule's quantity. A pure unit comes before one that is also a word, such as PS."""
    candidates = [term for term in reversed(found) if rule.quantity in term.units]
    return min(candidates, key=lambda term: bool(term.concepts), default=None)


def _unit(rule: Rule, unit_term: HeaderTerm | None, concepts: frozenset[str]) -> Unit | None:
    unit = unit_term.units[rule.quantity] if unit_term else None
    reverse = "from" if rule.target == "current_dir_deg" else "towards"
    variants = {"keel": "under keel", "peak": "peak", "crossing": "zero-crossing", "energy": "energy"}
    for concept, variant in (variants | {reverse: "reversed"}).items():
        if concept in concepts and rule.quantity:
            name = f"{(unit or standard_unit(rule.target)).name} {variant}"
            unit = units_of(rule.quantity).get(name, unit)
    if unit is None and "douglas" in concepts:
        return find_unit(rule.quantity, "sea state")
    return unit


def _unknown_unit(header: str, unknown: list[str], unit_term: HeaderTerm | None) -> str:
    """The text in the unit's place, if part of it is unknown, as in (x1000 kW)."""
    for place in [*_BRACKETED.findall(header), *re.findall(r"[^\s_]+/[^\s_]+$", header)]:
        if any(term.text in unknown for term in terms(place)) and unit_term in (None, *terms(place)):
            return str(place)
    return ""
