"""Where each ship of a fleet stands: her hull, its cost, her last cleaning and her CII."""

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from analysis.account.results import YearAccount
from analysis.performance.hull.results import CLEANINGS, CleaningVerdict
from analysis.performance.results import ShipReview


@dataclass(frozen=True)
class ShipStanding:
    """The hull is against her last clean state. A cleaning that is not recorded was found in her logs."""

    name: str
    folder: str
    simulated: bool
    cleaning: str
    last_cleaning: datetime.date | None
    is_cleaning_recorded: bool | None
    hull_date: datetime.date | None = None
    hull_pct: float | None = None
    hull_uncertainty_pct: float | None = None
    extra_fuel_t_day: float | None = None
    extra_cost_day: float | None = None
    currency: str = ""
    cii_year: int | None = None
    cii_share_of_year: float | None = None
    attained_cii: float | None = None
    required_cii: float | None = None
    rating: str | None = None
    rating_with_gaps: str | None = None


def standing_of(folder: Path, review: ShipReview, year: YearAccount | None) -> ShipStanding:
    hull = review.hull
    cleanings = [
        (event.day, True)
        for event in review.events
        if event.kind in CLEANINGS and event.day <= datetime.date.today()
    ]
    cleanings += [(step.day, False) for step in (hull.found_cleanings if hull else ())]
    verdict = hull.cleaning.verdict if hull else CleaningVerdict.UNKNOWN.value
    standing = ShipStanding(
        review.ship, folder.name, review.simulated, verdict, *max(cleanings, default=(None, None))
    )
    if hull and hull.is_present_state:
        standing = replace(
            standing,
            hull_date=hull.day,
            hull_pct=hull.fouling.value_pct,
            hull_uncertainty_pct=hull.fouling.uncertainty_pct,
            extra_fuel_t_day=hull.cleaning.extra_fuel_t_day,
            extra_cost_day=hull.cleaning.extra_cost_day,
            currency=hull.cleaning.currency,
        )
    if year and year.rating:
        standing = replace(
            standing,
            cii_year=year.year,
            cii_share_of_year=year.share_of_year,
            attained_cii=year.attained_cii,
            required_cii=year.required_cii,
            rating=year.rating,
            rating_with_gaps=year.rating_with_gaps,
        )
    return standing


def with_distinct_names(ships: Sequence[ShipStanding]) -> list[ShipStanding]:
    """Ships of one name get their folder's name first, so that a narrow column does not cut it off."""
    counts = Counter(ship.name.casefold() for ship in ships)
    return [
        replace(ship, name=f"{ship.folder}: {ship.name}") if counts[ship.name.casefold()] > 1 else ship
        for ship in ships
    ]
