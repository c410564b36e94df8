"""Loads and edits ship.toml."""

import datetime
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.errors import InputError
from analysis.files import locked, write_atomically
from analysis.ship import SHIP_FILE
from analysis.ship.layout import check_ship_folder
from analysis.ship.model import FORMAT_VERSION, Ship
from analysis.ship.validation import read_toml, read_toml_text, validate

if TYPE_CHECKING:
    from tomlkit import TOMLDocument


def load_ship(folder: Path) -> Ship:
    """Read the ship.toml in a folder. The path of the file itself is accepted too."""
    path = folder if folder.suffix.lower() == ".toml" and not folder.is_dir() else folder / SHIP_FILE
    if not path.parent.is_dir():
        raise InputError("is not a folder", "Give the folder that holds ship.toml.", file=path.parent)
    if not path.exists():
        if path.name == SHIP_FILE:
            check_ship_folder(path.parent)  # it may be a fleet
        raise InputError(f"has no {path.name}", f"Run: wakeline init {path.parent}", file=path.parent)
    ship = validate(Ship, read_toml(path, FORMAT_VERSION), path)
    if not ship.name:
        ship = ship.model_copy(update={"name": path.resolve().parent.name})
    ship._file = path
    return ship


def add_event(folder: Path, day: datetime.date, kind: str, note: str) -> Ship:
    def change(document: "TOMLDocument") -> None:
        event = {"date": day, "kind": kind, "note": note}
        if document.get("event"):
            document["event"].append(event)
        else:
            document.pop("event", None)
            document["event"] = [event]

    return edit_ship(folder, change)


def edit_ship(folder: Path, change: Callable[["TOMLDocument"], None]) -> Ship:
    """Apply a change to ship.toml, keeping its comments. A change that breaks it is not written."""
    import tomlkit  # only editing needs it

    path = folder / SHIP_FILE
    with locked(folder):
        read_toml(path, FORMAT_VERSION)
        document = tomlkit.parse(read_toml_text(path))
        change(document)
        text = tomlkit.dumps(document)
        validate(Ship, tomllib.loads(text), path)
        write_atomically(path, text.encode())
    return load_ship(folder)
