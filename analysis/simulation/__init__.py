"""Simulated voyages with a known answer."""
