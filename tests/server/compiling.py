"""A chore that stands still in the middle of a compilation."""

import os
import time
from pathlib import Path

import numba
from numba.extending import overload

held = []


def compile_until(gate, megabytes):
    """Have the compiler take `megabytes`, and wait until the file `gate` exists."""

    def slow():
        pass

    @overload(slow)
    def _():
        held.append(b"x" * (megabytes << 20) if not held else b"")
        while not Path(gate).exists():
            time.sleep(0.02)
        return lambda: None

    numba.njit(lambda: slow())()
    return os.getpid()
