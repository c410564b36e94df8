"""The charts of the HTML report, each as inline SVG."""

import numpy as np

from analysis.dates import noon_s
from analysis.performance.hourly_means import Columns
from analysis.performance.hull.results import HullHistory
from analysis.performance.results import ShipReview, VoyageResult
from analysis.reports.svg_chart import Trace, svg_chart
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import DAY_S
from analysis.workspace.voyage_detail import curve_lines

_GREY, _BLUE, _PALE_BLUE, _BLACK, _RED = "#999", "#0b62a4", "#cfe1f1", "#000", "#b3261e"
_SHOWN_PERCENTILES = (3, 97)  # so that a wild voyage does not flatten the history


def speed_power_chart(value_pct: float, hours: Columns, curve: ReferenceCurve) -> str:
    speeds_kn, reference_kw, shifted_kw = curve_lines(curve, hours, value_pct)
    traces = [
        Trace("measured", "cross", _GREY, hours["speed_kn"], hours["power_kw"]),
        Trace("corrected", "dot", _BLUE, hours["speed_kn"], hours["corrected_kw"]),
        Trace("reference", "line", _BLACK, speeds_kn, reference_kw),
        Trace("this voyage", "dashes", _RED, speeds_kn, shifted_kw),
    ]
    return svg_chart(traces, "speed, kn", "shaft power, kW")


def speed_loss_chart(voyage: VoyageResult, value_pct: float, hours: Columns) -> str:
    days = (hours["time_s"] - voyage.start.timestamp()) / DAY_S
    traces = [
        Trace("corrected", "dot", _BLUE, days, hours["value_pct"]),
        Trace("reference", "line", _BLACK, days[[0, -1]], np.zeros(2)),
        Trace("this voyage", "dashes", _RED, days[[0, -1]], np.full(2, value_pct)),
    ]
    return svg_chart(traces, "days from sailing", "speed change, %")


def history_chart(review: ShipReview, hull: HullHistory) -> str:
    line_s, hull_pct, spread_pct = np.array(
        [(noon_s(each.day), each.value_pct, each.uncertainty_pct) for each in hull.points]
    ).T
    low_pct, high_pct = hull_pct - spread_pct, hull_pct + spread_pct
    usable = [each for each in review.voyages if each.is_usable]
    times_s, values_pct = np.array(
        [(each.middle.timestamp(), each.performance_value_pct) for each in usable], float
    ).T
    shown_pct = np.r_[
        low_pct, high_pct, values_pct if len(usable) < 30 else np.percentile(values_pct, _SHOWN_PERCENTILES)
    ]
    is_shown = (values_pct >= shown_pct.min()) & (values_pct <= shown_pct.max())
    events_s = np.array(
        [noon_s(each.day) for each in review.events if line_s[0] <= noon_s(each.day) <= line_s[-1]]
    )
    traces = [
        Trace(
            "95 % interval", "band", _PALE_BLUE, np.r_[line_s, line_s[::-1]], np.r_[low_pct, high_pct[::-1]]
        ),
        Trace("a voyage", "cross", _BLACK, times_s[is_shown], values_pct[is_shown]),
        Trace("the hull", "line", _BLUE, line_s, hull_pct),
    ]
    if len(events_s):
        traces.append(Trace("maintenance", "upright", _RED, events_s, np.full(len(events_s), hull_pct[0])))
    return svg_chart(traces, "", "speed change, %", x_is_time=True)
