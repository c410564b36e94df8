"""What ship.toml says about a ship, and estimates for what it leaves out."""

SHIP_FILE = "ship.toml"
