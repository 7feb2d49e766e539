"""The irreducible-cluster search, with its finds sifted and written down in place of being handed over one by one."""

from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...algebra.digits import ONE, ZERO
from ...methods.irreducible_cluster.branch import Branch, Images, Overlaps, Rules, Tanner
from ...methods.irreducible_cluster.kernel import explore
from ...methods.share import COUNT, DEPTH, Share
from ...runtime.jit import FOUND, PAUSED, inline, kernel, routine

_explore = routine(explore.__wrapped__)  # type: ignore[attr-defined]


class Sieve(NamedTuple):
    """Row r of `words` stands for `times[r]` logicals. `filled[0]` counts the rows."""

    words: Array
    times: Array
    filled: Array
    elements: Array
    """A whole group but for its identity, as permutations of the items."""
    tests_rank: bool
    bit_of: Array
    """Scratch: for each check, its bit in `columns`, or −1."""
    columns: Array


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
            times = _orbit_size(branch, sieve, share.weight)
            if times and not (sieve.tests_rank and _is_reducible(code, branch, sieve, share.weight)):
                for member in range(share.weight):
                    sieve.words[sieve.filled[0], member] = branch.cluster[member]
                sieve.times[sieve.filled[0]] = times
                sieve.filled[0] += 1
    return PAUSED if status == FOUND else status


@inline
def _orbit_size(branch: Branch, sieve: Sieve, weight: int) -> int:
    """0 unless the word is the first of its orbit in the tree, which rule 8 (images) never cuts.

    An image comes earlier if it holds a start of the cluster and then an earlier sibling of the next member.
    """
    fixing = 1
    for element in range(len(sieve.elements)):
        reach = 0
        while reach < weight and branch.in_cluster[sieve.elements[element, branch.cluster[reach]]]:
            reach += 1
            for sibling in range(branch.first_child[reach], branch.next_child[reach] - 1 if reach < weight else 0):
                if branch.in_cluster[sieve.elements[element, branch.children[sibling]]]:
                    return 0
        fixing += reach == weight
    return (len(sieve.elements) + 1) // fixing


@inline
def _is_reducible(code: Tanner, branch: Branch, sieve: Sieve, weight: int) -> bool:
    """A proper part has zero syndrome just if the columns of all members but one are dependent."""
    columns, words, used = sieve.columns, sieve.columns.shape[1], 0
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
