"""Checks that keep a bad sensor from reading as a fouled hull.

`within_voyage.py` lists the checks of one voyage's rows, and `across_voyages.py` those of the whole history.
"""
