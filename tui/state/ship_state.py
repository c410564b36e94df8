"""The loading and hull that the Forecast and Safety panes both work with."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from tui.state.place import Place
from tui.state.remembered import between, is_stale, recall

if TYPE_CHECKING:
    from analysis.ship.model import Ship


@dataclass(frozen=True)
class ShipState:
    """None is the first condition, and the GM of ship.toml or its estimate."""

    condition: str | None = None
    gm_m: float | None = None
    fouling_pct: float = 0.0

    @classmethod
    def resumed(cls, place: Place) -> "ShipState":
        return cls(
            recall(place, "condition", str),
            None if is_stale(place, "gm_m") else recall(place, "gm_m", between(1e-9, 100)),
            recall(place, "fouling_pct", between(-50, 0)) or 0.0,
        )

    def applied_to(self, ship: "Ship") -> "Ship":
        """With the typed GM in the chosen condition, which comes first."""
        if self.gm_m is None:
            return ship
        loaded = ship.condition(self.condition).model_copy(update={"gm_m": self.gm_m, "kg_m": None})
        return ship.model_copy(
            update={"conditions": (loaded, *(each for each in ship.conditions if each.name != loaded.name))}
        )

    def words(self) -> str:
        return f"hull {self.fouling_pct:+.1f} %" if self.fouling_pct else "clean hull"
