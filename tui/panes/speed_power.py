"""The speed-power chart, for one voyage or two."""

from collections.abc import Sequence

import numpy as np

from analysis.api.frontend import Columns, ReferenceCurve, VoyageDetail, curve_lines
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


def two_voyages(
    voyages: Sequence[tuple[str, Columns]], curves: Sequence[ReferenceCurve], width: int, height: int
) -> list[Line]:
    """The corrected hours of each, by label, and the reference curves that they are held to."""
    series = [
        Series(label, mark, hours["speed_kn"], hours["corrected_kw"], role)
        for (label, hours), mark, role in zip(voyages, "xo", ("text", "accent"), strict=True)
    ]
    speeds_kn = np.concatenate([hours["speed_kn"] for _, hours in voyages])
    across_kn = np.linspace(speeds_kn.min(), 1.04 * speeds_kn.max(), 40)
    labels = ["reference"] if len(set(curves)) == 1 else [f"{label} reference" for label, _ in voyages]
    series += [
        Series(label, mark, across_kn, curve.power_kw(across_kn), joined=True)
        for label, mark, curve in zip(labels, "-=", curves, strict=False)
    ]
    return draw_chart(series, width, height, "corrected kW", "kn").lines
