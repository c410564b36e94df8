"""The base of every table in ship.toml."""

from collections.abc import Sequence
from itertools import pairwise

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """A table of ship.toml. It is immutable, so it can be a cache key. An unknown key is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def check_table(section: Section, rising: str, *others: str) -> None:
    """Check lists that form a table: all are empty, or all have the same length and the first one rises."""
    first: Sequence[float] = getattr(section, rising)
    for name in others:
        if len(getattr(section, name)) != len(first):
            raise ValueError(f"{rising} has {len(first)} values and {name} has {len(getattr(section, name))}")
    if len(first) == 1:
        raise ValueError(f"{rising} needs at least two values")
    if any(low >= high for low, high in pairwise(first)):
        raise ValueError(f"{rising} must rise from each value to the next")
