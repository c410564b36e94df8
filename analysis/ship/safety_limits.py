"""[safety]: the limits that the safety evaluation holds the ship to."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeFloat, PositiveFloat

from analysis.ship.section import Section

EngineMode = Literal["rpm", "power", "torque"]
WaveResistance = Literal["blend", "strip", "snnm"]
Probability = Annotated[float, Field(gt=0, le=0.5)]


class SafetyLimits(Section):
    """The defaults for ISPI's factors are from Table 1 of Kim, Lee and Lee. A probability is per wave.

    Other defaults with no source named are by judgement.
    """

    deck_wetness_probability: Probability = 0.02
    propeller_racing_probability: Probability = 0.1
    slamming_probability: Probability = 0.01
    roll_probability: Probability = 0.001
    vertical_acceleration_probability: Probability = 0.001
    lateral_acceleration_probability: Probability = 0.001
    propeller_emergence_ratio: float = Field(0.0, ge=0, le=1)  # of the diameter; 0 is the blade tip
    slamming_velocity_ms: PositiveFloat | None = None  # else 0.09 sqrt(g L)
    roll_deg: float | None = Field(None, gt=0, lt=90)  # else the angle that dips the bulwark top
    vertical_acceleration_g: PositiveFloat = 0.6
    lateral_acceleration_g: PositiveFloat = 0.6
    lashing_roll_deg: float | None = Field(None, ge=5, le=45)  # the largest roll that her lashings are for
    working_roll_rms_deg: PositiveFloat = 6.0  # these two are NORDFORSK 1987's, for merchant ships
    working_lateral_rms_g: PositiveFloat = 0.12
    caution_level: float = Field(0.8, gt=0, le=1)
    resonance_band_pct: float = Field(15.0, gt=0, le=50)
    warning_wave_height_m: NonNegativeFloat | None = None  # else 2 % of Lpp, and at most 3 m
    engine_mode: EngineMode = "power"
    wave_resistance: WaveResistance = "blend"
