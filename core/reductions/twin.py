"""An earlier sector that is the same problem with its positions renumbered and scaled, searched in place of this one.

The renumbering sends checks to checks and trivial words to trivial words, and so logicals to logicals.
"""

from ..codes.sector import Sector
from ..graph.symmetry import equivalence
from .shape import Context, Piece, Promise, Reduced, Reduction


class Twin(Reduction):
    promise = Promise.SAME
    keeps_all = True
    with_symmetry = True
    rule = "duality"

    def apply(self, sector: Sector, context: Context) -> Reduced | None:
        for earlier in context.peers:
            if earlier is sector or context.halted():
                break
            if (mapping := equivalence(earlier, sector, context.halted)) is not None:
                is_mirror = len(context.peers) == 2 and earlier.name != sector.name
                return Reduced(
                    "dX = dZ" if is_mirror else "equivalent parts searched once",
                    [Piece(earlier, mapping.positions, factors=mapping.factors)],
                )
        return None
