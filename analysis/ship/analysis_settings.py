"""[analysis]: how this ship's voyages are filtered and corrected."""

from analysis.ship.section import Section


class AnalysisSettings(Section):
    """The choices that a method leaves to the user."""
