"""Decides which columns of a table feed which channels, and in which units. plan.py runs the steps."""
