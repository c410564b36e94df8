"""What a passage is asked with, and what comes back. Times are UTC; None is unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from analysis.findings import Finding
from analysis.seakeeping.safety.alternatives import Alternative
from analysis.seakeeping.safety.results import Reason, Verdict
from analysis.seakeeping.sea import Sea

CROSSES_LAND = "crosses_land"  # a finding's kind
SpeedLimit = Literal["top_speed", "overload", "steerage", "low_load"]
EtaOutcome = Literal["kept", "at_lowest_speed", "too_soon", "before_departure"]


@dataclass(frozen=True)
class Track:
    """A position and a steady course in place of a route. Without hours it runs to the forecast's end."""

    position: str
    course_deg: float
    hours: float | None = None


@dataclass(frozen=True)
class PassageStep:
    """The ship at one hour. `warnings` are the kinds of IMO's zones that she is in; `sea` is what was judged.

    `share_of_limit` is that of her worst criterion, and is 1 where danger begins.
    """

    time: datetime
    utc_offset_h: int
    lat: float
    lon: float
    distance_nm: float
    course_deg: float
    heading_deg: float
    ordered_speed_kn: float
    stw_kn: float
    sog_kn: float
    wave_height_m: float | None
    wave_period_s: float | None
    wave_dir_deg: float | None
    wind_speed_ms: float | None
    wind_dir_deg: float | None
    current_speed_kn: float | None
    current_dir_deg: float | None
    speed_loss_kn: float | None
    rpm_drop: float | None
    ispi: float | None
    governing: str | None
    warnings: tuple[str, ...]
    verdict: Verdict
    reasons: tuple[Reason, ...]
    ispi_note: str | None
    share_of_limit: float | None
    sea: Sea | None


def worst_of(steps: Sequence[PassageStep]) -> PassageStep:
    """The step with the worst verdict; among those, the nearest to its limit or furthest past it."""
    rank = ("safe", "unknown", "caution", "danger")
    return max(steps, key=lambda step: (rank.index(step.verdict), step.share_of_limit or 0))


@dataclass(frozen=True)
class PassageAdvice:
    """A change that was sailed through the forecast, after any earlier advice, and met no danger.

    From `start` to `end` she keeps `speed_kn`. With a course change (off the route, positive to starboard)
    she steers `course_deg` to `turn`, and is back on the route at `rejoin` by `end`. `past_forecast` says
    that she then reaches some of the dangerous water only after the forecast has run out.
    """

    speed_kn: float
    course_change_deg: float
    start: datetime
    end: datetime
    cost_h: float | None
    worst_ispi: float | None
    past_forecast: bool
    course_deg: float | None = None
    turn: tuple[float, float] | None = None  # latitude and longitude
    rejoin: tuple[float, float] | None = None
    caution_remains: bool = False


@dataclass(frozen=True)
class DangerousStretch:
    """Hours of danger on the passage as planned. The position is that of the worst hour.

    `advice` is the smaller of `by_speed` and `by_course`, or a change of both where neither will do.
    `heave_to` is for the worst hour, where nothing clears the danger.
    """

    start: datetime
    end: datetime
    lat: float
    lon: float
    worst_ispi: float | None
    share_of_limit: float | None
    worst_step: PassageStep
    cleared: bool  # by its own advice, or by that for an earlier stretch
    advice: PassageAdvice | None
    by_speed: PassageAdvice | None
    by_course: PassageAdvice | None
    caution_remains: bool  # out of danger once cleared, but not safe
    heave_to: Alternative | None
    avoided_by_earlier_advice: bool
    is_rough: bool
    is_unstable: bool


@dataclass(frozen=True)
class Passage:
    """`eta` and `fuel_t` are None when she is still stopped by the weather where the forecast ends.

    Fuel and CO2 are the main engine's. CO2 is None too if the factor of her fuel is not known.
    """

    route: str
    condition: str
    speed_kn: float
    distance_nm: float
    verdict: Verdict
    depart: datetime
    eta: datetime | None
    calm_eta: datetime
    delay_h: float | None
    fuel_t: float | None
    calm_fuel_t: float | None
    co2_t: float | None
    co2_t_per_fuel_t: float | None
    unknown_h: float
    steps: tuple[PassageStep, ...]
    stretches: tuple[DangerousStretch, ...]
    findings: tuple[Finding, ...]
    forecast_end: datetime


@dataclass(frozen=True)
class Departure:
    """The passage in brief, if she leaves at this time and takes no advice."""

    depart: datetime
    eta: datetime | None
    hours: float | None
    fuel_t: float | None
    co2_t: float | None
    verdict: Verdict
    danger_h: float
    unknown_h: float
    worst_ispi: float | None


@dataclass(frozen=True)
class SpeedOption:
    """The passage in brief, if she keeps this ordered speed and takes no advice.

    With the limit `top_speed` or `overload` she cannot make the speed, and it has no figures.
    The `extra` amounts are against the planned speed.
    """

    speed_kn: float
    limit: SpeedLimit | None
    eta: datetime | None = None
    hours: float | None = None
    fuel_t: float | None = None
    co2_t: float | None = None
    extra_fuel_t: float | None = None
    extra_co2_t: float | None = None
    verdict: Verdict | None = None
    danger_h: float | None = None
    beyond_forecast_h: float | None = None

    @property
    def is_without_danger(self) -> bool:
        """She meets no known danger, and keeps steerage way."""
        return self.verdict not in (None, "danger") and self.limit != "steerage"


@dataclass(frozen=True)
class SpeedForEta:
    """The slowest speeds that arrive by `required_eta`. If none does, `earliest` is the first to arrive."""

    required_eta: datetime
    outcome: EtaOutcome
    lowest_speed_kn: float
    highest_speed_kn: float
    slowest: SpeedOption | None = None
    slowest_without_danger: SpeedOption | None = None
    earliest: SpeedOption | None = None
