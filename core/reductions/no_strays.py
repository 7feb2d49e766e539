"""An error model without its stray detectors, where that leaves a graph, as it does of a surface code.

Dropping detectors can only lower the distance, and the distance of a graph is a shortest cycle.
"""

import numpy as np

from ..algebra.arrays import column_weights
from ..codes.sector import Sector
from .families import families
from .models import is_model, without
from .shape import Context, Promise, Reduced, Reduction

_HEAVIEST = 4
"""An error with more detectors is unlikely to be left with two."""
_MOST_STRAYS = 1 / 3
"""Of all detectors. With more, what is left says little."""


class NoStrays(Reduction):
    promise = Promise.NO_GREATER
    noun = "no strays"

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        if not is_model(sector) or not 2 < column_weights(sector.checks).max() <= _HEAVIEST:
            return None
        family, large = families(sector.checks.T.tocsr(), context.halted)
        is_stray = ~np.isin(family, large)
        if is_stray.mean() > _MOST_STRAYS or (~is_stray @ sector.checks).max() > 2:
            return None
        return Reduced("no stray detectors", [without(sector, is_stray, sector.observables)])
