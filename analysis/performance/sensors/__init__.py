"""Checks that keep a bad sensor from reading as a fouled hull."""
