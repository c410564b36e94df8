"""The marks, notes, exclusions and settings that are in force in a review record."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from analysis.performance.results import Exclusion, VoyageResult


@dataclass(frozen=True)
class Change:
    id: str
    made_at: datetime
    user: str
    kind: str
    details: dict[str, Any]

    def concerns(self, voyage: VoyageResult) -> bool:
        """Whether a mark or note is about this voyage. Time decides, so renaming the logs loses nothing.

        If the voyages are later found differently, that time may lie between two. A note or a flag then
        goes to the nearer one. "Reviewed" does so only if the name is the same.
        """
        during = datetime.fromisoformat(self.details["during"])
        if voyage.start <= during <= voyage.end:
            return True
        is_nearest = (voyage.nearest_from or voyage.start) < during <= (voyage.nearest_until or voyage.end)
        passes_on = self.kind == "note" or self.details["status"] == "flagged"
        return is_nearest and (passes_on or self.details.get("voyage") == voyage.id)


@dataclass(frozen=True)
class RecordState:
    """The changes that were not undone, oldest first."""

    changes: tuple[Change, ...] = ()
    settings: dict[str, Any] = field(default_factory=dict)
    exclusions: dict[str, Exclusion] = field(default_factory=dict)

    def mark(self, voyage: VoyageResult) -> Change | None:
        marks = self._about(voyage, "mark")
        return marks[-1] if marks and marks[-1].details["status"] != "open" else None

    def status(self, voyage: VoyageResult) -> str:
        mark = self.mark(voyage)
        return mark.details["status"] if mark else "open"

    def notes(self, voyage: VoyageResult) -> list[Change]:
        return self._about(voyage, "note")

    def exclusions_between(self, start: datetime, end: datetime) -> list[Exclusion]:
        return [each for each in self.exclusions.values() if each.start <= end and start <= each.end]

    def _about(self, voyage: VoyageResult, kind: str) -> list[Change]:
        return [change for change in self.changes if change.kind == kind and change.concerns(voyage)]
