"""The types of numeric arrays."""

from typing import Any

import numpy as np

# numpy loads these two at first use, which can end in a RecursionError if two threads do so at once
# (CPython bug 149728). Every worker thread starts after this module is loaded.
import numpy.fft
import numpy.ma
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Values = Array | float
