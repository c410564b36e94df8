"""A ship's review: the saved one if nothing has changed, else a new one."""

from collections.abc import Sequence
from pathlib import Path

from analysis.performance.results import ShipReview
from analysis.ship.layout import check_ship_folder
from analysis.workspace.cache.saved_reviews import files_key, review_key, save_review, saved_review
from analysis.workspace.progress import Progress
from analysis.workspace.record.database import ReviewRecord


def review_ship(
    folder: Path | str,
    method: str | None = None,
    *,
    templates: Sequence[str] = (),
    progress: Progress | None = None,
) -> ShipReview:
    """Every voyage in a ship folder, with the settings and exclusions saved in it.

    `progress` is called with a stage, the steps done and their number. Bad input raises InputError.
    """
    folder, templates = Path(folder), [templates] if isinstance(templates, str) else templates
    check_ship_folder(folder)
    of_files = files_key(folder, templates)
    if (review := saved_review(review_key(of_files, ReviewRecord(folder).read()), method)) is None:
        # These load numpy and polars, which a saved review does not need.
        from analysis.workspace.folder import ShipFolder
        from analysis.workspace.reviewer import Reviewer

        opened = ShipFolder(folder, templates, progress)
        review = Reviewer(opened, method).summary().review
        save_review(opened.cache, review_key(of_files, opened.record), method, review)
    return review
