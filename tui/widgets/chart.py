"""Charts drawn by plotext in plain ASCII: a byte a mark, and each series told by its mark alone."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import plotext
from numpy.typing import ArrayLike

from analysis.array_types import Array
from tui.widgets.lines import Line, fitted, line
from tui.widgets.ticks import Axis, course_axis, number_axis, time_axis

MARGIN = 7  # the y labels and the axis; fixed, so that stacked charts line up


@dataclass(frozen=True)
class Series:
    """Points lie over lines, and later series over earlier. Only `sets_range` widens the axes."""

    label: str
    mark: str
    x: ArrayLike
    y: ArrayLike
    role: str = "text"
    joined: bool = False
    sets_range: bool = True


@dataclass(frozen=True)
class Chart:
    lines: list[Line]
    x_axis: Axis | None

    def pointer(self, x: float, other_x: float | None = None) -> Line:
        """A line with a caret under x, and the stretch to `other_x` marked."""
        if self.x_axis is None:
            return []
        last = self.x_axis.cells - 1
        at, to = (
            min(max(self.x_axis.cell(each), 0), last) for each in (x, x if other_x is None else other_x)
        )
        return line(" " * (MARGIN + min(at, to)), ("=" * (at - to) + "^" + "=" * (to - at), "accent"))


def draw_chart(
    series: Sequence[Series],
    width: int,
    height: int,
    y_unit: str,
    x_unit: str = "UTC",
    x_range: tuple[float, float] | None = None,
    y_range: tuple[float, float] | None = None,
    x_labels: bool = True,
) -> Chart:
    """`height` includes the legend and the x labels. An x unit of UTC means seconds since 1970."""
    points = [_known(each, x_range) for each in series]
    ranging = [pair for pair, each in zip(points, series, strict=True) if each.sets_range and len(pair[0])]
    if not ranging:
        return Chart([line(f" {y_unit}: nothing to draw"), *([] for _ in range(height - 1))], None)
    low, high = x_range or (min(x.min() for x, _ in ranging), max(x.max() for x, _ in ranging))
    columns, rows = width - MARGIN - 1, height - 1 - x_labels
    x_axis = _x_axis(low, high, columns, x_unit)
    low, high = y_range or (min(y.min() for _, y in ranging), max(y.max() for _, y in ranging))
    y_axis = number_axis(float(low), float(high), rows, 2)
    roles = {each.mark: each.role for each in series}
    lines = [
        _legend(y_unit, [each for each, pair in zip(series, points, strict=True) if len(pair[0])], width)
    ]
    for row, text in zip(reversed(range(rows)), _canvas(series, points, x_axis, y_axis), strict=True):
        label = y_axis.ticks.get(row)
        margin = fitted(f"{label}+" if label else "|", MARGIN, ">")
        runs = groupby(text.rstrip(), lambda mark: roles.get(mark, "text"))
        lines.append(line(margin, *(("".join(marks), role) for role, marks in runs)))
    return Chart([*lines, _x_labels(x_axis, x_unit, width)] if x_labels else lines, x_axis)


def column_means(x: ArrayLike, y: ArrayLike, x_range: tuple[float, float], width: int) -> tuple[Array, Array]:
    """One point for each column of a chart: a clearer line, and fewer bytes, than every row."""
    x, y = _known(Series("", "", x, y), x_range)
    column = np.rint((x - x_range[0]) / max(x_range[1] - x_range[0], 1) * (width - MARGIN - 2)).astype(
        np.intp
    )
    count = np.bincount(column, minlength=width).astype(float)
    count[count == 0] = np.nan
    return np.bincount(column, x, width) / count, np.bincount(column, y, width) / count


def _x_axis(low: float, high: float, columns: int, unit: str) -> Axis:
    if unit == "course":
        return course_axis(columns)
    return time_axis(low, high, columns) if unit == "UTC" else number_axis(low, high, columns, 6)


def _known(series: Series, x_range: tuple[float, float] | None) -> tuple[Array, Array]:
    x, y = np.broadcast_arrays(np.asarray(series.x, float), np.asarray(series.y, float))
    known = np.isfinite(x) & np.isfinite(y)
    if x_range and not series.joined:
        known &= (x >= x_range[0]) & (x <= x_range[1])
    return x[known], y[known]


def _canvas(
    series: Sequence[Series], points: Sequence[tuple[Array, Array]], x_axis: Axis, y_axis: Axis
) -> list[str]:
    """Points are thinned to one a cell first, so that 130,000 rows cost no more than a hundred."""
    figure = plotext.figure
    figure.clear()
    plotext.terminal.limit(False, False)
    figure.plot_size(x_axis.cells, y_axis.cells)
    figure.axes(False)
    for name, axis in (("x", x_axis), ("y", y_axis)):
        figure.ruler(name).lim(0, axis.cells - 1).ticks([]).alignment(lim="center")
    for each, (x, y) in sorted(zip(series, points, strict=True), key=lambda pair: not pair[0].joined):
        column, row = (
            (values - axis.low) / (axis.high - axis.low) * (axis.cells - 1)
            for values, axis in ((x, x_axis), (y, y_axis))
        )
        if each.joined and len(x) > 1:
            across = np.arange(np.ceil(max(column.min(), 0)), min(column.max(), x_axis.cells - 1) + 0.5)
            column, row = across, np.interp(across, column, row)
        column, row = np.rint(column), np.rint(row)
        inside = (column >= 0) & (column < x_axis.cells) & (row >= 0) & (row < y_axis.cells)
        cells = np.flatnonzero(np.bincount((row[inside] * x_axis.cells + column[inside]).astype(np.intp)))
        if len(cells):
            figure.draw(
                figure.signal(
                    (cells % x_axis.cells).tolist(), (cells // x_axis.cells).tolist(), marker=each.mark
                )
            )
    drawn: list[str] = figure.build().string(colorless=True).split("\n")
    return [*drawn, *[""] * y_axis.cells][: y_axis.cells]


def _legend(y_unit: str, series: Sequence[Series], width: int) -> Line:
    named = {each.mark: each for each in series if each.label}.values()
    gap = "  " if len(y_unit) + sum(len(each.label) + 4 for each in named) < width else " "
    return line(
        f" {y_unit}", *(part for each in named for part in (gap, (each.mark, each.role), f" {each.label}"))
    )


def _x_labels(axis: Axis, unit: str, width: int) -> Line:
    text = fitted(unit, MARGIN - 1, ">") + " "
    for cell, label in sorted(axis.ticks.items()):
        if len(text) <= MARGIN + cell <= width - len(label) - 1:
            text = text.ljust(MARGIN + cell) + f"|{label} "
    return line(text.rstrip())
