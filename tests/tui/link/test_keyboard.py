import pytest
from textual.events import Key, Paste

from tui.link.keyboard import Keyboard


def names(events):
    return [
        event.key if isinstance(event, Key) else event.text if isinstance(event, Paste) else "report"
        for event in events
    ]


@pytest.mark.parametrize(
    ("typed", "keys"),
    [
        ("j\x1b[B\x1bOA\x1b[6~\x1b[1;5C\x1b[Z", ["j", "down", "up", "pagedown", "ctrl+right", "shift+tab"]),
        ("\x1b[1~\x1b[4~\x1b[H\x1b[F\x1b[[A\x1b[3~", ["home", "end", "home", "end", "f1", "delete"]),
        (
            "\r\t\x7f\x08\x03 ?",
            ["enter", "tab", "backspace", "backspace", "ctrl+c", "space", "question_mark"],
        ),
        ("\n", ["enter"]),
        ("한é", ["한", "é"]),
        ("\x1bj\x1b\x1b[A", ["escape", "j", "escape", "up"]),
        ("\x1b[j", ["escape", "left_square_bracket", "j"]),
        ("\x1b[2j", ["escape", "left_square_bracket", "2", "j"]),
        ("a\x1b[0nb\x1b\x1b[0n", ["a", "report", "b", "escape", "report"]),
        ("\x1b[?1;2c\x1b[12;40R\x1b[99~j", ["j"]),
        ("\x1b[200~q\x1b[Ax\x1b[201~j", ["q\x1b[Ax", "j"]),
    ],
)
def test_keys_are_the_same_whole_or_byte_by_byte(typed, keys):
    assert names(Keyboard("utf-8").feed(typed.encode())) == keys
    keyboard = Keyboard("utf-8")
    assert [name for byte in typed.encode() for name in names(keyboard.feed(bytes([byte])))] == keys
    assert keyboard.patience_s is None


@pytest.mark.parametrize(
    ("typed", "keys"),
    [(b"\x1b", ["escape"]), (b"\x1b[", ["escape", "left_square_bracket"]), (b"\x1b[200~cut", ["cut"])],
)
def test_an_unfinished_sequence_arrives_in_the_end(typed, keys):
    keyboard = Keyboard("utf-8")
    assert names(keyboard.feed(typed)) == []
    assert keyboard.patience_s > 1
    assert names(keyboard.give_up()) == keys
    assert names(keyboard.feed(b"j")) == ["j"]


def test_other_encodings_and_broken_bytes():
    assert names(Keyboard("euc-kr").feed("한".encode("euc-kr"))) == ["한"]
    assert names(Keyboard("utf-8").feed(b"\xffj\xe9k")) == ["j", "k"]
