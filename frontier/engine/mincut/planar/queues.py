"""The two queues of faces that the compiled loops spend their time in."""

import numpy as np
from numba.cpython.unsafe.numbers import leading_zeros
from numpy import uint64 as index  # Unsigned indices cannot wrap, which saves a check on each.

from frontier.engine.compiled import inlined
from frontier.model.arrays import Floats, Indices, Words, signed


@inlined
def push(keys: Floats, faces: Indices, size: int, key: float, face: int) -> None:
    """Add to a heap of `size` items, four children to a parent. Its next three keys are ``inf``."""
    slot = size
    keys[index(size + 3)] = np.inf
    while slot and keys[index((slot - 1) >> 2)] > key:
        parent = (slot - 1) >> 2
        keys[index(slot)], faces[index(slot)] = keys[index(parent)], faces[index(parent)]
        slot = parent
    keys[index(slot)], faces[index(slot)] = key, face


@inlined
def pop(keys: Floats, faces: Indices, size: int) -> None:
    """Drop the first item of such a heap, which leaves `size` items."""
    key, face, slot = keys[index(size)], faces[index(size)], 0
    keys[index(size)] = np.inf
    while 4 * slot + 1 < size:
        # Arithmetic picks the least child, since a processor cannot predict these branches.
        first = 4 * slot + 1
        a, b = keys[index(first)], keys[index(first + 1)]
        c, d = keys[index(first + 2)], keys[index(first + 3)]
        left, right = first + (b < a), first + 2 + (d < c)
        least, child = min(a, b, c, d), left + (right - left) * (min(c, d) < min(a, b))
        if least >= key:
            break
        keys[index(slot)], faces[index(slot)], slot = least, faces[index(child)], child
    if size:
        keys[index(slot)], faces[index(slot)] = key, face


@inlined
def mark(waiting: Words, position: int) -> None:
    """Set one bit."""
    waiting[index(position >> 6)] |= index(1) << index(position & 63)


@inlined
def take(waiting: Words, position: int) -> int:
    """Clear and return the next set bit from `position` down, going round; -1 if there is none."""
    word = position >> 6
    bits = waiting[word] & (~index(0) >> index(63 - (position & 63)))
    for _ in range(len(waiting) + 1):
        if bits:
            bit = 63 - int(signed(leading_zeros(bits)))
            waiting[word] ^= index(1) << index(bit)
            return 64 * word + bit
        word = (word or len(waiting)) - 1
        bits = waiting[word]
    return -1
