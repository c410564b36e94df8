"""What the user must know about a result or a file."""

from dataclasses import dataclass
from typing import Literal

Level = Literal["note", "warning", "fault"]


@dataclass(frozen=True)
class Finding:
    """A note says how something was done, a warning limits trust in it, a fault says it is wrong.

    `brief` stands in for a long message where room is short. `setting` is the key of [analysis] that the
    message advises to change.
    """

    kind: str
    message: str
    level: Level = "warning"
    channel: str | None = None
    brief: str | None = None
    setting: str | None = None

    @property
    def rank(self) -> int:
        """A sort key that puts the worst first."""
        return ("fault", "warning", "note").index(self.level)
