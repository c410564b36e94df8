"""[charter]: the charter party's warranty of speed and consumption, and how its words are read."""

import datetime
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PositiveFloat, model_validator

from analysis.dates import in_utc
from analysis.ship.section import Section

Loading = Literal["laden", "ballast"]
WeatherSource = Literal["log", "hindcast"]
_Reading = Literal["warranty", "allowance"]  # the warranted figure itself, or with its allowance
_Time = Annotated[datetime.datetime, AfterValidator(in_utc)]


class Warranty(Section):
    speed_kn: float | None = Field(None, ge=3, le=45)
    fuel_t_day: float | None = Field(None, gt=0, le=600)
    auxiliary_fuel_t_day: float | None = Field(None, gt=0, le=200)


class ExcludedPeriod(Section):
    """Time that the warranty does not cover, such as slow steaming on the charterers' orders."""

    start: _Time
    end: _Time
    reason: str = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.end <= self.start:
            raise ValueError("end must be later than start")
        return self


class Charter(Warranty):
    """Its own speed and fuel hold for a loading that has none. docs/charter.md gives each default's basis."""

    laden: Warranty = Warranty()
    ballast: Warranty = Warranty()
    hire_per_day: PositiveFloat | None = None
    excluded: tuple[ExcludedPeriod, ...] = ()
    max_beaufort: int = Field(4, ge=1, le=7)
    wave_rule: Literal["combined", "sea_and_swell", "none"] = "combined"
    max_wave_m: float = Field(1.25, gt=0, le=10)
    max_swell_m: float = Field(2.0, gt=0, le=10)
    exclude_adverse_swell: bool = False
    exclude_adverse_current: bool = True
    deduct_favourable_current: bool = False
    min_period_h: float = Field(0.0, ge=0, le=240)
    whole_days: bool = False
    speed_allowance_kn: float = Field(0.5, ge=0, le=2)
    fuel_allowance_pct: float = Field(5.0, ge=0, le=20)
    consumers: Literal["main_engine", "all"] = "main_engine"
    saving_from: _Reading = "allowance"
    saving_speed: _Reading = "warranty"
    gain_speed: _Reading = "warranty"
    offset_saving: bool = True
    weather_source: WeatherSource = "log"

    def warranty(self, loading: Loading | None) -> Warranty:
        own = {"laden": self.laden, "ballast": self.ballast}.get(loading or "", self)
        return Warranty(**{key: getattr(own, key) or getattr(self, key) for key in Warranty.model_fields})
