"""Small scatter and line charts as inline SVG, for reports that must open anywhere with nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from html import escape

import numpy as np

from analysis.array_types import Array

_WIDTH, _HEIGHT = 760, 290
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 730, 30, 246
_MAX_POINTS = 600
_IN_LEGEND = {"band": "thick", "upright": "dashes"}
_SHAPES = {"dot": "h.1", "cross": "m-3-3l6 6m0-6l-6 6", "upright": f"V{_TOP}V{_BOTTOM}"}
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 1200)


@dataclass(frozen=True)
class Trace:
    """`shape` is dot, cross, line, dashes, band or upright, so that the chart reads in black and white."""

    label: str
    shape: str
    colour: str
    x: Array
    y: Array


def svg_chart(traces: Sequence[Trace], x_title: str, y_title: str, x_is_time: bool = False) -> str:
    """With `x_is_time`, x is in seconds since 1970."""
    xs, ys = (np.concatenate([getattr(trace, axis) for trace in traces]) for axis in "xy")
    x_ticks, y_ticks = _month_ticks(xs) if x_is_time else _ticks(xs), _ticks(ys)

    def across(x: Array) -> Array:
        return np.asarray(np.interp(x, x_ticks[[0, -1]], [_LEFT, _RIGHT]))

    def down(y: Array) -> Array:
        return np.asarray(np.interp(y, y_ticks[[0, -1]], [_BOTTOM, _TOP]))

    parts = [
        f'<text x="{(_LEFT + _RIGHT) // 2}" y="{_HEIGHT - 6}" text-anchor="middle">{escape(x_title)}</text>',
        f'<text transform="translate(14 {(_TOP + _BOTTOM) // 2}) rotate(-90)" text-anchor="middle">'
        f"{escape(y_title)}</text>",
    ]
    for tick, x in zip(x_ticks, across(x_ticks), strict=True):
        label = f"{datetime.fromtimestamp(tick, UTC):%b %Y}" if x_is_time else f"{tick:zg}"
        parts.append(f'<path d="M{x:.0f} {_TOP}V{_BOTTOM}" stroke="#ddd"/>')
        parts.append(f'<text x="{x:.0f}" y="{_BOTTOM + 18}" text-anchor="middle">{label}</text>')
    for tick, y in zip(y_ticks, down(y_ticks), strict=True):
        parts.append(f'<path d="M{_LEFT} {y:.0f}H{_RIGHT}" stroke="#ddd"/>')
        parts.append(f'<text x="{_LEFT - 6}" y="{y + 4:.0f}" text-anchor="end">{tick:zg}</text>')
    for number, trace in enumerate(traces):
        known = np.flatnonzero(np.isfinite(trace.x + trace.y))
        known = known[:: len(known) // _MAX_POINTS + 1]
        left = _LEFT + 140 * number
        parts.append(_path(trace, across(trace.x[known]), down(trace.y[known])))
        sample = replace(trace, shape=_IN_LEGEND.get(trace.shape, trace.shape))
        parts.append(_path(sample, left + np.array([0.0, 16]), np.full(2, 14.0)))
        parts.append(f'<text x="{left + 24}" y="18">{escape(trace.label)}</text>')
    frame = f'viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{escape(y_title)}" font-size="13"'
    return f"<svg {frame}>{''.join(parts)}</svg>"


def _ticks(values: Array) -> Array:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    rough = max(high - low, 0.01 * abs(high), 1e-3) / 7
    decade = 10.0 ** np.floor(np.log10(rough))
    step = next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= rough)
    return np.asarray((np.arange(np.floor(low / step), np.floor(high / step) + 2) * step).round(9))


def _month_ticks(times_s: Array) -> Array:
    first, last = (
        int(np.datetime64(int(each), "s").astype("datetime64[M]").astype(int))
        for each in (times_s.min(), times_s.max())
    )
    step = next(each for each in _MONTH_STEPS if (last - first) / each < 8)
    months = np.arange(first // step, last // step + 2) * step
    return months.astype("datetime64[M]").astype("datetime64[s]").astype(float)


def _path(trace: Trace, xs: Array, ys: Array) -> str:
    points = [f"{x:.0f} {y:.0f}" for x, y in zip(xs, ys, strict=True)]
    route = (
        "".join(f"M{point}{_SHAPES[trace.shape]}" for point in points)
        if trace.shape in _SHAPES
        else "M" + "L".join(points)
    )
    style = {
        "dot": 'stroke-width="5"',
        "cross": "",
        "line": 'stroke-width="2"',
        "thick": 'stroke-width="8"',
        "band": "",
        "upright": 'stroke-dasharray="4 4"',
        "dashes": 'stroke-width="2" stroke-dasharray="6 6"',
    }
    fill = trace.colour if trace.shape == "band" else "none"
    paint = f'fill="{fill}" stroke="{trace.colour}" stroke-linecap="round"'
    return f'<path d="{route}" {paint} {style[trace.shape]}/>'
