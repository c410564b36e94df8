"""A ship's area above water and her wind resistance coefficients, at one draught."""

from dataclasses import dataclass

import numpy as np

from analysis.array_types import Array, Values
from analysis.errors import InputError, suggest
from analysis.physics import wind
from analysis.physics.angles import fold
from analysis.physics.wind_coefficients import AboveWater, fujiwara, ittc_tables, kitamura_transverse_area
from analysis.ship.model import ShipType
from analysis.ship.particulars import Particulars
from analysis.units import AIR_DENSITY_KG_M3

# These limits are by judgement.
BALLAST_DRAUGHT_RATIO = 0.75  # below this share of the design draught, a ship is in ballast
_MIN_AREA, _MAX_AREA = 0.2, 1.5  # over the breadth squared: bounds on an estimated transverse area
# However deep the logged draught is, the ship sinks by no more than these.
_MAX_AREA_LOST, _MAX_SINKAGE_M = 0.3, 5.0
_MIN_LATERAL_AREA_KEPT = 0.3

_ANGLES_DEG = np.arange(181.0)
# The ITTC table when laden, the one in ballast, and the row of Kitamura's regression.
_BY_TYPE: dict[ShipType, tuple[str, str, str]] = {
    "tanker": ("tanker_280k.laden", "tanker_280k.ballast", "tanker_laden"),
    "bulk_carrier": ("bulk_capesize.laden", "bulk_handysize.ballast_no_cranes", "bulk_laden"),
    "container": (
        "container_6800teu.laden_with_containers",
        "container_6800teu.ballast_lashing_bridges",
        "container_laden",
    ),
    "gas_carrier": ("lng.prismatic_integrated", "lng.prismatic_integrated", "lng_laden"),
    "car_carrier": ("car_carrier.average", "car_carrier.average", "passenger"),
    "passenger": ("cruise_ferry.average", "cruise_ferry.average", "passenger"),
    "general_cargo": ("general_cargo.average", "general_cargo.average", "other"),
    "other": ("general_cargo.average", "general_cargo.average", "other"),
}
_FUJIWARA_KEYS = (
    "lateral_area_m2", "above_deck_area_m2", "lateral_centre_forward_m", "lateral_centre_height_m",
    "superstructure_height_m",
)  # fmt: skip


@dataclass(frozen=True)
class WindProfile:
    """The transverse area and the wind resistance coefficients at one draught.

    `rise_m` is the design draught less this one. `coefficients` has one value for each degree from ahead to
    astern, and `source` says where they come from.
    """

    area_m2: float
    reference_height_m: float
    rise_m: float
    coefficients: Array
    source: str

    def coefficient(self, relative_deg: Values) -> Array:
        angle = fold(relative_deg)
        below = np.fmin(angle, 179).astype(np.intp)  # fmin keeps a missing angle in range
        table = self.coefficients.astype(np.result_type(angle, np.float32))
        return np.asarray(table[below] + np.diff(table)[below] * (angle - np.fmin(np.floor(angle), 179)))

    def resistance_n(self, true_wind_ms: Values, off_bow_deg: Values, speed_ms: Values) -> Values:
        """Added resistance in a true wind given at 10 m, in standard air."""
        at_height_ms = wind.wind_at_height(true_wind_ms, wind.REFERENCE_HEIGHT_M, self.reference_height_m)
        relative_ms, relative_deg = wind.relative_wind(at_height_ms, off_bow_deg, speed_ms)
        return wind.added_wind_resistance(
            AIR_DENSITY_KG_M3,
            self.area_m2,
            self.coefficient(relative_deg),
            self.coefficients[0],
            relative_ms,
            speed_ms,
        )


def wind_profile(particulars: Particulars, draught_m: float, model: str = "auto") -> WindProfile:
    """`model` is own, fujiwara or ittc; auto takes the first of these that ship.toml has the data for."""
    ship, breadth_m = particulars.ship, particulars.breadth_m
    given = ship.wind
    laden_table, ballast_table, kitamura_row = _BY_TYPE[ship.type]
    design_area_m2 = given.transverse_area_m2
    if design_area_m2 is None:
        regression_m2 = kitamura_transverse_area(kitamura_row, particulars.loa_m, breadth_m)
        plausible_m2 = min(max(regression_m2, _MIN_AREA * breadth_m**2), _MAX_AREA * breadth_m**2)
        design_area_m2 = particulars.given_or(None, "wind.transverse_area_m2", plausible_m2)
    rise_m = max(
        particulars.design_draught_m - draught_m,
        -_MAX_AREA_LOST * design_area_m2 / breadth_m,
        -_MAX_SINKAGE_M,
    )
    area_m2, height_m = map(float, wind.windage_at_draught(design_area_m2, breadth_m, rise_m))
    lacking = [key for key in _FUJIWARA_KEYS if getattr(given, key) is None]
    if model == "auto" and given.angle_deg:
        model = "own"
    elif model == "auto":
        model = "ittc" if lacking or given.table else "fujiwara"
    if model == "own":
        if not given.angle_deg:
            raise particulars.missing("wind.angle_deg with wind.coefficient")
        coefficients = np.interp(_ANGLES_DEG, given.angle_deg, given.coefficient)
        source = "the ship's own table"
    elif model == "fujiwara":
        if lacking:
            raise particulars.missing(f"wind.{lacking[0]}")
        coefficients, source = fujiwara(_ANGLES_DEG, _above_water(particulars, area_m2, rise_m)), "Fujiwara"
    else:
        in_ballast = draught_m < BALLAST_DRAUGHT_RATIO * particulars.design_draught_m
        name = given.table or (ballast_table if in_ballast else laden_table)
        if name not in ittc_tables():
            cause = f"there is no table {name}"
            raise InputError(cause, suggest(name, ittc_tables()), file=ship.file, place="wind.table")
        coefficients, source = np.interp(_ANGLES_DEG, *ittc_tables()[name]), f"ITTC {name}"
    return WindProfile(area_m2, height_m, rise_m, coefficients, source)


def _above_water(particulars: Particulars, area_m2: float, rise_m: float) -> AboveWater:
    """Fujiwara's inputs, moved from the design draught to a ship that floats `rise_m` higher."""
    side_m2, deck_m2, forward_m, centre_m, top_m = (
        getattr(particulars.ship.wind, key) for key in _FUJIWARA_KEYS
    )
    strip_m2 = particulars.lpp_m * rise_m
    lateral_m2 = max(side_m2 + strip_m2, _MIN_LATERAL_AREA_KEPT * side_m2)
    return AboveWater(
        particulars.loa_m,
        particulars.breadth_m,
        area_m2,
        lateral_m2,
        deck_m2,
        forward_m * side_m2 / lateral_m2,
        (side_m2 * (centre_m + rise_m) + strip_m2 * rise_m / 2) / lateral_m2,
        top_m + rise_m,
    )
