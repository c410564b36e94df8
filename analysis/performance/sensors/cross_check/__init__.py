"""The check of the speed log, GPS, shaft meter and fuel meter against each other. Start at `check.py`.

Errors and comparisons are natural logarithms of ratios, so 0.03 is about 3 %. NaN means unknown.
"""
