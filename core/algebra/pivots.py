"""A random walk over the systematic forms of a packed binary matrix."""

import numpy as np

from ..runtime.jit import heavy_kernel
from .arrays import Array
from .digits import ONE


@heavy_kernel
def pivot_on(matrix: Array, columns: Array, choices: Array, holders: Array) -> None:
    """For each column, choose one of the rows that hold it, and add that row to the others. `holders` is scratch."""
    for step, column in enumerate(columns):
        count = 0
        for row in range(len(matrix)):
            holders[count] = row
            count += (matrix[row, column >> 6] >> np.uint64(column & 63) & ONE) == ONE
        pivot = holders[choices[step] % count] if count else 0
        for index in range(count):
            row = holders[index]
            for word in range(matrix.shape[1] if row != pivot else 0):
                matrix[row, word] ^= matrix[pivot, word]
