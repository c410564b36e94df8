"""The hull's history as a review gives it. Negative is slower, and every uncertainty is for 95 %."""

import datetime
from dataclasses import dataclass

CLEANINGS = ("dry_dock", "hull_cleaning")  # the events that take fouling off the hull
FOUND = "step"  # stands for an event's kind where a step was found and nobody listed one
DUE, MAYBE_DUE, NOT_DUE, UNKNOWN = "due", "maybe due", "not due", "unknown"


@dataclass(frozen=True)
class HullPoint:
    day: datetime.date
    value_pct: float
    uncertainty_pct: float


@dataclass(frozen=True)
class HullStep:
    """`event` is the kind that ship.toml lists, or None. `stay_days` is the time between the voyages."""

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
    """The hull against a clean period of her own, or against the reference curve where `since` is None.

    `after` is what began that period: an event's kind, FOUND, or None for the start of the logs.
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
    """Since the last cleaning, or else the first log; `after` is as in Fouling. Steps are left out."""

    pct_per_month: float
    uncertainty_pct_per_month: float
    since: datetime.date
    after: str | None

    @property
    def is_slowing(self) -> bool:
        return self.pct_per_month + self.uncertainty_pct_per_month < 0


@dataclass(frozen=True)
class Payback:
    """Calendar days, with their 95 % range; `latest_days` is None if a cleaning may never pay."""

    days: float
    soonest_days: float
    latest_days: float | None
    sea_share: float


@dataclass(frozen=True)
class CleaningAdvice:
    """The one answer to "should we clean her?". Fuel and costs are for a day at sea at the same speed.

    `won_back_share` of the loss is what a cleaning in the water is expected to win back, from
    `own_cleanings` of hers and an assumed share. `reason` names what set the verdict.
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
    def found_cleanings(self) -> list[HullStep]:
        """The gains that no event explains."""
        return [step for step in self.steps if step.event is None and step.size_pct > 0]
