"""One open ship: its record, and its results as the background work delivers them.

Whatever is not there yet raises NotReady. Until the preload has ended, nothing may use a name of
`frontend` that needs a slow library.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from analysis.api import ShipReview, VoyageResult, frontend
from analysis.api.frontend import (
    METHODS,
    RecordState,
    ReviewRecord,
    files_key,
    review_key,
    save_review,
    saved_review,
)
from analysis.errors import InputError
from analysis.files import stamp
from tui.state.background import PROGRESS_EVERY_S, BackgroundJob, NotReady
from tui.state.preload import Preload
from tui.state.resume import ResumeState
from tui.state.voyage_list import VoyageList

_HEAD_START_S = 0.1  # lets the chosen voyage be drawn first; beside the ship's work that takes twice as long


class Session:
    def __init__(
        self, path: Path, templates: Sequence[str], preload: Preload[object], wake: Callable[[], object]
    ) -> None:
        self.path, self.templates, self.preload, self._wake = path, templates, preload, wake
        self.place, self.writer = ResumeState(path), ReviewRecord(path)
        self.voyages = VoyageList(self.place.get("voyage"), self.place.get("order"))
        self.chosen_method = self.place.get("method") if self.place.get("method") in METHODS else None
        self.record = RecordState()
        self.key = ""
        self.extra_job = BackgroundJob(wake, keep=24)  # for what only one pane needs
        self.sea_job = BackgroundJob(wake, keep=24)  # for Forecast and Safety, which are worked out ahead
        self.books_job = BackgroundJob(wake)
        self._folder_job, self._by_row_job = BackgroundJob(wake), BackgroundJob(wake)
        self._ship_job, self._voyage_job = BackgroundJob(wake, keep=5), BackgroundJob(wake, keep=3)
        self._latest: ShipReview | None = None
        self._detail: frontend.VoyageDetail | None = None
        self.reload()

    def reload(self) -> None:
        """Looks at the folder again, for new logs or an edited ship.toml."""
        self.files_key = files_key(self.path, self.templates)
        self.reread_record()

    def reread_record(self) -> None:
        self._record_stamp = stamp(self.writer.shared)
        self.record = self.writer.read()
        if (key := review_key(self.files_key, self.record)) != self.key:
            self.key = key
            self._ship: frontend.Ship | None = None
            self._reviewers: dict[str | None, frontend.Reviewer] = {}
            self._reviews: dict[str | None, ShipReview | None] = {}
            self._partial: dict[str | None, ShipReview] = {}

    def reread_if_changed(self) -> None:
        """Picks up what someone else has saved meanwhile."""
        if stamp(self.writer.shared) != self._record_stamp:
            self.reread_record()

    def change_settings(self, changes: Mapping[str, object]) -> None:
        """Saves the changes, or raises InputError if one is not allowed."""
        frontend.changed_settings(self.ship.analysis, changes)
        self.writer.change_settings(changes)
        self.reread_record()

    @property
    def ship(self) -> frontend.Ship:
        """The ship with the settings in force."""
        self.preload.require()
        self._ship = self._ship or frontend.ship_in_force(self.path, self.record, self.templates)
        return self._ship

    @property
    def method(self) -> str:
        review = self._finished()
        return self.chosen_method or (review.method if review else self.ship.analysis.method)

    @property
    def is_final(self) -> bool:
        return self._finished() is not None

    @property
    def has_listing(self) -> bool:
        return self.is_final or self._latest is not None

    @property
    def is_working(self) -> bool:
        of_logs = self._folder_job, self._ship_job, self._voyage_job, self._by_row_job
        return any(job.is_busy for job in (*of_logs, self.books_job, self.extra_job, self.sea_job))

    @property
    def progress(self) -> str:
        return (
            self._folder_job.progress
            or self._ship_job.progress
            or self.books_job.progress
            or self.extra_job.progress
        )

    def review(self) -> ShipReview:
        """The finished review, or else the voyages done so far."""
        if (review := self._finished()) is None:
            try:
                review = self.summary().review
            except NotReady:
                if (review := self._partial.get(self.chosen_method)) is None:
                    raise
        self._latest = review
        return review

    def listing(self) -> ShipReview:
        """For names and order only: while a change is worked out, this is the review before it."""
        return self._finished() or self._latest or self.review()

    def chosen(self) -> VoyageResult:
        """The chosen voyage, as the list shows it."""
        shown = self.voyages.shown(self.listing().voyages, self.record)
        if not shown:
            raise InputError(
                f"No voyage matches {self.voyages.search}", "Press 1, then / and enter to see all."
            )
        return shown[self.voyages.place_in(shown)]

    def folder(self) -> frontend.ShipFolder:
        self.preload.require()

        def read() -> frontend.ShipFolder:
            folder = frontend.ShipFolder(self.path, self.templates, self._folder_job.report)
            folder.voyages()
            return folder

        return self._folder_job.result(self.files_key, read)

    def folder_in_force(self, job: BackgroundJob) -> frontend.ShipFolder:
        """The folder with the settings in force, which reports its progress to `job`."""
        return self.folder().with_settings(self.record, self.ship, job.report)

    def reviewer_by(self, method: str | None, job: BackgroundJob) -> frontend.Reviewer:
        return frontend.Reviewer(self.folder_in_force(job), method)

    def final_review(self) -> ShipReview:
        return self.review() if self.is_final else self.summary().review

    def summary(self) -> frontend.ShipSummary:
        reviewer, method, key, partial = self._reviewer(), self.chosen_method, self.key, self._partial
        follows_a_change = self._latest is not None and not self.is_final

        def work() -> frontend.ShipSummary:
            time.sleep(_HEAD_START_S * follows_a_change)
            started_s, wait_s = time.monotonic(), PROGRESS_EVERY_S

            def so_far(voyage_means: Sequence[frontend.HourlyMeans]) -> None:
                nonlocal wait_s
                if time.monotonic() - started_s >= wait_s:
                    partial[method] = reviewer.summarise(voyage_means).review
                    wait_s = 2 * (time.monotonic() - started_s)  # each new list costs bytes
                    self._wake()

            summary = reviewer.summary(so_far)
            save_review(reviewer.folder.cache, key, method, summary.review)
            return summary

        summary = self._ship_job.result((key, method), work)
        self._reviews[method] = self._latest = summary.review
        return summary

    def detail(self) -> frontend.VoyageDetail:
        """The chosen voyage with its rows. It is provisional until the whole ship is reviewed."""
        reviewer, voyage_id, earlier = self._reviewer(), self.chosen().id, self.listing()

        def work() -> tuple[frontend.VoyageRows, frontend.VoyageDetail | None]:
            rows = reviewer.rows(reviewer.folder.voyage(voyage_id))
            return rows, reviewer.preview(rows, earlier)

        rejected = reviewer.rejected(voyage_id)
        rows, preview = self._voyage_job.result((self.key, self.chosen_method, voyage_id, rejected), work)
        try:
            summary = self.summary()
        except NotReady:
            if preview is None:
                raise
            return preview
        if rejected != reviewer.rejected(voyage_id):  # the summary has only just ended
            return self.detail()
        result = summary.review.voyage(voyage_id)
        if self._detail is None or self._detail.rows is not rows or self._detail.result is not result:
            self._detail = frontend.VoyageDetail(
                result, rows, summary.voyage_means[voyage_id], summary.review.calibration
            )
        return self._detail

    def work_ahead(self) -> None:
        """Starts what the next key is likely to need. An error is shown when the result is needed."""
        with suppress(NotReady, InputError):
            if not self.has_listing:
                self.summary()
            self.detail()
        if not self._voyage_job.is_busy:
            with suppress(NotReady, InputError):
                self.summary()
                detail = self.detail()
                self._by_row_job.result(
                    (self.key, self.chosen_method, detail.result.id), lambda: detail.by_row
                )

    def _finished(self) -> ShipReview | None:
        method = self.chosen_method
        if method not in self._reviews:
            self._reviews[method] = saved_review(self.key, method)
            self._latest = self._reviews[method] or self._latest
        return self._reviews[method]

    def _reviewer(self) -> frontend.Reviewer:
        if self.chosen_method not in self._reviewers:
            self._reviewers[self.chosen_method] = self.reviewer_by(self.chosen_method, self._ship_job)
        return self._reviewers[self.chosen_method]
