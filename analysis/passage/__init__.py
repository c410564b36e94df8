"""A route sailed through a forecast."""
