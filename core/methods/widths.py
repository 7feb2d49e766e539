"""The fixed widths and sentinels of the kernels, each derived from the limits on input.

The rest cannot be outgrown at any size. Counts, cursors and offsets are int64. A packed digit has a spare bit above the
largest sum of two digits, and the widest position, two elements of GF(243), takes 40 bits of a word. A match
table is cut into pieces of at most 2^26 entries. Arrays of int8 hold only 0, 1 or 2.
"""

import numpy as np

from ..algebra.arrays import Array
from ..errors import InputError
from ..limits import MAX_DETECTORS, MAX_ERRORS, MAX_SIDE

MOST_CHECKS = max(8 * MAX_SIDE, MAX_DETECTORS)
"""On one item of the irreducible-cluster search. Over GF(256), a row becomes eight."""

WHOLE = 720_720
"""A charge of 1. It is divisible by all numbers up to 16."""

TOUCH, LOAD = 1, 1 << MOST_CHECKS.bit_length()
BARRED = 1 << (MOST_CHECKS * (TOUCH + WHOLE * LOAD)).bit_length()
"""An item's score adds up the violated checks that it touches and the charges on them, less this if barred.

So one maximum over a check finds the free item that touches most, or that carries most. The charges on a barred
item have no bound of 1: each of its checks may carry a whole one.
"""

HOPELESS = WHOLE << MAX_ERRORS.bit_length()
"""More charge than all the positions of a code could carry."""

assert max(2 * BARRED, MOST_CHECKS * HOPELESS) < 2**62, "the limits on input have outgrown the kernels' scores"


def check_index(largest: int) -> None:
    """Kernels number items and entries in 32 bits. Only tables of many gigabytes could need more."""
    if largest > np.iinfo(np.int32).max:
        raise InputError("This method's tables for this code have over 2^31 entries. Use another method.")


def as_indices(numbers: Array) -> Array:
    check_index(int(numbers.max(initial=0)))
    return numbers.astype(np.int32)
