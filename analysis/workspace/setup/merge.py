"""Lays one part of a ship.toml over another."""

from collections.abc import Mapping, MutableMapping
from typing import Any


def merge_into(document: MutableMapping[str, Any], changes: Mapping[str, Any]) -> None:
    """Tables merge key by key, and None changes nothing. Any other value replaces the old one.

    An entry of [columns] is replaced whole, since the old column's unit is not that of the new.
    """
    for key, value in changes.items():
        if key == "columns":
            document.setdefault(key, {}).update(value)
        elif isinstance(value, Mapping):
            merge_into(document.setdefault(key, {}), value)
        elif value is not None:
            document[key] = value
