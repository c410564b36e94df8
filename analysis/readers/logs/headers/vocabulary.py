"""Splits a header into known terms: the words of words.toml and the units of units.toml."""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from analysis.array_types import Array

_LONGEST_TERM_PIECES = 6
_LONGEST_HEADER = 200
_SIGNS = str.maketrans(
    {"/": " per ", "%": " pct ", "°": " deg ", "º": " deg ", "˚": " deg ", "ø": "o", "ß": "ss"}
)
_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_PIECE = re.compile(r"\d+|[a-z]+|[^\W\d_a-z]+")
_ACCENT = re.compile("[\u0300-\u036f]")


@dataclass(frozen=True)
class Unit:
    """One entry of units.toml."""

    name: str
    factor: float = 1.0
    offset: float = 0.0
    exponent: float = 1.0
    steps: tuple[float, ...] = ()
    amount: bool = False
    times: str | None = None

    def from_scale_number(self, grades: Array) -> Array:
        """The values that Beaufort forces or sea states stand for, before `factor` is applied."""
        return np.interp(grades, range(len(self.steps)), self.steps) if self.steps else grades**self.exponent


@dataclass(frozen=True)
class HeaderTerm:
    """A word or a unit in a header. `concepts` is None if it is not a known word; `units` is by quantity."""

    text: str
    concepts: frozenset[str] | None
    units: dict[str, Unit]

    @property
    def known(self) -> bool:
        return self.concepts is not None or bool(self.units)


def data_file(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / f"{name}.toml").read_text(encoding="utf-8"))


def units_of(quantity: str) -> dict[str, Unit]:
    """A quantity's units by name, the standard one first."""
    return _units()[0][quantity]


def find_unit(quantity: str, spelling: str) -> Unit | None:
    return _units()[1].get(folded(spelling), {}).get(quantity)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """The text without case, accents, spaces or punctuation."""
    return "".join(_pieces(text))


@lru_cache(maxsize=8192)
def terms(header: str) -> tuple[HeaderTerm, ...]:
    """Split a header into terms. No term crosses a bracket."""
    segments = re.split(r"[][()]", header[:_LONGEST_HEADER])
    found = (text for segment in segments for text in _likeliest_terms(_pieces(segment)))
    return tuple(HeaderTerm(text, _words().get(text), _units()[1].get(text, {})) for text in found)


def _likeliest_terms(pieces: list[str]) -> tuple[str, ...]:
    """The split with the fewest unknown words, and then the fewest terms (dynamic programming)."""
    best: dict[int, tuple[int, int, tuple[str, ...]]] = {len(pieces): (0, 0, ())}
    for start in reversed(range(len(pieces))):
        readings = []
        for end in range(min(start + _LONGEST_TERM_PIECES, len(pieces)), start, -1):
            text, (unknown, count, rest) = "".join(pieces[start:end]), best[end]
            if end > start + 1 and pieces[end - 1] == "s" and len(pieces[end - 2]) > 3 and text != "ships":
                continue  # Draft S is starboard, not a plural
            known: tuple[str, ...] = ()
            if _is_known(text):
                known = (text,)
            elif end == start + 1:
                known = _compound(text)
            if known:
                readings.append((unknown, count + len(known), (*known, *rest)))
        unknown, count, rest = best[start + 1]
        readings.append((unknown + 1, count + 1, (pieces[start], *rest)))
        best[start] = min(readings, key=lambda reading: reading[:2])
    return best[0][2]


def concepts_in(header: str) -> frozenset[str]:
    return frozenset().union(*(term.concepts or () for term in terms(header)))


def count_known_letters(text: str) -> int:
    """The count of non-ASCII letters in known terms. It is highest in the right code page."""
    words = set(re.findall(r"[A-Za-z]*[^\x00-\x7f]+[A-Za-z]*", text[:8000]))
    return sum(
        sum(not letter.isascii() for letter in word)
        for word in words
        if re.fullmatch(r"[°℃]\w*|\w{4,}|[^\W\x00-\u036f]{2,}", word)
        and all(term.known or "°" in word for term in terms(word))
    )


def _pieces(text: str) -> list[str]:
    if not text.isascii():
        bare = _ACCENT.sub("", unicodedata.normalize("NFKD", text.translate(_SIGNS)))
        text = unicodedata.normalize("NFC", bare)
    return _PIECE.findall(_CASE_CHANGE.sub(" ", text).lower().translate(_SIGNS))


def _is_known(text: str) -> bool:
    return text in _words() or text in _units()[1]


@lru_cache(maxsize=8192)
def _compound(word: str) -> tuple[str, ...]:
    """Split joined words, such as shaftpower or 상대풍속. Empty unless all the parts are known."""
    for cut in range(len(word), 0, -1):
        first, rest = word[:cut], word[cut:]
        long_enough = cut >= 3 or first in ("me", "ae", "fo") or first >= "\u3000"
        if long_enough and _is_known(first) and (not rest or _compound(rest)):
            return (first, *_compound(rest))
    return ()


@cache
def _words() -> dict[str, frozenset[str]]:
    words: dict[str, frozenset[str]] = {}
    for concepts, spellings in data_file("words").items():
        meaning = frozenset(concepts.split())
        for spelling in spellings.split(","):
            word = folded(spelling)
            words[word] = words.get(word, meaning) | meaning
    return words


@cache
def _units() -> tuple[dict[str, dict[str, Unit]], dict[str, dict[str, Unit]]]:
    """The units by quantity and name, and the same by spelling and quantity."""
    quantities = data_file("units")
    by_name: dict[str, dict[str, Unit]] = {}
    by_spelling: dict[str, dict[str, Unit]] = {}
    for quantity, units in quantities.items():
        for name, entry in units.items():
            keys = (quantities[entry["like"]][name] if "like" in entry else {}) | entry
            keys.pop("like", None)
            spellings = [name, *filter(None, keys.pop("spelt", "").split(","))]
            unit = Unit(name, steps=tuple(keys.pop("steps", ())), **keys)
            by_name.setdefault(quantity, {})[name] = unit
            for spelling in spellings:
                by_spelling.setdefault(folded(spelling), {})[quantity] = unit
    return by_name, by_spelling
