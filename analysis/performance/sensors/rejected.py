"""The data that the checks across voyages found wrong, which a voyage's rows must leave out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RejectedData:
    """`channels` are wrong for the whole voyage. `reports_s` are the times of single wrong noon reports."""

    channels: tuple[str, ...] = ()
    reports_s: tuple[int, ...] = ()


NOTHING_REJECTED = RejectedData()
# The name and the rule of the filter that counts the rows with a bad reading.
SOUND_SENSORS = "sensor", "speed and power sensors sound"
