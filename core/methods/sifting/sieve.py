"""Sifting many small binary CSS codes: each one's k, and a logical that is light enough to be done with it.

Plain code checks every logical. It must have zero syndrome, and meet oddly a word of the other sector, as no
stabilizer does.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array, entry_rows
from ...codes.code import Code
from ...results.result import Witness
from .kernel import Batch, Scratch, sift

MOST_POSITIONS = 2000
"""Elimination is dense here, so past this the guided windows of a search are far quicker."""
WINDOWS = 64
"""For one code. Bicycle codes of up to 400 qubits show a lightest logical within ten, as a rule."""
MOST_WIDTH = 32
_SLICE_NS, _MOST_NS = 2e7, 1e8
"""Between two looks at the stop, and for the windows of one code."""


class Halted(Exception):
    @classmethod
    def check(cls, halted: Callable[[], bool]) -> None:
        if halted():
            raise cls


class Sifted(NamedTuple):
    """One entry or row for each code. `weight` is 0 where k is, or where no windows were wanted."""

    k: Array
    sector: Array
    """0 for Z, and 1 for X."""
    weight: Array
    words: Array

    def witness(self, row: int) -> Witness:
        sector, support = "ZX"[self.sector[row]], tuple(np.flatnonzero(self.words[row]).tolist())
        return Witness(sector, support, sector * len(support), None)


def sieve(columns: Array, enough: Array, windows: int, halted: Callable[[], bool] = bool) -> Sifted:
    """`columns[code, sector, position]` lists checks, filled up with −1.

    A code gets at most so many windows, and no more once it has a logical of weight `enough[k]` or less.
    """
    count, _, n, width = columns.shape
    checks = int(columns.max(initial=0)) + 1
    words, nanoseconds = -(-checks // 64), 1000 + 30 * n + checks**3 / 500
    batch = Batch(
        n=n,
        checks=checks,
        width=width,
        columns=np.ascontiguousarray(columns, np.int32).ravel(),
        enough=np.asarray(enough, np.int64),
        windows=min(windows, 2 + int(_MOST_NS / 3 / nanoseconds)),
        k=np.zeros(count, np.int64),
        sector=np.zeros(count, np.int64),
        weight=np.zeros(count, np.int64),
        word=np.zeros(count * n, np.uint8),
    )
    scratch = Scratch(
        words=words,
        chance=np.zeros(1, np.uint64),
        order=np.zeros(n, np.int32),
        labels=np.zeros(2 * n, np.uint64),
        images=np.zeros((words + 1) * checks, np.uint64),
        masks=np.zeros(checks, np.uint64),
        unused=np.zeros(words, np.uint64),
        pivots=np.zeros(checks, np.int32),
        vectors=np.zeros((n + 1) * (words + 1), np.uint64),
        free=np.zeros(n, np.int32),
        cost=np.zeros(n, np.int32),
        row_start=np.zeros(2 * (checks + 1), np.int32),
        rows=np.zeros(2 * n * width, np.int32),
        touched=np.zeros(checks, np.uint8),
    )
    done = 0
    while done < count:
        Halted.check(halted)
        done = sift(batch, scratch, done, count, 1 + int(_SLICE_NS / nanoseconds))
    both, met = batch.word.reshape(count, n), np.flatnonzero(batch.weight)
    if windows and len(met) < np.count_nonzero(batch.k):  # every window holds a logical
        raise RuntimeError("The sieve has missed all logicals of a code. This is a fault in linkedcluster.")
    if len(met):
        _check(columns, met, batch.sector[met], both[met], batch.weight[met])
    return Sifted(batch.k, batch.sector, batch.weight, both & 1)


def _check(columns: Array, codes: Array, sectors: Array, both: Array, weights: Array) -> None:
    words, partners = both & 1, both >> 1
    is_right = (words.sum(axis=1) == weights).all() and ((words & partners).sum(axis=1) % 2).all()
    slots = int(columns.max(initial=0)) + 2
    for vectors, own in ((words, sectors), (partners, 1 - sectors)):
        row, position = np.nonzero(vectors)
        checks = columns[codes[row], own[row], position]
        syndromes = np.bincount((row[:, None] * slots + checks)[checks >= 0])
        is_right = is_right and not (syndromes % 2).any()
    if not is_right:
        raise RuntimeError("A wrong word was reported by the sieve. This is a fault in linkedcluster.")


def columns_of(code: Code) -> Array | None:
    """As a batch of one, if the sieve takes this code."""
    if code.kind != "css" or code.q > 2 or code.n > MOST_POSITIONS:
        return None
    x, z = code.matrices["X"], code.matrices["Z"]
    positions = np.concatenate([x.indices, z.indices + code.n])
    weights = np.bincount(positions, minlength=2 * code.n)
    width = max(1, int(weights.max()))
    if width > MOST_WIDTH or max(x.shape[0], z.shape[0]) > code.n:
        return None
    columns = np.full((2 * code.n, width), -1, np.int32)
    checks = np.concatenate([entry_rows(x), entry_rows(z)])
    columns[np.arange(width) < weights[:, None]] = checks[positions.astype(np.int16).argsort(kind="stable")]
    return columns.reshape(1, 2, code.n, width)
