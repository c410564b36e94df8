"""[hull] and [propeller]: the ship's underwater shape."""

from pydantic import Field, PositiveFloat

from analysis.ship.section import Section


class Hull(Section):
    offsets: str | None = None
    depth_m: PositiveFloat | None = None
    entrance_length_m: PositiveFloat | None = None  # bow to 99 % of the breadth, on the waterline
    run_length_m: PositiveFloat | None = None  # likewise from the stern
    bow_length_m: PositiveFloat | None = None  # bow to 95 % of the breadth


class Propeller(Section):
    diameter_m: PositiveFloat | None = None
    propulsive_efficiency: float | None = Field(None, gt=0.2, lt=1)
    load_variation_xi_p: float = Field(0.0, ge=-1, le=1)
