"""Permutations of the positions that keep a sector's problem, or turn it into another's.

BLISS proposes them from the Tanner graph of checks and stabilizers. None is used until it has been shown,
on the matrices themselves, to send words to words and trivial words to trivial words.
"""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any
from weakref import WeakSet

import numpy as np

from ..algebra.arrays import Array, Matrix, classes, distinct_rows, entry_rows, from_entries, row_keys
from ..codes.sector import Sector, Word
from ..runtime import clock, isolation
from . import bliss

_MOST_VERTICES, _MOST_EDGES = 12_000, 100_000
"""BLISS finishes nearly all graphs of this size in a moment."""
_WIDE_FACTOR = 4
"""An error model's graph may be so many times larger: its positions are told apart more easily."""
_PATIENCE = 60.0
"""Seconds after which a search goes on without symmetry."""
_MOST_GENERATORS = 64
_MOST_ELEMENTS, _MOST_ENTRIES = 4096, 2_000_000
_CALL_NS, _EDGE_NS = 1e6, 1.5e3
"""Asking the helper, and building, searching and checking each edge of the graph. Rough timings."""
_loaded: WeakSet[isolation.Helper] = WeakSet()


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
        table, seen, done = np.empty((most + 1, n), np.int32), {int(base @ factors)}, 0
        table[0] = np.arange(n)
        while done < (end := len(seen)) <= most:
            for generator in self.generators:
                for element, key in enumerate((generator[table[done:end, base]] @ factors).tolist(), done):
                    if key not in seen and len(seen) <= most:
                        generator.take(table[element], out=table[len(seen)], mode="clip")
                        seen.add(key)
            done = end
        return table[1 : len(seen)]


def moved(word: Word, permutation: Array) -> Word:
    return tuple(sorted((int(permutation[position]), symbol) for position, symbol in word))


def search_cost(sector: Sector) -> float:
    """About how many nanoseconds it takes to find and check a sector's symmetry."""
    return _CALL_NS + _EDGE_NS * float(sector.checks.nnz + (0 if sector.is_wide else sector.stabilizers.nnz))


def automorphisms(sector: Sector, halted: Callable[[], bool] = bool, seconds: float = _PATIENCE) -> Group | None:
    """The group that was found, or None if it is trivial, or was not found in time."""
    if (graph := _tanner_graph(sector)) is None:
        return None
    columns = sector.n * sector.width
    generators, order = _ask(halted, seconds, bliss.automorphisms, graph, columns, _MOST_GENERATORS) or ([], None)
    proposed = [_on_positions(sector, mapping) for mapping in generators]
    kept = [mapping for mapping in proposed if is_equivalence(sector, sector, mapping)]
    if not kept:
        return None
    return Group(np.array(kept, np.int32), order if len(kept) == len(proposed) else None)


def equivalence(a: Sector, b: Sector, halted: Callable[[], bool] = bool) -> Array | None:
    """A permutation that sends the logicals of `a` onto those of `b`."""
    if (a.n, a.checks.nnz, a.stabilizers.nnz) != (b.n, b.checks.nnz, b.stabilizers.nnz):
        return None
    mapping = np.arange(a.n)
    if not is_equivalence(a, b, mapping):
        first, second = _tanner_graph(a), _tanner_graph(b)
        if not first or not second or Counter(first.colours) != Counter(second.colours):
            return None
        proposed = _ask(halted, _PATIENCE, bliss.isomorphism, first, second)
        if not proposed or not is_equivalence(a, b, mapping := _on_positions(a, proposed)):
            return None
    return mapping


def is_equivalence(a: Sector, b: Sector, mapping: Array) -> bool:
    """Whether moving position i to `mapping[i]` turns the problem `a` into the problem `b`."""
    if not np.array_equal(np.sort(mapping), np.arange(b.n)):
        return False
    target = a.columns(mapping)

    def carried(matrix: Matrix) -> Matrix:
        return from_entries(entry_rows(matrix), target[matrix.indices], matrix.data, matrix.shape)

    checks, stabilizers = _row_sets(b)
    if {b"", *row_keys(carried(a.checks))} != checks:
        return False
    if a.observables is None or b.observables is None:
        return a.observables is b.observables and {b"", *row_keys(carried(a.stabilizers))} == stabilizers
    # Observables are one basis among many, so they need only agree on the words.
    spanned = b.rank_with(b.observables, carried(a.observables)) == b.rank + b.logical_dimension
    return spanned and a.logical_dimension == b.logical_dimension


def _ask(halted: Callable[[], bool], seconds: float, function: Callable[..., Any], *arguments: Any) -> Any:
    """BLISS's answer, or None. Symmetry only saves time, so a search is sound without it."""
    with suppress(isolation.Abandoned), isolation.helper() as helper:
        if helper not in _loaded:
            with clock.paused():
                helper.call(bliss.load, seconds=_PATIENCE, halted=halted)
            _loaded.add(helper)
        return helper.call(function, *arguments, seconds=seconds, halted=halted)
    return None


@lru_cache(maxsize=2)
def _row_sets(sector: Sector) -> tuple[set[bytes], set[bytes]]:
    stabilizers = {b"", *row_keys(sector.stabilizers)} if sector.observables is None else set()
    return {b"", *row_keys(sector.checks)}, stabilizers


def _on_positions(sector: Sector, mapping: list[int]) -> Array:
    positions: Array = np.array(mapping[: sector.n * sector.width : sector.width]) // sector.width
    return positions


@lru_cache(maxsize=2)
def _tanner_graph(sector: Sector) -> bliss.Coloured | None:
    """Vertices for the columns, then the checks, then the stabilizers, and a colour for each."""
    checks, stabilizers = distinct_rows(sector.checks), distinct_rows(sector.stabilizers)
    columns, width = sector.n * sector.width, sector.width
    if sector.observables is not None and stabilizers.nnz > checks.nnz:  # short trivial words, which add nothing
        stabilizers = stabilizers[:0]
    kinds = [0] * checks.shape[0] + [1] * stabilizers.shape[0]
    room = _WIDE_FACTOR if sector.is_wide else 1
    if len(kinds) + columns > room * _MOST_VERTICES or checks.nnz + stabilizers.nnz > room * _MOST_EDGES:
        return None
    column = np.concatenate([checks.indices, stabilizers.indices]).astype(np.int64)
    row = np.concatenate([entry_rows(checks), checks.shape[0] + entry_rows(stabilizers)])
    # Equal positions get different colours: exchanging them helps no search, and would swamp the generators.
    copies: dict[bytes, int] = {}
    colours = []
    for key in row_keys(from_entries(column // width, row, 1, (sector.n, len(kinds)))):
        copies[key] = copies.get(key, 0) + 1
        colours.append(copies[key])
    inner = np.flatnonzero(np.arange(columns) % width)
    edges = np.column_stack([np.append(column, inner - 1), np.append(row + columns, inner)])
    return bliss.Coloured((*(2 + sector.columns(np.array(colours))).tolist(), *kinds), edges.astype(np.intc).tobytes())
