"""All rounds of an error model, added into one.

A sum of detectors is blind to whatever they are all blind to, so adding detectors together can only lower the
distance. Those that a wrong outcome joins are the rounds of one check, and their sum keeps the errors on the data.
"""

import math

from ..codes.sector import Sector
from .models import ENTRY_NS, chains, is_model, relaxed
from .shape import Context, Promise, Reduced, Reduction

_LEAST_SHRINKING = 2
"""A piece that is not this many times smaller would be no quicker."""


class CollapsedTime(Reduction):
    promise = Promise.NO_GREATER
    noun = "collapsed time"

    def cost(self, sector: Sector, context: Context) -> float:
        return ENTRY_NS * (1.0 + sector.checks.nnz) if is_model(sector) else math.inf

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        if not is_model(sector):
            return None
        piece = relaxed(sector, chains(sector), sector.observables)
        return Reduced("collapsed time", [piece]) if _LEAST_SHRINKING * piece.sector.n <= sector.n else None
