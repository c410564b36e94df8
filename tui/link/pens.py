"""Colours and attributes, reduced to what the terminal has, and the shortest change between two."""

from functools import lru_cache
from typing import NamedTuple

from rich.color import Color, ColorSystem, ColorType
from rich.style import Style

from tui.link.terminal import TRUE_COLOUR, Terminal

_VT100_ATTRIBUTES = {"bold": "1", "underline": "4", "reverse": "7"}
_ATTRIBUTES = _VT100_ATTRIBUTES | {"dim": "2", "italic": "3", "strike": "9"}
_OFF = {"1": "22", "2": "22", "3": "23", "4": "24", "7": "27", "9": "29"}
_BLACK, _WHITE, _GREY = 0, 7, 8


class Pen(NamedTuple):
    """SGR parameters. An empty colour is the terminal's default; an attribute is one digit."""

    foreground: str = ""
    background: str = ""
    attributes: str = ""

    @property
    def marks_blanks(self) -> bool:
        """Whether a space shows more than the background colour."""
        return "4" in self.attributes or "7" in self.attributes or "9" in self.attributes


PLAIN = Pen()


@lru_cache(maxsize=1024)
def pen_for(style: Style | None, terminal: Terminal) -> Pen:
    if style is None:
        return PLAIN
    known = _ATTRIBUTES if terminal.beyond_vt100 else _VT100_ATTRIBUTES
    attributes = {digit for name, digit in known.items() if getattr(style, name)}
    foreground, background = (_reduce(colour, terminal.colours) for colour in (style.color, style.bgcolor))
    if terminal.colours < 16:
        if foreground == _GREY:  # black, its nearest, would vanish
            foreground = None if background is None else _WHITE
            attributes.add("2")
        foreground, background = (c % 8 if isinstance(c, int) else c for c in (foreground, background))
    if foreground is not None and foreground == background and style.color != style.bgcolor:
        foreground = _WHITE if background == _BLACK else _BLACK
    return Pen(_parameter(foreground, 30), _parameter(background, 40), "".join(sorted(attributes)))


def _reduce(colour: Color | None, colours: int) -> int | tuple[int, int, int] | None:
    """A palette number, or red, green and blue; None for the default."""
    if colour is None or colour.type == ColorType.DEFAULT or not colours:
        return None
    if colour.number is not None and (colour.number < 16 or colours >= 256):
        return colour.number
    if colours >= TRUE_COLOUR:
        return colour.get_truecolor()
    if colours >= 256:
        return colour.downgrade(ColorSystem.EIGHT_BIT).number
    # By hue, not by distance: a dim red for the night must stay red, not turn black or grey.
    channels = colour.get_truecolor()
    high, low = max(channels), min(channels)
    if high < 64 or high - low < high / 4:
        return _BLACK if high < 96 else _WHITE
    return sum(1 << bit for bit, channel in enumerate(channels) if channel > (high + low) / 2)


def _parameter(colour: int | tuple[int, int, int] | None, base: int) -> str:
    if colour is None:
        return ""
    if isinstance(colour, tuple):
        return f"{base + 8};2;{';'.join(map(str, colour))}"
    if colour < 16:
        return str(base + colour if colour < 8 else base + 52 + colour)
    return f"{base + 8};5;{colour}"


@lru_cache(maxsize=4096)
def change_pen(old: Pen | None, new: Pen, beyond_vt100: bool) -> str:
    """The shorter of a reset and a change of only what differs. None is an unknown pen."""
    if old == new:
        return ""
    choices = [["", *new.attributes, *filter(None, (new.foreground, new.background))]]
    if old is not None:
        off = {_OFF[digit] for digit in old.attributes if digit not in new.attributes}
        on = [digit for digit in new.attributes if digit not in old.attributes or _OFF[digit] in off]
        colours = [
            after or default
            for before, after, default in zip(old[:2], new[:2], ("39", "49"), strict=True)
            if before != after
        ]
        if beyond_vt100 or not off:
            choices.append([*sorted(off), *on, *colours])
    return f"\x1b[{min(map(';'.join, choices), key=len)}m"
