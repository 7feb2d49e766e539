"""Random numbers inside kernels: the high bits of Knuth's 64-bit linear congruential generator."""

import numpy as np

from ..algebra.arrays import Array
from ..runtime.jit import inline

_MULTIPLIER, _INCREMENT, _HALF = map(np.uint64, (6364136223846793005, 1442695040888963407, 32))


@inline
def below(state: Array, bound: int) -> int:
    """A whole number from 0 to `bound` − 1. The state is one uint64."""
    state[0] = np.uint64(state[0] * _MULTIPLIER + _INCREMENT)
    return int(np.int64(state[0] >> _HALF) * bound >> 32)


@inline
def shuffle(state: Array, order: Array, size: int) -> None:
    """Fisher–Yates."""
    for last in range(1, size):
        other = below(state, last + 1)
        order[last], order[other] = order[other], order[last]
