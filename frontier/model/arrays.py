"""Names for the array and number types used throughout."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
ShortInts = NDArray[np.int32]
Bools = NDArray[np.bool_]
# Compiled loops index faster with unsigned numbers, which cannot wrap.
Indices = NDArray[np.uint32]
Words = NDArray[np.uint64]  # Sets of bits.

# In compiled code, any number as a signed 64-bit one, which the type checker knows as `int`.
signed = cast(Callable[[Any], int], np.int64)
