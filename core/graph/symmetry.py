"""Permutations of the positions that keep a sector's problem, or turn it into another's.

BLISS proposes them from the Tanner graph of checks and stabilizers. None is used until it has been shown,
on the matrices themselves, to send words to words and trivial words to trivial words.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ..algebra.arrays import Array, Matrix, distinct_rows, stack
from ..algebra.linear import RowSpace
from ..codes.sector import Sector, Word
from ..search import clock
from .g1 import classes

# BLISS cannot be interrupted, so it gets only graphs that it finishes in a moment.
_MOST_VERTICES, _MOST_EDGES = 12_000, 100_000
_MOST_GENERATORS = 64
_MOST_ELEMENTS, _MOST_ENTRIES = 4096, 2_000_000


@dataclass(frozen=True, eq=False)
class Group:
    """Row g of `generators` sends position i to `generators[g, i]`."""

    generators: Array
    order: int | None
    """None where only some of the graph's automorphisms were kept."""

    @cached_property
    def orbits(self) -> Array:
        """For each position, the first position of its orbit."""
        count, n = self.generators.shape
        return classes(n, np.tile(np.arange(n), count), self.generators.ravel())

    @cached_property
    def orbit_count(self) -> int:
        return len(np.unique(self.orbits))

    @cached_property
    def elements(self) -> Array:
        """Elements other than the identity: all of them, unless they are too many."""
        n = self.generators.shape[1]
        most = max(1, min(_MOST_ELEMENTS, _MOST_ENTRIES // n))
        # Elements are told apart by a few positions. Where that confuses two, one is lost, which is sound.
        random = np.random.default_rng(0)
        base, factors = random.permutation(n)[:32], random.integers(0, 2**40, 32)[:n]
        layers, seen = [np.arange(n, dtype=np.int32)[None]], {int(base @ factors)}
        while len(layers[-1]) and len(seen) <= most:
            fresh = []
            for index, key in enumerate((self.generators[:, layers[-1][:, base]] @ factors).ravel().tolist()):
                if key not in seen and len(seen) <= most:
                    seen.add(key)
                    fresh.append(index)
            generator, element = np.divmod(np.array(fresh, np.int64), len(layers[-1]))
            layers.append(self.generators[generator[:, None], layers[-1][element]])
        return np.concatenate(layers)[1:]


def moved(word: Word, permutation: Array) -> Word:
    return tuple(sorted((int(permutation[position]), symbol) for position, symbol in word))


def search_cost(sector: Sector) -> float:
    """About how many nanoseconds it takes to find and check a sector's symmetry."""
    return 1e6 + 1e3 * float(sector.checks.nnz + sector.stabilizers.nnz)


def automorphisms(sector: Sector) -> Group | None:
    """The group that was found, or None if it is trivial."""
    if (coloured := _tanner_graph(sector)) is None:
        return None
    graph, colours = coloured
    proposed = [_on_positions(sector, mapping) for mapping in graph.automorphism_group(color=colours)]
    kept = [mapping for mapping in proposed[:_MOST_GENERATORS] if is_equivalence(sector, sector, mapping)]
    if not kept:
        return None
    order = int(graph.count_automorphisms(color=colours)) if len(kept) == len(proposed) else None
    return Group(np.array(kept, np.int32), order)


def equivalence(a: Sector, b: Sector) -> Array | None:
    """A permutation that sends the logicals of `a` onto those of `b`."""
    if (a.n, a.checks.nnz, a.stabilizers.nnz) != (b.n, b.checks.nnz, b.stabilizers.nnz):
        return None
    mapping = np.arange(a.n)
    if not is_equivalence(a, b, mapping):
        first, second = _tanner_graph(a), _tanner_graph(b)
        if not first or not second or Counter(first[1]) != Counter(second[1]):
            return None
        found, proposed, _ = first[0].isomorphic_bliss(second[0], True, color1=first[1], color2=second[1])
        if not found or not is_equivalence(a, b, mapping := _on_positions(a, proposed)):
            return None
    return mapping


def is_equivalence(a: Sector, b: Sector, mapping: Array) -> bool:
    """Whether moving position i to `mapping[i]` turns the problem `a` into the problem `b`."""
    if not np.array_equal(np.sort(mapping), np.arange(b.n)):
        return False
    source = a.columns(np.argsort(mapping))
    if (a.dimension, a.logical_dimension) != (b.dimension, b.logical_dimension):
        return False
    if not b.check_space.holds(a.checks[:, source]):
        return False
    if a.observables is None or b.observables is None:
        return a.observables is b.observables and b.stabilizer_space.holds(a.stabilizers[:, source])
    return RowSpace(stack([b.checks, b.observables]), b.p).holds(a.observables[:, source])


def _on_positions(sector: Sector, mapping: list[int]) -> Array:
    return np.array(mapping[: sector.n * sector.width : sector.width]) // sector.width


def _tanner_graph(sector: Sector) -> tuple[Any, list[int]] | None:
    """Vertices for the columns, then the checks, then the stabilizers, and a colour for each."""
    checks, stabilizers = distinct_rows(sector.checks), distinct_rows(sector.stabilizers)
    rows: Matrix = stack([checks, stabilizers])
    count, columns = rows.shape
    if count + columns > _MOST_VERTICES or rows.nnz > _MOST_EDGES:
        return None
    with clock.paused():
        import igraph

    entries, by_column = rows.tocoo(), rows.T.tocsr()
    # Equal positions get different colours: exchanging them helps no search, and would swamp the generators.
    copies: Counter[bytes] = Counter()
    colours = []
    for start, end in pairwise(by_column.indptr[:: sector.width].tolist()):
        key = by_column.indices[start:end].tobytes()
        colours += range(2 + copies[key] * sector.width, 2 + (copies[key] + 1) * sector.width)
        copies[key] += 1
    edges = list(zip(entries.col.tolist(), (entries.row + columns).tolist(), strict=True))
    edges += [(column - 1, column) for column in range(columns) if column % sector.width]
    return igraph.Graph(count + columns, edges), colours + [0] * checks.shape[0] + [1] * stabilizers.shape[0]
