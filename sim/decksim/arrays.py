"""The type of the arrays that every layer passes."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
