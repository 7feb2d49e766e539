"""Seeded codes of every kind, small enough for brute force."""

import math

import numpy as np
from brute_force import gf, null_space, product, twisted
from scipy import sparse
from scipy.linalg import block_diag

from linkedcluster.core import Code, load
from linkedcluster.core.algebra.arrays import from_entries

KINDS = ("classical", "css", "stabilizer", "subsystem", "detector-model")


def random_code(kind, q, seed):
    """A code with k > 0. Some are sparse, and so degenerate or disconnected; some are dense."""
    random = np.random.default_rng([seed, q, KINDS.index(kind)])
    while not (code := _attempt(kind, q, random)).k:
        pass
    return code


def _attempt(kind, q, random):
    room, density = int(13 / math.log2(q)), random.choice([0.3, 0.6, 1.0])

    def matrix(rows, columns):
        return (random.integers(0, q, (rows, columns)) * (random.random((rows, columns)) < density * 1.3)).astype(
            np.uint8
        )

    def orthogonal_to(rows, count):
        basis = null_space(rows, q)
        return product(matrix(count, len(basis)), basis, q)

    dimension = random.integers(max(1, room // 2), room + 1)
    if kind in ("classical", "detector-model"):
        rows = random.integers(2, 13 if q == 2 else 6)
        h = matrix(rows, rows + dimension)
        while len(null_space(h, q)) > room:
            h = np.vstack([h, matrix(1, h.shape[1])])
        return (
            Code.classical(h, field=q)
            if kind == "classical"
            else Code.detector_model(h, matrix(2, h.shape[1]), field=q)
        )
    if kind == "css":
        n = 2 * dimension - random.integers(1, 3) if dimension > 1 else 2
        hx = matrix(n - dimension, n)
        hz = orthogonal_to(hx, n - dimension)
        fits = max(len(null_space(h, q)) for h in (hx, hz)) <= room + 1
        return Code.css(hx, hz, field=q) if fits else _attempt(kind, q, random)
    n = max(3, dimension)
    rows = np.zeros((0, 2 * n), np.uint8)
    for _ in range(n - 1 - (kind == "subsystem")):
        rows = np.vstack([rows, orthogonal_to(twisted(rows, q), 1)])
    if len(null_space(rows, q)) > n + 2 or (q > 2 and len(null_space(rows, q)) > room + 2):
        return _attempt(kind, q, random)
    if kind == "subsystem":
        return Code.subsystem(np.vstack([rows, orthogonal_to(twisted(rows, q), 2)]), field=q)
    return Code.stabilizer(rows, field=q)


def two_block(seed, most):
    """A bicycle code on at most 2·most qubits with k > 0, renumbered. It has many symmetries."""
    random = np.random.default_rng(seed)
    while True:
        height = random.integers(1, 5)
        width = random.integers(max(2, most // height // 2), max(2, most // height) + 1)
        terms = random.integers(2, 5, 2)
        polynomials = [
            "+".join(f"x^{random.integers(width)}*y^{random.integers(height)}" for _ in range(t)) for t in terms
        ]
        code = load(f"bb:{width},{height},{','.join(polynomials)}")
        if 0 < code.k <= 6:
            return renumbered(code, seed)


def qudit_two_block(q, seed, most):
    """The same over GF(q), with its symmetries hidden behind coefficients."""
    random = np.random.default_rng([seed, q])
    while True:
        height = random.integers(1, 2 + (most > 3))
        width = random.integers(max(2, most // height - 2), most // height + 1)
        polynomials = [
            "+".join(f"{random.integers(1, q)}x^{random.integers(width)}y^{random.integers(height)}" for _ in range(t))
            for t in random.integers(2, 4, 2)
        ]
        code = load(f"bb:{width},{height},{','.join(polynomials)}", field=q)
        if 0 < code.k <= 4:
            return rescaled(renumbered(code, seed), seed)


def rescaled(code, seed):
    """A CSS code with each qudit's x times a random element, and its z divided by that."""
    factors = gf(code.q).Random(code.n, low=1, seed=seed)
    hx, hz = (gf(code.q)(matrix.toarray()) for matrix in code.matrices.values())
    return Code.css(hx * factors, hz / factors)


def renumbered(code, seed=0):
    random = np.random.default_rng(seed)
    order = random.permutation(code.n)
    build = {"css": Code.css, "classical": Code.classical, "detector-model": Code.detector_model}[code.kind]
    return build(*(m[random.permutation(m.shape[0])][:, order] for m in code.matrices.values()), field=code.q)


def sparse_code(seed):
    """A classical code with up to 27 bits, and two to five checks on each."""
    random = np.random.default_rng(seed)
    rows = random.integers(10, 22)
    columns = np.repeat(np.arange(rows + 6), random.integers(2, 6, rows + 6))
    return Code.classical(from_entries(random.integers(0, rows, len(columns)), columns, 1, (rows, rows + 6), 2))


def regular(n, seed=0):
    """A classical code with three checks to a bit and six bits to a check, but for a few that coincide."""
    rows = np.random.default_rng(seed).permutation(3 * n) // 6
    return Code.classical(from_entries(rows, np.arange(3 * n) // 3, 1, (n // 2, n), 2))


def rotated(code, seed):
    """A CSS code in another Pauli basis on some qubits: not CSS, and of the same distance."""
    hx, hz = (matrix.toarray() for matrix in code.matrices.values())
    x, z = np.vstack([hx, 0 * hz]), np.vstack([0 * hx, hz])
    phase, swap = np.random.default_rng(seed).integers(0, 2, (2, code.n))
    z = z ^ x * phase
    return Code.stabilizer(np.hstack([np.where(swap, z, x), np.where(swap, x, z)]))


def cyclic_stabilizer(seed):
    """The shifts of one light Pauli string, where they commute: not CSS, and symmetric."""
    random = np.random.default_rng(seed)
    while True:
        n = random.integers(7, 14)
        halves = np.zeros((2, n), np.uint8)
        for half in halves:
            half[random.integers(0, n, 2)] = 1
        halves |= np.roll(halves[:, ::-1], 1, axis=1)  # palindromes commute
        code = Code.stabilizer([np.roll(halves, shift, axis=1).ravel() for shift in range(n)])
        if 0 < code.k < 4 and code.kind == "stabilizer":
            return code


def graph_code(seed):
    """A model in which each error has at most two detectors."""
    random = np.random.default_rng(seed)
    vertices = random.integers(3, 25)
    n = vertices + random.integers(1, 6)
    h = np.zeros((vertices + 1, n), np.uint8)
    for column in range(n):
        h[random.choice(vertices + 1, 2, replace=False), column] = 1
    return Code.classical(h[1:]) if seed % 3 == 0 else Code.detector_model(h[1:], random.random((2, n)) < 0.2)


def direct_sum(a, b):
    return Code.css(*(sparse.block_diag([a.matrices[role], b.matrices[role]]) for role in "XZ"))


def memory_model(seed):
    """A few rounds of two small families of checks, with errors that both see, renumbered. Some flips are scrambled, so
    that a relaxation is often too low.
    """
    random = np.random.default_rng(seed)
    bits, rounds = (3, 4) if seed % 2 else (4, 3)
    ring = np.eye(bits, dtype=int) + np.roll(np.eye(bits, dtype=int), 1, axis=1)
    ring = ring[: bits - seed // 2 % 2]
    steps = np.eye(rounds, rounds - 1, dtype=int) + np.eye(rounds, rounds - 1, -1, dtype=int)
    data = np.kron(np.eye(rounds, dtype=int), ring)
    flips = np.tile(np.arange(bits) == 0, rounds)
    if seed % 3 == 0:  # one bit's error is seen a round late by one check, so a word of one round does not close
        rows, column = np.arange(rounds - 1) * len(ring), np.arange(rounds - 1) * bits
        data[rows, column], data[rows + len(ring), column] = 0, 1
        data, flips = np.delete(data, -bits, axis=1), np.delete(flips, -bits)
    own = np.hstack([data, np.kron(steps, np.eye(len(ring), dtype=int))])
    other = np.eye(3, 2, dtype=int) + np.eye(3, 2, -1, dtype=int)
    other = np.hstack([other, np.ones((3, 1), int)])
    h = block_diag(own, other)
    flips = np.pad(flips, (0, h.shape[1] - len(flips)))
    for first in random.choice(data.shape[1], 2, replace=False):  # a Y
        h, flips = np.column_stack([h, h[:, first] + h[:, own.shape[1]]]), np.append(flips, flips[first])
    if seed % 5 < 2:  # a stray detector, which only some of the errors flip
        h = np.vstack([h, np.zeros(h.shape[1], int)])
        h[-1, 0] = 1
        h, flips = (
            np.column_stack([h, np.eye(len(h), dtype=int)[-1], h[:, 0] - np.eye(len(h), dtype=int)[-1]]),
            np.append(flips, [0, flips[0]]),
        )
    return renumbered(Code.detector_model(h, [flips.astype(int)]), seed)


def folded_model(seed):
    """Rounds of a random code in which some errors are seen a round late, so that collapsed time is often too low."""
    random = np.random.default_rng(seed)
    checks, bits, rounds = 7, 11, 4
    rows = np.array([random.choice(checks, 3, replace=False) for _ in range(bits)])
    late, turn = random.integers(0, 2, rows.shape), np.arange(rounds)[:, None, None]
    data = from_entries(rows + checks * (turn + late), np.arange(bits)[:, None] + bits * turn, 1, (35, bits * rounds))
    steps = np.eye(35, 28, dtype=int) + np.eye(35, 28, -checks, dtype=int)
    flips = np.append(np.tile(random.integers(0, 2, bits), rounds), np.zeros(28, int))
    return renumbered(Code.detector_model(np.hstack([data.toarray(), steps]), [flips]), seed)


def quantum_tanner(order, seed):
    """Leverrier and Zémor's construction on a cyclic group, with [6,3,3] local codes in random orders.

    Each sector has 2·order local codes of 36 qubits, and the checks of each are 9 rows that follow one another.
    """
    random = np.random.default_rng(seed)
    parities = np.array([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    pair = np.array([np.hstack([np.eye(3, dtype=int), parities]), np.hstack([parities, np.eye(3, dtype=int)])])
    (h0, g0), (h1, g1), (k0, f0), (k1, f1) = (pair[:, :, random.permutation(6)] for _ in range(4))
    a, b = np.meshgrid(*(random.permutation(max(6, order))[:6] for _ in "ab"), indexing="ij")

    def checks(left, right, shifts):
        local = np.kron(left, right)
        places = np.eye(order, dtype=int)[(np.arange(order)[:, None] + shifts.ravel()) % order]
        return np.einsum("rq,vqg->vrqg", local, places).reshape(9 * order, -1)

    x = np.vstack([checks(h0, f0, 0 * a), checks(h1, f1, a + b)])
    return Code.css(x, np.vstack([checks(g0, k1, b), checks(g1, k0, a)]))


BINARY_FAMILIES = {
    "sparse": (sparse_code, 300),
    "dense": (lambda seed: random_code("classical", 2, seed), 80),
    "css": (lambda seed: random_code("css", 2, seed), 50),
    "two-block": (lambda seed: two_block(seed, 13), 50),
    "circuit": (memory_model, 20),
}
"""How to make each, and from how many seeds."""
