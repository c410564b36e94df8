"""[hull] and [propeller]: the ship's underwater shape."""

from typing import Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from analysis.ship.section import Section, check_table


class Hull(Section):
    offsets: str | None = None
    depth_m: PositiveFloat | None = None
    bow_height_m: PositiveFloat | None = None  # keel to the deck edge at the forward perpendicular
    bulwark_height_m: NonNegativeFloat | None = None  # above the deck amidships
    bridge_height_m: PositiveFloat | None = None  # above the keel
    bridge_forward_m: NonNegativeFloat | None = None  # of the aft perpendicular
    entrance_length_m: PositiveFloat | None = None  # bow to 99 % of the breadth, on the waterline
    run_length_m: PositiveFloat | None = None  # likewise from the stern
    bow_length_m: PositiveFloat | None = None  # bow to 95 % of the breadth
    waterplane_coefficient: float | None = Field(None, gt=0.4, le=1)  # these three at the design draught
    lcb_m: PositiveFloat | None = None  # from the aft perpendicular
    lcf_m: PositiveFloat | None = None


class Propeller(Section):
    diameter_m: PositiveFloat | None = None
    pitch_m: float | None = Field(None, ge=0.05, le=15)  # the mean pitch, for the slip
    propulsive_efficiency: float | None = Field(None, gt=0.2, lt=1)
    load_variation_xi_p: float = Field(0.0, ge=-1, le=1)
    shaft_height_m: PositiveFloat | None = None  # above the keel
    blades: int | None = Field(None, ge=2, le=7)  # these three within the range of the B-series
    pitch_ratio: float | None = Field(None, ge=0.5, le=1.4)
    area_ratio: float | None = Field(None, ge=0.3, le=1.05)
    advance_ratio: tuple[NonNegativeFloat, ...] = ()  # the open-water table
    kt: tuple[float, ...] = ()
    kq: tuple[float, ...] = ()
    wake_fraction: float | None = Field(None, ge=0, le=0.7)
    thrust_deduction: float | None = Field(None, ge=0, le=0.4)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_table(self, "advance_ratio", "kt", "kq")
        if self.kt and not (self.kt[0] > self.kt[-1] and self.kq[0] > self.kq[-1]):
            raise ValueError("kt and kq must fall as advance_ratio rises")
        if self.kt and not 0 < self.kq[0] < 0.5 * self.kt[0]:
            raise ValueError("kq does not fit kt. Give KQ itself, not 10 KQ.")
        return self
