"""The one error that bad input raises."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches
from functools import partial
from pathlib import Path


class InputError(Exception):
    """Input that cannot be used, with the file, the place in it, the cause and the fix."""

    def __init__(self, cause: str, fix: str, *, file: Path | str | None = None, place: str | None = None):
        self.cause = cause
        self.fix = fix
        self.file = file
        self.place = place
        where = ", ".join(str(part) for part in (file, place) if part)
        super().__init__(f"{where + ': ' if where else ''}{cause.rstrip('.')}. {fix}")

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can be pickled, and reach the caller from a worker process."""
        return partial(type(self), file=self.file, place=self.place), (self.cause, self.fix)


def suggest(word: str, choices: Iterable[str]) -> str:
    """The fix for an unknown name: the nearest known one, else all of them."""
    known = list(choices)
    if nearest := get_close_matches(str(word), known, n=1):
        return f"Did you mean {nearest[0]}?"
    return f"Use one of: {', '.join(known[:30])}{', ...' if len(known) > 30 else ''}."


def check_choice(what: str, name: str, choices: Collection[str], *, file: Path | None = None) -> None:
    """Refuses a name that is not among the choices, and suggests the nearest."""
    if name not in choices:
        raise InputError(f"there is no {what} {name}", suggest(name, choices), file=file)
