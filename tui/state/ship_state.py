"""What the user has said of her loading and hull, for the Forecast and Safety panes."""

from dataclasses import dataclass

from tui.state.remembered import between, is_stale, recall
from tui.state.resume import ResumeState

TYPED = {"gm_m": "GM", "roll_period_s": "roll period"}  # these hold for a day


@dataclass(frozen=True)
class ShipState:
    """By default she is as in her last logs. `typed_for` is the condition of a typed GM or roll period."""

    condition: str | None = None
    is_clean: bool = False
    typed_for: str | None = None
    gm_m: float | None = None
    roll_period_s: float | None = None

    @classmethod
    def resumed(cls, place: ResumeState) -> "ShipState":
        return cls(
            recall(place, "condition", str),
            recall(place, "is_clean", bool) or False,
            recall(place, "typed_for", str),
            *(None if is_stale(place, name) else recall(place, name, between(1e-9, 120)) for name in TYPED),
        )
