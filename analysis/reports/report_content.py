"""All that a voyage's reports show."""

from dataclasses import dataclass, replace

from analysis.account.books import Books
from analysis.account.charter.results import CharterResult
from analysis.account.results import ShipAccount, VoyageAccount, YearAccount
from analysis.findings import Finding
from analysis.performance.results import ShipReview, VoyageResult
from analysis.workspace.charters import assess_if_warranted
from analysis.workspace.folder import ShipFolder
from analysis.workspace.record.changes import RecordState


@dataclass(frozen=True)
class ReportContent:
    """`charter` is None if ship.toml has no warranty for the voyage's loading."""

    review: ShipReview
    voyage: VoyageResult
    record: RecordState
    ship_account: ShipAccount
    account: VoyageAccount
    charter: CharterResult | None

    @property
    def warnings(self) -> list[Finding]:
        """Those of the voyage, and those of the ship's account that bear on it."""
        findings = (*self.voyage.findings, *self.ship_account.findings_on(self.account))
        return [each for each in findings if each.level != "note" and each.kind != "excluded"]

    @property
    def year(self) -> YearAccount | None:
        """The year in which the voyage ended, or the year before if that one has only begun."""
        years = [each for each in self.ship_account.years if each.year <= self.voyage.end.year]
        return replace(self.ship_account, years=tuple(years)).latest_year


def report_content(folder: ShipFolder, books: Books, review: ShipReview, voyage_id: str) -> ReportContent:
    result, ship_account = review.voyage(voyage_id), books.account(review)
    account = books.with_days(ship_account.voyage(voyage_id))
    charter = assess_if_warranted(folder, books, account, result)
    return ReportContent(review, result, folder.record, ship_account, account, charter)
