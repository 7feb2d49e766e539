"""Packed columns for the kernels: a hash of the syndrome, and the exact label.

The hash is linear, so a true word always has a zero hash and none is missed. A false one is all but
impossible, and would be caught by the exact check that every reported word gets.
"""

from typing import Any

import numpy as np
from scipy import sparse

from ..algebra.arrays import Array
from ..algebra.digits import digits_per_word, pack
from ..codes.sector import Sector

SAFE_WORDS = 4
"""At least 100 bits, over any field."""


def hashed_columns(checks: Any, p: int, words: int) -> Array:
    """The columns of a dense or sparse matrix in at most `words` words each, and exact if one is enough."""
    digits, rows = digits_per_word(p), checks.shape[0]
    if not rows:
        return np.zeros((checks.shape[1], 1), np.uint64)
    if rows <= digits:
        return pack(checks.T.tocsr() if sparse.issparse(checks) else checks.T, p)
    random = np.random.default_rng(0)
    return np.hstack([pack(checks.T @ random.integers(0, p, (rows, digits)) % p, p) for _ in range(words)])


def label_columns(sector: Sector) -> Array:
    """The columns of L. They have no words where every non-zero word counts."""
    if sector.logicals is None:
        return np.zeros((sector.n * sector.width, 0), np.uint64)
    return pack(sector.logicals.T.tocsr(), sector.p)


def label_words(sector: Sector) -> int:
    """How many words `label_columns` has, at most, without computing the logicals."""
    if sector.observables is not None:
        rows = sector.observables.shape[0]
    else:
        rows = sector.logical_dimension if sector.stabilizers.nnz else 0
    return int(-(-rows // digits_per_word(sector.p)))
