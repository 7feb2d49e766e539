"""Bipartition at one weight, step by step: store the left half-errors, then look up the right ones."""

import math
from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

from ..codes.sector import Sector, Word
from ..errors import counted
from .frame import Frame, judge
from .table import Syndrome, Table, TableView


def windows_of(n: int) -> int:
    """Where n is even, half a turn swaps the window with the rest, and so passes an even split on its way."""
    return n if n % 2 else n // 2 + 1


def halves_in_all(sector: Sector, weight: int) -> int:
    """How many halves the steps store or look up, over all windows."""
    n = sector.n
    sides = ((n // 2, weight // 2), (n - n // 2, weight - weight // 2))
    return windows_of(n) * sum(math.comb(size, part) * int(sector.symbols**part) for size, part in sides)


def bipartition_steps(sector: Sector, start: int, weight: int, unit: str = "qubit") -> Iterator[Frame]:
    n, counts, inside = sector.n, [0, 0, 0], weight // 2
    wanted = "this right half's syndrome" if sector.p == 2 else "minus this right half's syndrome"
    for turn in range(windows_of(n)):
        ring = np.roll(np.arange(n), -start - turn).tolist()
        table = Table()
        blank = Frame("", window=tuple(ring[: n // 2]), turn=turn, table=TableView(table))
        if turn:
            sentence = f"The window slides on by one {unit}, to start at {ring[0]}. The table starts empty again."
        else:
            sentence = (
                f"Two halves whose syndromes cancel make an undetected error. Of weight {weight}, only {inside} in a "
                f"window of {unit}s and {weight - inside} outside are tried, so the window must slide. Each move "
                "changes an error's weight in it by at most 1, so some window splits it that way."
            )
        yield blank._replace(sentence=sentence, counts=tuple(counts))
        for left, syndrome in _halves(sector, ring[: n // 2], inside, 1):
            table.store(syndrome, left)
            counts[0] += 1
            yield blank._replace(
                sentence="Store this left half in the table under its syndrome, the checks that it violates.",
                cluster=_support(left),
                violated=frozenset(_support(syndrome)),
                counts=tuple(counts),
                is_new=True,
                table=TableView(table, table.size, syndrome),
            )
        for right, syndrome in _halves(sector, ring[n // 2 :], weight - inside, -1):
            counts[1] += 1
            partners, violated = table.halves(syndrome, table.size), frozenset(_support(syndrome))
            found = counted(len(partners), "left half").replace("halfs", "halves") if partners else "no left half"
            sentence = f"Look up {wanted}. One look tries it against the whole table, which has {found} there."
            view = TableView(table, table.size, syndrome, right)
            frame = blank._replace(right=_support(right), violated=violated, table=view)
            yield frame._replace(sentence=sentence, counts=tuple(counts), is_new=True)
            for left in partners:
                counts[2] += 1
                verdict, reason = judge(sector, word := tuple(sorted(left + right)))
                sentence = f"A match: the two syndromes cancel, and {reason}."
                matched = frame._replace(cluster=_support(left), verdict=verdict, word=word)
                yield matched._replace(sentence=sentence, counts=tuple(counts))
    done = f"Done: some window splits every error of weight {weight} evenly, so none was missed."
    yield blank._replace(sentence=done, counts=tuple(counts), table=TableView(table, table.size))


def _halves(sector: Sector, positions: list[int], size: int, sign: int) -> Iterator[tuple[Word, Syndrome]]:
    """Each error of this size on these positions, with its syndrome times `sign`."""
    digits = sector.p ** np.arange(sector.field.m)
    for chosen in combinations(positions, size):
        for symbols in product(range(1, sector.symbols + 1), repeat=size):
            word = tuple(sorted(zip(chosen, symbols, strict=True)))
            values = (sign * (sector.checks @ sector.vector(word)) % sector.p).reshape(-1, len(digits)) @ digits
            checks = np.flatnonzero(values)
            yield word, tuple(zip(checks.tolist(), values[checks].tolist(), strict=True))


def _support(word: Word) -> tuple[int, ...]:
    return tuple(position for position, _ in word)
