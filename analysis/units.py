"""Constants that more than one folder needs."""

from typing import Any

import numpy as np

# numpy loads these two at first use, which can end in a RecursionError if two threads do so at once
# (CPython bug 149728). Every worker thread starts after this module is loaded.
import numpy.fft
import numpy.ma
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Values = Array | float

KNOT_MS = 1852 / 3600
GRAVITY_MS2 = 9.80665
SEA_DENSITY_KG_M3 = 1026.0
AIR_DENSITY_KG_M3 = 1.225
DAY_S = 86_400
YEAR_S = 365.25 * DAY_S
