"""One family of an error model's detectors, such as those of the Z checks in a memory of Z.

Dropping detectors, and merging the errors that become equal, can only lower the distance. A logical flips some
observable, so the observables may also be shared out among several pieces. Which detectors go is a heuristic:
the large families that no observable needs. Strays are kept, since they cost little and some circuits need them.
"""

import numpy as np

from ..algebra.arrays import Array, Matrix, column_weights, entry_rows
from ..codes.sector import Sector
from .families import families
from .models import is_model, without
from .shape import Context, Promise, Reduced, Reduction

_MOST_PIECES = 4


class OneFamily(Reduction):
    promise = Promise.NO_GREATER
    noun = "one family"

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        if not is_model(sector) or column_weights(sector.checks).max() <= 2:
            return None
        assert sector.observables is not None
        by_error = sector.checks.T.tocsr()
        family, large = families(by_error, context.halted)
        if len(large) < 2:
            return None
        # An observable needs a family if some error flips it that only that family sees.
        home = _homes(by_error, family)
        unneeded = np.array([sector.observables @ (home == first) == 0 for first in large], bool)
        kinds, kind = np.unique(unneeded.T, axis=0, return_inverse=True)
        if len(kinds) > _MOST_PIECES or not kinds.any(axis=1).all():
            return None
        pieces = []
        for number, drops in enumerate(kinds):
            if context.halted():
                return None
            observables = sector.observables[np.flatnonzero(kind.ravel() == number)]
            pieces.append(without(sector, np.isin(family, large[drops]), observables))
        return Reduced("one family of detectors", pieces)


def _homes(by_error: Matrix, family: Array) -> Array:
    """For each error, the family that holds all of its detectors, or −1."""
    home, error, families = np.full(by_error.shape[0], -1), entry_rows(by_error), family[by_error.indices]
    home[error] = families
    home[error[families != home[error]]] = -1
    return home
