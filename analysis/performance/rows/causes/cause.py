"""What a cause of speed loss is given, and what it gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from analysis.array_types import Array, Values
from analysis.findings import Finding
from analysis.performance.methods import Method
from analysis.performance.rows.loading import VoyageLoading
from analysis.performance.rows.logged import Logged, Mask
from analysis.performance.rows.measurements import Measurements
from analysis.performance.rows.wind import choose_wind
from analysis.physics import hull_form
from analysis.ship.particulars import Particulars
from analysis.ship.windage import wind_profile
from analysis.units import KNOT_MS

# Where no direction is logged, all are equally likely. 0 and 180 count half, as the others have two sides.
ANY_ANGLE_DEG = np.array([0, 45, 90, 135, 180], np.float32)
ANY_ANGLE_SHARE = np.array([1, 2, 2, 2, 1], np.float32) / 8
USUAL_OFF_BOW_DEG = 60.0  # assumed for weather that was not logged; by judgement
_MIN_SPEED_MS = 0.1  # prevents a division by zero


class VoyageInputs:
    """One voyage's rows and the ship as she was loaded."""

    def __init__(
        self,
        logged: Logged,
        measured: Measurements,
        loading: VoyageLoading,
        particulars: Particulars,
        method: Method,
    ) -> None:
        self.logged, self.measured, self.loading = logged, measured, loading
        self.particulars, self.method, self.settings = particulars, method, particulars.ship.analysis
        self.speed_ms = np.maximum(measured.speed_kn * KNOT_MS, _MIN_SPEED_MS)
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
    """One cause's added resistance in newtons, for each row. Most causes need only the first two fields.

    With no `parts_n`, the cause is not corrected. A row whose resistance is NaN is left out of the result.
    The keys of all four dicts must differ from those of other causes.
    """

    model: str  # shown to the user: the formula's name, or why the cause is not corrected
    parts_n: dict[str, Array] = field(default_factory=dict)  # these add up to the added resistance
    findings: list[Finding] = field(default_factory=list)
    unmodelled_n: Values = 0.0  # the likely size of what was not corrected; it widens the interval
    steps: dict[str, Values] = field(default_factory=dict)  # intermediate values, for the row's calculation
    # These two go into the hourly means, for further terms in calibrated/terms.py.
    features: dict[str, Array] = field(default_factory=dict)
    scales_n: dict[str, Array] = field(default_factory=dict)  # converted to power, as "<key>_kw"


@dataclass(frozen=True)
class SpeedLossCause:
    """One entry of CAUSES. `correct` is called for every method, so it must check `voyage.method`.

    The errors are one standard deviation, as a share of the correction. All are by judgement.
    """

    name: str  # the key in the JSON; the CSV column is R_<Name>_kN
    mark: str  # the character that draws it in a chart
    correct: Callable[[VoyageInputs], Correction]
    random_error: float  # averages out within about a day
    systematic_error: float  # does not average out
    gain_sd: float  # how far the ship's own logs are expected to move the gain
    gain: float = 1.0  # the prior of the factor that `calibrated` puts on the correction


def over_all_angles(resistance_n: Callable[[Array], Values], rows: Mask) -> tuple[Array, Array]:
    """The mean and the standard deviation over all angles off the bow in these rows, and 0 in the rest."""
    by_angle_n = np.asarray(resistance_n(ANY_ANGLE_DEG[:, None]), np.float32)
    both = np.zeros((2, len(rows)), np.float32)
    both[0, rows] = mean_n = ANY_ANGLE_SHARE @ by_angle_n
    both[1, rows] = np.sqrt(ANY_ANGLE_SHARE @ (by_angle_n - mean_n) ** 2)
    return both[0], both[1]
