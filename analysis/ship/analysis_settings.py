"""[analysis]: how this ship's voyages are filtered and corrected."""

from typing import Literal, Self

from pydantic import Field, PositiveFloat, model_validator

from analysis.channels import CHANNELS
from analysis.errors import suggest
from analysis.ship.section import Section

FilterName = Literal[
    "speed", "rudder", "shallow", "steps", "outlier", "unsteady", "cold", "wind", "sector", "loading", "power"
]
Comparison = Literal["<", "<=", ">", ">=", "=", "!="]


class CustomFilter(Section):
    """A user's filter. It keeps a row if the comparison is true, or if the channel has no value there."""

    channel: str
    comparison: Comparison
    value: float
    enabled: bool = True

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.channel not in CHANNELS:
            raise ValueError(f"there is no channel {self.channel}. {suggest(self.channel, CHANNELS)}")
        return self

    @property
    def rule(self) -> str:
        return f"{self.channel} {self.comparison} {self.value:g}"


class AnalysisSettings(Section):
    """The user's choices for the analysis. `auto` is the method's own choice, or the best logged source."""

    method: Literal["calibrated", "spa", "iso19030", "iso19030-waves", "miso"] = "calibrated"
    speed_source: Literal["auto", "stw", "sog"] = "auto"
    power_source: Literal["auto", "shaft", "torque", "brake", "fuel"] = "auto"
    heading_source: Literal["auto", "gyro", "gps"] = "auto"
    wind_source: Literal["auto", "anemometer", "weather"] = "auto"
    wave_source: Literal["auto", "sea_and_swell", "total", "wind"] = "auto"
    wind_model: Literal["auto", "ittc", "fujiwara", "own", "off"] = "auto"
    wave_model: Literal["auto", "snnm", "stawave1", "stawave2", "theoretical", "off"] = "auto"
    water_correction: Literal["auto", "on", "off"] = "auto"
    displacement_correction: Literal["on", "off"] = "on"
    min_speed_kn: PositiveFloat | None = None
    max_speed_kn: PositiveFloat | None = None
    # The defaults for rudder, sea temperature and wind are ISO 19030's. The others are by judgement.
    max_rudder_deg: PositiveFloat = 5.0
    max_speed_step_kn: PositiveFloat = 0.5
    max_power_step_pct: PositiveFloat = 8.0
    min_sea_temp_c: float = 2.0
    max_true_wind_ms: PositiveFloat = 7.9
    max_wave_outside_sector_m: float = Field(1.0, ge=0)
    max_trim_pct: PositiveFloat | None = None
    filters_off: tuple[FilterName, ...] = ()
    filters: tuple[CustomFilter, ...] = Field((), alias="filter")
    voyage_condition: dict[str, str] = Field(default_factory=dict)
