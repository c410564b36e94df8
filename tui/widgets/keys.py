"""Keys as data: the same list drives the dispatch, the hints and the help."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Key:
    """`names` are separated by spaces. A key with a `hint` is shown on the bottom line."""

    names: str
    help: str
    action: Callable[[], object]
    hint: str = ""


def press(keys: Iterable[Key], name: str) -> bool:
    """Runs the first key of that name."""
    for key in keys:
        if name in key.names.split():
            key.action()
            return True
    return False


def hints(keys: Iterable[Key]) -> list[str]:
    return [f"{key.names.split()[0]} {key.hint}" for key in keys if key.hint]
