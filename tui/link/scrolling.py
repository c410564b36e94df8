"""Finds a band of rows that has moved up or down, so that the terminal can move it."""

from collections import Counter
from itertools import accumulate
from operator import ne
from typing import NamedTuple

from tui.link.frames import BLANK, Frame, Row

_LEAST_CELLS_SAVED = 20  # about what the scroll itself costs


class Scroll(NamedTuple):
    top: int
    bottom: int
    rows_up: int  # negative is down

    def apply(self, frame: Frame) -> Frame:
        band = frame[self.top : self.bottom + 1]
        fresh = [[BLANK] * len(frame[0])] * abs(self.rows_up)
        band = band[self.rows_up :] + fresh if self.rows_up > 0 else fresh + band[: self.rows_up]
        return frame[: self.top] + band + frame[self.bottom + 1 :]


def find_scroll(old: Frame, new: Frame) -> Scroll | None:
    """The scroll that leaves the fewest cells to write, if any is worth trying."""
    blank = [BLANK] * len(new[0])
    changed = [y for y, row in enumerate(new) if row != old[y] and row != blank]
    if len(changed) < 3:
        return None
    votes = Counter(source - y for y in changed for source, row in enumerate(old) if row == new[y])
    # One row either way is always tried: beside a side panel or a scroll bar no whole row recurs.
    shifts = sorted({1, -1, *(shift for shift, _ in votes.most_common(2))})
    in_place = list(map(_differences, old, new))
    cleared = [0, *accumulate(in_place[y] - _differences(blank, row) for y, row in enumerate(new))]
    best, most_saved = None, _LEAST_CELLS_SAVED
    for shift in shifts:
        savings = (
            in_place[y] - _differences(old[y + shift], row) if 0 <= y + shift < len(old) else 0
            for y, row in enumerate(new)
        )
        moved = [0, *accumulate(savings)]
        for top in range(len(new)):
            for end in range(top + abs(shift) + 1, len(new) + 1):
                if shift > 0:
                    saved = moved[end - shift] - moved[top] + cleared[end] - cleared[end - shift]
                else:
                    saved = cleared[top - shift] - cleared[top] + moved[end] - moved[top - shift]
                if saved > most_saved:
                    best, most_saved = Scroll(top, end - 1, shift), saved
    return best


def _differences(old: Row, new: Row) -> int:
    return sum(map(ne, old, new))
