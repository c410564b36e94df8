"""The loading and hull that the Forecast and Safety panes both work with."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ShipState:
    """None is the first condition, and the GM of ship.toml or its estimate."""

    condition: str | None = None
    gm_m: float | None = None
    fouling_pct: float = 0.0

    def words(self) -> str:
        return f"hull {self.fouling_pct:+.1f} %" if self.fouling_pct else "clean hull"
