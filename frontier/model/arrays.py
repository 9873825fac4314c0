"""Names for the array types used throughout."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
# Compiled loops index faster with unsigned numbers, which cannot wrap.
Indices = NDArray[np.uint32]
Words = NDArray[np.uint64]  # Sets of bits.
