"""GF(q) for q = p^m up to 256, and its image over the prime field.

An element is the integer whose base-p digits are its coefficients modulo the Conway polynomial, as in
galois. Multiplying by an element is an m × m matrix on those digits, so a code over GF(q) is a code over
GF(p) with m columns to a position. The rest of the engine therefore needs arithmetic modulo p only.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from numbers import Integral

import numpy as np

from ..errors import InputError, excerpt
from ..limits import MAX_FIELD
from .arrays import Array, Matrix, from_entries


@dataclass(frozen=True)
class Field:
    p: int
    m: int

    @property
    def q(self) -> int:
        return int(self.p**self.m)

    @cached_property
    def products(self) -> Array:
        """The multiplication table."""
        if self.m == 1:
            return np.outer(np.arange(self.p), np.arange(self.p)) % self.p
        from galois._databases import ConwayPolyDatabase

        # The public `conway_poly` reads this table too, but first compiles GF(p), which takes seconds.
        degrees, coefficients = ConwayPolyDatabase().fetch(self.p, self.m)
        conway = np.zeros(self.m + 1, np.int64)
        conway[degrees] = coefficients
        digits, listed = np.eye(self.m, dtype=np.int64)[0], []
        for _ in range(self.q - 1):
            listed.append(digits)
            digits = (np.append(0, digits[:-1]) - digits[-1] * conway[:-1]) % self.p
        powers = self.from_digits(np.array(listed))
        exponents = np.arange(self.q - 1)
        table = np.zeros((self.q, self.q), np.int64)
        table[np.ix_(powers, powers)] = powers[np.add.outer(exponents, exponents) % (self.q - 1)]
        return table

    @cached_property
    def sums(self) -> Array:
        """The addition table."""
        digits = self.digits(np.arange(self.q))
        return self.from_digits(digits[:, None] + digits)

    @cached_property
    def negatives(self) -> Array:
        return self.from_digits(-self.digits(np.arange(self.q)))

    @cached_property
    def inverses(self) -> Array:
        """That of 0 is given as 0."""
        return np.asarray(np.argmax(self.products == 1, axis=1))

    @cached_property
    def primitive(self) -> int:
        """An element whose powers are all that are not zero."""
        return next(value for value in range(1, self.q) if len(set(self.powers(value, self.q - 1))) == self.q - 1)

    def digits(self, values: Array) -> Array:
        """The coefficients of each element, lowest first, along a new last axis."""
        digits: Array = values[..., None] // self.p ** np.arange(self.m) % self.p
        return digits

    def from_digits(self, digits: Array) -> Array:
        values: Array = digits % self.p @ self.p ** np.arange(self.m)
        return values

    def negate(self, matrix: Matrix) -> Matrix:
        negated = matrix.copy()
        negated.data = self.negatives[matrix.data]
        return negated

    def inverse(self, value: int) -> int:
        return int(self.inverses[value])

    def powers(self, value: int, count: int) -> Array:
        """1, value, value², and so on."""
        powers = [1]
        while len(powers) < count:
            powers.append(self.products[powers[-1], value])
        return np.array(powers)

    def root(self, coefficients: Sequence[int]) -> int | None:
        """A root of a polynomial over GF(p), given lowest coefficient first."""
        for value in range(1, self.q):
            terms = self.digits(self.powers(value, len(coefficients)))
            if not (np.array(coefficients) @ terms % self.p).any():
                return value
        return None

    def expand_checks(self, matrix: Matrix) -> Matrix:
        """The matrix over GF(p) that has the same kernel, digit by digit."""
        return self._expand(matrix, transpose=False)

    def expand_span(self, matrix: Matrix) -> Matrix:
        """The matrix over GF(p) that has the same row space, digit by digit."""
        return self._expand(matrix, transpose=True)

    def _expand(self, matrix: Matrix, transpose: bool) -> Matrix:
        if self.m == 1:
            return matrix
        m, entries, digit = self.m, matrix.tocoo(), np.arange(self.m)
        blocks = self.digits(self.products[entries.data[:, None], self.p**digit])
        return from_entries(
            entries.row[:, None, None] * m + digit[:, None],
            entries.col[:, None, None] * m + digit,
            blocks if transpose else blocks.swapaxes(1, 2),
            (matrix.shape[0] * m, matrix.shape[1] * m),
        )

    def contract(self, matrix: Matrix) -> Matrix:
        """Rows of digits, as rows of elements."""
        entries, m = matrix.tocoo(), self.m
        values = entries.data * self.p ** (entries.col % m)
        return from_entries(entries.row, entries.col // m, values, (matrix.shape[0], matrix.shape[1] // m))


def field_of(order: object) -> Field:
    """The field with `order` elements."""
    if isinstance(order, Integral) and 2 <= (q := int(order)) <= MAX_FIELD:
        p = next(p for p in range(2, q + 1) if q % p == 0)
        for m in range(1, q.bit_length()):
            if p**m == q:
                return _field(p, m)
    raise InputError(
        f"{excerpt(order)} is not a field size that can be used. Give a prime or a prime power up to {MAX_FIELD}."
    )


def least_order(size: int, *, prime: bool = False) -> int | None:
    """The order of the least field with `size` elements or more, if there is one that can be used."""
    for q in range(max(2, size), MAX_FIELD + 1):
        with suppress(InputError):
            if field_of(q).m == 1 or not prime:
                return q
    return None


_field = cache(Field)
BINARY = _field(2, 1)
