"""[safety]: the limits that the safety evaluation holds the ship to."""

from analysis.ship.section import Section


class SafetyLimits(Section):
    """Defaults are Table 1 of Kim, Lee and Lee."""
