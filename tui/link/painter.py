"""Writes the changed cells of a row, keeping track of the cursor and the pen."""

from dataclasses import dataclass

from tui.link.frames import Cell, Row, is_blank
from tui.link.motion import approaches, csi
from tui.link.pens import PLAIN, Pen, change_pen
from tui.link.terminal import Terminal

_ERASE_LINE = "\x1b[K"
_SHORTEST_ERASED_RUN = 10  # erasing does not move the cursor, so it costs a jump as well


@dataclass
class Painter:
    """Output so far, and the state in which it leaves the terminal. None is unknown."""

    terminal: Terminal
    x: int | None = None
    y: int | None = None
    pen: Pen | None = None
    output: str = ""

    def copy(self) -> "Painter":
        return Painter(self.terminal, self.x, self.y, self.pen, self.output)

    def cost(self) -> int:
        return len(self.output.encode())

    def paint_row(self, y: int, old: Row, new: Row) -> "Painter":
        """A copy that has turned the old row into the new, erasing the line where that is cheapest."""
        changed = [x for x, cell in enumerate(new) if cell != old[x]]
        erase_from: set[int | None] = {None}
        if is_blank(new[-1]) and self._can_erase(new[-1][1]):
            tail = len(new)
            while tail and new[tail - 1] == new[-1]:
                tail -= 1
            if changed[-1] >= tail:
                erase_from.add(tail)
            if len(changed) > len(_ERASE_LINE):
                erase_from |= {0, changed[0]}
        trials = []
        for start in sorted(erase_from, key=lambda x: -1 if x is None else x):
            trial = self.copy()
            trial._paint(y, old, new, 0, len(new) if start is None else start)
            if start is not None:
                trial._go(start, y, new)
                trial._take_pen_for_blank(new, len(new) - 1, start)
                trial.output += _ERASE_LINE
                trial._paint(y, [new[-1]] * len(new), new, start, len(new))
            trials.append(trial)
        return min(trials, key=Painter.cost)

    def start_afresh(self) -> None:
        """Undoes what noise or another program may have set, and clears the screen."""
        self.output += "\x0f\x1b[r\x1b[?7l"  # the usual character set, no scroll region, no wrapping
        self.erase_below(0)

    def erase_below(self, y: int) -> None:
        """From the start of row y, to the default background."""
        self._take_plain_background()
        self._go(0, y, [])
        self.output += "\x1b[J"

    def scroll(self, top: int, bottom: int, rows_up: int) -> None:
        """The rows that come in have the default background."""
        self._take_plain_background()
        self.output += f"\x1b[{top + 1};{bottom + 1}r"
        self.x = self.y = None
        self._go(0, bottom if rows_up > 0 else top, [])
        self.output += ("\n" * rows_up if rows_up > 0 else "\x1bM" * -rows_up) + "\x1b[r"
        self.x = self.y = None

    def _paint(self, y: int, old: Row, new: Row, x: int, end: int) -> None:
        while x < end:
            text, pen = cell = new[x]
            if cell == old[x] or not text:
                x += 1
                continue
            if x != self.x or y != self.y:
                self._go(x, y, new)
            if text == " " and is_blank(cell):
                self._take_pen_for_blank(new, x, x)
                if run := self._erasable_run(old, new, x, end):
                    self.output += csi(run, "X")
                    x += run
                    continue
            elif pen != self.pen:
                self._take_pen(pen)
            self.output += text
            x += 2 if x + 1 < len(new) and not new[x + 1][0] else 1
            # Terminals differ over the last column, and over the width of emoji and accents.
            self.x = x if x < len(new) and len(text) == 1 and text <= "\uffff" else None

    def _erasable_run(self, old: Row, new: Row, start: int, end: int) -> int:
        """How many blanks to erase from here; 0 where spaces are as cheap."""
        if not (self.terminal.beyond_vt100 and self._can_erase(new[start][1])):
            return 0
        run = 0
        for x in range(start, end):
            if new[x] != new[start]:
                break
            if new[x] != old[x]:
                run = x + 1 - start
        return run if run >= _SHORTEST_ERASED_RUN else 0

    def _go(self, x: int, y: int, row: Row) -> None:
        """Moves the cursor, printing again what is already there where that is shorter than a jump."""
        for way, start in approaches(self.x, self.y, x, y, len(row), self.terminal.beyond_vt100):
            for cell in row[start:x]:
                if not self._can_print(cell):
                    break
                way += cell[0]
            else:
                self.output += way
                self.x, self.y = x, y
                return

    def _can_print(self, cell: Cell) -> bool:
        text, pen = cell
        return (
            " " <= text <= "~"
            and text.isascii()
            and (pen == self.pen or (is_blank(cell) and _leaves_blank(self.pen, pen.background)))
        )

    def _can_erase(self, pen: Pen) -> bool:
        return self.terminal.erases_in_colour or not pen.background

    def _take_pen_for_blank(self, row: Row, x: int, text_from: int) -> None:
        """Any pen with the right background will do. If it must change, the next text's pen is used."""
        blank = row[x][1]
        if not _leaves_blank(self.pen, blank.background):
            coming = next((cell[1] for cell in row[text_from:] if not is_blank(cell)), blank)
            self._take_pen(coming if _leaves_blank(coming, blank.background) else blank)

    def _take_plain_background(self) -> None:
        if not _leaves_blank(self.pen, ""):
            self._take_pen(PLAIN)

    def _take_pen(self, pen: Pen) -> None:
        if pen != self.pen:
            self.output += change_pen(self.pen, pen, self.terminal.beyond_vt100)
            self.pen = pen


def _leaves_blank(pen: Pen | None, background: str) -> bool:
    return pen is not None and pen.background == background and not pen.marks_blanks
