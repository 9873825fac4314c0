"""Telling apart values that hold arrays."""

import hashlib
import json
from typing import Any

import numpy as np


def hashed(values: dict[str, Any]) -> str:
    """A hash of named arrays and JSON values, which is the same in any process."""
    digest = hashlib.sha256()
    for name, value in values.items():
        is_array = isinstance(value, np.ndarray)
        digest.update(json.dumps([name, value.shape if is_array else value]).encode())
        digest.update(value.tobytes() if is_array else b"")
    return digest.hexdigest()


def same(first: Any, second: Any) -> bool:
    """Whether two values are equal. In arrays, NaN equals NaN."""
    arrays = isinstance(first, np.ndarray) + isinstance(second, np.ndarray)
    if arrays:
        return arrays == 2 and np.array_equal(first, second, equal_nan=True)
    return first == second
