"""Decides when the next frame may go, so that stale frames never queue on the link.

sshd takes megabytes from the pty at once, so a write never shows that the link is behind. The far
terminal does: it answers a status request only after drawing all that came before. Between answers,
and for a terminal that gives none, the link is taken to run at 9.6 kbit/s.
"""

from collections import deque
from math import inf

STATUS_REQUEST = b"\x1b[5n"

_BYTES_PER_SECOND = 1200
_PACKET_OVERHEAD_BYTES = 90  # SSH, TCP and IP
_BYTES_PER_REQUEST = 256
_MOST_UNANSWERED = 2  # one frame on its way while the answer to the last comes back
_FAST_ANSWER_S = 0.1
_LOST_ANSWER_S = 15.0
_USUAL_ANSWER_S = 1.5
_KEY_PAUSE_S = 0.2
_HELD_KEY_FRAME_S = 1.0


class Pacer:
    """All times are seconds on one monotonic clock."""

    def __init__(self, ask_terminal: bool = True) -> None:
        self._is_first_request_due = ask_terminal
        self._asked_at: deque[float] = deque()
        self._answer_s: float | None = None
        self._bytes_since_request = 0
        self._link_free_at = self._frame_at = self._key_at = self._answer_due_at = -inf
        self._in_burst = False

    def key_pressed(self, now: float) -> None:
        """Keys that follow each other while the link is busy make a burst, drawn when it ends."""
        self._in_burst = now - self._key_at < _KEY_PAUSE_S and (self._in_burst or now < self._link_free_at)
        self._key_at = now

    def sending(self, data: bytes, now: float) -> bytes:
        """Notes a frame, and returns it with a status request if one is due."""
        self._frame_at = now
        self._bytes_since_request += len(data)
        seconds = (len(data) + _PACKET_OVERHEAD_BYTES) / _BYTES_PER_SECOND
        self._link_free_at = max(now, self._link_free_at) + seconds
        if self._is_first_request_due:
            # Sent before the frame, so that a terminal that never answers is detected early.
            self._is_first_request_due = False
            self._asked_at.append(now)
            self._answer_due_at = now + _USUAL_ANSWER_S
            return STATUS_REQUEST + data
        if self._answer_s is None or self._bytes_since_request < _BYTES_PER_REQUEST:
            return data
        while self._asked_at and now - self._asked_at[0] >= _LOST_ANSWER_S:
            self._asked_at.popleft()
        self._asked_at.append(now)
        self._answer_due_at = self._link_free_at + _USUAL_ANSWER_S
        self._bytes_since_request = 0
        return data + STATUS_REQUEST

    def answered(self, now: float) -> None:
        if not self._asked_at:
            return
        self._answer_s = now - self._asked_at.popleft()
        if not self._asked_at:
            self._link_free_at = min(self._link_free_at, now + self._bytes_since_request / _BYTES_PER_SECOND)

    def next_frame_at(self) -> float:
        """The earliest time for the next frame, unless a key or an answer comes first."""
        at = -inf
        if self._answer_s is not None:
            if len(self._asked_at) >= _MOST_UNANSWERED:
                return self._asked_at[0] + _LOST_ANSWER_S
            if self._answer_s < _FAST_ANSWER_S:
                return at
            if self._asked_at:
                at = self._link_free_at
        if self._in_burst:
            between_frames_s = min(_HELD_KEY_FRAME_S, 1.5 * (self._answer_s or inf))
            show_progress_at = max(self._link_free_at, self._frame_at + between_frames_s)
            at = max(at, min(self._key_at + _KEY_PAUSE_S, show_progress_at))
        return at

    def answers_due_at(self) -> float:
        """Until when to wait before leaving: an answer that came later would be typed into the shell."""
        if not self._asked_at:
            return -inf
        return self._answer_due_at + (self._answer_s or 0.0)
