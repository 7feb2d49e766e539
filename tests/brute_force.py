"""The definition of distance, by listing every codeword. It shares no code with the engine."""

from functools import cache

import galois
import numpy as np


@cache
def gf(q):
    return galois.GF(q, compile="python-calculate")


for _prime in (2, 3, 5, 7):
    gf(_prime)  # or galois compiles its arithmetic, for seconds, when it first makes a field of this characteristic


@cache
def _tables(q):
    elements = gf(q).elements
    return np.array(elements[:, None] + elements, np.uint8), np.array(elements[:, None] * elements, np.uint8)


def row_reduce(matrix, q):
    """The non-zero rows of the reduced echelon form, and their pivots."""
    plus, times = _tables(q)
    rows, pivots = np.array(matrix, np.uint8), []
    for column in range(rows.shape[1]):
        below = len(pivots) + np.flatnonzero(rows[len(pivots) :, column])
        if len(below):
            pivot = times[np.argmax(times[rows[below[0], column]] == 1), rows[below[0]]]
            rows[below[0]] = rows[len(pivots)]
            rows = plus[rows, times[negate(rows[:, column], q)[:, None], pivot]]
            rows[len(pivots)] = pivot
            pivots.append(column)
    return rows[: len(pivots)], pivots


def negate(values, q):
    return values if q == 2 else _tables(q)[0].argmin(axis=1).astype(np.uint8)[values]


def null_space(matrix, q):
    rows, pivots = row_reduce(matrix, q)
    free = [column for column in range(rows.shape[1]) if column not in pivots]
    basis = np.zeros((len(free), rows.shape[1]), np.uint8)
    basis[:, free] = np.eye(len(free))
    basis[:, pivots] = negate(rows[:, free].T, q)
    return basis


def product(a, b, q):
    plus, times = _tables(q)
    total = np.zeros((len(a), b.shape[1]), np.uint8)
    for column, row in zip(a.T, b, strict=True):
        total = plus[total, times[column[:, None], row]]
    return total


def span(basis, q):
    plus, times = _tables(q)
    words = np.zeros((basis.shape[1], 1), np.uint8)  # a word to a column, since NumPy is quick along long rows
    for row in basis[:, :, None]:
        words = np.hstack([words, words ^ row] if q == 2 else [plus[words, times[c, row]] for c in range(q)])
    return words.T


def twisted(rows, q):
    x, z = np.hsplit(np.array(rows, np.uint8), 2)
    return np.hstack([z, negate(x, q)])


def lightest_logicals(code):
    """For each sector, the supports of its lightest logicals, one for each set of scalar multiples."""
    q, dense = code.q, {role: matrix.toarray().astype(np.uint8) for role, matrix in code.matrices.items()}
    if "L" in dense:
        words = span(null_space(dense["H"], q), q)
        return {"all": _lightest(words[product(words, dense["L"].T, q).any(axis=1)] != 0, q)}
    if "H" in dense:
        return {"all": _lightest(span(null_space(dense["H"], q), q)[1:] != 0, q)}
    if "XZ" in dense:
        words = _dressed(twisted(dense["XZ"], q), dense["XZ"], q)
        return {"all": _lightest((words[:, : code.n] | words[:, code.n :]) != 0, q)}
    return {name: _lightest(_dressed(dense[other], dense[name], q) != 0, q) for name, other in ("ZX", "XZ")}


def distances(code):
    return {name: len(found[0]) if found else None for name, found in lightest_logicals(code).items()}


def _dressed(checks, gauge, q):
    """The products of a bare logical and a gauge operator, other than the gauge operators themselves."""
    gauge = row_reduce(gauge, q)[0]
    rows = np.vstack([gauge, null_space(checks, q)])
    independent = row_reduce(rows.T, q)[1]
    return span(rows[independent], q)[q ** len(gauge) :]


def _lightest(supports, q):
    weights = supports.sum(axis=1, dtype=np.int16)
    found = sorted(tuple(np.flatnonzero(row).tolist()) for row in supports[weights == weights.min(initial=2**15 - 1)])
    return found[:: q - 1]


def sector_logicals(sector):
    """Every logical of a sector, from its matrices alone: their digits over the prime field, and their weights."""
    p, checks = sector.p, sector.checks.toarray().astype(np.uint8)
    words = span(null_space(checks, p), p)
    tests = null_space(sector.stabilizers.toarray(), p) if sector.observables is None else sector.observables.toarray()
    logicals = words[((words.astype(np.float32) @ np.array(tests, np.float32).T).astype(np.int32) % p).any(axis=1)]
    return logicals, logicals.reshape(len(logicals), sector.n, sector.width).any(axis=2).sum(axis=1)
