"""Named parts of a ship.toml, saved to use again: filters, columns, or a sister ship's particulars."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from analysis.errors import InputError
from analysis.files import write_atomically
from analysis.ship.model import FORMAT_VERSION, Ship
from analysis.ship.validation import read_toml, validate
from analysis.workspace.setup.template_files import template_path, templates_folder

TEMPLATE_KINDS = ("filters", "columns", "ship")
_NOT_SHARED_BY_SISTERS = {
    "name", "events", "charter", "simulated", "analysis", "columns", "log", "format_version",
}  # fmt: skip


def read_template(name: str) -> dict[str, Any]:
    """The template's tables, checked by the rules of ship.toml."""

    path = template_path(name)
    document = read_toml(path, FORMAT_VERSION)
    validate(Ship, document, path)
    document.pop("format_version", None)
    return document


def save_template(name: str, kind: str, ship: Ship, columns: Mapping[str, Any] | None = None) -> Path:
    """`columns` are the ones that were recognised; those that ship.toml names take their place."""
    import tomlkit  # slow to load, and seldom needed

    if not re.fullmatch(r"\w[\w .-]{0,59}", name):
        raise InputError(f"{name!r} cannot name a template", "Use letters, digits, spaces and hyphens.")
    path = templates_folder() / f"{name}.toml"
    if os.path.lexists(path):  # not by the list of names, since Windows takes Slow and slow for one file
        raise InputError(f"there is a template {name} already", "Choose another name.")
    parts = {
        "filters": {"analysis"},
        "columns": {"columns", "log"},
        "ship": set(type(ship).model_fields) - _NOT_SHARED_BY_SISTERS,
    }
    document = ship.model_dump(by_alias=True, exclude_unset=True, exclude_none=True, include=parts[kind])
    document.get("analysis", {}).pop("voyage_condition", None)
    if kind == "columns":
        document["columns"] = {**(columns or {}), **document.get("columns", {})}
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot be made ({error.strerror})", "Set WAKELINE_CONFIG_DIR.", file=path.parent
        ) from None
    write_atomically(path, tomlkit.dumps({"format_version": FORMAT_VERSION, **document}).encode())
    return path
