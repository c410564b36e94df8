"""A ship's main figures: as given, or else estimated, with a record of each estimate that was used."""

from functools import cached_property

from analysis.array_types import Values
from analysis.errors import InputError
from analysis.findings import Finding
from analysis.physics import hull_form
from analysis.physics.hull_form import BLOCK_RANGE, BOW_OVER_ENTRANCE, USUAL_PITCH_GYRADIUS, HullForm
from analysis.ship.model import Condition, Ship, ShipType
from analysis.units import SEA_DENSITY_KG_M3

# Typical values for what ship.toml leaves out, by judgement.
LPP_OVER_LOA = 0.96
_TYPICAL_PROPULSIVE_EFFICIENCY = 0.7  # public ISO 19030 codes use the same
_TYPICAL_BLOCK: dict[ShipType, float] = {
    "tanker": 0.82, "bulk_carrier": 0.84, "container": 0.65, "gas_carrier": 0.75,
    "car_carrier": 0.60, "passenger": 0.60, "general_cargo": 0.72, "other": 0.70,
}  # fmt: skip
# The row of physics/tables/entrance_run_lengths.csv for each type of ship.
_END_LENGTH_ROWS: dict[ShipType, str] = {
    "tanker": "tanker", "bulk_carrier": "bulk", "container": "container", "gas_carrier": "gas_carrier",
    "car_carrier": "roro_ferry", "passenger": "roro_ferry", "general_cargo": "general_cargo",
    "other": "general_cargo",
}  # fmt: skip

_LONG_LIST_CHARS = 39  # a shorter list of estimates fits on a line of the screen


class Particulars:
    """A ship's figures from ship.toml, with estimates for those that are missing.

    Each estimate that is used is recorded in `estimates`. Make a new object for each calculation, so that its
    result lists only the estimates that it used.
    """

    def __init__(self, ship: Ship) -> None:
        self.ship = ship
        self.estimates: dict[str, str] = {}

    def given_or(self, given: float | None, key: str, estimate: float) -> float:
        """The given value; or, if it is None, the estimate, which is recorded under its ship.toml key."""
        if given is not None:
            return given
        self.estimates[key] = f"{estimate:.0f}" if estimate >= 100 else f"{estimate:.3g}"
        return estimate

    def findings(self) -> list[Finding]:
        if not self.estimates:
            return []
        listed = ", ".join(f"{key} {value}" for key, value in sorted(self.estimates.items()))
        brief = (
            f"{len(self.estimates)} particulars are estimated" if len(listed) >= _LONG_LIST_CHARS else None
        )
        return [Finding("estimate", f"Estimated, not in ship.toml: {listed}.", "note", brief=brief)]

    def missing(self, key: str) -> InputError:
        return InputError(f"{key} is missing and cannot be estimated", "Add it.", file=self.ship.file)

    @cached_property
    def lpp_m(self) -> float:
        if self.ship.lpp_m is None and self.ship.loa_m is None:
            raise self.missing("lpp_m")
        return self.given_or(self.ship.lpp_m, "lpp_m", (self.ship.loa_m or 0) * LPP_OVER_LOA)

    @cached_property
    def loa_m(self) -> float:
        return self.given_or(self.ship.loa_m, "loa_m", self.lpp_m / LPP_OVER_LOA)

    @cached_property
    def breadth_m(self) -> float:
        if self.ship.breadth_m is None:
            raise self.missing("breadth_m")
        return self.ship.breadth_m

    @cached_property
    def design_draught_m(self) -> float:
        deepest_m = max((condition.draught_m for condition in self.ship.conditions), default=0.0)
        if self.ship.design_draught_m is None and not deepest_m:
            raise self.missing("design_draught_m")
        return self.given_or(self.ship.design_draught_m, "design_draught_m", deepest_m)

    @cached_property
    def block_coefficient(self) -> float:
        """The block coefficient at the design draught."""
        estimate = _TYPICAL_BLOCK[self.ship.type]
        if self.ship.block_coefficient is None:
            known = self._nearest_with_displacement(self.design_draught_m)
            if known and known.displacement_t:
                estimate = min(
                    known.displacement_t / self._box_displacement_t(known.draught_m), BLOCK_RANGE[1]
                )
        return self.given_or(self.ship.block_coefficient, "block_coefficient", estimate)

    @cached_property
    def propulsive_efficiency(self) -> float:
        return self.given_or(
            self.ship.propeller.propulsive_efficiency,
            "propeller.propulsive_efficiency",
            _TYPICAL_PROPULSIVE_EFFICIENCY,
        )

    def displacement_t(self, draught_m: Values, near: Condition | None = None) -> Values:
        """The displacement at a mean draught. It scales with draught to the power Cwp / Cb.

        It is scaled from `near` if that condition has a displacement, and else from the design draught.
        """
        block = self.block_coefficient
        exponent = hull_form.waterplane_coefficient(block) / block
        if near is not None and near.displacement_t is not None:
            return near.displacement_t * (draught_m / near.draught_m) ** exponent
        self.estimates["displacement_t"] = "from the draught"
        return (
            block
            * self._box_displacement_t(self.design_draught_m)
            * (draught_m / self.design_draught_m) ** exponent
        )

    def hull_form(self, draught_fore_m: float, draught_aft_m: float) -> HullForm:
        draught_m = (draught_fore_m + draught_aft_m) / 2
        block = float(
            self.displacement_t(draught_m, self._nearest_with_displacement(draught_m))
        ) / self._box_displacement_t(draught_m)
        entrance, run = hull_form.entrance_and_run_ratios(
            _END_LENGTH_ROWS[self.ship.type], self.block_coefficient
        )
        hull = self.ship.hull
        entrance_m = self.given_or(hull.entrance_length_m, "hull.entrance_length_m", entrance * self.lpp_m)
        nearest = min(self.ship.conditions, key=lambda each: abs(each.draught_m - draught_m), default=None)
        return HullForm(
            self.lpp_m,
            self.breadth_m,
            draught_fore_m,
            draught_aft_m,
            min(max(block, BLOCK_RANGE[0]), BLOCK_RANGE[1]),
            entrance_m,
            self.given_or(hull.run_length_m, "hull.run_length_m", run * self.lpp_m),
            hull.bow_length_m or BOW_OVER_ENTRANCE * entrance_m,
            nearest.kyy_m / self.lpp_m if nearest and nearest.kyy_m else USUAL_PITCH_GYRADIUS,
        )

    def _box_displacement_t(self, draught_m: float) -> float:
        """The displacement of a box with the same length, breadth and draught."""
        return self.lpp_m * self.breadth_m * draught_m * SEA_DENSITY_KG_M3 / 1000

    def _nearest_with_displacement(self, draught_m: float) -> Condition | None:
        """The condition nearest to this draught, of those that give a displacement."""
        known = [condition for condition in self.ship.conditions if condition.displacement_t]
        return min(known, key=lambda condition: abs(condition.draught_m - draught_m), default=None)
