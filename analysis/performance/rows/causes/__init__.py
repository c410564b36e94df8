"""The causes of speed loss that are corrected for, one file each.

This list drives the sums, the ship's model, the intervals, the JSON, the CSV and the screens. To add a cause,
write a file that defines a SpeedLossCause (see cause.py), and list it here.
"""

from analysis.performance.rows.causes.shallow import SHALLOW
from analysis.performance.rows.causes.water import WATER
from analysis.performance.rows.causes.waves import WAVES
from analysis.performance.rows.causes.wind import WIND

CAUSES = (WAVES, WIND, WATER, SHALLOW)
