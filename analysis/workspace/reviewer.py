"""Reviews a ship folder by one method, doing again only the voyages whose inputs changed."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from analysis.files import stamp
from analysis.findings import Finding
from analysis.performance.hourly_means import HourlyMeans, hourly_means_of
from analysis.performance.methods import method_named
from analysis.performance.results import Exclusion, ShipReview
from analysis.performance.rows.pipeline import VoyageLog, VoyageRows
from analysis.performance.sensors.across_voyages import check_sensors
from analysis.performance.sensors.kinds import FOUND_ACROSS_VOYAGES
from analysis.performance.sensors.rejected import NOTHING_REJECTED, RejectedData
from analysis.performance.ship_summary import ShipSummary, preview_voyage, summarise_ship
from analysis.workspace.cache.store import key_of
from analysis.workspace.cache.tables import load_hourly_means, store_hourly_means
from analysis.workspace.folder import ShipFolder
from analysis.workspace.setup.settings import with_settings
from analysis.workspace.voyage_detail import VoyageDetail
from analysis.workspace.voyages.names import Voyage

_WORKERS = 2  # more are no faster, and delay the screen
_LONG_VOYAGE = 10_000  # rows; on shorter ones, threads only wait for each other
_KEYS_THAT_CHANGE_NO_ROW = {
    "name", "simulated", "events", "costs", "indicators", "safety", "deadweight_t", "gross_tonnage", "cii",
    "charter",
}  # fmt: skip


class Reviewer:
    def __init__(self, folder: ShipFolder, method: str | None = None) -> None:
        self.folder = folder
        self.ship = with_settings(folder.ship, {"method": method_named(method).name} if method else {})
        self._voyage_means: dict[tuple[str, RejectedData], HourlyMeans] = {}
        self._rejected: dict[str, RejectedData] = {}

    def rows(self, voyage: Voyage) -> VoyageRows:
        return self._rows(voyage, self.rejected(voyage.id))

    def rejected(self, voyage_id: str) -> RejectedData:
        """What the latest summary found wrong in the voyage, which `rows` then leaves out."""
        return self._rejected.get(voyage_id, NOTHING_REJECTED)

    def hourly_means(
        self, voyage: Voyage, rejected: RejectedData = NOTHING_REJECTED, rows: VoyageRows | None = None
    ) -> HourlyMeans:
        """From the cache if possible. Give `rows` if they are already worked out."""
        if (voyage.id, rejected) not in self._voyage_means:
            ship = self.ship
            offsets = stamp(ship.file.parent / ship.hull.offsets) if ship.hull.offsets else None
            settings = ship.model_dump_json(exclude=_KEYS_THAT_CHANGE_NO_ROW)
            inputs = self.folder.inputs_of(voyage)
            key = key_of("hourly", inputs, settings, offsets, self._exclusions(voyage), rejected)
            if (hourly := load_hourly_means(self.folder.cache, key)) is None:
                hourly = hourly_means_of(rows or self._rows(voyage, rejected))
                if not self.folder.logs_changed:
                    store_hourly_means(self.folder.cache, key, hourly)
            self._voyage_means[voyage.id, rejected] = hourly
        return self._voyage_means[voyage.id, rejected]

    def each_hourly_means(self) -> Iterator[HourlyMeans]:
        """Newest first, since that is what an officer waits for."""
        voyages = self.folder.voyages()[::-1]
        with ThreadPoolExecutor(
            _WORKERS if self.folder.row_count > _LONG_VOYAGE * len(voyages) else 1
        ) as pool:
            try:
                for done, hourly in enumerate(pool.map(self.hourly_means, voyages), 1):
                    self.folder.progress("Analysing voyages", done, len(voyages))
                    yield hourly
            finally:
                pool.shutdown(cancel_futures=True)

    def summarise(self, voyage_means: Sequence[HourlyMeans]) -> ShipSummary:
        checked = check_sensors(
            sorted(voyage_means, key=lambda hourly: hourly.facts.start),
            self.ship,
            lambda voyage_id, rejected: self.hourly_means(self.folder.voyage(voyage_id), rejected),
        )
        self._rejected = checked.rejected
        summary = summarise_ship(checked.voyage_means, self.ship)
        unknown_ids = set(self.ship.analysis.voyage_condition) - {
            voyage.id for voyage in self.folder.voyages()
        }
        unused = [
            Finding("setting", f"A condition is set for {name}, but no voyage has that name.")
            for name in sorted(unknown_ids)
        ]
        findings = (*self.folder.findings(), *checked.findings, *summary.review.findings, *unused)
        return replace(summary, review=replace(summary.review, findings=findings))

    def summary(
        self, on_voyage: Callable[[Sequence[HourlyMeans]], None] = lambda so_far: None
    ) -> ShipSummary:
        """Reviews the whole ship. `on_voyage` is called with the voyages done so far."""
        voyage_means = []
        for hourly in self.each_hourly_means():
            voyage_means.append(hourly)
            on_voyage(voyage_means)
        self.folder.cache.prune()
        return self.summarise(voyage_means)

    def detail(self, voyage_id: str, summary: ShipSummary) -> VoyageDetail:
        result = summary.review.voyage(voyage_id)
        rows = self.rows(self.folder.voyage(voyage_id))
        return VoyageDetail(result, rows, summary.voyage_means[voyage_id], summary.review.calibration)

    def preview(self, rows: VoyageRows, earlier: ShipReview) -> VoyageDetail | None:
        """A quick result for one voyage, using what an earlier review learnt from the others.

        None if it needs the whole ship: for its baseline, for a sensor fault, or to learn the gains.
        """
        before = next((each for each in earlier.voyages if each.id == rows.log.id), None)
        if before is None or before.own_baseline:
            return None
        if any(finding.kind in FOUND_ACROSS_VOYAGES for finding in before.findings):
            return None
        hourly = self.hourly_means(self.folder.voyage(rows.log.id), rows.log.rejected, rows)
        if (found := preview_voyage(hourly, self.ship, earlier)) is None:
            return None
        return VoyageDetail(
            found[0], rows, found[1], earlier.calibration if rows.method.learns_gains else None
        )

    def _rows(self, voyage: Voyage, rejected: RejectedData) -> VoyageRows:
        table, findings = self.folder.rows_and_findings(voyage)
        ports = voyage.from_port, voyage.to_port
        log = VoyageLog(voyage.id, table, tuple(findings), self._exclusions(voyage), rejected, *ports)
        return VoyageRows(log, self.ship)

    def _exclusions(self, voyage: Voyage) -> list[Exclusion]:
        return self.folder.record.exclusions_between(voyage.start, voyage.end)
