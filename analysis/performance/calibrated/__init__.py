"""The calibrated method: wind and wave corrections scaled to the ship's own logs."""
