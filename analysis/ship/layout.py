"""What lies where in a ship folder, and in a fleet folder."""

import os
from pathlib import Path

from analysis.errors import InputError
from analysis.ship import SHIP_FILE

RECORD_FILE = "review.db"
LOGS_FOLDER = "logs"
FORECASTS_FOLDER = "forecasts"
ROUTES_FOLDER = "routes"
REPORTS_FOLDER = "reports"


def fleet_folders(folder: Path) -> list[Path]:
    """The ship folders in a folder that is not one itself."""
    # Unlike pathlib, os.path raises no error for a name that is too long or cannot be read.
    if not os.path.isdir(folder) or os.path.exists(folder / SHIP_FILE):  # noqa: PTH110, PTH112
        return []
    return sorted(
        path.parent for path in folder.glob(f"*/{SHIP_FILE}") if not path.parent.name.startswith(".")
    )


def check_ship_folder(folder: Path) -> None:
    try:
        is_folder, has_ship_file = folder.is_dir(), (folder / SHIP_FILE).exists()
    except OSError as error:
        raise InputError(
            f"cannot be opened ({error.strerror})", "Check its name and rights.", file=folder
        ) from None
    if not is_folder:
        raise InputError("is not a folder", f"Give the folder that holds {SHIP_FILE}.", file=folder)
    if ships := fleet_folders(folder):
        raise InputError("is a fleet, not one ship", f"Name a ship in it, such as {ships[0]}.", file=folder)
    if not has_ship_file:
        raise InputError(f"has no {SHIP_FILE}", f"Run: wakeline init {folder}", file=folder)
