"""What a check within a voyage yields when some readings must not be used."""

from dataclasses import dataclass

from analysis.findings import Finding
from analysis.performance.rows.logged import Mask


@dataclass(frozen=True)
class BadReadings:
    """The rows in which `channel` is wrong. These readings are blanked.

    `finding` says what is wrong. A sentence is added to it later: the proxy that is used instead, or else
    `advice`, which by default is to check the instrument or to choose a proxy.
    """

    channel: str
    rows: Mask
    finding: Finding | None = None
    advice: str | None = None
