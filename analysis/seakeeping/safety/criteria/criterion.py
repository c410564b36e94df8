"""What a safety criterion is, and what it is built from."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Literal

from numpy.typing import ArrayLike

from analysis.seakeeping.hull.body import Body
from analysis.seakeeping.hull.loading import Loading
from analysis.seakeeping.safety.exposure import Exposure
from analysis.ship.safety_limits import SafetyLimits

RollKind = Literal["angle", "acceleration", "stability"]


@dataclass(frozen=True)
class CriterionInputs:
    """One ship in one loading condition: the argument of every function in CRITERIA."""

    limits: SafetyLimits
    lashing_deg: float  # the largest roll that her lashings are made for, as given or estimated
    loading: Loading
    body: Body


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """A measure, and the values at which it makes a case `caution` and `danger`.

    A measure may be true or false, which counts as 1 or 0. With the default limits, true is then a caution.
    """

    kind: str  # its name in the JSON; of several criteria with one kind, only the most severe is shown
    label: str  # a few words for a table
    message: str  # may hold {value} for the measure, and {how} for "near" (caution) or "over" (danger)
    measure: Callable[[Exposure], ArrayLike]  # one value for each case, or one for all
    caution: float = 1.0  # must be above 0, and not above `danger`
    danger: float = inf
    ispi_note: str = ""  # why ISPI does not show this risk
    roll_kind: RollKind | None = None  # set it for a risk from rolling: advice never makes those worse
    is_unavoidable: bool = False  # no change of course or speed affects it
    bars_advice: bool = False  # advice never leads to a case where it is a caution or a danger
