"""Turns bytes from the terminal into keys, however the link splits or joins them."""

import codecs
import re
from collections.abc import Iterator

from textual.events import Event, Key, Paste

from tui.link.textual_internals import KEY_SEQUENCES, keys_for

_SPLIT_SEQUENCE_S = 1.25
_STALLED_PASTE_S = 10.0  # after this, the rest of a paste would run as commands

_ESCAPE = "\x1b"
_STATUS_REPORTS = ("\x1b[0n", "\x1b[3n")
_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"
_UNFINISHED = re.compile(r"\x1b(O|\[\[|\[[<>?]?[\d;:]{0,32})?")
_SEQUENCE = re.compile(r"\x1b(O[ -~]|\[\[[A-E]|\[[<>?]?[\d;:]*[$@-~])")
# Esc, [ and j are three keys of the app, but nobody types these: they are reports or unknown keys.
_NOT_TYPED = re.compile(r".*[;?~].*")


class StatusReport(Event):
    """The terminal has drawn everything up to a status request."""


class Keyboard:
    def __init__(self, encoding: str) -> None:
        self._decode = codecs.getincrementaldecoder(encoding)("ignore").decode
        self._pending = ""

    @property
    def patience_s(self) -> float | None:
        """If a sequence has begun: how long to wait for the rest before calling give_up."""
        if not self._pending:
            return None
        return _STALLED_PASTE_S if self._pending.startswith(_PASTE_START) else _SPLIT_SEQUENCE_S

    def feed(self, data: bytes) -> Iterator[Event]:
        self._pending += self._decode(data)
        return self._events(wait=True)

    def give_up(self) -> Iterator[Event]:
        """Treats an unfinished escape sequence as separate keys."""
        if self._pending.startswith(_PASTE_START):
            self._pending += _PASTE_END
        return self._events(wait=False)

    def _events(self, wait: bool) -> Iterator[Event]:
        while text := self._pending:
            if text.startswith(_PASTE_START):
                pasted, end, rest = text.removeprefix(_PASTE_START).partition(_PASTE_END)
                if not end:
                    return
                self._pending = rest
                yield Paste(pasted)
            elif wait and _UNFINISHED.fullmatch(text):
                return
            elif (match := _SEQUENCE.match(text)) and (events := _sequence_events(match[0])) is not None:
                self._pending = text[match.end() :]
                yield from events
            else:
                self._pending = text[2:] if text.startswith("\r\n") else text[1:]
                # An Enter typed before the app took the terminal has become LF.
                yield from keys_for(text[0].replace("\n", "\r"))


def _sequence_events(sequence: str) -> list[Key] | list[StatusReport] | None:
    """None if it was typed as separate keys."""
    if sequence in _STATUS_REPORTS:
        return [StatusReport()]
    if sequence in KEY_SEQUENCES:
        return keys_for(sequence)
    return [] if _NOT_TYPED.fullmatch(sequence) else None
