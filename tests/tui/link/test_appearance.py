"""Glyphs and colours on terminals that have fewer of them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len
from rich.style import Style

from tui.link.glyphs import split_cells
from tui.link.pens import Pen, pen_for
from tui.link.terminal import TRUE_COLOUR, Terminal


@pytest.mark.parametrize(
    ("text", "glyphs", "shown"),
    [
        ("-7.4 ±0.5 12°", "ascii", "-7.4 ~0.5 12o"),
        ("−3 ┌─┐│ ←↑→ Göteborg", "ascii", "-3 +-+| <^> Goteborg"),
        ("한바다 1", "ascii", "?????? 1"),
        ("한 ┌─ é ±° ⣀⠉▞", "console", "?? ┌─ é ±° .'#"),
        ("\u1112\u1161\u11ab", "full", "한"),  # as macOS spells file names
        ("a\x1b[2Jb\x07\x9b\u202ec", "full", "a[2Jbc"),
    ],
)
def test_text_is_shown_with_what_the_terminal_has(text, glyphs, shown):
    assert "".join(split_cells(text, glyphs)) == shown


@given(st.text(st.characters(exclude_characters="\u200d\ufe0f")))
def test_any_text_keeps_its_width_and_loses_its_control_codes(text):
    for glyphs in ("ascii", "console", "full"):
        cells = split_cells(text, glyphs)
        assert len(cells) == cell_len(text)
        assert not any(code < " " or "\x7f" <= code <= "\x9f" for code in "".join(cells))
    assert "".join(split_cells(text, "ascii")).isascii()


@pytest.mark.parametrize(
    ("style", "colours", "pen"),
    [
        ("red on default", 256, Pen("31")),
        ("bright_red", 256, Pen("91")),
        ("#ff8700", 256, Pen("38;5;208")),
        ("#ff8700", TRUE_COLOUR, Pen("38;2;255;135;0")),
        ("bright_red", 8, Pen("31")),
        ("bright_black", 8, Pen("", "", "2")),
        ("#600000 on #080000", 8, Pen("31", "40")),
        ("#404040 on #000000", 8, Pen("37", "40")),
        ("#707070 on #ffffff", 8, Pen("30", "47")),
        ("bold reverse blink red on blue", 0, Pen("", "", "17")),
    ],
)
def test_colours_are_reduced_but_stay_readable(style, colours, pen):
    assert pen_for(Style.parse(style), Terminal(colours=colours)) == pen
