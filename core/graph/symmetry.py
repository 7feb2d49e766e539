"""Permutations of the positions that keep a sector's problem, or turn it into another's.

Over a larger field than GF(2), each may also multiply every column by an element of its own. BLISS proposes them from
the Tanner graph of checks and stabilizers. None is used until it has been shown, on the matrices themselves, to send
words to words and trivial words to trivial words.
"""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple
from weakref import WeakSet

import numpy as np

from ..algebra.arrays import Array, Matrix, classes, distinct_rows, entry_rows, from_entries, row_keys
from ..codes.sector import Sector, Word
from ..runtime import clock, isolation
from . import bliss, multiples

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


class Renumbering(NamedTuple):
    """Position i goes to `positions[i]`, with its symbol times `factors[i]`."""

    positions: Array
    factors: Array | None = None

    def symbols(self, sector: Sector, positions: Array, symbols: Array) -> Array:
        if self.factors is None:
            return symbols
        return sector.scaled(symbols, self.factors[positions, 0], self.factors[positions, -1])

    def moved(self, sector: Sector, word: Word) -> Word:
        positions, symbols = np.array(word).T
        pairs = zip(self.positions[positions].tolist(), self.symbols(sector, positions, symbols).tolist(), strict=True)
        return tuple(sorted(pairs))


@dataclass(frozen=True, eq=False)
class Group:
    """Row g of `generators` sends position i to `generators[g, i]`."""

    generators: Array
    order: int | None
    """None where only some of the graph's automorphisms were kept."""
    factors: Array | None = None
    """By generator, position and x or z, the field element that multiplies the symbol on its way."""

    def maps(self) -> list["Renumbering"]:
        factors = [None] * len(self.generators) if self.factors is None else self.factors
        return [Renumbering(*pair) for pair in zip(self.generators, factors, strict=True)]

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


def on_items(sector: Sector, group: Group | None) -> Group | None:
    """As permutations of the positions with their symbols, together with the multiplication of all by one scalar."""
    if sector.symbols == 1:
        return group
    maps = group.maps() if group else []
    if sector.field.q > 2:
        maps.insert(0, Renumbering(np.arange(sector.n), np.full((sector.n, 1), sector.field.primitive)))
    positions, symbols = np.arange(sector.n)[:, None], np.arange(1, sector.symbols + 1)
    moved = [one.positions[positions] * sector.symbols + one.symbols(sector, positions, symbols) - 1 for one in maps]
    return Group(np.array(moved, np.int32).reshape(len(maps), -1), None) if maps else None


def search_cost(sector: Sector) -> float:
    """About how many nanoseconds it takes to find and check a sector's symmetry."""
    edges = sector.checks.nnz + (0 if sector.is_wide else sector.stabilizers.nnz)
    return _CALL_NS + _EDGE_NS * float(multiples.edges(sector) or edges)


def automorphisms(sector: Sector, halted: Callable[[], bool] = bool, seconds: float = _PATIENCE) -> Group | None:
    """The group that was found, or None if it is trivial, or was not found in time."""
    if (graph := _tanner_graph(sector)) is None:
        return None
    generators, order = _ask(halted, seconds, bliss.automorphisms, graph, _MOST_GENERATORS) or ([], None)
    proposed = [_renumbering(sector, graph, mapping) for mapping in generators]
    proposed = [one for one in proposed if (one.positions != np.arange(sector.n)).any()]
    kept = [one for one in proposed if is_equivalence(sector, sector, *one)]
    if not kept:
        return None
    order = order // (sector.field.q - 1) if order and graph.is_directed else order
    factors = np.array([one.factors for one in kept]) if graph.is_directed else None
    return Group(
        np.array([one.positions for one in kept], np.int32), order if len(kept) == len(proposed) else None, factors
    )


def equivalence(a: Sector, b: Sector, halted: Callable[[], bool] = bool) -> Renumbering | None:
    """One that sends the logicals of `a` onto those of `b`."""
    if (a.n, a.incidence.nnz, a.stabilizers.shape[1]) != (b.n, b.incidence.nnz, b.stabilizers.shape[1]):
        return None
    if a.field.m == 1 and a.stabilizers.nnz != b.stabilizers.nnz:
        return None
    if is_equivalence(a, b, np.arange(a.n)):
        return Renumbering(np.arange(a.n))
    first, second = _tanner_graph(a), _tanner_graph(b)
    if not first or not second or Counter(first.colours) != Counter(second.colours):
        return None
    proposed = _ask(halted, _PATIENCE, bliss.isomorphism, first, second)
    found = _renumbering(a, first, proposed) if proposed else None
    return found if found and is_equivalence(a, b, *found) else None


def is_equivalence(a: Sector, b: Sector, mapping: Array, factors: Array | None = None) -> bool:
    """Whether this `Renumbering` turns the problem `a` into the problem `b`. Rows may change by a scalar."""
    if not np.array_equal(np.sort(mapping), np.arange(b.n)) or (factors is not None and not factors.all()):
        return False
    if a.field.q > 2:
        return multiples.carries(a, b, mapping, factors)
    target = a.columns(mapping)

    def carried(matrix: Matrix) -> Matrix:
        return from_entries(entry_rows(matrix), target[matrix.indices], matrix.data, matrix.shape)

    checks, stabilizers = _row_sets(b)
    if {b"", *row_keys(carried(a.checks))} != checks:
        return False
    if a.observables is None or b.observables is None:
        return a.observables is b.observables and {b"", *row_keys(carried(a.stabilizers))} == stabilizers
    return b.has_the_logicals_of(a, carried(a.observables))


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


def _renumbering(sector: Sector, graph: bliss.Coloured, mapping: list[int]) -> Renumbering:
    if graph.is_directed:
        return Renumbering(*multiples.read(sector, mapping))
    return Renumbering(np.array(mapping[: sector.n * sector.width : sector.width]) // sector.width)


@lru_cache(maxsize=2)
def _tanner_graph(sector: Sector) -> bliss.Coloured | None:
    """Vertices for the columns, then the checks, then the stabilizers, and a colour for each."""
    if sector.field.q > 2 and (graph := multiples.graph(sector)):
        return graph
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
    coloured = (*(2 + sector.columns(np.array(colours))).tolist(), *kinds)
    return bliss.Coloured(coloured, edges.astype(np.intc).tobytes(), columns)
