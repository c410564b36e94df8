"""What can lie over a pane: a question on the bottom line, a menu, or a page of text."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rich.cells import cell_len

from analysis.errors import InputError
from tui.widgets.keys import Key, press
from tui.widgets.lines import Line, line, to_height, wrapped
from tui.widgets.table import Column, Table, within

_SHORTCUTS = "abcdefghilmnoprstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"  # j, k and q keep their meaning
_CLOSE = "escape q backspace"


class Dialog:
    is_open = True

    def close(self) -> None:
        self.is_open = False

    def over(self, body: Callable[[], list[Line]], width: int, height: int) -> list[Line]:
        """The pane's lines with this dialog on them, and then the bottom line."""
        raise NotImplementedError

    def press(self, name: str) -> None:
        raise NotImplementedError


class Prompt(Dialog):
    """A question. A refused answer stays, to be corrected. An empty one cancels, unless `may_be_empty`."""

    def __init__(
        self,
        question: str,
        on_answer: Callable[[str], object],
        text: str = "",
        help: str = "",
        may_be_empty: bool = False,
    ) -> None:
        self.question, self.text = question, text
        self._on_answer, self._may_be_empty = on_answer, may_be_empty
        self._remark = help, "text"

    def over(self, body: Callable[[], list[Line]], width: int, height: int) -> list[Line]:
        remark = [[], *wrapped(self._remark[0], width, self._remark[1])] if self._remark[0] else []
        way_out = "" if self.text or self._may_be_empty else "  (enter cancels)"
        shown, room = self.text, max(width - cell_len(self.question) - 5, 20)
        while cell_len(shown) > room:
            shown = shown[room // 2 :]  # half a line at a time: each shift resends the whole line
        return [
            *to_height(body(), height - len(remark)),
            *remark,
            line((f" {self.question}: ", "heading"), shown, (" ", "selected"), way_out),
        ]

    def press(self, name: str) -> None:
        if name == "escape" or (name == "enter" and not self.text.strip() and not self._may_be_empty):
            self.close()
        elif name == "enter":
            try:
                self._on_answer(self.text.strip())
                self.close()
            except InputError as error:
                self._remark = str(error)[:1].upper() + str(error)[1:], "danger"
        elif name in ("backspace", "ctrl+u"):
            self.text = self.text[:-1] if name == "backspace" else ""
        elif name == "space" or len(name) == 1:
            self.text += " " if name == "space" else name


@dataclass(frozen=True)
class Choice:
    label: str
    action: Callable[[], object]
    value: str = ""


class Menu(Dialog):
    """Each choice has a letter, so choosing takes one key. One that `stays` is open again after each."""

    def __init__(self, title: str, choices: Callable[[], Sequence[Choice]], stays: bool = False) -> None:
        self.title, self._choices, self._stays = title, choices, stays
        self._table, self._cursor = Table(), 0

    def over(self, body: Callable[[], list[Line]], width: int, height: int) -> list[Line]:
        choices = self._choices()
        label_width = min(max((cell_len(choice.label) for choice in choices), default=1), width // 2)
        columns = Column("", 1), Column("", label_width), Column("", 0)

        def cells(row: int) -> Line:
            return line((_SHORTCUTS[row : row + 1], "accent"), choices[row].label, choices[row].value)

        self._cursor = within(self._cursor, len(choices))
        rows = self._table.draw(columns, len(choices), cells, self._cursor, width, height)[1:]
        more = "  j for more" if len(choices) > self._table.top + self._table.page else ""
        return [line((f" {self.title}", "heading")), *rows, line(f" letter or enter choose  q back{more}")]

    def press(self, name: str) -> None:
        choices = self._choices()

        def move(rows: int) -> None:
            self._cursor = within(self._cursor + rows, len(choices))

        if press([Key(_CLOSE, "", self.close), *self._table.keys(move, "")], name):
            return
        chosen = (
            self._cursor if name in ("enter", "space") else _SHORTCUTS.find(name) if len(name) == 1 else -1
        )
        if 0 <= chosen < len(choices):
            self._cursor = chosen
            choices[chosen].action()
            self.is_open = self.is_open and self._stays


class Page(Dialog):
    def __init__(self, content: Callable[[int], list[Line]]) -> None:
        self._content, self._window = content, Table()

    def over(self, body: Callable[[], list[Line]], width: int, height: int) -> list[Line]:
        lines, window = self._content(width), self._window
        window.page, window.top = height, max(min(window.top, len(lines) - height), 0)
        more = "  space more" if window.top + height < len(lines) else ""
        return [*to_height(lines[window.top :], height), line(f" q back{more}")]

    def press(self, name: str) -> None:
        def move(rows: int) -> None:
            self._window.top = max(self._window.top + rows, 0)

        turn = Key("space", "", lambda: move(self._window.page))
        press([Key(f"{_CLOSE} enter ? i", "", self.close), turn, *self._window.keys(move, "")], name)


class Dialogs:
    """The open dialogs, and the one message on the bottom line, which lasts until the next key."""

    def __init__(self) -> None:
        self._stack: list[Dialog] = []
        self.message = ""

    @property
    def open_ones(self) -> list[Dialog]:
        self._stack = [dialog for dialog in self._stack if dialog.is_open]
        return self._stack

    @property
    def is_asking(self) -> bool:
        return any(isinstance(dialog, Prompt) for dialog in self.open_ones[-1:])

    def open(self, dialog: Dialog) -> None:
        self._stack.append(dialog)

    def ask(self, question: str, on_answer: Callable[[str], object], text: str = "", help: str = "") -> None:
        self.open(Prompt(question, on_answer, text, help))

    def choose(self, title: str, choices: Sequence[Choice]) -> None:
        self.open(Menu(title, lambda: choices))

    def tell(self, message: str) -> None:
        self.message = message


def numbers_in(text: str, least: int = 1, most: int = 1) -> list[float]:
    """Typed numbers, separated by spaces. A comma is a decimal mark, unless it could be a thousands mark."""
    if re.search(r"[1-9]\d*,\d{3}(?!\d)", text):
        raise InputError(f"{text} may be thousands or decimals", "Leave out the comma, or use a point.")
    try:
        numbers = [float(word.rstrip(",").replace(",", ".")) for word in text.split()]
    except ValueError:
        numbers = []
    if not least <= len(numbers) <= most or not all(map(math.isfinite, numbers)):
        wanted = (
            "a number" if most == 1 else f"{least} to {most} numbers" if least < most else f"{most} numbers"
        )
        raise InputError(f"{text} is not understood", f"Type {wanted}.")
    return numbers
