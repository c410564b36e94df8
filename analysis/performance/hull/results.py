"""The hull's history as a review gives it. Negative is slower, and every uncertainty is for 95 %."""

import datetime
from dataclasses import dataclass
from enum import StrEnum

CLEANINGS = ("dry_dock", "hull_cleaning")  # the events that take fouling off the hull
DETECTED_STEP = "step"  # used as the event's kind for a step that the logs show and ship.toml does not list


class CleaningVerdict(StrEnum):
    """The values of CleaningAdvice.verdict."""

    DUE = "due"
    MAYBE_DUE = "maybe due"
    NOT_DUE = "not due"
    UNKNOWN = "unknown"


class CleaningReason(StrEnum):
    """The values of CleaningAdvice.reason. docs/hull.md says which goes with which verdict."""

    PAST_TRIGGER = "past trigger"
    NEAR_TRIGGER = "near trigger"
    WITHIN_TRIGGER = "within trigger"
    SUDDEN_LOSS = "sudden loss"
    SLOW_FROM_THE_START = "slow from the start"
    MAY_NOT_PAY = "may not pay"
    DOES_NOT_PAY = "does not pay"
    WIDE_INTERVAL = "wide interval"
    TOO_LITTLE_DATA = "too little data"
    CLEANED_SINCE = "cleaned since"
    WEATHER_NOT_CORRECTED = "weather not corrected"
    LAST_VOYAGE_DIFFERS = "last voyage differs"
    NO_CLEAN_STATE = "no clean state"


@dataclass(frozen=True)
class HullPoint:
    day: datetime.date
    value_pct: float
    uncertainty_pct: float


@dataclass(frozen=True)
class HullStep:
    """A sudden change in the hull's performance.

    `event` is the kind that ship.toml lists, or None. `stay_days` is the time between the voyages.
    """

    day: datetime.date
    size_pct: float
    uncertainty_pct: float
    event: str | None
    stay_days: float = 0.0

    @property
    def date(self) -> datetime.date:
        """`day`, under its name in the JSON."""
        return self.day


@dataclass(frozen=True)
class Fouling:
    """The hull against a clean period in her logs, or against the reference curve if `since` is None.

    `after` is what began that period: an event's kind, DETECTED_STEP, or None for the start of the logs.
    `seen_pct` is the part that built up within the logs. `is_sudden` if most of it came in one short stay.
    """

    value_pct: float
    uncertainty_pct: float
    since: datetime.date | None
    after: str | None
    seen_pct: float
    seen_uncertainty_pct: float
    is_sudden: bool = False


@dataclass(frozen=True)
class FoulingRate:
    """The history's slope since the last cleaning, or else since the first log. Steps are left out.

    `after` has the same meaning as in Fouling.
    """

    pct_per_month: float
    uncertainty_pct_per_month: float
    since: datetime.date
    after: str | None

    @property
    def is_slowing(self) -> bool:
        return self.pct_per_month + self.uncertainty_pct_per_month < 0


@dataclass(frozen=True)
class Payback:
    """Calendar days until a cleaning has paid for itself, with their 95 % range.

    `latest_days` is None if it may never pay. `sea_share` is the share of days that she is at sea.
    """

    days: float
    soonest_days: float
    latest_days: float | None
    sea_share: float


@dataclass(frozen=True)
class CleaningAdvice:
    """The one answer to "should we clean her?". Fuel and costs are for a day at sea at the same speed.

    `won_back_share` is the share of the loss that a cleaning in the water is expected to remove. It combines
    an assumed share with her past cleanings, which `own_cleanings` counts. `reason` explains the verdict.
    """

    verdict: str
    reason: str
    trigger_pct: float
    extra_fuel_t_day: float
    extra_fuel_uncertainty_t_day: float
    extra_co2_t_day: float
    extra_cost_day: float | None
    won_back_share: float
    own_cleanings: int
    gain_pct: float
    saved_fuel_t_day: float
    payback: Payback | None
    fuel_price_per_t: float | None
    cleaning_cost: float | None
    currency: str


@dataclass(frozen=True)
class HullHistory:
    """The hull at the end of her last usable voyage, on the scale of the voyages' performance values.

    `wander_pct` is how far seasons, trades and sensors move her measurements for some weeks at a time.
    """

    day: datetime.date
    value_pct: float
    uncertainty_pct: float
    fouling: Fouling
    rate: FoulingRate | None
    steps: tuple[HullStep, ...]
    points: tuple[HullPoint, ...]
    cleaning: CleaningAdvice
    wander_pct: float = 0.0

    @property
    def date(self) -> datetime.date:
        """`day`, under its name in the JSON."""
        return self.day

    @property
    def is_present_state(self) -> bool:
        """Whether it tells how she is now: there is enough data, and no cleaning since."""
        return self.cleaning.reason not in (CleaningReason.TOO_LITTLE_DATA, CleaningReason.CLEANED_SINCE)

    @property
    def found_cleanings(self) -> list[HullStep]:
        """The steps up in speed that no listed event explains."""
        return [step for step in self.steps if step.event is None and step.size_pct > 0]
