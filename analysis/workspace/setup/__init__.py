"""Writes and changes a ship's settings: the first ship.toml, columns and templates."""
