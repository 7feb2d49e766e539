"""Sifting one block of pairs. This is all that runs on another thread, or on another machine."""

import threading
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...algebra.arrays import Array
from ...codes.two_block import Pair
from ...methods.sifting.sieve import WINDOWS, Sifted, sieve
from ...results.discoveries import Find
from .family import Family, Pairs, Wanted

_latest: dict[Wanted, Family] = {}
_listing = threading.Lock()


class Bars(NamedTuple):
    """Weights, by k."""

    proven: Array
    """A code with a logical this light is out."""
    believed: Array
    """One with a logical this light gets no more windows for now."""


class Visit(NamedTuple):
    classes: int
    finds: list[Find]
    """The codes that are not out, in the order of the block."""


def visit(pairs: Pairs, bars: Bars, halted: Callable[[], bool]) -> Visit:
    table, a, b = pairs
    sifted = sieve(table.columns(a, b), bars.believed, WINDOWS, halted)
    rows = np.flatnonzero(sifted.k)
    rows = rows[table.are_connected(a[rows], b[rows])] if len(rows) else rows
    return Visit(len(rows), finds(pairs, sifted, rows[sifted.weight[rows] > bars.proven[sifted.k[rows]]]))


def finds(pairs: Pairs, sifted: Sifted, rows: Array) -> list[Find]:
    found = []
    for row in rows.tolist():
        pair = Pair(pairs.table.group, tuple(pairs.a[row].tolist()), tuple(pairs.b[row].tolist()))
        found.append(Find(int(sifted.k[row]), 1, sifted.witness(row), pair.recipe))
    return found


def visit_afar(wanted: Wanted, block: int, bars: Bars, halted: Callable[[], bool]) -> Visit:
    """On a Dask worker, which lists the family for itself, once."""
    with _listing:
        if wanted not in _latest:
            _latest.clear()
            _latest[wanted] = Family(wanted, halted)
        family = _latest[wanted]
    return visit(family.block(block), bars, halted)
