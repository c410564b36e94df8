"""Whatever the encoder sends must leave the screen that Rich's own plain rendering leaves."""

import random
import re

import pytest
from rich.cells import set_cell_size
from rich.color import ColorSystem
from rich.segment import Segment
from rich.style import Style

from tests.terminal import Emulator
from tests.tui.link.tmux import Tmux
from tui.link.encoder import Encoder
from tui.link.frames import build_frame
from tui.link.terminal import Terminal

XTERM = Terminal()
SCREEN = Terminal(erases_in_colour=False)
VT100 = Terminal("ascii", colours=0, erases_in_colour=False, beyond_vt100=False)
WORDS = ["a", "knots", "-7.4", " ", "   ", " " * 13, " " * 30, "x y  z", "=" * 12]
WIDE_WORDS = [*WORDS, "한바다", "호", "±°", "⠋⠙", "───", "e\u0301"]
MONO = ["none", "none", "none", "bold", "reverse", "underline", "bold reverse"]
COLOURED = [*MONO, "red", "dim", "bold dim cyan", "color(208)", "bright_green on blue", "italic", "strike"]


def random_screens(seed, count, size, words=WIDE_WORDS, styles=COLOURED):
    """Each differs from the last by edits, a scroll, a cleared band or everything."""
    draw = random.Random(seed)
    width, height = size

    def pieces(most):
        return [(draw.choice(words), draw.choice(styles)) for _ in range(draw.randint(0, most))]

    rows, background = [[]] * height, Style()
    for _ in range(count):
        top, end = sorted(draw.sample(range(height + 1), 2))
        band, shift = rows[top:end], draw.choice([-3, -1, -1, 1, 1, 2])
        match draw.randrange(6):
            case 0:
                band = [pieces(16) for _ in band]
            case 1:
                band = [[] for _ in band]
            case 2 | 3:
                band = band[shift:] + band[:shift]
            case 4:
                band = [row[:2] + pieces(1) + row[3:] for row in band]
            case _:
                rows = [pieces(16) for _ in rows]
                background = Style.parse(draw.choice(["none", "on color(17)"]) if "red" in styles else "none")
        rows = rows[:top] + band + rows[end:]
        yield [line_of(row, width, background) for row in rows]


def line_of(pieces, width, background):
    line = []
    for text, style in [*pieces, (" " * width, "none")]:
        room = width - Segment.get_line_length(line)
        fitted = text if Segment(text).cell_length <= room else set_cell_size(text, room)
        line.append(Segment(fitted, background + Style.parse(style)))
    return line


def plainly_drawn(lines, size):
    screen = Emulator(*size)
    for y, line in enumerate(lines):
        text = "".join(style.render(text, color_system=ColorSystem.EIGHT_BIT) for text, style, _ in line)
        screen.feed(f"\x1b[?7l\x1b[{y + 1}H{text}".encode())
    return screen.cells()


@pytest.mark.parametrize(
    ("terminal", "size"), [(XTERM, (80, 24)), (SCREEN, (83, 9)), (XTERM, (132, 12)), (XTERM, (23, 12))]
)
def test_random_screens_come_out_right(terminal, size):
    encoder, screen = Encoder(terminal), Emulator(*size)
    screen.feed(b"\x1b[31;7mleft by the shell")
    for lines in random_screens(size[0], 80, size):
        screen.feed(encoder.encode(build_frame(lines, *size, terminal)))
        assert screen.cells() == plainly_drawn(lines, size)


def test_a_vt100_is_sent_only_what_it_knows():
    size, encoder, screen = (80, 24), Encoder(VT100), Emulator()
    vt100 = rb"([ -~\r\n\b\t\x0f]|\x1b\[\?7l|\x1bM|\x1b\[[\d;]*[ABCDHJKr]|\x1b\[(;?[147])*m)*"
    for lines in random_screens(1, 60, size, WORDS, MONO):
        data = encoder.encode(build_frame(lines, *size, VT100))
        screen.feed(data)
        assert re.fullmatch(vt100, data)
        assert screen.cells() == plainly_drawn(lines, size)


def test_random_screens_come_out_right_in_tmux():
    size, encoder = (80, 24), Encoder(XTERM)
    with Tmux(["sh", "-c", "stty raw -echo; echo ready; exec sleep 300"]) as tmux:
        tmux.wait_until(lambda screen: "ready" in screen.text)
        with open(tmux.run("display", "-p", "#{pane_tty}").strip(), "wb", buffering=0) as tty:  # noqa: PTH123
            for lines in random_screens(2, 50, size):
                tty.write(encoder.encode(build_frame(lines, *size, XTERM)))
                # tmux does not report the colour of erased cells at the end of a line.
                wanted = without_last_blanks(plainly_drawn(lines, size))
                tmux.wait_until(lambda screen, wanted=wanted: without_last_blanks(screen.cells()) == wanted)


def without_last_blanks(cells):
    for row in cells:
        while row and row[-1][0] == " ":
            row.pop()
    return cells


def cost_of_last(*screens, style="none", terminal=XTERM):
    encoder = Encoder(terminal)
    for rows in screens:
        lines = [[Segment(row.ljust(80), Style.parse(style))] for row in rows]
        data = encoder.encode(build_frame(lines, 80, 24, terminal))
    return len(data)


TABLE = ["".join(random.Random(n).choices("abcdefgh", k=70)) for n in range(40)]


def test_an_unchanged_screen_costs_nothing():
    assert cost_of_last(TABLE, TABLE) == 0


def test_one_changed_cell_costs_one_jump():
    assert cost_of_last(TABLE, [*TABLE[:11], TABLE[11][:40] + "!" + TABLE[11][41:], *TABLE[12:]]) <= 9


@pytest.mark.parametrize("terminal", [XTERM, VT100])
@pytest.mark.parametrize("rows", [1, -1, 5, -5])
def test_a_scrolled_table_costs_only_its_new_rows(rows, terminal):
    before, after = (["title", *TABLE[top : top + 20], "keys"] for top in (10, 10 + rows))
    assert cost_of_last(before, after, terminal=terminal) <= 75 * abs(rows) + 25


def test_a_table_scrolls_beside_a_fixed_panel():
    before, after = ([TABLE[top + y] + f" {y}" for y in range(24)] for top in (0, 1))
    assert cost_of_last(before, after) < 300


def test_a_background_is_painted_by_erasing():
    assert cost_of_last([""] * 24, style="on color(17)") < 24 * 5 + 30
