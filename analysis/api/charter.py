"""wakeline charter: a voyage against the charter party's warranty."""

from collections.abc import Sequence
from pathlib import Path
from typing import cast, get_args

from analysis.account.charter.results import CharterResult
from analysis.api.arguments import PathLike, Paths, as_list
from analysis.errors import check_choice
from analysis.ship.charter_terms import Loading
from analysis.workspace.accounts import open_books
from analysis.workspace.charters import assess_voyage
from analysis.workspace.folder import ShipFolder
from analysis.workspace.progress import Progress
from analysis.workspace.review import review_ship
from analysis.workspace.setup.charter_settings import with_flags


def assess_charter(
    ship: PathLike,
    *,
    voyage: str | None = None,
    speed_kn: float | None = None,
    fuel_t_day: float | None = None,
    loading: str | None = None,
    term: str | Sequence[str] | None = None,
    exclude: str | Sequence[str] | None = None,
    template: Paths | None = None,
    progress: Progress | None = None,
) -> CharterResult:
    """The good-weather method for one voyage, by default the latest. The keywords override [charter]."""
    path, templates = Path(ship), as_list(template)
    if loading is not None:
        check_choice("loading", loading, get_args(Loading))
    review = review_ship(path, templates=templates, progress=progress)
    result = review.voyages[-1] if voyage is None else review.voyage(voyage)
    folder = ShipFolder(path, templates, progress)
    terms = with_flags(folder.ship.charter, speed_kn, fuel_t_day, as_list(term), as_list(exclude))
    books = open_books(folder)
    account = books.account(review).voyage(result.id)
    return assess_voyage(folder, books, account, result, terms, cast(Loading | None, loading))
