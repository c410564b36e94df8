"""Turns text into screen cells that the terminal can show, keeping every width."""

import unicodedata
from functools import lru_cache

from rich.cells import cell_len, split_graphemes

from tui.link.terminal import Glyphs

_LOOK_ALIKES = {
    "-": "−–—‐‑─━╌╍┄┅┈┉╴╶╸╺",
    "=": "═≡",
    "|": "│┃║╎╏┆┇┊┋╵╷╹╻▏▕¦",
    "/": "╱÷↗↙",
    "\\": "╲↘↖",
    "x": "×╳✗✘",
    "<": "←◀◄◂‹«≤",
    ">": "→▶►▸›»≥",
    "^": "↑▲△▴",
    "v": "↓▼▽▾✓✔",
    "*": "•●◆★∙",
    "o": "°○◦◇□ø",
    ".": "·…░",
    ":": "▒",
    "_": "▁▂▃",
    "~": "±≈",  # "+" would read as a sign: -7.4 +0.5
    "'": "‘’′",
    '"': "“”″",
    "!": "⚠⚑",
    "#": "■",
    " ": "\u2800",
    "O": "Ø",
    "A": "Æ",
    "a": "æ",
    "D": "ĐÐΔ",
    "d": "đð",
    "L": "Ł",
    "l": "ł",
    "i": "ı",
    "s": "ß",
    "u": "µμ",
}
_ASCII = {character: plain for plain, characters in _LOOK_ALIKES.items() for character in characters}
_BRAILLE_UPPER_DOTS = 0b00011011


def split_cells(text: str, glyphs: Glyphs) -> list[str]:
    """One string a column; the right half of a wide character is empty. Control codes are left out."""
    if text.isascii() and text.isprintable():
        return list(text)
    spans, _ = split_graphemes(text)
    return [cell for start, end, width in spans for cell in _cells(text[start:end], width, glyphs)]


@lru_cache(maxsize=4096)
def _cells(grapheme: str, width: int, glyphs: Glyphs) -> tuple[str, ...]:
    if not width:
        return ()
    composed = unicodedata.normalize("NFC", grapheme)
    base = next((character for character in composed if cell_len(character)), "?")
    if unicodedata.category(base) in ("Cc", "Cf", "Cs", "Cn", "Zl", "Zp") or cell_len(base) > width:
        return ("?",) * width
    if glyphs == "full":
        # Joined emoji and variation selectors are left out: terminals disagree about their width.
        marks = "".join(filter(_is_accent, composed))
        return (base + marks, *[""] * (cell_len(base) - 1), *" " * (width - cell_len(base)))
    if width > 1:
        return ("?",) * width
    if glyphs == "console" and (base.encode("cp437", "ignore") or base.encode("latin-1", "ignore")):
        return (base,)
    return (_nearest_ascii(base),)


def _is_accent(character: str) -> bool:
    return (
        unicodedata.category(character).startswith("M")
        and not cell_len(character)
        and "VARIATION" not in unicodedata.name(character, "")
    )


def _nearest_ascii(character: str) -> str:
    if character in _ASCII:
        return _ASCII[character]
    if "\u2500" <= character <= "\u257f":
        return "+"
    if "\u2580" <= character <= "\u259f":
        return "#"
    if "\u2800" <= character <= "\u28ff":
        dots = ord(character) - 0x2800
        return "." if not dots & _BRAILLE_UPPER_DOTS else ":" if dots & ~_BRAILLE_UPPER_DOTS else "'"
    plain = "".join(part for part in unicodedata.normalize("NFKD", character) if not _is_accent(part))
    return plain if len(plain) == 1 and plain.isascii() else "?"
