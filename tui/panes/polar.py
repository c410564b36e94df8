"""The safety diagram of Kim, Lee and Lee: north up, course round the ring, speed outwards."""

from collections.abc import Callable
from itertools import groupby

import numpy as np

from analysis.api.frontend import DANGER, Sweep
from analysis.array_types import Array
from tui.widgets.lines import Line, line

MARKS = (".", "o", "#", "?")  # in the order of VERDICTS
_GRAVE_MARK, _GRAVE_SHARE = "X", 2
LEGEND = line(
    " . safe  ",
    ("o", "caution"),
    " caution  ",
    ("#", "danger"),
    " danger  ",
    (_GRAVE_MARK, "danger"),
    f" {_GRAVE_SHARE} x limit",
)
_ROLES = {"o": "caution", "#": "danger", _GRAVE_MARK: "danger", "?": "caution", "@": "selected"}
_CELL_ASPECT = 2  # a character is about twice as tall as it is wide


def polar_width(height: int) -> int:
    return 2 * _CELL_ASPECT * _radius(height) + 6


def _radius(height: int) -> int:
    return (height - 3) // 2


def draw_polar(
    sweep: Callable[[Array, Array], Sweep],
    top_kn: float,
    own: tuple[float, float],
    waves_from_deg: float | None,
    height: int,
) -> list[Line]:
    """Each mark is judged at its own course and speed. `own` is the ship's."""
    radius = _radius(height)
    grid = np.full((2 * radius + 3, polar_width(height)), " ")
    middle_row, middle_column = radius + 1, _CELL_ASPECT * radius + 3
    rows, columns = np.indices(grid.shape)
    north, east = (middle_row - rows) / radius, (columns - middle_column) / (_CELL_ASPECT * radius)
    inside = np.hypot(north, east) <= 1.02
    judged = sweep(
        np.degrees(np.arctan2(east, north))[inside] % 360,
        top_kn * np.minimum(np.hypot(north, east)[inside], 1),
    )
    grid[inside] = np.where(
        (judged.level == DANGER) & (judged.share >= _GRAVE_SHARE), _GRAVE_MARK, np.array(MARKS)[judged.level]
    )

    def put(mark: str, course_deg: float, reach: float) -> None:
        row = middle_row - round(reach * radius * np.cos(np.radians(course_deg)))
        grid[row, middle_column + round(reach * _CELL_ASPECT * radius * np.sin(np.radians(course_deg)))] = (
            mark
        )

    for mark, course_deg in zip("NESW", (0, 90, 180, 270), strict=True):
        put(mark, course_deg, 1 + 1 / radius)
    if waves_from_deg is not None:
        put("~", waves_from_deg, 1 + 1 / radius)
    put("+", 0, 0)
    put("@", own[0], min(own[1] / top_kn, 1))
    return [
        line(*(("".join(marks), role) for role, marks in groupby(row, lambda mark: _ROLES.get(mark, "text"))))
        for row in grid.tolist()
    ]
