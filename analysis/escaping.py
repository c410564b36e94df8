"""Keeps users' text as text, wherever it is written."""

import re
from collections.abc import Iterable

# Control codes, line separators, direction overrides, and the surrogates of undecodable file names.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA_STARTS = ("=", "+", "-", "@")


def printable(text: str) -> str:
    """The text on one line, with no control codes that a terminal would act on."""
    return _UNPRINTABLE.sub(lambda match: " " if match[0].isspace() else "?", text)


def joined_lines(lines: Iterable[str]) -> str:
    """One text in which only these lines start a new line, whatever users' names in them hold."""
    return "\n".join(map(printable, lines))


def spreadsheet_text(text: str) -> str:
    """The text as a CSV cell that a spreadsheet will not run as a formula."""
    line = printable(text)
    return f"'{line}" if line.lstrip().startswith(_FORMULA_STARTS) else line
