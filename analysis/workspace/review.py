"""The way in: a ship folder to its review."""

from collections.abc import Callable, Sequence
from pathlib import Path

from analysis.errors import InputError
from analysis.performance.results import ShipReview
from analysis.ship import SHIP_FILE
from analysis.workspace.cache.saved_reviews import files_key, review_key, save_review, saved_review
from analysis.workspace.record.database import ReviewRecord


def review_ship(
    folder: Path | str,
    method: str | None = None,
    *,
    templates: Sequence[str] = (),
    progress: Callable[[str, int, int], None] | None = None,
) -> ShipReview:
    """Every voyage in a ship folder, with the settings and exclusions saved in it.

    `progress` is called with a stage, the steps done and their number. Bad input raises InputError.
    """
    folder = Path(folder)
    check_ship_folder(folder)
    of_files = files_key(folder, templates)
    if (review := saved_review(review_key(of_files, ReviewRecord(folder).read()), method)) is None:
        from analysis.workspace.folder import ShipFolder
        from analysis.workspace.reviewer import Reviewer

        opened = ShipFolder(folder, templates, progress)
        review = Reviewer(opened, method).summary().review
        save_review(opened.cache, review_key(of_files, opened.record), method, review)
    return review


def fleet_folders(folder: Path) -> list[Path]:
    """The ship folders in a folder that is not one itself."""
    if (folder / SHIP_FILE).exists():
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
