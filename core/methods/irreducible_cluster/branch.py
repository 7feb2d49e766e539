"""The data of the irreducible-cluster search: its tables, and the state of the branch being explored.

An item is a position with a non-zero symbol, or just a position where the sector is binary or the rank test is to find
the symbols. All that the rules know is kept as bars, under one invariant: *no lightest logical holds both the
cluster and an item that was barred while the cluster stood so*. A bar is lifted when the cluster shrinks below that
size.
"""

from typing import NamedTuple

from ...algebra.arrays import Array
from ...algebra.digits import Packing
from ...runtime.jit import inline
from ..share import BARS
from ..widths import BARRED


class Rules(NamedTuple):
    """Each can be switched off alone. The numbers are those of the manual."""

    siblings: bool = True  # 1
    packing: bool = True  # 2
    charges: bool = True  # 3
    overlap: bool = True  # 4
    parity: bool = True  # 5
    orbits: bool = True  # 6
    duality: bool = True  # 7
    images: bool = True  # 8
    ties: bool = True  # 9
    foresight: bool = True  # 10
    labelled_roots: bool = True  # 11
    dual: bool = True  # 12


class Tanner(NamedTuple):
    """Check c has the items `items[check_start[c] : check_start[c + 1]]`, and likewise the other way.

    An item adds one of its `values` to the sum of each of its checks, modulo `modulus`. A check is violated if that sum
    is from 1 to `most`. So symbols have their syndrome, and bare positions violate the checks that they meet just once.
    """

    symbols: int
    modulus: int
    most: int
    heaviest_column: int
    check_start: Array
    items: Array
    item_start: Array
    checks: Array
    values: Array
    packing: Packing
    label_words: int
    labels: Array
    shares: Array
    """`shares[c]` is one c-th of a whole charge, rounded down."""


class Overlaps(NamedTuple):
    """The stabilizers on each item, and the items on each stabilizer.

    An item takes 2 of a stabilizer's room if it agrees with it, and 1 if it puts another symbol there.
    """

    size: Array
    item_start: Array
    stabilizers: Array
    stabilizer_takes: Array
    member_start: Array
    members: Array
    member_takes: Array


class Images(NamedTuple):
    """Automorphism g sends item i to `table[g + i]`. An item's movers send the root of its orbit to it."""

    orbit_start: Array
    orbit_items: Array
    mover_start: Array
    movers: Array
    table: Array
    capacity: int


class Branch(NamedTuple):
    """Arrays in the middle group have one cell for each size of the cluster."""

    cursor: Array
    score: Array
    in_cluster: Array
    sums: Array
    violated: Array
    room: Array
    charge: Array
    bars: Array
    syndromes: Array
    children: Array

    cluster: Array
    bars_before: Array
    syndrome_start: Array
    first_child: Array
    next_child: Array
    watches: Array
    changes: Array

    mover: Array
    """A watch follows one automorphism that sends the root into the cluster."""
    reach: Array
    """The images of the siblings of `cluster[:reach]` are barred."""
    awaited: Array
    """The image of `cluster[reach − 1]`. When it joins, the watch can go on."""
    changed_watch: Array
    changed_reach: Array


@inline
def bar(branch: Branch, item: int) -> None:
    is_free = branch.score[item] >= 0
    branch.bars[branch.cursor[BARS]] = item
    branch.cursor[BARS] += is_free
    branch.score[item] -= BARRED * is_free


@inline
def lift_bars(branch: Branch, keep: int) -> None:
    for index in range(keep, branch.cursor[BARS]):
        branch.score[branch.bars[index]] += BARRED
    branch.cursor[BARS] = keep


@inline
def added(code: Tanner, total: int, value: int) -> int:
    return total + value - code.modulus * (total + value >= code.modulus)


@inline
def would_violate(code: Tanner, branch: Branch, edge: int) -> bool:
    """Whether an edge's check is violated once its item has joined."""
    return bool(0 < added(code, branch.sums[code.checks[edge]], code.values[edge]) <= code.most)


@inline
def spread(code: Tanner, branch: Branch, check: int, amount: int) -> None:
    for index in range(code.check_start[check], code.check_start[check + 1]):
        branch.score[code.items[index]] += amount


@inline
def top_score(code: Tanner, branch: Branch, check: int) -> int:
    """Negative if the check has no free item."""
    best = -1
    for index in range(code.check_start[check], code.check_start[check + 1]):
        best = max(best, branch.score[code.items[index]])
    return best
