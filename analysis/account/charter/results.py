"""What the good-weather method gives. A figure is None where it cannot be assessed."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from analysis.findings import Finding


class PeriodKind(StrEnum):
    """Why a period counts or not. The first three are no part of the sea passage."""

    EXCLUDED = "excluded"
    STOPPED = "stopped"
    MANOEUVRING = "manoeuvring"
    NO_LOG = "no log"
    NO_MILES = "miles not measured"
    WIND = "wind"
    WAVES = "waves"
    ADVERSE_SWELL = "adverse swell"
    ADVERSE_CURRENT = "adverse current"
    WIND_UNKNOWN = "wind unknown"
    WAVES_UNKNOWN = "waves unknown"
    TOO_SHORT = "too short"
    GOOD = "good weather"


@dataclass(frozen=True)
class CharterPeriod:
    """One report, or a logger's consecutive hours of one kind. The weather is the mean."""

    start: datetime
    end: datetime
    kind: str
    hours: float
    distance_nm: float | None
    speed_kn: float | None
    fuel_t_day: float | None
    wind_kn: float | None
    wave_m: float | None
    current_kn: float | None  # along her track; negative is against her
    note: str | None  # the user's reason for an exclusion

    @property
    def counts(self) -> bool:
        return self.kind == PeriodKind.GOOD

    @property
    def is_excluded(self) -> bool:
        return self.kind == PeriodKind.EXCLUDED


@dataclass(frozen=True)
class CharterFigures:
    """Her good-weather performance, carried over the whole sea passage.

    `fuel_over_t` includes the fuel burnt in the lost time. `claim` needs the hire and the fuel price.
    """

    good_weather_hours: float | None = None
    good_weather_distance_nm: float | None = None
    good_weather_speed_kn: float | None = None
    good_weather_fuel_t_day: float | None = None
    current_deducted_kn: float | None = None
    performance_hours: float | None = None
    allowed_hours: float | None = None
    time_lost_h: float | None = None
    time_gained_h: float | None = None
    performance_fuel_t: float | None = None
    allowed_fuel_t: float | None = None
    fuel_over_t: float | None = None
    fuel_saved_t: float | None = None
    auxiliary_over_t: float | None = None
    auxiliary_saved_t: float | None = None
    claim: float | None = None

    @property
    def is_assessable(self) -> bool:
        return self.good_weather_hours is not None


@dataclass(frozen=True, kw_only=True)
class WeatherAssessment(CharterFigures):
    """The result by one source of weather."""

    periods: tuple[CharterPeriod, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class CharterTerm:
    """A term that is often disputed: its setting, and the result by its other usual reading."""

    name: str
    value: str
    meaning: str
    other_value: str
    other_meaning: str
    other_time_lost_h: float | None
    other_time_gained_h: float | None
    other_fuel_over_t: float | None
    other_fuel_saved_t: float | None


@dataclass(frozen=True, kw_only=True)
class CharterResult(CharterFigures):
    """Its own figures are those of `weather_source`. The speed and fuel are the warranty's."""

    ship: str
    simulated: bool
    voyage: str
    loading: str | None
    speed_kn: float
    fuel_t_day: float | None
    auxiliary_fuel_t_day: float | None
    currency: str
    distance_nm: float
    passage_hours: float
    weather_source: str
    by_log: WeatherAssessment | None
    by_hindcast: WeatherAssessment | None
    terms: tuple[CharterTerm, ...]
    findings: tuple[Finding, ...]

    @property
    def all_findings(self) -> list[Finding]:
        """Its own and those of the other source, the worst first."""
        others = (finding for each in self.assessments.values() for finding in each.findings)
        return sorted(dict.fromkeys([*self.findings, *others]), key=lambda each: each.rank)

    @property
    def assessments(self) -> dict[str, WeatherAssessment]:
        """By the name of the source, for those that exist."""
        both = {"log": self.by_log, "hindcast": self.by_hindcast}
        return {name: each for name, each in both.items() if each}
