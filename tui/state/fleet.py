"""The ships of a fleet folder, as the background work delivers them.

A single ship's first screen imports this too, so what only a fleet needs is loaded when it is used.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from analysis import api
from analysis.api import ShipReview, frontend, review_ship
from analysis.api.frontend import RecordState, ReviewRecord, files_key, review_key, saved_review
from analysis.errors import InputError
from tui.state.background import BackgroundJob, NotReady
from tui.state.preload import Preload


@dataclass
class KnownShip:
    """What has been found of one ship so far."""

    record: RecordState
    review: ShipReview | None
    year: api.YearAccount | None
    is_done: bool


class FleetState:
    """Saved results show at once. The others are worked out one ship at a time: the hulls, then the CIIs."""

    def __init__(
        self, paths: Sequence[Path], templates: Sequence[str], preload: Preload[object], job: BackgroundJob
    ) -> None:
        self.paths, self._templates, self._preload, self._job = paths, templates, preload, job
        self.known: dict[Path, KnownShip] = {}
        self.errors: dict[Path, InputError] = {}

    @property
    def waiting(self) -> int:
        return sum(not each.is_done for each in self.known.values())

    def refresh(self) -> None:
        self.known.clear()
        self.errors.clear()
        self._job.forget()

    def standings(self) -> list[api.ShipStanding]:
        ships = [
            frontend.standing_of(path, each.review, each.year)
            for path, each in self.known.items()
            if each.review
        ]
        return frontend.with_distinct_names(ships)

    def catch_up(self) -> None:
        with suppress(NotReady):
            for step in (self._load, self._review, self._add_cii):
                for path in (each for each in self.paths if each not in self.errors):
                    try:
                        step(path)
                    except InputError as error:
                        self.errors[path] = error
                        self.known.pop(path, None)

    def _load(self, path: Path) -> None:
        if path not in self.known:
            record = ReviewRecord(path).read()
            key = review_key(files_key(path, self._templates), record)
            review, account = saved_review(key, None), frontend.saved_account(key, None)
            self.known[path] = KnownShip(
                record, review, account.latest_year if account else None, bool(review and account)
            )

    def _review(self, path: Path) -> None:
        if (ship := self.known[path]).review is None:
            self._preload.require()
            ship.review = self._job.result(
                (path, "review"), lambda: review_ship(path, templates=self._templates)
            )

    def _add_cii(self, path: Path) -> None:
        if not (ship := self.known[path]).is_done:
            self._preload.require()
            ship.year = self._job.result(
                (path, "cii"), lambda: frontend.latest_cii(path, None, self._templates)
            )
            ship.is_done = True
