"""Motions in regular waves, by strip theory."""
