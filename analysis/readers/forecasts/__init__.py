"""Forecast and hindcast files, sampled by time and position."""
