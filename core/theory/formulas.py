"""The paper's formulas. An exponent F stands for about 2^(F·n) steps, or q^(F·n) where it says so."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

TECHNIQUES = ("sliding-window", "random-window", "bipartition", "punctured-bipartition")


def entropy(x: float, q: int = 2) -> float:
    """The q-ary entropy function H_q."""
    terms = x * math.log(q - 1) - sum(share * math.log(share) for share in (x, 1 - x) if share > 0)
    return terms / math.log(q)


def gv_distance(rate: float, q: int = 2, quantum: bool = False) -> float:
    """The relative distance on the Gilbert–Varshamov bound: R = 1 − H_q(δ), or 1 − 2·H_q(δ) for quantum codes.

    For qubits, q is 4 for a generic stabilizer code and 2 for a CSS code.
    """
    low, high = 0.0, 1 - 1 / q
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if entropy(middle, q) * (1 + quantum) < 1 - rate else (low, middle)
    return low


def effective_rate(rate: float) -> float:
    """R′: the normaliser of a quantum code is larger than its logical space."""
    return (1 + rate) / 2


def random_window_exponent(rate: float, delta: float) -> float:
    """F_B, which is binary and does not depend on q."""
    return entropy(delta) - (1 - rate) * entropy(min(1.0, delta / (1 - rate))) if rate < 1 else entropy(delta)


def classical_exponents(rate: float, delta: float, q: int = 2) -> dict[str, float]:
    """F_A to F_D, all to base 2. The paper gives three of them to base q."""
    bits = entropy(delta, q) * math.log2(q)
    values = (rate * bits, random_window_exponent(rate, delta), bits / 2, bits * rate / (1 + rate))
    return dict(zip(TECHNIQUES, values, strict=True))


def quantum_exponents(rate: float, delta: float, css: bool = False) -> dict[str, float]:
    """F_Aq to F_Dq for qubits, as printed. For CSS codes three of them are twice the cost of one binary sector."""
    effective, h = effective_rate(rate), entropy(delta, 2 if css else 4)
    values = (2 * effective * h, random_window_exponent(effective, delta), h, 2 * effective / (1 + effective) * h)
    return dict(zip(TECHNIQUES, values, strict=True))


def figure_1(points: int = 51) -> dict[str, list[float]]:
    """The four exponents against the rate, for generic stabilizer codes on the quantum GV bound."""
    rates = [step / (points - 1) for step in range(points)]
    rows = [quantum_exponents(rate, gv_distance(rate, 4, quantum=True)) for rate in rates]
    return {"rate": rates} | {name: [row[name] for row in rows] for name in TECHNIQUES}


def tree_count(z: int, w: int) -> int:
    """N_w, the clusters of weight w on a given vertex of the z-regular tree. No graph of degree z has more."""
    return 1 if w == 1 else z * math.comb(max(0, z - 1) * w, w - 2) // (w - 1)


def tree_count_asymptotic(z: int, w: int) -> float:
    """The paper's form for large w and z > 2, which is right in its exponent."""
    return float(z / ((z - 2) ** 2 * w) * 2 ** ((z - 1) * w * entropy(1 / (z - 1))))


def tree_bound(n: int, z: int, w: int) -> int:
    """The bound on all clusters of weight w: each holds w of the n positions."""
    return n * tree_count(z, w) // w


class Fit(NamedTuple):
    """N = A·y^w, over the weights from `first` to `last`."""

    amplitude: float
    y: float
    first: int
    last: int

    @property
    def z_eff(self) -> float:
        """From y = e·(z_eff − 1)."""
        return self.y / math.e + 1


def fit_growth(counts: Sequence[float], n: int | None = None) -> Fit | None:
    """The least-squares fit of log N_w, from w = 3 where the counts allow it.

    `counts` start at weight 1. With `n` they are totals, and are turned into the mean over positions.
    """
    points = [(w, math.log(count * (w / n if n else 1))) for w, count in enumerate(counts, 1) if count]
    points = points[min(2, max(0, len(points) - 2)) :]
    if len(points) < 2:
        return None
    mean_w, mean_log = (sum(axis) / len(points) for axis in zip(*points, strict=True))
    slope = sum((w - mean_w) * (log - mean_log) for w, log in points) / sum((w - mean_w) ** 2 for w, _ in points)
    return Fit(math.exp(min(700, mean_log - slope * mean_w)), math.exp(slope), points[0][0], points[-1][0])


def sound_fit(counts: Sequence[float], n: int, are_totals: bool = False) -> Fit | None:
    """The fit over the weights up to n/4. Heavier clusters run out of positions, so a small code has no fit."""
    usable = counts[: n // 4]
    if len(usable) < min(4, len(counts)):
        return None
    return fit_growth(usable, n if are_totals else None)


def fit_record(fit: Fit | None) -> dict[str, Any] | None:
    return fit and {"A": fit.amplitude, "y": fit.y, "z_eff": fit.z_eff, "weights": [fit.first, fit.last]}


def linked_cluster_exponent(delta: float, z_eff: float) -> float:
    """F_LC, for z_eff > 2."""
    return delta * (z_eff - 1) * entropy(1 / (z_eff - 1))


def linked_cluster_exponent_asymptotic(delta: float, z_eff: float) -> float:
    """F_LC for large z_eff. It is δ·log₂ y."""
    return delta * math.log2(math.e * (z_eff - 1))


def crossover_rate(z_eff: float) -> float:
    """The rate above which linked clusters are expected to beat the random window."""
    return 1 - 1 / (math.e * z_eff)


class Family(NamedTuple):
    """A curve of Fig. 2: a hypergraph product large enough that no counted cluster wraps round it."""

    size: int
    polynomial: str
    max_weight: int
    paper_y: float

    @property
    def recipe(self) -> str:
        return f"hgp:{self.size},{self.polynomial}"


FIGURE_2 = (
    Family(16, "1+x", 11, 5.2),
    Family(28, "1+x+x^3", 7, 18.8),
    Family(42, "1+x+x^4+x^6", 6, 33.4),
    Family(60, "1+x+x^4+x^9+x^11", 5, 47.0),
)
"""The paper does not name its polynomials. These are the shortest for which G1 has the degrees that it states."""
