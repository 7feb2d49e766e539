"""The components of G1, searched apart.

The share of a logical in each component has zero syndrome by itself, so one of them is a logical. It is lighter
unless it is the whole, so every lightest logical lies in one component.
"""

import numpy as np

from ..codes.sector import Sector
from ..graph.g1 import components
from .shape import Context, Piece, Promise, Reduced, Reduction

_MOST_PIECES = 8


class Components(Reduction):
    promise = Promise.SAME
    noun = "component"
    keeps_all = True

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        """The largest components, and the rest as one."""
        label = components(sector.incidence)
        firsts, sizes = np.unique(label, return_counts=True)
        if len(firsts) == 1:
            return None
        large = firsts[np.argsort(-sizes, kind="stable")][: _MOST_PIECES - 1]
        groups = [np.flatnonzero(label == first) for first in large]
        groups.append(np.flatnonzero(~np.isin(label, large)))
        useful = []
        for positions in filter(len, groups):
            if context.halted():
                return None
            if (piece := sector.restrict(positions)).logical_dimension:
                useful.append(Piece(piece, positions))
        count = len(firsts) if len(firsts) > _MOST_PIECES else len(useful)
        return Reduced(f"{count:,} components" if len(useful) > 1 else "", useful)
