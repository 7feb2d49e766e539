"""Windows of positions, and the vectors that their items stand for.

If the columns outside a window are independent, a word's symbols on the window determine the rest: the
window holds an information set. What is left of the checks then bears on the window alone.
"""

from functools import cached_property
from math import comb
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array, stack
from ...algebra.dense import eliminate
from ...algebra.digits import Packing, add, digits_per_word, pack, packing_of
from ...algebra.packed import Echelon
from ...codes.sector import Sector, Word
from .. import columns
from .odometer import Odometer, VectorParts


class Form(NamedTuple):
    """A code seen from a window. The digits on `outside` are −`implied` times those on `window`."""

    window: Array
    outside: Array
    implied: Array
    parts: VectorParts
    vectors: Array
    """By position of the window, symbol and word."""


class Windows:
    def __init__(self, sector: Sector) -> None:
        self.sector = sector
        self.packing: Packing = packing_of(sector.p, sector.width)
        self.leading = sector.symbols // (sector.field.q - 1)

    @cached_property
    def symbols(self) -> Array:
        """The non-zero symbols, starting with the `leading` ones whose first non-zero element is 1."""
        symbols, q = np.arange(1, self.sector.symbols + 1), self.sector.field.q
        return symbols[np.argsort(np.where(symbols % q, symbols % q, symbols // q) != 1, kind="stable")]

    def table_bytes(self, whole: bool) -> int:
        """What one form takes, at most, when the window is the `whole` code and when it is not."""
        sector = self.sector
        body = 0 if whole else -(-sector.n * sector.width // digits_per_word(sector.p, sector.width))
        words = columns.SAFE_WORDS + body + columns.label_words(sector)
        rows = 0 if whole else sector.checks.shape[0] + sector.logical_dimension
        return int(sector.n * (16 * sector.symbols * words + 16 * sector.width * rows))

    def independent(self, positions: Array) -> list[int]:
        """A greedy choice of these positions whose columns are independent."""
        width, rows = self.sector.width, self.sector.checks.shape[0]
        matrix = self._dense[:rows, self.sector.columns(positions)]
        pivots = [is_pivot for _, is_pivot in eliminate(matrix, self.sector.p, range(matrix.shape[1]), rows)]
        chosen: list[int] = positions[np.reshape(pivots, (-1, width)).all(axis=1)].tolist()
        return chosen

    @cached_property
    def ring(self) -> tuple[Array, int]:
        """The positions in shuffled order, and the least s such that any s in a row hold an information set."""
        sector, order = self.sector, np.random.default_rng(0).permutation(self.sector.n)
        basis = Echelon(sector.p, sector.checks.shape[0])
        twice_round = 2 * list(basis.pack(sector.checks.T.tocsr()[sector.columns(order)]))
        run = basis.shortest_dependent_run((i // sector.width, vector) for i, vector in enumerate(twice_round))
        return order, max(1, sector.n - (run or 1) + 1)

    def form(self, window: Array) -> Form:
        sector, p = self.sector, self.sector.p
        outside = np.setdiff1d(np.arange(sector.n), window)
        inside, rank, rows = sector.columns(window), len(outside) * sector.width, sector.checks.shape[0]
        if rank:
            matrix = self._dense.copy()
            if not all(is_pivot for _, is_pivot in eliminate(matrix, p, sector.columns(outside), rows)):
                raise RuntimeError("A window holds no information set.")
            implied, checks, labels = np.split(matrix[:, inside], [rank, rows])
            checks, packed_labels = checks[checks.any(axis=1)], pack(labels.T, p)
        else:
            implied, checks = np.zeros((0, len(inside)), np.uint8), sector.checks[:, inside]
            packed_labels = columns.label_columns(sector)[inside]
        hashed = columns.hashed_columns(checks, p, columns.SAFE_WORDS)
        body = pack(implied.T, p, sector.width)
        check_words = hashed.shape[1] if checks.shape[0] or not rank else 0
        packed = np.hstack([hashed[:, :check_words], body, packed_labels])
        parts = VectorParts(check_words, check_words + body.shape[1], packed.shape[1])
        return Form(window, outside, implied, parts, self._combine(packed.reshape(len(window), sector.width, -1)))

    def size(self, positions: int, weight: int, scaled: bool) -> int:
        """How many vectors of this weight a window has. With `scaled`, scalar multiples count once."""
        if not weight:
            return 1
        symbols = self.sector.symbols
        return int(comb(positions, weight) * (self.leading if scaled else symbols) * symbols ** (weight - 1))

    def odometer(self, vectors: Array, weight: int, scaled: bool, first: int, count: int) -> Odometer:
        """An odometer for `count` vectors, from number `first` on. Weight 0 runs as one item that is zero."""
        if not weight:
            vectors, weight = np.zeros((1, 1, vectors.shape[2]), np.uint64), 1
        positions, symbols, _ = vectors.shape
        leading = min(symbols, self.leading) if scaled else symbols
        chosen: list[int] = []
        position = 0
        for left in reversed(range(weight)):
            choices = symbols if chosen else leading
            while first >= choices * (below := comb(positions - position - 1, left) * symbols**left):
                first, position = first - choices * below, position + 1
            symbol, first = divmod(first, below)
            chosen.append(position * symbols + symbol)
            position += 1
        keys, sums = vectors[:, :, 0].flatten(), np.zeros(weight, np.uint64)
        return Odometer(
            weight, positions, symbols, leading, keys, vectors.ravel(), np.array(chosen), sums, np.array([count])
        )

    def word(self, form: Form, places: Array, items: Array) -> Word | None:
        """The codeword with these items on these places of the window, or None if its hash misled."""
        sector = self.sector
        vector = sector.vector(tuple(zip(form.window[places], self.symbols[items], strict=True)))
        vector[sector.columns(form.outside)] = -(form.implied @ vector[sector.columns(form.window)]) % sector.p
        return None if (sector.checks @ vector % sector.p).any() else sector.word(vector)

    @cached_property
    def _dense(self) -> Array:
        logicals = self.sector.logicals
        matrix = self.sector.checks if logicals is None else stack([self.sector.checks, logicals])
        dense: Array = matrix.astype(np.uint8).toarray()
        return dense

    def _combine(self, digits: Array) -> Array:
        """The vector of every symbol, from those of its digits."""
        table = np.zeros((len(digits), 1, digits.shape[2]), np.uint64)
        for digit in range(self.sector.width):
            multiples = [table]
            for _ in range(self.sector.p - 1):
                multiples.append(add.py_func(self.packing, multiples[-1], digits[:, digit, None]))  # type: ignore[attr-defined]
            table = np.concatenate(multiples, axis=1)
        return np.ascontiguousarray(table[:, self.symbols])
