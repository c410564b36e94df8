"""The speed-power chart, for one voyage or for two groups of them."""

from collections.abc import Sequence

import numpy as np

from analysis.performance.digest import Columns
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import Array
from analysis.workspace.voyage_detail import VoyageDetail, curve_lines
from tui.widgets.chart import Series, draw_chart
from tui.widgets.lines import Line


def one_voyage(detail: VoyageDetail, width: int, height: int) -> list[Line]:
    hours, value_pct = detail.by_hour, detail.result.performance_value_pct
    if not hours or detail.curve is None or value_pct is None:
        return draw_chart([], width, height, "kW", "kn").lines
    speeds_kn, reference_kw, shifted_kw = curve_lines(detail.curve, hours, value_pct)
    short = width < 60
    series = [
        Series("meas." if short else "measured", ".", hours["speed_kn"], hours["power_kw"]),
        Series("corr." if short else "corrected", "o", hours["speed_kn"], hours["corrected_kw"], "accent"),
        Series("ref." if short else "reference", "-", speeds_kn, reference_kw, joined=True),
        Series("fit" if short else "shifted fit", "=", speeds_kn, shifted_kw, joined=True, sets_range=False),
    ]
    return draw_chart(series, width, height, "kW", "kn").lines


def two_groups(
    groups: Sequence[tuple[str, Sequence[Columns]]], curves: Sequence[ReferenceCurve], width: int, height: int
) -> list[Line]:
    """Corrected hours of each group, and the reference curves that they are held to."""
    series = [
        Series(label, mark, _joined(voyages, "speed_kn"), _joined(voyages, "corrected_kw"), role)
        for (label, voyages), mark, role in zip(groups, "xo", ("text", "accent"), strict=True)
    ]
    speeds_kn = np.concatenate([np.asarray(each.x) for each in series])
    across_kn = np.linspace(speeds_kn.min(), 1.04 * speeds_kn.max(), 40)
    distinct = list(dict.fromkeys(curves))
    labels = ["reference"] if len(distinct) == 1 else [f"{label} reference" for label, _ in groups]
    series += [
        Series(label, mark, across_kn, curve.power_kw(across_kn), joined=True)
        for label, mark, curve in zip(labels, "-=", distinct, strict=False)
    ]
    return draw_chart(series, width, height, "corrected kW", "kn").lines


def _joined(voyages: Sequence[Columns], name: str) -> Array:
    return np.concatenate([hours[name] for hours in voyages])
