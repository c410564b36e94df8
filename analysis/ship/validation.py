"""Reads a TOML file into a Section, with error messages that say how to correct the file."""

import re
import tomllib
import typing
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from analysis.errors import InputError, suggest

Model = TypeVar("Model", bound=BaseModel)
MAX_TOML_BYTES = 1_000_000


def read_toml_text(path: Path) -> str:
    """The file's text. It may be UTF-8, or UTF-16 with a byte order mark, as Notepad saves it."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TOML_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror})", "Check its name and rights.", file=path
        ) from None
    if len(data) > MAX_TOML_BYTES:
        raise InputError("is larger than 1 MB", "Check that it is the right file.", file=path)
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError("is not UTF-8", "Save it as UTF-8.", file=path, place=f"line {line}") from None
    return re.sub("\r(?!\n)", "\n", text)


def read_toml(path: Path, newest_version: int) -> dict[str, Any]:
    """The file's tables; a format_version from a later release is refused."""
    try:
        document = tomllib.loads(text := read_toml_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        fix = "Text needs straight quotes, and numbers a decimal point."
        if "\xa0" in text:
            fix += " Retype any pasted spaces: the file has no-break ones."
        raise InputError(f"is not valid TOML: {error}", fix, file=path) from None
    version = document.get("format_version", 1)
    if isinstance(version, int | float) and version > newest_version:
        cause = f"has format version {version}, and this Wakeline reads up to {newest_version}"
        raise InputError(cause, "Upgrade Wakeline. The file was not changed.", file=path)
    return document


def validate(model: type[Model], document: Mapping[str, Any], file: Path | str | None = None) -> Model:
    """The document as a model, or an InputError for its first mistake."""
    try:
        return model.model_validate(document)
    except ValidationError as errors:
        # A misspelt key also shows as a missing one, and the misspelling is the cause.
        error = min(errors.errors(), key=lambda error: error["type"] != "extra_forbidden")
    location = error["loc"]
    if error["type"] == "extra_forbidden":
        key = str(location[-1])
        cause, fix = (
            "unknown key",
            _where_key_belongs(model, key) or suggest(key, _keys_at(model, location[:-1])),
        )
    elif error["type"] == "missing":
        cause, fix = "is missing", "Add it."
    elif error["type"] == "value_error":
        cause, _, hint = error["msg"].removeprefix("Value error, ").partition(". ")
        fix = hint or "Correct it."
    else:
        cause, fix = f"{repr(error['input'])[:60]} is not allowed", _fix_for(error)
    place = "".join(f" no. {part + 1}" if isinstance(part, int) else f".{part}" for part in location)
    raise InputError(cause, fix, file=file, place=place.lstrip("."))


def _fix_for(error: ErrorDetails) -> str:
    """A sentence that says how to correct a value that pydantic refused."""
    given, location = error["input"], error["loc"]
    if error["type"] == "literal_error":
        return suggest(str(given).lower(), re.findall("'(.*?)'", error["msg"]))
    if error["type"] == "tuple_type" and isinstance(given, dict):
        return f"Head each one with double brackets: [[{'.'.join(map(str, location))}]]."
    if error["type"] in ("model_type", "dict_type"):
        is_column = location[:1] == ("columns",) and len(location) == 2
        return 'Write it as { from = "its header" }.' if is_column else "It must be a table of keys."
    fix = error["msg"].replace("Input should", "It must").replace("valid tuple", "list in [ ]")
    return f"{fix.partition(', unable')[0]}."


def _where_key_belongs(model: type[BaseModel], key: str) -> str | None:
    """A sentence that names the right table for a misplaced key, or None.

    This mistake is common: in TOML, a key that is added at the end of the file belongs to the last table.
    """
    for name, field in model.model_fields.items():
        inner = _model_in(field.annotation)
        if inner is None and name == key:
            return "It belongs at the top of the file, before any [table]."
        if (
            inner is not None
            and key in inner.model_fields
            and typing.get_origin(field.annotation) is not dict
        ):
            is_list = typing.get_origin(field.annotation) is tuple
            return f"It belongs under {f'[[{field.alias}]]' if is_list else f'[{name}]'}."
    return None


def _keys_at(model: type[BaseModel], location: tuple[int | str, ...]) -> list[str]:
    """The keys that are allowed in the table at this location."""
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for position, part in enumerate(location):
        if part in fields and (inner := _model_in(fields[str(part)].annotation)):
            return _keys_at(inner, location[position + 1 :])
    return list(fields)


def _model_in(annotation: object) -> type[BaseModel] | None:
    """The model class inside a type annotation, such as Condition in tuple[Condition, ...]."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, typing.get_args(annotation))), None)
