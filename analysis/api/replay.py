"""wakeline replay: predicted against actual speed loss and rpm drop, on a logged voyage."""

from dataclasses import dataclass
from pathlib import Path

from analysis.api.arguments import PathLike
from analysis.passage.replay import Replay, replay_rows
from analysis.performance.results import VoyageResult
from analysis.reports.passage_sentences import replay_headline
from analysis.workspace.folder import ShipFolder


@dataclass(frozen=True, kw_only=True)
class VoyageReplay(Replay):
    voyage: str
    headline: str


def replay_voyage(
    ship: PathLike, *, voyage: str | None = None, condition: str | None = None, fouling_pct: float = 0.0
) -> VoyageReplay:
    """By default the latest voyage, in the condition nearest to its logged draught."""
    folder = ShipFolder(Path(ship))
    return replay_in(folder, voyage or folder.voyages()[-1].id, condition, fouling_pct)


def replay_in(folder: ShipFolder, voyage_id: str, condition: str | None, fouling_pct: float) -> VoyageReplay:
    replay = replay_rows(folder.ship, folder.rows(voyage_id), condition, fouling_pct)
    return VoyageReplay(**vars(replay), voyage=voyage_id, headline=replay_headline(replay))


def fouling_during(voyage: VoyageResult) -> float:
    """The voyage's own performance value, if it is sound, against a clean hull, and a loss. Else 0."""
    if not voyage.is_sound or voyage.own_baseline:
        return 0.0
    return round(min(voyage.performance_value_pct or 0.0, 0.0), 1)
