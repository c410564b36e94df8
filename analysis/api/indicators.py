"""wakeline indicators: the four performance indicators of ISO 19030."""

from dataclasses import dataclass, field
from pathlib import Path

from analysis.api.arguments import PathLike, Paths, as_list
from analysis.performance.indicators import Indicator, performance_indicators
from analysis.performance.results import ShipReview
from analysis.ship.model import Ship
from analysis.workspace.record.database import ReviewRecord
from analysis.workspace.review import review_ship
from analysis.workspace.setup.settings import ship_in_force


@dataclass(frozen=True)
class ShipIndicators:
    """The months and the trigger are those of [indicators] in ship.toml."""

    ship: str
    simulated: bool
    method: str
    docking_months: int
    maintenance_months: int
    trigger_pct: float
    indicators: tuple[Indicator, ...]
    review: ShipReview = field(repr=False)


def compute_indicators(
    ship: PathLike, *, method: str | None = None, template: Paths | None = None
) -> ShipIndicators:
    """ISO 19030's four performance indicators, from the events in ship.toml."""
    folder, templates = Path(ship), as_list(template)
    review = review_ship(folder, method, templates=templates)
    return indicators_of(review, ship_in_force(folder, ReviewRecord(folder).read(), templates))


def indicators_of(review: ShipReview, ship: Ship) -> ShipIndicators:
    settings = ship.indicators
    return ShipIndicators(
        ship=review.ship,
        simulated=review.simulated,
        method=review.method,
        docking_months=settings.docking_months,
        maintenance_months=settings.maintenance_months,
        trigger_pct=settings.trigger_pct,
        indicators=tuple(
            performance_indicators(review, settings.docking_months, settings.maintenance_months)
        ),
        review=review,
    )
