"""The ship-wide pass: learn the gains, and sum up each voyage."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.performance.baseline import with_baselines
from analysis.performance.calibrated.fit import calibrate
from analysis.performance.digest import Digest
from analysis.performance.methods import METHODS
from analysis.performance.results import Calibration, ShipEvent, ShipReview
from analysis.performance.voyage_summary import summarise_voyage
from analysis.ship.model import Ship


@dataclass(frozen=True)
class ShipSummary:
    """`digests` have the findings and curves that the ship-wide pass gave them."""

    review: ShipReview
    digests: dict[str, Digest]


def summarise_ship(checked: Sequence[Digest], ship: Ship) -> ShipSummary:
    """`checked` are the digests as `check_sensors` gives them."""
    calibration = (
        _calibration(with_baselines(checked, ship, None))
        if METHODS[ship.analysis.method].learns_gains
        else None
    )
    final = with_baselines(checked, ship, calibration)
    review = ShipReview(
        ship.name,
        ship.simulated,
        ship.analysis.method,
        tuple(summarise_voyage(digest, ship, calibration) for digest in final),
        events=tuple(
            ShipEvent(event.date, event.kind) for event in sorted(ship.events, key=lambda event: event.date)
        ),
        calibration=calibration,
    )
    return ShipSummary(review, {digest.facts.id: digest for digest in final})


def _calibration(digests: Sequence[Digest]) -> Calibration:
    return calibrate(
        [
            (digest.hours, digest.facts.curve)
            for digest in digests
            if digest.facts.curve is not None
            and digest.facts.rows_used
            and not any(each.level == "fault" or each.kind == "anemometer" for each in digest.facts.findings)
        ]
    )
