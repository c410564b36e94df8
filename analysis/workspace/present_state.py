"""Her latest loading and the hull's present state, from a review of her logs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from typing import TYPE_CHECKING

from analysis.findings import Finding
from analysis.physics.power import admiralty_power
from analysis.ship.model import Condition, Ship
from analysis.ship.particulars import Particulars

if TYPE_CHECKING:  # judging a sea needs no review
    from analysis.performance.results import ShipReview

AS_LOGGED = "as logged"
# The tolerances are by judgement.
_SAME_DRAUGHT_SHARE = 0.05
_SAME_TRIM_SHARE = 0.01  # of Lpp
_BALLAST_TRIM_SHARE = 0.02  # of Lpp, for each whole draught less: 1 % by the stern at half the draught
_WORST_HULL_PCT = -50.0  # the most that the seakeeping model accepts


@dataclass(frozen=True)
class PresentShip:
    """The ship as she is to be judged: in one loading condition, with one state of the hull.

    `ship` includes `condition`. The findings say what was taken from her logs.
    """

    ship: Ship
    condition: Condition
    fouling_pct: float
    has_logged_loading: bool
    findings: tuple[Finding, ...]

    @property
    def key(self) -> tuple[str, float]:
        """Differs whenever the loading or the hull does."""
        return self.condition.model_dump_json(), self.fouling_pct

    def with_stability(self, gm_m: float | None = None, roll_period_s: float | None = None) -> PresentShip:
        condition = self.condition.with_stability(gm_m, roll_period_s)
        return replace(self, ship=self.ship.with_condition(condition), condition=condition)


def present_ship(
    ship: Ship,
    review: ShipReview | None = None,
    condition: str | None = None,
    fouling_pct: float | None = None,
) -> PresentShip:
    """What is not given comes from the review, or with none is her first condition and a clean hull."""
    loading, findings, has_logged_loading = ship.condition(condition), [], False
    if review and condition is None:
        loading, finding = latest_loading(ship, review)
        has_logged_loading = any(voyage.draught_m for voyage in review.voyages)
        findings.append(finding)
    if review and fouling_pct is None:
        fouling_pct, finding = present_hull(ship, review)
        findings.append(finding)
    return PresentShip(
        ship.with_condition(loading), loading, fouling_pct or 0.0, has_logged_loading, tuple(findings)
    )


def latest_loading(ship: Ship, review: ShipReview) -> tuple[Condition, Finding]:
    """The condition that her last logged draughts fit, or else a new one at those draughts, with no GM."""
    voyage = next((each for each in reversed(review.voyages) if each.draught_m), None)
    if voyage is None or voyage.draught_m is None:
        first = ship.condition()
        return first, Finding(
            "latest_loading", f"No voyage tells her draught, so she is taken as {first.name}."
        )
    particulars, draught_m, trim_m = Particulars(ship), voyage.draught_m, voyage.trim_m
    nearest = min(
        ship.conditions or [ship.condition()],
        key=lambda each: (abs(each.draught_m - draught_m), each.name != voyage.condition),
    )
    lighter = 1 - draught_m / nearest.draught_m
    as_on = f"as on {voyage.id}, which ended on {voyage.end:%Y-%m-%d}"
    has_its_trim = trim_m is None or abs(trim_m - nearest.trim_m) <= _SAME_TRIM_SHARE * particulars.lpp_m
    if abs(lighter) <= _SAME_DRAUGHT_SHARE and has_its_trim:
        return nearest, Finding("latest_loading", f"She is taken as {nearest.name}, {as_on}.", "note")
    if trim_m is None:
        trim_m = max(
            nearest.trim_m + _BALLAST_TRIM_SHARE * lighter * particulars.lpp_m, min(nearest.trim_m, 0)
        )
    half_m = min(max(trim_m / 2, -0.9 * draught_m), 0.9 * draught_m)
    weights_t = (particulars.displacement_t(each, nearest) for each in (nearest.draught_m, draught_m))
    power_share = float(admiralty_power(1.0, *weights_t))
    logged = Condition.model_construct(
        name=AS_LOGGED,
        draught_fore_m=draught_m - half_m,
        draught_aft_m=draught_m + half_m,
        speed_kn=nearest.speed_kn,
        power_kw=tuple(power_share * power_kw for power_kw in nearest.power_kw),
    )
    message = (
        f"No condition fits her draught {as_on}. She is taken at {logged.draught_fore_m:.1f} m forward and "
        f"{logged.draught_aft_m:.1f} m aft{', with an estimated trim' * (voyage.trim_m is None)}."
    )
    return logged, Finding("latest_loading", message, "note")


def present_hull(ship: Ship, review: ShipReview) -> tuple[float, Finding]:
    """The hull's performance value today, at most 0. A cleaning since her last voyage counts."""
    if (hull := review.hull) is None:
        return 0.0, Finding(
            "present_hull", "No voyage tells the hull's state, so it is taken as clean.", "note"
        )
    value_pct = hull.value_pct
    message = f"The hull was {value_pct:+z.1f} ±{hull.uncertainty_pct:.1f} % on {hull.day}"
    since = {event.kind for event in ship.events if hull.day < event.date <= date.today()}
    if "dry_dock" in since:
        value_pct, message = 0.0, f"{message}, and is taken as clean after her docking"
    elif "hull_cleaning" in since:
        value_pct, message = value_pct + hull.cleaning.gain_pct, f"{message}, and was cleaned since"
    return round(min(max(value_pct, _WORST_HULL_PCT), 0.0), 1), Finding("present_hull", f"{message}.", "note")
