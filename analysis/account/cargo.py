"""Transport work, for the energy efficiency operational indicator (EEOI) of MEPC.1/Circ.684."""

from collections.abc import Sequence

import numpy as np

from analysis.account.ledger import Ledger
from analysis.account.results import Totals
from analysis.account.series import Item, Series
from analysis.array_types import Array
from analysis.ship.model import Ship

_LEAST_KNOWN_SHARE = 0.95  # of the miles; by judgement


class TransportWork:
    """Cargo times miles. The cargo is the last that was logged in the voyage, or else her condition's."""

    def __init__(self, ledger: Ledger, ship: Ship, edges_s: Array, conditions: Sequence[str | None]) -> None:
        read_s, read_t = ledger.readings(Item.CARGO)
        usual_t = {each.name: 0.0 for each in ship.conditions if "ballast" in each.name.lower()}
        usual_t |= {each.name: each.cargo_t for each in ship.conditions if each.cargo_t is not None}
        by_voyage_t = np.array([usual_t.get(name or "") for name in conditions], float)
        # The first reading under way holds from the start. One from before she sailed counts only if she
        # mostly logs the cargo in port: else the empty cells at sea say that it is gone.
        at_sea = np.append(np.flatnonzero(ledger.under_way.holds(read_s)), len(read_s))
        firsts = at_sea[read_s[at_sea[:-1]].searchsorted(edges_s[:-1] + 0.5)]
        is_logged = np.append(read_s, np.inf)[firsts] <= edges_s[1:]
        own_from_s = edges_s + (0.5 if 2 * len(at_sea) > len(read_s) + 2 else 0)
        work, miles = [], []
        for each in ledger.of(Item.DISTANCE).series:
            voyage = (edges_s.searchsorted(each.ends_s) - 1).clip(0, len(conditions) - 1)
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
        period = totals.counted_from.timestamp(), totals.counted_until.timestamp()
        miles = float(self._miles.sums(*period))
        if not (totals.distance_nm and miles >= _LEAST_KNOWN_SHARE * totals.distance_nm):
            return None
        return round(float(self._work.sums(*period)) / miles, 3)

    def eeoi(self, totals: Totals) -> float | None:
        """Grams of CO2 per tonne and mile. Miles in ballast add CO2 and no work."""
        cargo_t = self.cargo_t(totals)
        if not (cargo_t and totals.distance_nm and totals.co2_t):
            return None
        return 1e6 * totals.co2_t / (cargo_t * totals.distance_nm)
