"""ISO 19848 time series in JSON, and the lists that name their channels."""
