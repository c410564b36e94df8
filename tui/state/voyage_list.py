"""The order of the voyages, the search, and which one is chosen. Every pane shares it."""

from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from analysis.api import VoyageResult
from analysis.api.frontend import RecordState, voyage_sentences
from tui.widgets.table import within

_URGENCY = (*voyage_sentences.LookReason, None)


def _or_last(value: float | None, sign: int = 1) -> float:
    return inf if value is None else sign * value


# Each order by the column that it sorts, with what needs attention first.
ORDERS: dict[str, Callable[[VoyageResult, RecordState], Any]] = {
    "Sailed": lambda voyage, record: -voyage.start.timestamp(),
    "Look at": lambda voyage, record: _URGENCY.index(voyage_sentences.reason_to_look(voyage, record)),
    "Hull speed": lambda voyage, record: _or_last(voyage.performance_value_pct),
    "Fuel t/d": lambda voyage, record: _or_last(voyage.extra_fuel_t_day if voyage.is_sound else None, -1),
    "Used": lambda voyage, record: voyage.rows_used / voyage.rows,
    "Load": lambda voyage, record: voyage.condition or "",
}


class VoyageList:
    def __init__(self, chosen_id: str, order: str) -> None:
        self.chosen_id = chosen_id
        self.order = order if order in ORDERS else "Sailed"
        self.reverse = False
        self.search = ""

    def shown(self, voyages: Sequence[VoyageResult], record: RecordState) -> list[VoyageResult]:
        found = [voyage for voyage in reversed(voyages) if self._matches(voyage, record)]
        return sorted(found, key=lambda voyage: ORDERS[self.order](voyage, record), reverse=self.reverse)

    def place_in(self, shown: Sequence[VoyageResult]) -> int:
        """The first, if the chosen one is not among them."""
        return next((place for place, voyage in enumerate(shown) if voyage.id == self.chosen_id), 0)

    def move(self, voyages: Sequence[VoyageResult], record: RecordState, rows: int) -> None:
        """Chooses another in the list, and stops at its ends."""
        if shown := self.shown(voyages, record):
            self.chosen_id = shown[within(self.place_in(shown) + rows, len(shown))].id

    def _matches(self, voyage: VoyageResult, record: RecordState) -> bool:
        if not self.search:
            return True
        about = [
            voyage.id,
            f"{voyage.start:%Y-%m-%d}",
            voyage.condition or "",
            voyage_sentences.ports(voyage),
            voyage.verdict,
            voyage_sentences.to_check(voyage) or "",
            *voyage_sentences.remarks(voyage, record),
        ]
        text = " ".join(about).casefold()
        return all(word in text for word in self.search.casefold().split())
