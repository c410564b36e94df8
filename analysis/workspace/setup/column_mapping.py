"""Corrects the [columns] of a ship.toml."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from analysis.channels import CHANNELS
from analysis.errors import check_choice
from analysis.readers.logs.mapping.plan import checked_unit
from analysis.ship.model import Ship
from analysis.ship.ship_file import edit_ship, load_ship

MAPPABLE = ("time", "voyage", *CHANNELS)

if TYPE_CHECKING:
    from tomlkit import TOMLDocument


def set_column(
    folder: Path, channel: str, column: str | Sequence[str] | None, unit: str | None = None
) -> Ship:
    """Feed a channel from a column, or from several. None turns the channel off."""
    import tomlkit  # slow to load, and seldom needed

    check_choice("channel", channel, MAPPABLE)
    entry = tomlkit.inline_table()
    entry["from"] = column if isinstance(column, str) else list(column or ())
    if unit and column:
        entry["unit"] = checked_unit(channel, unit, load_ship(folder))

    def change(document: "TOMLDocument") -> None:
        document.setdefault("columns", tomlkit.table())[channel] = entry

    return edit_ship(folder, change)


def reset_column(folder: Path, channel: str) -> Ship:
    """Leave the channel to be recognised by the headers again."""
    return edit_ship(folder, lambda document: document.get("columns", {}).pop(channel, None))
