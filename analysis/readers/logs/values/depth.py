"""Water depth from the clearance under the keel."""

import polars as pl

from analysis.findings import Finding
from analysis.ship.model import Ship

_PLAUSIBLE_DRAUGHT_M = (0.1, 30)  # by judgement


def depth_from_clearance(
    clearance_m: pl.Series, channels: dict[str, pl.Series], ship: Ship
) -> tuple[pl.Series, Finding]:
    """Add the draught to the clearance. With no draught the depth is too small, which is the safe side."""
    logged = [
        channels[name] for name in ("draught_fore_m", "draught_aft_m", "draught_mean_m") if name in channels
    ]
    draught_m = pl.repeat(ship.design_draught_m or 0.0, len(clearance_m), eager=True)
    if logged:
        plausible = [
            each.set(~each.is_between(*_PLAUSIBLE_DRAUGHT_M).fill_null(False), None) for each in logged
        ]
        mean_m = (
            pl.DataFrame({str(place): each for place, each in enumerate(plausible)})
            .mean_horizontal()
            .fill_null(strategy="forward")
        )
        draught_m = mean_m.cast(pl.Float64).zip_with(mean_m.is_not_null(), draught_m)
        added = "the logged draught is added"
    else:
        added = "the design draught is added" if ship.design_draught_m else "no draught is known to add"
    finding = Finding("assumed", f"Depth is logged under the keel; {added}.", "note", "depth_m")
    # An echo sounder that has lost the bottom gives 0.
    has_bottom = (clearance_m > 0).fill_null(False)
    return (clearance_m + draught_m).zip_with(has_bottom, clearance_m.cast(pl.Float64)), finding
