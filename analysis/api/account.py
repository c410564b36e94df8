"""wakeline account: miles, hours, fuel, CO2 and CII."""

from dataclasses import replace
from pathlib import Path

from analysis.account.results import ShipAccount
from analysis.api.arguments import PathLike, Paths, as_list
from analysis.workspace.cache.saved_accounts import save_account, saved_account
from analysis.workspace.cache.saved_reviews import files_key, review_key
from analysis.workspace.progress import Progress
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.review import review_ship


def account_ship(
    ship: PathLike,
    *,
    voyage: str | None = None,
    method: str | None = None,
    template: Paths | None = None,
    progress: Progress | None = None,
) -> ShipAccount:
    """What each voyage and year took. With `voyage`, only that one is listed, with its days."""
    folder, templates = Path(ship), as_list(template)
    review = review_ship(folder, method, templates=templates, progress=progress)
    key = review_key(files_key(folder, templates), ReviewRecord(folder).read())
    if voyage is not None:
        review.voyage(voyage)
    elif account := saved_account(key, method):
        return account
    # These load numpy and polars, which a saved account does not need.
    from analysis.workspace.accounts import open_books
    from analysis.workspace.folder import ShipFolder

    opened = ShipFolder(folder, templates, progress)
    books = open_books(opened)
    account = books.account(review)
    save_account(opened.cache, key, method, account)
    return account if voyage is None else replace(account, voyages=(books.with_days(account.voyage(voyage)),))
