"""Two-block codes: Hx = (A | B) and Hz = (Bᵀ | −Aᵀ), where A multiplies by a on the left and B by b on the right.

Position g of a block, and check g, stand for the inverse of g. So X check g acts on ga and bg, which on a torus are
the usual circulants.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from math import gcd, isqrt
from typing import Any, NamedTuple

import numpy as np

from ..algebra.arrays import Array, from_entries, from_rows
from ..algebra.field import BINARY, Field
from ..limits import check_shape
from . import groups
from .code import Code, commuting_css
from .gluing import Gluing
from .groups import Abelian, Group

_MOST_ROWS = 7
"""Of unit cells, that a terminal of 80×24 shows."""
_THINNEST = 8
"""The greatest ratio of a torus's sides. The long side of a thinner one leaves the screen while most of it is empty."""


class Pair(NamedTuple):
    group: Group
    a: tuple[int, ...]
    b: tuple[int, ...]

    @property
    def recipe(self) -> str:
        sums = ("+".join(map(self.group.word, terms)) or "0" for terms in (self.a, self.b))
        return ",".join([self.group.name, *sums])


def two_block(pair: Pair, field: Field = BINARY, of_a: Sequence[int] = (), of_b: Sequence[int] = ()) -> Code:
    """Over a larger field than GF(2), the terms have these coefficients."""
    group, order = pair.group, pair.group.order
    check_shape(0, 2 * order, 2 * order * (len(pair.a) + len(pair.b)))
    a, b, every = np.array(pair.a, np.int64), np.array(pair.b, np.int64), np.arange(order)[:, None]
    by_a = group.products(every, np.concatenate([a, group.inverses[a]]))
    by_b = group.products(np.concatenate([b, group.inverses[b]]), every)
    hx = np.concatenate([by_a[:, : len(a)], order + by_b[:, : len(b)]], axis=1)
    hz = np.concatenate([by_b[:, len(b) :], order + by_a[:, len(a) :]], axis=1)
    if field.q == 2:
        x, z = from_rows(hx, 2 * order), from_rows(hz, 2 * order)
    else:
        x = from_entries(every, hx, [*of_a, *of_b], (order, 2 * order))
        z = from_entries(every, hz, [*of_b, *field.negatives[list(of_a)]], (order, 2 * order))
    code = commuting_css(field, x, z)  # as left and right products do
    return replace(code, pair=pair, **_placed(order, group.exponents.relations if isinstance(group, Abelian) else ()))


@lru_cache(maxsize=8)
def _placed(order: int, relations: tuple[tuple[int, ...], ...]) -> dict[str, Any]:
    """On the torus of a group in two variables, unless that is thin. Otherwise in rows, as wide as a terminal is."""
    if len(relations) == 2:
        (width, twist), (_, height) = relations
        gluing = _squarest(width, twist, height)
        short, long = sorted(side // 2 for side in gluing.period)
        is_small = long <= _THINNEST and (short > 1 or not twist)
        if is_small or (short > 2 and long <= _THINNEST * short):
            return _on_a_torus(order, height, gluing, gluing.period[1] > max(gluing.period[0], 2 * _MOST_ROWS))
    return _in_rows(order, isqrt(3 * order - 1) + 1)


def _squarest(width: int, twist: int, height: int) -> Gluing:
    """x^width y^twist = y^height = 1 can also be solved for y first, which gives another rectangle of that torus."""

    def least(twist: int, side: int) -> int:
        return twist % side - side if 2 * (twist % side) > side else twist % side

    rows = gcd(twist, height)
    columns = width * height // rows
    if columns + rows < width + height:
        return Gluing((2 * columns, 2 * rows), (2 * least(width * pow(twist // rows, -1, height // rows), columns), 0))
    return Gluing((2 * width, 2 * height), (0, 2 * least(twist, height)))


def _on_a_torus(order: int, powers_of_y: int, gluing: Gluing, is_y_across: bool = False) -> dict[str, Any]:
    points = gluing.wrapped(_interleaved(2.0 * np.column_stack(np.divmod(np.arange(order), powers_of_y))))
    if is_y_across:
        points, gluing = points[:, ::-1], Gluing(gluing.period[::-1], gluing.twist[::-1])
    if any(gluing.twist):
        return {"coordinates": points, "twisted": gluing}
    return {"coordinates": points, "period": tuple(map(float, gluing.period))}


def _in_rows(order: int, width: int) -> dict[str, Any]:
    row, column = np.divmod(np.arange(order), width)
    return {"coordinates": _interleaved(2.0 * np.column_stack([column, row]))}


def _interleaved(cells: Array) -> Array:
    return np.vstack([cells + np.array([0, 1]), cells + np.array([1, 0])])


def _parsed(group: Group, a: str, b: str, field: Field) -> Code:
    first, second = group.terms(a, field), group.terms(b, field)
    return two_block(Pair(group, tuple(first), tuple(second)), field, list(first.values()), list(second.values()))


def rectangle(width: int, height: int) -> Abelian:
    return groups.torus(f"bb:{width},{height}", "xy", (width, 0), (0, height))


def bivariate_bicycle(width: int, height: int, a: str, b: str, field: Field) -> Code:
    """It is drawn on the torus that it names, however thin."""
    code = _parsed(rectangle(width, height), a, b, field)
    return replace(code, **_on_a_torus(width * height, height, Gluing((2 * width, 2 * height))))


def generalized_bicycle(size: int, a: str, b: str, field: Field) -> Code:
    """Two circulants. The ring is drawn cut into rows, with the two blocks interleaved."""
    code = _parsed(groups.torus(f"gb:{size}", "x", (size,)), a, b, field)
    return replace(code, **_in_rows(size, isqrt(size - 1) + 1))


def abelian(relations: str, a: str, b: str, field: Field) -> Code:
    return _parsed(groups.abelian(relations), a, b, field)


def over_a_group(relations: str, a: str, b: str, field: Field) -> Code:
    return _parsed(groups.presented(relations), a, b, field)


def pair_of(code: Code) -> Pair | None:
    """Of a binary code: that of its recipe, or of two circulant blocks on a torus if its matrices are just those."""
    if code.q > 2:
        return None
    if code.pair or code.kind != "css" or code.matrices["X"].shape != (code.n / 2, code.n):
        return code.pair
    order, first = code.n // 2, code.matrices["X"][[0]].indices.tolist()
    a, b = tuple(g for g in first if g < order), tuple(g - order for g in first if g >= order)
    pairs = (Pair(rectangle(order // height, height), a, b) for height in range(1, order + 1) if not order % height)
    return next((pair for pair in pairs if two_block(pair).fingerprint == code.fingerprint), None)
