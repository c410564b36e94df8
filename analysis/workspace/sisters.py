"""Finds a ship's sisters among other ship folders."""

from collections.abc import Iterable
from contextlib import suppress
from math import isclose
from pathlib import Path

from analysis.errors import InputError
from analysis.performance.results import ShipReview
from analysis.ship.model import Ship
from analysis.ship.ship_file import load_ship
from analysis.workspace.progress import Progress
from analysis.workspace.review import review_ship

_SAME_WITHIN = 0.02  # of length and breadth, by judgement


def sister_reviews(ship: Ship, folders: Iterable[Path], method: str, progress: Progress) -> list[ShipReview]:
    """Reviews the ships of the same type, length and breadth. A folder that cannot be read is skipped."""
    reviews = []
    for folder in sorted(folders):
        with suppress(InputError, OSError):
            other = load_ship(folder)
            sizes = (ship.lpp_m or ship.loa_m, other.lpp_m or other.loa_m), (ship.breadth_m, other.breadth_m)
            if other.type == ship.type and all(
                a and b and isclose(a, b, rel_tol=_SAME_WITHIN) for a, b in sizes
            ):
                reviews.append(review_ship(folder, method, progress=progress))
    return reviews
