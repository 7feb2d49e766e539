"""What the reductions of error models share."""

import numpy as np

from ..algebra import wide
from ..algebra.arrays import Array, Matrix, classes, row_weights, stack, tidy
from ..codes.sector import Sector
from .shape import Piece

ENTRY_NS = 300
"""A pass of NumPy over a model, with its hashing and sorting, for each entry. A rough timing."""


def is_model(sector: Sector) -> bool:
    """Binary, and with no trivial words but those that its observables tell."""
    return sector.symbols == 1 and sector.observables is not None and not sector.stabilizers.nnz


def relaxed(sector: Sector, target: Array, observables: Matrix, order: Array | None = None) -> Piece:
    """Detector i is added into detector `target[i]`, or dropped for −1. Errors that become equal are then merged.

    Each logical of the sector becomes one of the piece, if it flips one of these observables, and it gets no heavier.
    Of equal errors, the first in `order` stands for all.
    """
    order = np.arange(sector.n) if order is None else order
    checks = wide.merged_columns(sector.checks.T.tocsr(), target).T.tocsr()
    effects = stack([checks, observables]).T.tocsr()
    stand_in = np.empty(sector.n, np.int64)
    stand_in[order] = order[wide.first_equal(effects[order])]
    kept = np.unique(stand_in[row_weights(effects) > 0])
    image = np.where(row_weights(effects) > 0, np.searchsorted(kept, stand_in), -1)
    checks = tidy(checks[:, kept])
    checks = checks[np.flatnonzero(row_weights(checks))]
    smaller = Sector(sector.name, sector.field, len(kept), 1, checks, checks[:0], tidy(observables[:, kept]))
    return Piece(smaller, kept, image=image)


def without(sector: Sector, is_dropped: Array, observables: Matrix) -> Piece:
    """Of errors that become equal, one with the fewest dropped detectors stands for all, so that words tend to lift."""
    target = np.where(is_dropped, -1, np.cumsum(~is_dropped) - 1)
    return relaxed(sector, target, observables, np.argsort(is_dropped @ sector.checks, kind="stable"))


def steps_in_time(sector: Sector) -> tuple[Array, Array]:
    """The two detectors of each error that has just two and flips no observable, as a wrong outcome does."""
    assert sector.observables is not None
    by_error = sector.checks.T.tocsr()
    is_step = row_weights(by_error) == 2
    is_step[sector.observables.indices] = False
    starts = by_error.indptr[:-1][is_step]
    return by_error.indices[starts], by_error.indices[starts + 1]


def chains(sector: Sector) -> Array:
    """A number from 0 for each detector, which is the same for those that steps in time join."""
    return np.unique(classes(sector.checks.shape[0], *steps_in_time(sector)), return_inverse=True)[1]
