"""Simulated voyages with a known answer.

The models here are meant to be plausible, and to differ from those that the analysis uses. They are not for
prediction. A number in this package was chosen by judgement, unless a comment gives its source.
"""
