"""What the terminal at the far end can do, from TERM and the locale."""

import os
import sys
from dataclasses import dataclass
from typing import Literal

from analysis.errors import InputError

Glyphs = Literal["ascii", "console", "full"]
TRUE_COLOUR = 1 << 24


@dataclass(frozen=True)
class Terminal:
    """The defaults are those of xterm-256color in a UTF-8 locale."""

    glyphs: Glyphs = "full"
    colours: int = 256
    erases_in_colour: bool = True
    beyond_vt100: bool = True  # erase-character, column address, faint, italic, and "off" for one attribute
    has_second_screen: bool = True


def require_terminal() -> None:
    """Raises InputError unless the full-screen app can run here."""
    if sys.platform == "win32":
        fix = "Use wakeline analyze or wakeline report, or run it in WSL or over SSH."
        raise InputError("The review screen does not run on Windows itself", fix)
    if not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout)):
        fix = "Over SSH, use ssh -t. For plain output, use wakeline analyze or wakeline report."
        raise InputError("The review screen needs a terminal", fix)
    if os.environ.get("TERM") in ("dumb", "unknown"):
        raise InputError(
            f"This terminal (TERM={os.environ['TERM']}) cannot move its cursor",
            "Set TERM, for example to xterm or vt100. For plain output, use wakeline analyze.",
        )


def detect_terminal(ascii_only: bool = False) -> Terminal:
    """Reads the environment and the terminfo database."""
    name = os.environ.get("TERM") or "vt100"
    known = _from_terminfo(name) or _from_name(name)
    colours = known.colours
    if os.environ.get("NO_COLOR"):
        colours = 0
    elif colours and name != "linux" and os.environ.get("COLORTERM") in ("truecolor", "24bit"):
        colours = TRUE_COLOUR
    glyphs: Glyphs = "console" if name.startswith("linux") else "full"
    if ascii_only or name.startswith(("vt", "ansi")) or not _locale_is_utf8():
        glyphs = "ascii"
    # tmux erases in colour, although its terminfo entry does not say so.
    erases_in_colour = known.erases_in_colour or name.startswith("tmux")
    return Terminal(glyphs, colours, erases_in_colour, known.beyond_vt100, known.has_second_screen)


def is_behind_multiplexer() -> bool:
    """Whether tmux or screen stands on this side of an SSH link, and answers in the terminal's place."""
    return "SSH_CONNECTION" in os.environ and ("TMUX" in os.environ or "STY" in os.environ)


def _from_terminfo(name: str) -> Terminal | None:
    try:
        import curses  # Windows lacks it
    except ImportError:
        return None
    try:
        curses.setupterm(name, 1)
    except curses.error:
        return None
    colours = max(curses.tigetnum("colors"), 0)
    return Terminal(
        colours=colours,
        erases_in_colour=curses.tigetflag("bce") > 0,
        beyond_vt100=colours > 0 and curses.tigetstr("civis") is not None,
        has_second_screen=curses.tigetstr("smcup") is not None,
    )


def _from_name(name: str) -> Terminal:
    """For a terminal newer than this machine's database, such as xterm-kitty, or with no database."""
    if name.startswith("vt"):
        return Terminal(colours=0, erases_in_colour=False, beyond_vt100=False, has_second_screen=False)
    colours = 256 if "256" in name else 16
    return Terminal(colours=colours, erases_in_colour=False, has_second_screen=not name.startswith("linux"))


def _locale_is_utf8() -> bool:
    """By name, since the client's locale is often not installed on the server."""
    names = [os.environ.get(variable, "") for variable in ("LC_ALL", "LC_CTYPE", "LANG")]
    if sys.flags.utf8_mode and names[1] == "C.UTF-8":
        names[1] = ""  # Python's own stand-in for the C locale says nothing about the terminal
    return "utf8" in next(filter(None, names), "").lower().replace("-", "")
