"""Faults that show only beside other sensors and other voyages: speed log, power meters, anemometer."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from analysis.findings import Finding
from analysis.performance.digest import Digest
from analysis.performance.sensors.anemometer import anemometer_suspicions
from analysis.performance.sensors.causes import FUEL, GPS, HULL, PROPELLER, causes_for
from analysis.performance.sensors.changes import find_changes
from analysis.performance.sensors.distrusted import Distrusted
from analysis.performance.sensors.power_meters import power_meter_suspicions
from analysis.performance.sensors.speed_log import speed_log_suspicions
from analysis.performance.sensors.spells import spells_of
from analysis.performance.sensors.suspicions import Suspicion
from analysis.performance.sensors.witnesses import fuel_witness, gps_witness, hull_witness, propeller_witness
from analysis.ship.model import Ship

_MOST_VOYAGES = 600  # at a time, since the search grows with the square of their number

Remake = Callable[[str, Distrusted], Digest]


@dataclass(frozen=True)
class SensorCheck:
    """`findings` are about the ship. `distrusted` says, by voyage, what its rows must leave out."""

    digests: list[Digest]
    findings: tuple[Finding, ...] = ()
    distrusted: dict[str, Distrusted] = field(default_factory=dict)


def check_sensors(digests: Sequence[Digest], ship: Ship, remake: Remake) -> SensorCheck:
    """The digests are oldest first. `remake` digests the voyage of that name again, without some channels."""
    checked = list(digests)
    edges = np.linspace(0, len(digests), -(-len(digests) // _MOST_VOYAGES) + 1).astype(int)
    with np.errstate(all="ignore"):
        _add(checked, list(anemometer_suspicions(digests)))
        for first, stop in pairwise(edges.tolist()):
            found = _speed_and_power(checked[first:stop], ship)
            _add(checked, [replace(each, place=first + each.place) for each in found])
    return SensorCheck(checked)


def _add(digests: list[Digest], suspicions: Sequence[Suspicion]) -> None:
    for each in suspicions:
        digests[each.place] = digests[each.place].with_finding(each.finding, each.uncertainty_pct)


def _speed_and_power(digests: Sequence[Digest], ship: Ship) -> Iterator[Suspicion]:
    spells = spells_of(digests)
    witnesses = {
        GPS: gps_witness(spells),
        FUEL: fuel_witness(spells, ship),
        PROPELLER: propeller_witness(spells, ship),
        HULL: hull_witness(spells, ship),
    }
    changes = find_changes(spells, witnesses, causes_for(spells))
    yield from speed_log_suspicions(spells, changes, witnesses[GPS])
    yield from power_meter_suspicions(spells, changes, witnesses[FUEL], ship)
