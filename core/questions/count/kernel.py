"""The irreducible-cluster search, with its finds sifted and written down in place of being handed over one by one."""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import ONE, ZERO
from ...methods.irreducible_cluster.branch import Branch, Images, Overlaps, Rules, Tanner, added
from ...methods.irreducible_cluster.kernel import explore
from ...methods.share import COUNT, DEPTH, Share
from ...runtime.jit import FOUND, PAUSED, inline, kernel, routine

_explore = routine(explore.__wrapped__)  # type: ignore[attr-defined]
_UNTRIED, _TAKEN, _LEFT = range(3)


class Sieve(NamedTuple):
    """Row r of `words` stands for `times[r]` logicals. `filled[0]` counts the rows."""

    words: Array
    times: Array
    filled: Array
    elements: Array
    """A whole group but for its identity, as permutations of the items."""
    tests_parts: bool
    bit_of: Array
    """Scratch: for each check, its bit in `columns` or −1, or else its last member."""
    columns: Array
    sums: Array
    """Scratch: for each check, the syndrome of a part."""
    taken: Array


@kernel
def collect(
    code: Tanner,
    overlaps: Overlaps,
    images: Images,
    rules: Rules,
    branch: Branch,
    share: Share,
    sieve: Sieve,
    budget: int,
) -> int:
    """Go on until the budget is spent or the rows are full. One word of each orbit is kept."""
    status, end = FOUND, branch.cursor[COUNT] + budget
    sieve.filled[0] = 0
    for _ in range(budget):
        if status != FOUND or sieve.filled[0] == len(sieve.times):
            break
        status = _explore(code, overlaps, images, rules, branch, share, max(1, end - branch.cursor[COUNT]))
        if status == FOUND and branch.cursor[DEPTH] == share.weight:
            times = _orbit_size(branch, sieve.elements, share.weight)
            if times and sieve.tests_parts:
                has_part = _loses_rank(code, branch, sieve) if code.modulus == 2 else _has_part(code, branch, sieve)
                times = 0 if has_part else times
            if times:
                for member in range(share.weight):
                    sieve.words[sieve.filled[0], member] = branch.cluster[member]
                sieve.times[sieve.filled[0]] = times
                sieve.filled[0] += 1
    return PAUSED if status == FOUND else status


@inline
def _orbit_size(branch: Branch, elements: Array, weight: int) -> int:
    """0 unless the word is the first of its orbit in the tree, which rule 8 (images) never cuts.

    An image comes earlier if it holds a start of the cluster and then an earlier sibling of the next member.
    """
    fixing = 1
    for element in range(len(elements)):
        reach = 0
        while reach < weight and branch.in_cluster[elements[element, branch.cluster[reach]]]:
            reach += 1
            for sibling in range(branch.first_child[reach], branch.next_child[reach] - 1 if reach < weight else 0):
                if branch.in_cluster[elements[element, branch.children[sibling]]]:
                    return 0
        fixing += reach == weight
    return (len(elements) + 1) // fixing


orbit_size = kernel(_orbit_size.py_func)  # type: ignore[attr-defined]


@routine
def _has_part(code: Tanner, branch: Branch, sieve: Sieve) -> bool:
    """Whether a proper part has zero syndrome. If one has, so has the rest, and one of the two holds the first member.

    Each member in turn is taken, and then left. A check must be at zero once its last member has had its turn.
    """
    weight, last, sums, taken = branch.cursor[DEPTH], sieve.bit_of, sieve.sums, sieve.taken
    for member in range(weight):
        taken[member] = _UNTRIED
        for edge in range(code.item_start[branch.cluster[member]], code.item_start[branch.cluster[member] + 1]):
            last[code.checks[edge]], sums[code.checks[edge]] = member, 0
    member = size = 0
    for _ in range(2**62):
        if member == weight:
            if size < weight:
                return True
            member -= 1
        elif taken[member] == _LEFT:
            taken[member] = _UNTRIED
            member -= 1
        elif member == 0 and taken[member] == _TAKEN:
            break
        else:
            taken[member] += 1
            joins, fits = taken[member] == _TAKEN, True
            size += 1 if joins else -1
            for edge in range(code.item_start[branch.cluster[member]], code.item_start[branch.cluster[member] + 1]):
                check = code.checks[edge]
                sums[check] = added(code, sums[check], code.values[edge] if joins else code.modulus - code.values[edge])
                fits &= last[check] > member or sums[check] == 0
            member += fits
    return False


@inline
def _loses_rank(code: Tanner, branch: Branch, sieve: Sieve) -> bool:
    """In characteristic 2, a proper part has zero syndrome just if the columns of all members but one are dependent."""
    columns, words, used, weight = sieve.columns, sieve.columns.shape[1], 0, branch.cursor[DEPTH]
    for member in range(weight - 1):
        item = branch.cluster[member]
        for word in range(words):
            columns[member, word] = ZERO
        for edge in range(code.item_start[item], code.item_start[item + 1]):
            if sieve.bit_of[code.checks[edge]] < 0:
                sieve.bit_of[code.checks[edge]] = used
                used += 1
            bit = sieve.bit_of[code.checks[edge]]
            columns[member, bit >> 6] ^= ONE << np.uint64(bit & 63)
    for member in range(weight - 1):
        for edge in range(code.item_start[branch.cluster[member]], code.item_start[branch.cluster[member] + 1]):
            sieve.bit_of[code.checks[edge]] = -1
    for member in range(weight - 1):
        first = 0
        while first < words and not columns[member, first]:
            first += 1
        if first == words:
            return True
        pivot = columns[member, first] ^ columns[member, first] & columns[member, first] - ONE
        for later in range(member + 1, weight - 1):
            if columns[later, first] & pivot:
                for word in range(first, words):
                    columns[later, word] ^= columns[member, word]
    return False
