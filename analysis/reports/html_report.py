"""A voyage report for the office: one HTML file with its charts, and no script or link."""

from html import escape

import numpy as np

from analysis.escaping import printable
from analysis.performance.hourly_means import Columns
from analysis.performance.results import ShipReview, VoyageResult
from analysis.reports.svg_chart import Trace, svg_chart
from analysis.reports.text_report import sections, summary, title
from analysis.ship.reference_curve import ReferenceCurve
from analysis.units import DAY_S
from analysis.workspace.record.changes import RecordState
from analysis.workspace.voyage_detail import curve_lines

_HEAD = """<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>body{font:16px/1.45 sans-serif;max-width:44em;margin:2em auto;padding:0 1em;overflow-wrap:anywhere}
p{margin:.3em 0}h2{font-size:1.1em;margin:1.4em 0 .3em}ul{margin:0}svg{break-inside:avoid}</style>
"""
_GREY, _BLUE, _BLACK, _RED = "#999", "#0b62a4", "#000", "#b3261e"
_BEFORE_THE_CHARTS = ("Warnings", "Excluded periods", "The ship now", "Review", "Log files")


def html_report(
    review: ShipReview,
    voyage: VoyageResult,
    record: RecordState,
    hours: Columns,
    curve: ReferenceCurve | None,
) -> str:
    heading = _text(title(review, voyage))
    lists = {
        name: f"<h2>{name}</h2><ul>{''.join(f'<li>{_text(item)}</li>' for item in items)}</ul>"
        for name, items in sections(review, voyage, record).items()
    }
    parts = [f"<title>{heading}</title><h1>{heading}</h1>"]
    parts += [f"<p>{_text(sentence)}</p>" for sentence in summary(voyage)]
    parts += [lists.pop(name) for name in _BEFORE_THE_CHARTS if name in lists]
    if hours and curve is not None and voyage.performance_value_pct is not None:
        parts += _charts(voyage, voyage.performance_value_pct, hours, curve)
    return _HEAD + "\n".join([*parts, *lists.values(), "</html>\n"])


def _text(text: str) -> str:
    return escape(printable(text))


def _charts(voyage: VoyageResult, value_pct: float, hours: Columns, curve: ReferenceCurve) -> list[str]:
    speeds_kn, reference_kw, shifted_kw = curve_lines(curve, hours, value_pct)
    speed_power = [
        Trace("measured", "cross", _GREY, hours["speed_kn"], hours["power_kw"]),
        Trace("corrected", "dot", _BLUE, hours["speed_kn"], hours["corrected_kw"]),
        Trace("reference", "line", _BLACK, speeds_kn, reference_kw),
        Trace("shifted fit", "dashes", _RED, speeds_kn, shifted_kw),
    ]
    days = (hours["time_s"] - voyage.start.timestamp()) / DAY_S
    speed_loss = [
        Trace("each hour", "dot", _BLUE, days, hours["value_pct"]),
        Trace("reference", "line", _BLACK, days[[0, -1]], np.zeros(2)),
        Trace("voyage", "dashes", _RED, days[[0, -1]], np.full(2, value_pct)),
    ]
    return [
        "<h2>Speed and power, hourly means</h2>" + svg_chart(speed_power, "speed, kn", "shaft power, kW"),
        "<h2>Speed loss after corrections</h2>" + svg_chart(speed_loss, "days from sailing", "hull speed, %"),
    ]
