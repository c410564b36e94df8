"""What the checks across voyages tell one voyage's rows."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Distrusted:
    """`channels` are wrong for the whole voyage. `reports_s` are the times of single reports that are."""

    channels: tuple[str, ...] = ()
    reports_s: tuple[int, ...] = ()


NOTHING = Distrusted()
SOUND_SENSORS = "sensor", "speed and power sensors sound"  # the filter that counts their rows, and its rule
