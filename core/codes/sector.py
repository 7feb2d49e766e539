"""The one problem under every kind of code: the lightest e with H·e = 0 and L·e ≠ 0."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np
from scipy import sparse

from ..algebra import wide
from ..algebra.arrays import Array, Matrix, from_entries, row_weights, stack, tidy
from ..algebra.field import Field
from ..algebra.linear import RowSpace, kernel
from ..limits import MAX_SIDE

Word: TypeAlias = tuple[tuple[int, int], ...]
"""Pairs of position and non-zero symbol, in order of position. A symbol is a field element, or x + q·z."""

_SHORT_ROWS, _LONG_ROWS = 2000, 20_000


@dataclass(frozen=True, eq=False)
class Sector:
    """Matrices over the prime field, with `width` neighbouring columns to each of `n` positions.

    A word with zero syndrome is a logical unless it is trivial. With `observables` it is trivial if they
    all vanish on it; otherwise, if it lies in the span of `stabilizers`. A classical code has none of either.
    """

    name: str
    field: Field
    n: int
    width: int
    checks: Matrix
    stabilizers: Matrix
    observables: Matrix | None = None
    spaces: dict[str, RowSpace] | None = None
    """Shared by two sectors where the checks of each are the stabilizers of the other."""

    @property
    def p(self) -> int:
        return self.field.p

    @property
    def symbols(self) -> int:
        """How many non-zero symbols a position can hold."""
        return int(self.p**self.width) - 1

    @cached_property
    def check_space(self) -> RowSpace:
        return self._space(self.checks, "X" if self.name == "Z" else "Z")

    @cached_property
    def stabilizer_space(self) -> RowSpace:
        return self._space(self.stabilizers, self.name)

    def _space(self, matrix: Matrix, key: str) -> RowSpace:
        spaces = {} if self.spaces is None else self.spaces
        return spaces.get(key) or spaces.setdefault(key, RowSpace(matrix, self.p))

    @property
    def is_wide(self) -> bool:
        """Whether it is a large binary error model, whose rows are too long to be eliminated as they are."""
        is_model = self.observables is not None and self.symbols == 1
        return is_model and self.n > max(_SHORT_ROWS, min(3 * self.checks.shape[0], MAX_SIDE))

    @cached_property
    def rank(self) -> int:
        return wide.rank(self.checks) if self.is_wide else self.check_space.rank

    def rank_with(self, *rows: Matrix) -> int:
        """Of the checks together with more rows."""
        matrix = stack([self.checks, *rows])
        return wide.rank(matrix) if self.is_wide else RowSpace(matrix, self.p).rank

    def has_the_logicals_of(self, other: "Sector", observables: Matrix) -> bool:
        """Given the other's observables, on its own columns. As one basis of many, they need only agree on words."""
        assert self.observables is not None
        is_spanned = self.rank_with(self.observables, observables) == self.rank + self.logical_dimension
        return is_spanned and other.logical_dimension == self.logical_dimension

    @property
    def dimension(self) -> int:
        """The dimension over GF(p) of the words with zero syndrome."""
        return self.n * self.width - self.rank

    @cached_property
    def logical_dimension(self) -> int:
        """The same, less the trivial words. The sector has a distance if this is not zero."""
        if self.observables is not None:
            return self.rank_with(self.observables) - self.rank
        return self.dimension - self.stabilizer_space.rank

    @cached_property
    def logicals(self) -> Matrix | None:
        """L, or None where every non-zero word counts."""
        if self.observables is not None:
            return self.observables
        return self.check_space.completion(self.stabilizers) if self.stabilizers.nnz else None

    @cached_property
    def incidence(self) -> Matrix:
        """Which positions each check acts on, as a 0/1 matrix with one row for each check over GF(q)."""
        if self.symbols == 1:
            return self.checks
        entries, m = self.checks.tocoo(), self.field.m
        shape = (self.checks.shape[0] // m, self.n)
        return from_entries(entries.row // m, entries.col // self.width, 1, shape).sign()

    @cached_property
    def field_checks(self) -> Matrix:
        """The checks over GF(q), with one column for each position, or two for x and z."""
        return self.field.contract(self.checks[:, :: self.field.m].T.tocsr()).T.tocsr()

    @cached_property
    def even(self) -> bool:
        """Whether every word is known to have even weight: it has if some sum of checks is 1 on every position."""
        if self.is_wide and self.n > _LONG_ROWS:  # not worth finding out: a circuit has words of weight 3
            return False
        return self.symbols == 1 and self.check_space.holds_vector(np.ones(self.n, np.int64))

    @cached_property
    def digest(self) -> str:
        """Of the matrices, to tell whether a sector has come out as it did before."""
        digest = hashlib.sha256()
        for matrix in (self.checks, self.stabilizers, self.observables):
            if matrix is not None:
                for array in (matrix.shape, matrix.indptr, matrix.indices, matrix.data):
                    digest.update(np.asarray(array, "<i8").tobytes())
        return digest.hexdigest()

    def columns(self, positions: Array) -> Array:
        """The columns that belong to these positions."""
        return np.ravel(positions[:, None] * self.width + np.arange(self.width))

    def on_items(self, matrix: Matrix) -> Matrix:
        """A matrix on columns as one with a column for each item: a position with a non-zero symbol."""
        if self.symbols == 1:
            return matrix
        digits = np.arange(1, self.symbols + 1) // self.p ** np.arange(self.width)[:, None] % self.p
        return tidy(matrix @ sparse.kron(sparse.eye_array(self.n, dtype=np.int64), digits), self.p)

    def restrict(self, positions: Array) -> "Sector":
        """The problem for the words that lie on these positions."""
        columns, m = self.columns(positions), self.field.m
        rows = np.flatnonzero(np.repeat(row_weights(self.incidence[:, positions]), m))
        stabilizers = self.stabilizers[:, columns]
        whole = np.flatnonzero(row_weights(stabilizers) == row_weights(self.stabilizers))
        observables = None if self.logicals is None else self.logicals[:, columns]
        checks = self.checks[rows][:, columns]
        return Sector(self.name, self.field, len(positions), self.width, checks, stabilizers[whole], observables)

    def vector(self, word: Word) -> Array:
        """A word as its digits over GF(p)."""
        digits = np.zeros((self.n, self.width), np.int64)
        positions, symbols = np.array(word, np.int64).reshape(-1, 2).T
        digits[positions] = symbols[:, None] // self.p ** np.arange(self.width) % self.p
        return digits.ravel()

    def word(self, vector: Array) -> Word:
        """The inverse of `vector`."""
        symbols = vector.reshape(self.n, self.width).astype(np.int64) @ self.p ** np.arange(self.width)
        positions = np.flatnonzero(symbols)
        return tuple(zip(positions.tolist(), symbols[positions].tolist(), strict=True))

    def violated(self, word: Word) -> list[int]:
        """The checks that detect a word."""
        rows = np.flatnonzero(self.checks @ self.vector(word) % self.p)
        return sorted(set((rows // self.field.m).tolist()))

    def is_logical(self, word: Word) -> bool:
        """The witness check. It uses the matrices as given: no kernel, and no computed logicals."""
        vector = self.vector(word)
        if not word or (self.checks @ vector % self.p).any():
            return False
        if self.observables is not None:
            return bool((self.observables @ vector % self.p).any())
        return not self.stabilizer_space.holds_vector(vector)

    def words_on(self, positions: list[int]) -> Iterator[Word]:
        """Every non-zero word with zero syndrome inside a set of positions, starting with a basis."""
        columns = self.columns(np.array(positions))
        basis = kernel(self.checks[:, columns], self.p).toarray()
        vector = np.zeros(self.n * self.width, np.int64)
        for row in basis:
            vector[columns] = row
            yield self.word(vector)
        for number in range(1, self.p ** len(basis)):
            factors = [number // self.p**i % self.p for i in range(len(basis))]
            if sum(factors) > 1:
                vector[columns] = factors @ basis % self.p
                yield self.word(vector)

    def scaled(self, symbols: Array, factor: Array | int, z_factor: Array | None = None) -> Array:
        """Symbols times field elements. Where a symbol is x + q·z, its z may have factors of its own."""
        q, times = self.field.q, self.field.products
        return np.asarray(
            times[symbols % q, factor] + q * times[symbols // q, factor if z_factor is None else z_factor]
        )

    def normalised(self, word: Word) -> Word:
        """The multiple of a word whose first non-zero field element is 1."""
        q = self.field.q
        if q == 2:
            return word
        times = self.field.products[self.field.inverse(word[0][1] % q or word[0][1] // q)].tolist()
        return tuple((position, times[symbol % q] + q * times[symbol // q]) for position, symbol in word)
