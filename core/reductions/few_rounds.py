"""The errors of a few rounds. A logical that is made of some errors is a logical of the whole model.

Light logicals of a circuit lie within a round or two, where windows find them far sooner than among all rounds. The
rounds are counted along the steps in time, from both ends of each check's chain of detectors.
"""

import math

import numpy as np

from ..algebra.arrays import Array, column_weights, from_entries
from ..codes.sector import Sector
from ..graph.g1 import components
from .models import ENTRY_NS, is_model, steps_in_time
from .shape import Context, Piece, Promise, Reduced, Reduction

_WINDOWS = ((0, 1), (1, 2))
"""The first and the last round of each: one at the start or the end, and one in the bulk."""
_LEAST_SHRINKING = 3


class FewRounds(Reduction):
    promise = Promise.NO_SMALLER
    noun = "a few rounds"

    def cost(self, sector: Sector, context: Context) -> float:
        return ENTRY_NS * (1.0 + sector.checks.nnz) if is_model(sector) else math.inf

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        if not is_model(sector):
            return None
        rounds, pieces = _rounds_from_an_end(sector), []
        for first, last in _WINDOWS:
            is_outside = (rounds < first) | (rounds > last)
            inside = np.flatnonzero((is_outside @ sector.checks == 0) & (column_weights(sector.checks) > 0))
            if not len(inside) or context.halted():
                continue
            label = components(sector.checks[:, inside])
            firsts, sizes = np.unique(label, return_counts=True)
            for chosen in firsts[np.argsort(-sizes, kind="stable")][:2]:
                positions = inside[label == chosen]
                if _LEAST_SHRINKING * len(positions) <= sector.n:
                    pieces.append(Piece(sector.restrict(positions), positions))
        return Reduced("a few rounds", pieces) if pieces else None


def _rounds_from_an_end(sector: Sector) -> Array:
    """For each detector, as far as any window reaches, and one more than that for the rest."""
    a, b = steps_in_time(sector)
    count, beyond = sector.checks.shape[0], _WINDOWS[-1][-1] + 1
    steps = from_entries(np.append(a, b), np.append(b, a), 1, (count, count))
    rounds = np.where(column_weights(steps) <= 1, 0, beyond)
    for number in range(1, beyond):
        rounds[(steps @ (rounds == number - 1) > 0) & (rounds == beyond)] = number
    return rounds
