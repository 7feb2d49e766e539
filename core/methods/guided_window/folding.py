"""The words that some automorphisms fix, as the words of a smaller code with one position for each of their cycles."""

import math
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array, Matrix, classes, distinct_rows, entry_rows, from_entries
from ...algebra.digits import add, packing_of
from ...codes.sector import Sector
from ...graph.symmetry import Group

_SECOND_ELEMENT = 0.2
"""The chance that a second automorphism must fix the word too."""


class Folded(NamedTuple):
    checks: Matrix
    labels: Array | None
    cycle: Array
    """For each position of the sector, its position here."""


def fold(sector: Sector, labels: Array | None, group: Group, random: np.random.Generator) -> Folded:
    chosen = [_random_element(group, random)]
    if random.random() < _SECOND_ELEMENT:
        chosen.append(_random_element(group, random))
    firsts = classes(sector.n, np.tile(np.arange(sector.n), len(chosen)), np.concatenate(chosen))
    cycle = np.unique(firsts, return_inverse=True)[1]
    target, checks = sector.columns(cycle), sector.checks
    shape = checks.shape[0], int(target.max()) + 1
    merged = distinct_rows(from_entries(entry_rows(checks), target[checks.indices], checks.data, shape, sector.p))
    return Folded(merged, None if labels is None else _sums(labels, target, sector.p), cycle)


def _random_element(group: Group, random: np.random.Generator) -> Array:
    """A power of a random element. Each of its orders above 1 is as likely, since most elements have large ones."""
    element = group.elements[random.integers(len(group.elements))]
    identity = np.arange(len(element))
    lengths = np.unique(classes(len(element), identity, element), return_counts=True)[1]
    order = math.lcm(*np.unique(lengths).tolist())
    exponents = [step for step in range(1, min(order, len(element))) if order % step == 0]
    power, exponent = identity, int(random.choice(exponents or [1]))
    while exponent:
        if exponent % 2:
            power = element[power]
        element, exponent = element[element], exponent // 2
    return power


def _sums(labels: Array, target: Array, p: int) -> Array:
    sums = np.zeros(target.max() + 1, np.uint64)
    if p == 2:
        np.bitwise_xor.at(sums, target, labels)
        return sums
    left = np.arange(len(target))
    while len(left):
        places, first = np.unique(target[left], return_index=True)
        sums[places] = add.py_func(packing_of(p), sums[places], labels[left[first]])  # type: ignore[attr-defined]
        left = np.delete(left, first)
    return sums
