"""Two-block codes: Hx = (A | B) and Hz = (Bᵀ | Aᵀ), where A multiplies by a on the left and B by b on the right.

Position g of a block, and check g, stand for the inverse of g. So X check g acts on ga and bg, which on a torus are
the usual circulants.
"""

from dataclasses import replace
from functools import lru_cache
from math import isqrt
from typing import Any, NamedTuple

import numpy as np

from ..algebra.arrays import Array, from_rows
from ..algebra.field import BINARY
from ..limits import check_shape
from . import groups
from .code import Code, commuting_css
from .groups import Abelian, Group


class Pair(NamedTuple):
    group: Group
    a: tuple[int, ...]
    b: tuple[int, ...]

    @property
    def recipe(self) -> str:
        sums = ("+".join(map(self.group.word, terms)) or "0" for terms in (self.a, self.b))
        return ",".join([self.group.name, *sums])


def two_block(pair: Pair) -> Code:
    group, order = pair.group, pair.group.order
    check_shape(0, 2 * order, 2 * order * (len(pair.a) + len(pair.b)))
    a, b, every = np.array(pair.a, np.int64), np.array(pair.b, np.int64), np.arange(order)[:, None]
    by_a = group.products(every, np.concatenate([a, group.inverses[a]]))
    by_b = group.products(np.concatenate([b, group.inverses[b]]), every)
    hx = np.concatenate([by_a[:, : len(a)], order + by_b[:, : len(b)]], axis=1)
    hz = np.concatenate([by_b[:, len(b) :], order + by_a[:, len(a) :]], axis=1)
    code = commuting_css(BINARY, from_rows(hx, 2 * order), from_rows(hz, 2 * order))  # as left and right products do
    return replace(code, pair=pair, **(_on_a_torus(group) if isinstance(group, Abelian) else {}))


@lru_cache(maxsize=8)
def _on_a_torus(group: Abelian) -> dict[str, Any]:
    if len(group.sides) != 2:
        return {}
    width, height = group.sides
    cells = 2.0 * np.column_stack(np.divmod(np.arange(group.order), height))
    return {"coordinates": _interleaved(cells), "period": (2.0 * width, 2.0 * height)}


def _interleaved(cells: Array) -> Array:
    return np.vstack([cells + np.array([0, 1]), cells + np.array([1, 0])])


def _parsed(group: Group, a: str, b: str) -> Code:
    return two_block(Pair(group, tuple(group.terms(a)), tuple(group.terms(b))))


def rectangle(width: int, height: int) -> Abelian:
    return groups.torus(f"bb:{width},{height}", "xy", (width, 0), (0, height))


def bivariate_bicycle(width: int, height: int, a: str, b: str) -> Code:
    return _parsed(rectangle(width, height), a, b)


def generalized_bicycle(size: int, a: str, b: str) -> Code:
    """Two circulants. The ring is drawn cut into rows, with the two blocks interleaved."""
    code = _parsed(groups.torus(f"gb:{size}", "x", (size,)), a, b)
    row, column = np.divmod(np.arange(size), isqrt(size - 1) + 1)
    return replace(code, coordinates=_interleaved(2.0 * np.column_stack([column, row])))


def abelian(relations: str, a: str, b: str) -> Code:
    return _parsed(groups.abelian(relations), a, b)


def over_a_group(relations: str, a: str, b: str) -> Code:
    return _parsed(groups.presented(relations), a, b)


def pair_of(code: Code) -> Pair | None:
    """That of its recipe, or else of two circulant blocks on a torus, if its matrices are just those."""
    if code.pair or code.kind != "css" or code.q > 2 or code.matrices["X"].shape != (code.n / 2, code.n):
        return code.pair
    order, first = code.n // 2, code.matrices["X"][[0]].indices.tolist()
    a, b = tuple(g for g in first if g < order), tuple(g - order for g in first if g >= order)
    pairs = (Pair(rectangle(order // height, height), a, b) for height in range(1, order + 1) if not order % height)
    return next((pair for pair in pairs if two_block(pair).fingerprint == code.fingerprint), None)
