"""The kinds of argument that several API functions take."""

import os
from collections.abc import Callable, Iterable, Sequence

from analysis.errors import InputError, suggest

PathLike = str | os.PathLike[str]
Paths = PathLike | Sequence[PathLike]
Progress = Callable[[str, int, int], None]


def as_list(given: Paths | None) -> list[str]:
    """For a flag that may be repeated: one name or path, or several."""
    return [os.fspath(each) for each in ([given] if isinstance(given, str | os.PathLike) else given or ())]


def check_choice(what: str, given: str, choices: Iterable[str]) -> None:
    if given not in (known := list(choices)):
        raise InputError(f"there is no {what} {given}", suggest(given, known))
