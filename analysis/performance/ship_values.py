"""What a method makes of a ship's voyages together, before it is put into results."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.hourly_means import Columns, HourlyMeans
from analysis.performance.hull.history import History
from analysis.performance.hull.states import HullStates
from analysis.performance.measured import Measured
from analysis.performance.results import Calibration
from analysis.performance.rows.logged import Mask
from analysis.performance.ship_hours import ShipHours

CREDIBLE_PCT = (-45.0, 25.0)  # six times the clean hull's power, and half of it
_LEAST_ERROR = 0.22  # however little her figures scatter, no voyage is known better


@dataclass(frozen=True)
class Estimates:
    """Values in points, and their standard errors. `lasting` is the part that other voyages share."""

    measured: Measured
    error: Array
    lasting: Array

    @classmethod
    def of(
        cls, measured: Measured, history: History | None, lasting: Array, left: Values = 1.0
    ) -> "Estimates":
        """`left` is the share of the passing error that other instruments did not take off."""
        own = (
            history.noise(measured)
            if history
            else np.linalg.norm([measured.passing, measured.steady, measured.doubt], axis=0)
        )
        return cls(measured, np.maximum(np.hypot(left * own, lasting), _LEAST_ERROR), lasting)


@dataclass(frozen=True)
class ShipValues:
    """`voyage_means` have the curves and findings that the method ended with, and `powers_kw` its hourly
    corrections, by cause. `shifts` is what the other voyages added to each one's value, in points.
    `hull_shifts` is what the hull's history gains at each one's draught.
    """

    voyage_means: list[HourlyMeans]
    voyages: Estimates
    days: Estimates
    powers_kw: Columns
    hull: HullStates | None = None
    shifts: Array | None = None
    hull_shifts: Array | None = None
    calibration: Calibration | None = None
    findings: tuple[Finding, ...] = ()


def tells_of_hull(of: ShipHours, stretches: Measured, zero: float = 0.0) -> Mask:
    """The stretches that go into the history: no fault, and a value that a hull can have."""
    low, high = 100 * np.log1p(np.array(CREDIBLE_PCT) / 100) + zero
    is_sound = np.array([not each.facts.has_fault for each in of.voyage_means])[stretches.voyage]
    return np.asarray(is_sound & (stretches.value > low) & (stretches.value < high))
