"""Logs, forecasts and routes, read into tables with standard channels."""
