"""Symmetry over a field larger than GF(2): the graph whose automorphisms carry coefficients, and their check.

The graph has a vertex for each multiple of each column and of each row. A row's multiple is joined to those that make
its entries 1, and each column's multiples form a directed ring, so that they can only be turned, by a common factor.
"""

from functools import lru_cache

import numpy as np

from ..algebra.arrays import Array, Matrix, distinct_rows, entry_rows, from_entries, row_keys, tidy
from ..algebra.field import Field
from ..codes.sector import Sector
from .bliss import Coloured

_MOST_EDGES = 300_000
"""A larger sector is searched for plain permutations."""


def edges(sector: Sector) -> int:
    """About how many the graph has, or 0 if there is to be none."""
    count = (sector.field.q - 1) * (sector.checks.nnz + sector.stabilizers.nnz) // sector.field.m**2
    return count if sector.field.q > 2 and count <= _MOST_EDGES else 0


def graph(sector: Sector) -> Coloured | None:
    if not edges(sector):
        return None
    field, ring = sector.field, sector.field.q - 1
    logarithms = np.zeros(field.q, np.int64)
    logarithms[field.powers(field.primitive, ring)] = np.arange(ring)
    checks, stabilizers = _rows(sector)
    columns, turns = checks.shape[1], np.arange(ring)
    own = np.arange(columns)[:, None] * ring
    pairs = [(own + turns, own + (turns + 1) % ring)]
    colours = _column_colours(sector, checks, stabilizers).repeat(ring).tolist()
    for matrix, sign in ((checks, -1), (stabilizers, 1)):  # a check's entries go with the inverses of the factors
        ends = matrix.indices[:, None] * ring + (sign * logarithms[matrix.data][:, None] + turns) % ring
        pairs.append((len(colours) + entry_rows(matrix)[:, None] * ring + turns, ends))
        colours += [int(sign > 0)] * (matrix.shape[0] * ring)
    if columns > sector.n:  # a vertex for each position keeps its x and z together
        pairs.append((len(colours) + np.arange(columns)[:, None] // 2 + 0 * turns, own + turns))
        colours += [2] * sector.n
    joined = np.vstack([np.column_stack([start.ravel(), end.ravel()]) for start, end in pairs])
    return Coloured(tuple(colours), joined.astype(np.intc).tobytes(), columns * ring, is_directed=True)


def _column_colours(sector: Sector, checks: Matrix, stabilizers: Matrix) -> Array:
    """x differs from z, and positions in no row differ from each other, since exchanging those helps no search."""
    colours: Array = 3 + np.arange(checks.shape[1]) % (checks.shape[1] // sector.n)
    idle = np.setdiff1d(np.arange(len(colours)), np.concatenate([checks.indices, stabilizers.indices]))
    colours[idle] = 5 + np.arange(len(idle))
    return colours


def read(sector: Sector, mapping: list[int]) -> tuple[Array, Array]:
    """The positions and the factors that a map of the graph stands for."""
    field, ring, columns = sector.field, sector.field.q - 1, sector.width // sector.field.m
    images, turns = np.divmod(np.array(mapping[: sector.n * columns * ring : ring]), ring)
    return images[::columns] // columns, field.powers(field.primitive, ring)[turns].reshape(sector.n, columns)


def carries(a: Sector, b: Sector, mapping: Array, factors: Array | None) -> bool:
    """Whether the checks and the trivial words of `a` become those of `b`."""
    field, columns = a.field, a.width // a.field.m
    target = np.ravel(mapping[:, None] * columns + np.arange(columns))
    scalars = np.ones(len(target), np.int64) if factors is None else factors.ravel()

    def carried(matrix: Matrix, by: Array) -> Matrix:
        values = field.products[matrix.data, by[matrix.indices]]
        return from_entries(entry_rows(matrix), target[matrix.indices], values, matrix.shape)

    def agree(mine: Matrix, theirs: Matrix, by: Array) -> bool:
        return set(row_keys(_monic(carried(mine, by), field))) == set(row_keys(theirs))

    (checks, stabilizers), (their_checks, their_stabilizers) = _rows(a), _rows(b)
    if not agree(checks, their_checks, field.inverses[scalars]):
        return False
    if a.observables is None or b.observables is None:
        return a.observables is b.observables and agree(stabilizers, their_stabilizers, scalars)
    images = from_entries(np.arange(len(target)), target, field.inverses[scalars], (len(target), len(target)))
    return b.has_the_logicals_of(a, tidy(a.observables @ field.expand_checks(images), field.p))


@lru_cache(maxsize=2)
def _rows(sector: Sector) -> tuple[Matrix, Matrix]:
    """The checks and the stabilizers over GF(q), each once up to a scalar."""
    field = sector.field
    return _monic(sector.field_checks, field), _monic(field.contract(sector.stabilizers), field)


def _monic(matrix: Matrix, field: Field) -> Matrix:
    """Each row divided by its first entry, and then each once."""
    monic = matrix.copy()
    monic.data = field.products[matrix.data, field.inverses[matrix.data[matrix.indptr[entry_rows(matrix)]]]]
    return distinct_rows(monic)
