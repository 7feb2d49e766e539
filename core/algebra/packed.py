"""Vectors over GF(p) packed into Python integers, and Gaussian elimination on them.

An entry takes one bit for p = 2, and otherwise a few, with a spare top bit, so that a few operations on
whole integers add all entries at once. The kernels use the same packing in 64-bit words.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from operator import lshift

import numpy as np

from .arrays import Matrix, from_entries

_SHORT = 1000
"""Entries. Below that, calls cost more than the arithmetic, and trailing zeros take no room to speak of."""


def digit_bits(p: int) -> int:
    """The bits that one entry takes: a divisor of 64, with p ≤ 2^(bits − 1) where p is odd."""
    return 1 if p == 2 else 4 if p < 8 else 8 if p < 128 else 16


class Echelon:
    """A growing basis of vectors with `length` entries, in which no two have the same highest entry."""

    def __init__(self, p: int, length: int) -> None:
        self.p, self.length, self.bits = p, length, digit_bits(p)
        self._ones = ((1 << length * self.bits) - 1) // ((1 << self.bits) - 1)
        self._bias = self._ones * ((1 << self.bits - 1) - p)
        # Each row is kept without its trailing zeros, so a banded matrix takes little memory.
        self.rows: dict[int, tuple[int, int]] = {}

    def pack(self, matrix: Matrix) -> Iterator[int]:
        shifts, values = (matrix.indices.astype(np.int64) * self.bits).tolist(), matrix.data.tolist()
        for start, end in pairwise(matrix.indptr.tolist()):
            yield sum(map(lshift, values[start:end], shifts[start:end]))

    def unpack(self, vectors: Sequence[int], length: int) -> Matrix:
        """Vectors of at most `length` entries, as the rows of a matrix."""
        size = max(1, -(-length * self.bits // 8))
        data = np.frombuffer(b"".join(vector.to_bytes(size, "little") for vector in vectors), np.uint8)
        used = np.flatnonzero(data)
        byte, bit = np.unpackbits(data[used, None], axis=1, bitorder="little").nonzero()
        rows, place = np.divmod(used[byte] * 8 + bit, size * 8)
        return from_entries(rows, place // self.bits, 1 << place % self.bits, (len(vectors), length))

    def reduce(self, vector: int) -> int:
        """Subtract rows of the basis until the highest entry is no row's pivot."""
        rows, bits = self.rows, self.bits
        if self.p == 2:
            while row := rows.get(vector.bit_length() - 1):
                vector ^= row[0] << row[1]
            return vector
        while row := rows.get(top := (vector.bit_length() - 1) // bits):
            vector = self._add(vector, self._scale(row[0] << row[1], self.p - (vector >> top * bits)))
        return vector

    def insert(self, reduced: int) -> None:
        """Add a vector that `reduce` returned. Zero adds nothing."""
        if reduced:
            top = (reduced.bit_length() - 1) // self.bits
            if self.p > 2:
                reduced = self._scale(reduced, pow(reduced >> top * self.bits, -1, self.p))
            low = (reduced & -reduced).bit_length() - 1
            self.rows[top] = (reduced >> low, low)

    def extend(self, vectors: Iterable[int]) -> None:
        if self.p > 2 or self.length > _SHORT:
            for vector in vectors:
                self.insert(self.reduce(vector))
            return
        rows = self.rows
        for vector in vectors:
            while row := rows.get(top := vector.bit_length() - 1):
                vector ^= row[0] << row[1]
            if vector:
                rows[top] = (vector, 0)

    def shortest_dependent_run(self, vectors: Iterable[tuple[int, int]]) -> int | None:
        """The fewest consecutive times whose vectors are dependent, from pairs of time and vector in order of time.

        Each pivot keeps the row whose oldest part is the latest, so a vector that vanishes shows where its run starts.
        """
        latest: dict[int, tuple[int, int]] = {}
        runs = []
        for now, vector in vectors:
            since = now
            while vector:
                top = (vector.bit_length() - 1) // self.bits
                if latest.get(top, (-1,))[0] < since:
                    monic = self._scale(vector, pow(vector >> top * self.bits, -1, self.p))
                    older, latest[top] = latest.get(top), (since, monic)
                    if older is None:
                        break
                    since, vector = older
                row = latest[top][1]
                lead = vector >> top * self.bits
                vector = vector ^ row if self.p == 2 else self._add(vector, self._scale(row, self.p - lead))
            else:
                runs.append(now - since + 1)
        return min(runs, default=None)

    def _add(self, a: int, b: int) -> int:
        total = a + b
        return total - (total + self._bias >> self.bits - 1 & self._ones) * self.p

    def _scale(self, vector: int, factor: int) -> int:
        result = vector
        for bit in bin(factor)[3:]:
            result = self._add(result, result)
            if bit == "1":
                result = self._add(result, vector)
        return result
