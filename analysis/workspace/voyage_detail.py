"""One voyage in full: its result, and the rows and hours behind it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.array_types import Array
from analysis.performance.calibrated.gains import displacement_factor, recorrected
from analysis.performance.hourly_means import Columns, HourlyMeans, performance_value_pct, row_columns
from analysis.performance.results import Calibration, VoyageResult
from analysis.performance.rows.pipeline import VoyageRows
from analysis.ship.reference_curve import ReferenceCurve


@dataclass(frozen=True)
class VoyageDetail:
    """Powers are at the curve's displacement, and corrected with the learnt gains."""

    result: VoyageResult
    rows: VoyageRows
    hourly: HourlyMeans
    calibration: Calibration | None

    @property
    def curve(self) -> ReferenceCurve | None:
        return self.hourly.facts.curve

    @cached_property
    def by_row(self) -> Columns:
        with np.errstate(all="ignore"):
            return _finished(dict(row_columns(self.rows)), self.curve, self.calibration)

    @cached_property
    def to_reference(self) -> Array:
        """The factor from each row's power to that at the curve's displacement."""
        learnt = displacement_factor(self.by_row["off_curve"], self.calibration) if self.calibration else 1.0
        return np.broadcast_to(self.rows.to_reference * learnt, self.rows.logged.count)

    @cached_property
    def by_hour(self) -> Columns:
        return finished_hours(self.hourly, self.calibration)


def finished_hours(hourly: HourlyMeans, calibration: Calibration | None) -> Columns:
    """The hourly means with corrected power and performance value. Empty if no row is in use."""
    return _finished(hourly.hours, hourly.facts.curve, calibration) if hourly.facts.rows_used else {}


def curve_lines(curve: ReferenceCurve, hours: Columns, value_pct: float) -> tuple[Array, Array, Array]:
    """Speeds across a voyage's points, the reference power, and that curve shifted by the result."""
    speeds_kn = np.linspace(0.96 * hours["speed_kn"].min(), 1.06 * hours["speed_kn"].max(), 40)
    return speeds_kn, curve.power_kw(speeds_kn), curve.power_kw(speeds_kn / (1 + value_pct / 100))


def _finished(columns: Columns, curve: ReferenceCurve | None, calibration: Calibration | None) -> Columns:
    if calibration is not None:
        columns = recorrected(columns, calibration)
    corrected_kw = np.where(columns["corrected_kw"] > 0, columns["corrected_kw"], np.nan)
    if curve is None:
        return columns | {"corrected_kw": corrected_kw, "value_pct": np.nan * corrected_kw}
    return columns | {
        "corrected_kw": corrected_kw,
        "value_pct": performance_value_pct(curve, columns["speed_kn"], corrected_kw),
    }
