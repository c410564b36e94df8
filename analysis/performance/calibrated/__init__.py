"""The calibrated method: one model of the ship, fitted to her own logs. model.py is the entry point."""
