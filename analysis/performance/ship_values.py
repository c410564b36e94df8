"""What a method finds for all of a ship's voyages together, before it is turned into results."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.group_values import GroupValues
from analysis.performance.hourly_means import Columns, HourlyMeans
from analysis.performance.hull.history import HistoryFit
from analysis.performance.hull.states import HullStates
from analysis.performance.results import Calibration
from analysis.performance.rows.logged import Mask
from analysis.performance.ship_hours import ShipHours

# By judgement.
CREDIBLE_PCT = (-45.0, 25.0)  # six times the clean hull's power, and half of it
_MIN_ERROR = 0.22  # points; a lower limit on the standard error of any value


@dataclass(frozen=True)
class Estimates:
    """Values in points, with their total standard `error` and the part of it that other voyages share."""

    groups: GroupValues
    error: Array
    systematic_error: Array

    @classmethod
    def of(
        cls,
        groups: GroupValues,
        history: HistoryFit | None,
        systematic_error: Array,
        share_left: Values = 1.0,
    ) -> "Estimates":
        """`share_left` is the share of each group's own error that the control variates did not remove."""
        if history:
            own_error = history.noise(groups)
        else:
            own_error = np.linalg.norm([groups.random_error, groups.voyage_error, groups.input_error], axis=0)
        error = np.maximum(np.hypot(share_left * own_error, systematic_error), _MIN_ERROR)
        return cls(groups, error, systematic_error)


@dataclass(frozen=True)
class ShipValues:
    """A method's values for one ship."""

    voyage_means: list[HourlyMeans]  # with the curves and findings that the method added
    voyages: Estimates
    days: Estimates
    powers_kw: Columns  # the hourly corrections, by cause
    hull: HullStates | None = None
    shifts: Array | None = None  # points that the other voyages added to each voyage's value
    hull_shifts: Array | None = None  # points to add to the hull's history at each voyage's draught
    calibration: Calibration | None = None
    findings: tuple[Finding, ...] = ()


def usable_for_history(hours: ShipHours, stretches: GroupValues, zero: float = 0.0) -> Mask:
    """Marks the stretches that have no fault, and a value that a hull can have."""
    low, high = 100 * np.log1p(np.array(CREDIBLE_PCT) / 100) + zero
    is_sound = np.array([not each.facts.has_fault for each in hours.voyage_means])[stretches.voyage]
    return np.asarray(is_sound & (stretches.value > low) & (stretches.value < high))
