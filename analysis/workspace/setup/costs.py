"""Sets the [costs] of a ship.toml."""

from pathlib import Path

from analysis.ship.ship_file import edit_ship
from analysis.workspace.setup.merge import merge_into


def set_costs(folder: Path, fuel_price_per_t: float, cleaning_cost: float | None = None) -> None:
    """Without `cleaning_cost`, the old one stays."""
    costs = {"fuel_price_per_t": fuel_price_per_t, "cleaning_cost": cleaning_cost}
    edit_ship(folder, lambda document: merge_into(document, {"costs": costs}))
