"""Keeps a copy of the remote screen, and finds the fewest bytes that turn it into the next frame."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from tui.link.frames import BLANK, Frame
from tui.link.painter import Painter
from tui.link.scrolling import find_scroll
from tui.link.terminal import Terminal

_FEWEST_ROWS_TO_CLEAR = 4


class Encoder:
    """A new encoder knows nothing of the screen, so its first frame repaints all of it."""

    def __init__(self, terminal: Terminal) -> None:
        self._painter = Painter(terminal)
        self._shadow: Frame = []

    def encode(self, frame: Frame) -> bytes:
        if frame == self._shadow:
            return b""
        best = min((_paint(*start, frame) for start in self._starts(frame)), key=Painter.cost)
        self._painter, self._shadow = replace(best, output=""), frame
        return best.output.encode()

    def _starts(self, frame: Frame) -> Iterator[tuple[Painter, Frame]]:
        """Ways to begin, each with the screen that it leaves: as it is, scrolled, or partly cleared."""
        shadow = self._shadow
        cleared = [[BLANK] * len(frame[0])] * len(frame)
        if len(shadow) != len(frame) or len(shadow[0]) != len(frame[0]):
            painter = Painter(self._painter.terminal)
            painter.start_afresh()
            yield painter, cleared
            return
        yield self._painter, shadow
        if scroll := find_scroll(shadow, frame):
            painter = self._painter.copy()
            painter.scroll(*scroll)
            yield painter, scroll.apply(shadow)
        runs = groupby(range(len(frame)), lambda y: frame[y] != shadow[y] or frame[y] == cleared[y])
        longest = max((list(rows) for free, rows in runs if free), key=len)
        if len(longest) >= _FEWEST_ROWS_TO_CLEAR:
            painter = self._painter.copy()
            painter.erase_below(longest[0])
            yield painter, shadow[: longest[0]] + cleared[longest[0] :]


def _paint(painter: Painter, screen: Frame, frame: Frame) -> Painter:
    for y, (old, new) in enumerate(zip(screen, frame, strict=True)):
        if old != new:
            painter = painter.paint_row(y, old, new)
    return painter
