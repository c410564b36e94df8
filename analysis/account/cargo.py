"""Transport work, for the energy efficiency operational indicator (EEOI) of MEPC.1/Circ.684."""

from collections.abc import Sequence

import numpy as np

from analysis.account.ledger import Ledger
from analysis.account.results import Totals
from analysis.account.series import Item, Series
from analysis.array_types import Array
from analysis.performance.results import VoyageResult
from analysis.ship.charter_terms import Loading
from analysis.ship.model import Ship

# By judgement:
_LEAST_KNOWN_SHARE = 0.95  # of the miles
_SAME_DRAUGHT_SHARE = 0.1
_LADEN_SHARE, _BALLAST_SHARE = 0.8, 0.68  # of the design draught


def loading_by_draught(ship: Ship, result: VoyageResult) -> Loading | None:
    """A condition's name counts only where the draught allows it: `init` may name a part cargo ballast."""
    name = (result.condition or "").lower()
    share = (result.draught_m or np.nan) / (ship.design_draught_m or np.nan)
    if share >= _LADEN_SHARE or ("laden" in name and not share <= _BALLAST_SHARE):
        return "laden"
    return "ballast" if share <= _BALLAST_SHARE or ("ballast" in name and np.isnan(share)) else None


def _usual_cargo_t(ship: Ship, result: VoyageResult) -> float | None:
    """That of her condition. The review gives the nearest, which must be close to her draught."""
    condition = next((each for each in ship.conditions if each.name == result.condition), None)
    if condition is None or abs((result.draught_m or np.nan) / condition.draught_m - 1) > _SAME_DRAUGHT_SHARE:
        return None
    is_ballast = "ballast" in condition.name.lower() and loading_by_draught(ship, result) == "ballast"
    return 0.0 if condition.cargo_t is None and is_ballast else condition.cargo_t


class TransportWork:
    """Cargo times miles. The cargo is the last that was logged in the voyage, or else her condition's."""

    def __init__(self, ledger: Ledger, ship: Ship, edges_s: Array, results: Sequence[VoyageResult]) -> None:
        read_s, read_t = ledger.readings(Item.CARGO)
        by_voyage_t = np.array([_usual_cargo_t(ship, each) for each in results], float)
        # The first reading under way holds from the start. One from before she sailed counts only if she
        # mostly logs the cargo in port: else the empty cells at sea say that it is gone.
        at_sea = np.append(np.flatnonzero(ledger.under_way.holds(read_s)), len(read_s))
        firsts = at_sea[read_s[at_sea[:-1]].searchsorted(edges_s[:-1] + 0.5)]
        is_logged = np.append(read_s, np.inf)[firsts] <= edges_s[1:]
        own_from_s = edges_s + (0.5 if 2 * len(at_sea) > len(read_s) + 2 else 0)
        work, miles = [], []
        for each in ledger.of(Item.DISTANCE).series:
            voyage = (edges_s.searchsorted(each.ends_s) - 1).clip(0, len(results) - 1)
            latest = read_s.searchsorted(each.ends_s, "right") - 1
            is_own = np.append(read_s, -np.inf)[latest] >= own_from_s[voyage]
            logged_t = np.append(read_t, np.nan)[np.where(is_own, latest, firsts[voyage])]
            cargo_t = np.where(is_own | is_logged[voyage], logged_t, by_voyage_t[voyage])
            miles.append(each.only(np.isfinite(cargo_t)))
            work.append(
                Series(each.kind, each.ends_s, each.hours, each.values * cargo_t).only(np.isfinite(cargo_t))
            )
        self._work, self._miles = Ledger(work), Ledger(miles)

    def cargo_t(self, totals: Totals) -> float | None:
        """The mean over the miles."""
        miles = float(self._miles.sums(*totals.period_s))
        if not (totals.distance_nm and miles >= _LEAST_KNOWN_SHARE * totals.distance_nm):
            return None
        return round(float(self._work.sums(*totals.period_s)) / miles, 3)

    def eeoi(self, totals: Totals) -> float | None:
        """Grams of CO2 per tonne and mile. Miles in ballast add CO2 and no work."""
        cargo_t = self.cargo_t(totals)
        if not (cargo_t and totals.distance_nm and totals.co2_t):
            return None
        return 1e6 * totals.co2_t / (cargo_t * totals.distance_nm)
