"""Frozen dataclasses to JSON and back. pydantic would do it, but takes longer to load than the app may."""

import dataclasses
import json
import types
import typing
from collections.abc import Callable
from datetime import date, datetime
from functools import cache
from typing import Any, TypeVar

Kept = TypeVar("Kept")


def to_json(value: object) -> str:
    return json.dumps(value, default=_plain, separators=(",", ":"))


def from_json(kind: type[Kept], text: str | bytes) -> Kept:
    return typing.cast(Kept, _builder(typing.cast(Any, kind))(json.loads(text)))


def _plain(value: object) -> object:
    if dataclasses.is_dataclass(value):
        return [getattr(value, name) for name in value.__dataclass_fields__]
    if isinstance(value, date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} cannot be stored")


@cache
def _builder(kind: Any) -> Callable[[Any], Any]:
    inner = typing.get_args(kind)
    if isinstance(kind, types.UnionType):
        build = _builder(inner[0])
        return lambda value: None if value is None else build(value)
    if typing.get_origin(kind) is tuple:
        build = _builder(inner[0])
        return lambda values: tuple(map(build, values))
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        builders = [_builder(typing.cast(Any, field.type)) for field in dataclasses.fields(kind)]
        return lambda values: kind(*(build(value) for build, value in zip(builders, values, strict=True)))
    if kind in (date, datetime):
        return typing.cast(Callable[[Any], Any], kind.fromisoformat)
    return lambda value: value
