"""What a review finds. The screens and the commands show these same objects.

Nothing heavy is imported here, so that the app can list cached results at once. None means unknown.
"""

from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from analysis.errors import InputError, suggest
from analysis.findings import Finding
from analysis.performance.hull.results import Fouling, HullHistory
from analysis.units import DAY_S

_NAMED_CAUSES = ("wind", "waves", "water", "current")  # those with a field of their own in SpeedLoss


class VoyageVerdict(StrEnum):
    """The values of VoyageResult.verdict, which may also name a faulty sensor. docs/hull.md has the rules."""

    OK = "ok"
    WEATHER = "weather"
    FOULING = "fouling"
    MAYBE_FOULING = "fouling, maybe"
    HULL_OR_WEATHER = "hull or weather"
    FASTER_THAN_CLEAN = "faster than clean"
    UNCLEAR = "unclear"
    BASELINE = "baseline"
    TOO_LITTLE_DATA = "too little data"
    NO_RESULT = "no result"
    BAD_POSITION = "position"
    GAP_IN_LOG = "gap in log"
    BAD_READINGS = "bad readings"


@dataclass(frozen=True)
class CauseLoss:
    """The knots lost to one cause."""

    cause: str
    kn: float | None


@dataclass(frozen=True)
class SpeedLoss:
    """Knots lost against a clean hull in calm water at the same power. `hull` and `by_cause` add up to it.

    A cause that was not corrected is None, and its loss stays in `hull`. `further` has the causes that
    have no field of their own.
    """

    total: float
    hull: float
    wind: float | None
    waves: float | None
    water: float | None
    current: float | None = None
    further: tuple[CauseLoss, ...] = ()

    @classmethod
    def of(cls, total: float, hull: float, by_cause: dict[str, float | None]) -> "SpeedLoss":
        wind, waves, water, current = map(by_cause.get, _NAMED_CAUSES)
        further = tuple(CauseLoss(*pair) for pair in by_cause.items() if pair[0] not in _NAMED_CAUSES)
        return cls(total, hull, wind, waves, water, current, further)

    @property
    def by_cause(self) -> dict[str, float | None]:
        named = {"waves": self.waves, "wind": self.wind, "water": self.water, "current": self.current}
        return named | {each.cause: each.kn for each in self.further}


@dataclass(frozen=True)
class DayResult:
    day: date
    hours_used: float
    performance_value_pct: float
    uncertainty_pct: float


@dataclass(frozen=True)
class FilterCount:
    """`rows` counts those that no earlier filter had removed."""

    name: str
    rule: str
    rows: int
    enabled: bool = True


@dataclass(frozen=True)
class Exclusion:
    """A period, both ends included, that someone took out of every result."""

    start: datetime
    end: datetime
    reason: str
    user: str


@dataclass(frozen=True)
class VoyageResult:
    """`performance_value_pct` is this voyage's own measurement, negative when slower than the reference.

    `hull_pct` is the hull at that time, given her whole history. Uncertainties are for 95 %.
    """

    id: str
    start: datetime
    end: datetime
    condition: str | None
    method: str
    rows: int
    rows_used: int
    hours_used: float = 0.0
    variant: str | None = None  # of ISO 19030, by the measurements used
    own_baseline: bool = False  # the reference is a period in her own logs, not a clean hull
    performance_value_pct: float | None = None
    uncertainty_pct: float | None = None
    speed_kn: float | None = None
    speed_loss_kn: SpeedLoss | None = None
    extra_power_pct: float | None = None
    extra_power_kw: float | None = None
    extra_fuel_t_day: float | None = None
    verdict: str = VoyageVerdict.NO_RESULT.value
    findings: tuple[Finding, ...] = ()
    filters: tuple[FilterCount, ...] = ()
    days: tuple[DayResult, ...] = ()
    lasting_uncertainty_pct: float | None = None  # the systematic part, which other voyages share
    fuel_t_day: float | None = None  # in calm water, with the hull as it is
    speed_exponent: float | None = None  # of the reference curve, at this voyage's speed
    draught_m: float | None = None
    hull_pct: float | None = None
    hull_uncertainty_pct: float | None = None
    fouling: Fouling | None = None  # at the voyage's end; the verdict rests on it
    iso_uncertainty_pct: float | None = None  # Table 5 of ISO 19030-3, for the voyage's length
    shift_pct: float = 0.0  # what the other voyages added to the value: the zero, and its sources' offsets
    nearest_from: datetime | None = None  # start and end, widened by half of the port stay on each side
    nearest_until: datetime | None = None
    trim_m: float | None = None  # by the stern, where it is logged
    from_port: str | None = None  # where her reports give departures and arrivals
    to_port: str | None = None

    @property
    def duration_days(self) -> float:
        return (self.end - self.start).total_seconds() / DAY_S

    @property
    def middle(self) -> datetime:
        return self.start + (self.end - self.start) / 2

    @property
    def is_usable(self) -> bool:
        """Whether the value goes into the hull's history and the indicators: it exists, with no fault."""
        return self.performance_value_pct is not None and all(each.level != "fault" for each in self.findings)

    @property
    def is_sound(self) -> bool:
        """Whether the value can be trusted by itself."""
        return self.is_usable and all(each.kind != "little_data" for each in self.findings)


@dataclass(frozen=True)
class Gain:
    """The learnt loss to one cause divided by the formula's loss, with its 95 % uncertainty."""

    cause: str
    value: float
    uncertainty: float


@dataclass(frozen=True)
class Scatter:
    """The size of the errors that the ship's model does not explain.

    `misfit` is the scale of the Student-t errors, and `tail_degrees` their degrees of freedom. `noise` is the
    noise of speed and power for each kind of data. calibrated/fit.py defines them.
    """

    misfit: float
    noise: tuple[float, ...]
    tail_degrees: int


@dataclass(frozen=True)
class UsualState:
    """The ship's mean power, displacement and trim (over Lpp). The ship's model is centred here."""

    power_kw: float
    displacement_t: float
    trim_share: float


@dataclass(frozen=True)
class Calibration:
    """What `calibrated` learnt. `weights` and `covariance` are the fit itself; `gains` summarise it."""

    voyages: int
    hours: float
    gains: tuple[Gain, ...]
    weights: tuple[float, ...]
    covariance: tuple[tuple[float, ...], ...]
    scatter: Scatter
    usual: UsualState


@dataclass(frozen=True)
class ShipEvent:
    day: date
    kind: str


@dataclass(frozen=True)
class ShipReview:
    """Every voyage of one ship by one method, oldest first."""

    ship: str
    simulated: bool
    method: str
    voyages: tuple[VoyageResult, ...]
    findings: tuple[Finding, ...] = ()
    events: tuple[ShipEvent, ...] = ()
    calibration: Calibration | None = None
    hull: HullHistory | None = None

    @property
    def is_all_change(self) -> bool:
        """Whether every value is against a period in her own logs, and none against a clean hull."""
        measured = [voyage for voyage in self.voyages if voyage.performance_value_pct is not None]
        return bool(measured) and all(voyage.own_baseline for voyage in measured)

    def voyage(self, voyage_id: str) -> VoyageResult:
        voyages = {voyage.id: voyage for voyage in self.voyages}
        if voyage_id not in voyages:
            raise InputError(f"{self.ship} has no voyage {voyage_id}", suggest(voyage_id, voyages))
        return voyages[voyage_id]
