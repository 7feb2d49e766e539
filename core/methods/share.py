"""How a search tree is cut into work units.

Every unit walks the top of the tree and numbers the clusters of one size as it meets them. It descends
below those whose number is its own, modulo the number of units. Units so need nothing from one another.
"""

from typing import NamedTuple

from ..algebra.arrays import Array
from ..runtime.jit import inline

DEPTH, COUNT, TICKETS, TRACE, BARS = range(5)
"""The cells of a tree kernel's cursor. TRACE is a digest of the clusters dealt, on which all units must agree."""


class Share(NamedTuple):
    weight: int
    cut: int
    """The size of the clusters that are dealt out."""
    unit: int
    """−1 takes none, and so only counts them."""
    units: int
    hands_over: bool = False
    """Whether the kernel returns at each of its clusters of that size, for another to go on from."""


@inline
def is_ours(share: Share, cursor: Array, size: int, item: int) -> bool:
    if size != share.cut:
        return True
    cursor[TICKETS] += 1
    cursor[TRACE] = (cursor[TRACE] * 48271 + item + 1) % (2**31 - 1)
    return bool((cursor[TICKETS] - 1) % share.units == share.unit)
