"""What a cause of speed loss is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.methods import Method
from analysis.performance.rows.loading import Loading
from analysis.performance.rows.logged import Logged, Mask
from analysis.performance.rows.measurements import Measurements
from analysis.performance.rows.wind import choose_wind
from analysis.physics import hull_form
from analysis.ship.particulars import Particulars
from analysis.ship.windage import wind_profile
from analysis.units import KNOT_MS

# Where no direction is logged, all count alike. Port and starboard are the same, so the ends count half.
ANY_ANGLE_DEG = np.array([0, 45, 90, 135, 180], np.float32)
ANY_ANGLE_SHARE = np.array([1, 2, 2, 2, 1], np.float32) / 8
USUAL_OFF_BOW_DEG = 60.0  # for the size of weather that was not logged


class VoyageInputs:
    """One voyage's rows and the ship as she was loaded."""

    def __init__(
        self,
        logged: Logged,
        measured: Measurements,
        loading: Loading,
        particulars: Particulars,
        method: Method,
    ) -> None:
        self.logged, self.measured, self.loading = logged, measured, loading
        self.particulars, self.method, self.settings = particulars, method, particulars.ship.analysis
        self.speed_ms = np.maximum(measured.speed_kn * KNOT_MS, 0.1)
        wind_model = "auto" if self.settings.wind_model == "off" else self.settings.wind_model
        self.profile = wind_profile(particulars, loading.draught_m, wind_model)
        self.wind = choose_wind(logged, measured, particulars, self.profile, self.settings.wind_source)

    @property
    def wetted_m2(self) -> float:
        particulars = self.particulars
        block = particulars.block_coefficient
        form = block, hull_form.midship_coefficient(block), hull_form.waterplane_coefficient(block)
        return hull_form.holtrop_wetted_surface(
            particulars.lpp_m, particulars.breadth_m, self.loading.draught_m, *form
        )


@dataclass
class Correction:
    """`parts_n` add up to the added resistance; with none, the cause is not corrected and `model` says why.

    `unseen_n` is the likely size of what was left uncorrected. `steps` are for the row's calculation.
    `features` and `scales_n` go into the hourly means, for the ship's model to learn from.
    """

    model: str
    parts_n: dict[str, Array] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    unseen_n: Values = 0.0
    steps: dict[str, Values] = field(default_factory=dict)
    features: dict[str, Array] = field(default_factory=dict)
    scales_n: dict[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class Cause:
    """Errors are one standard deviation, as a share of the correction: those that pass within a day,
    and those that last. `calibrated` scales it by `gain`, which her own logs may move by about `gain_spread`.
    `mark` draws it in a chart.
    """

    name: str
    mark: str
    correct: Callable[[VoyageInputs], Correction]
    passing_error: float
    lasting_error: float
    gain_spread: float
    gain: float = 1.0


def over_all_angles(resistance_n: Callable[[Array], Values], rows: Mask) -> tuple[Array, Array]:
    """The mean and the standard deviation over all angles off the bow in these rows, and 0 in the rest."""
    by_angle_n = np.asarray(resistance_n(ANY_ANGLE_DEG[:, None]), np.float32)
    both = np.zeros((2, len(rows)), np.float32)
    both[0, rows] = mean_n = ANY_ANGLE_SHARE @ by_angle_n
    both[1, rows] = np.sqrt(ANY_ANGLE_SHARE @ (by_angle_n - mean_n) ** 2)
    return both[0], both[1]
