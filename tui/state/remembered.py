"""Typed inputs that are kept over a restart. One that is unreadable or no longer valid is ignored."""

import json
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from analysis.errors import InputError
from analysis.units import DAY_S
from tui.state.resume import ResumeState

Value = TypeVar("Value")
_UNUSABLE = ValueError, TypeError, LookupError, OverflowError, OSError, InputError


def remember(place: ResumeState, key: str, value: object) -> None:
    """Saves the value with the time. None removes it."""
    place.keep(**{key: "" if value is None else json.dumps([time.time(), value], default=str)})


def recall(place: ResumeState, key: str, parse: Callable[[Any], Value | None]) -> Value | None:
    with suppress(*_UNUSABLE):
        return parse(json.loads(place.get(key))[1])
    return None


def given_at_s(place: ResumeState, key: str) -> float:
    with suppress(*_UNUSABLE):
        return float(json.loads(place.get(key))[0])
    return 0.0


def is_stale(place: ResumeState, key: str) -> bool:
    """Whether it was given over a day ago, or by a clock that has since been set back."""
    return bool(place.get(key)) and not -60 <= time.time() - given_at_s(place, key) <= DAY_S


def between(low: float, high: float) -> Callable[[Any], float | None]:
    return lambda value: float(value) if low <= value <= high else None
