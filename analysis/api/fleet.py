"""wakeline analyze FLEET: every ship in a folder of ship folders."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from analysis.account.results import YearAccount
from analysis.api.account import account_ship
from analysis.api.analyze import ShipAnalysis, analyze_ship
from analysis.api.arguments import PathLike, Paths, as_list
from analysis.errors import InputError, check_choice
from analysis.performance.methods import method_named
from analysis.reports.fleet_table import ORDERS, fleet_csv, listed
from analysis.ship.layout import fleet_folders
from analysis.workspace.cache.saved_accounts import saved_account
from analysis.workspace.cache.saved_reviews import files_key, review_key
from analysis.workspace.fleet import ShipStanding, standing_of, with_distinct_names
from analysis.workspace.progress import Progress
from analysis.workspace.record.database import ReviewRecord


@dataclass(frozen=True, kw_only=True)
class FleetShip(ShipAnalysis):
    """A ship's analysis, with her line in the fleet's list."""

    standing: ShipStanding


@dataclass(frozen=True)
class UnreadShip:
    folder: str
    error: str


@dataclass(frozen=True)
class FleetAnalysis:
    """One ship that cannot be read does not stop the others."""

    ships: tuple[FleetShip, ...]
    unread: tuple[UnreadShip, ...]


def analyze_fleet(
    fleet: PathLike,
    *,
    method: str | None = None,
    sort: str = "cost",
    search: str = "",
    csv: PathLike | None = None,
    template: Paths | None = None,
    progress: Progress | None = None,
) -> FleetAnalysis:
    """Each ship, the costliest first. `csv` is a file to write the list to."""
    check_choice("order", sort, ORDERS)
    if method is not None:
        method_named(method)
    if not (folders := fleet_folders(Path(fleet))):
        raise InputError("is not a fleet", "Give a folder that holds ship folders.", file=Path(fleet))
    analyses, standings, unread = {}, [], []
    for folder in folders:
        try:
            analysis = analyze_ship(folder, method=method, template=template, progress=progress)
            year = latest_cii(folder, method, as_list(template), progress)
        except InputError as error:
            unread.append(UnreadShip(folder.name, str(error)))
        else:
            analyses[folder.name] = analysis
            standings.append(standing_of(folder, analysis.review, year))
    shown = listed(with_distinct_names(standings), sort, search)
    if csv is not None:
        from analysis.reports.export_files import export_fleet_list  # loads numpy and polars

        export_fleet_list(Path(csv), folders, fleet_csv(shown))
    return FleetAnalysis(
        tuple(FleetShip(**vars(analyses[each.folder]), standing=each) for each in shown), tuple(unread)
    )


def latest_cii(
    folder: Path, method: str | None, templates: Sequence[str], progress: Progress | None = None
) -> YearAccount | None:
    """None if ship.toml lacks what a CII needs. Her logs are then not added up."""
    record = ReviewRecord(folder).read()
    if account := saved_account(review_key(files_key(folder, templates), record), method):
        return account.latest_year
    # These load pydantic, which a saved account does not need.
    from analysis.account.cii import CiiScale, cii_scale
    from analysis.workspace.setup.settings import ship_in_force

    if not isinstance(cii_scale(ship_in_force(folder, record, templates)), CiiScale):
        return None
    return account_ship(folder, method=method, template=templates, progress=progress).latest_year
