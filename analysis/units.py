"""Constants that more than one folder needs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Values = Array | float

KNOT_MS = 1852 / 3600
GRAVITY_MS2 = 9.80665
SEA_DENSITY_KG_M3 = 1026.0
AIR_DENSITY_KG_M3 = 1.225
DAY_S = 86_400
YEAR_S = 365.25 * DAY_S
