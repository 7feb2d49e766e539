"""The irreducible-cluster search from one position, step by step, with rule 1 (siblings) alone."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..algebra.arrays import row_support
from ..codes.sector import Sector
from ..errors import counted
from .frame import Frame, judge

_Item = tuple[int, int]


def irreducible_steps(
    sector: Sector, root: int, weight: int, unit: str = "qubit", barred: tuple[int, ...] = ()
) -> Iterator[Frame]:
    """`barred` are the roots that an engine would have finished before this one."""
    if sector.p != 2 or sector.width > 4:
        yield Frame("This search takes small fields of characteristic 2 only. Switch to another mode.", (root,))
        return
    symbols, m, counts = range(1, sector.symbols + 1), sector.field.m, [0] * weight
    reached: set[int] = set()
    flips = cache(lambda item: np.flatnonzero(sector.checks @ sector.vector((item,)) % 2).tolist())

    @cache
    def menders(check: int) -> list[_Item]:
        positions = dict.fromkeys(column // sector.width for column in row_support(sector.checks, check))
        return [
            (position, symbol) for position in positions for symbol in symbols if check in flips((position, symbol))
        ]

    def grow(parent: Frame, items: tuple[_Item, ...], before: list[int], bars: set[_Item], why: str) -> Iterator[Frame]:
        counts[len(items) - 1] += 1
        reached.add(items[-1][0])
        cluster, flipped = tuple(position for position, _ in items), flips(items[-1])
        syndrome = [check for check in before if check not in flipped]
        syndrome += [check for check in flipped if check not in before]
        violated, word = frozenset(check // m for check in syndrome), tuple(sorted(items))
        drawn = word if sector.symbols > 1 else ()
        frame = Frame("", cluster, (), parent.barred, violated, parent.stack, tuple(counts), word=drawn)
        if not syndrome:
            verdict, reason = judge(sector, word)
            sentence = f"{why}: no check is violated, and {reason}."
            yield frame._replace(sentence=sentence, verdict=verdict, word=word, is_new=True)
            return
        free = {
            check: [item for item in menders(check) if item[0] not in cluster and item not in bars]
            for check in syndrome
        }
        check = min(syndrome, key=lambda check: len(free[check]))
        choices = free[check] if len(items) < weight else []
        outlook = f"only {counted(len(choices), 'choice')} can mend check {check // m}, so only those are tried"
        if not choices:
            outlook = (
                f"nothing free can mend check {check // m}" if len(items) < weight else "the weight limit is reached"
            )
        frame = frame._replace(candidates=tuple(position for position, _ in choices))
        yield frame._replace(sentence=f"{why}: {counted(len(violated), 'check')} violated, and {outlook}.", is_new=True)
        for index, item in enumerate(choices):
            below = frame._replace(stack=(*frame.stack, (index + 1, len(choices))))
            yield from grow(below, (*items, item), syndrome, bars, f"Add {unit} {item[0]} to mend check {check // m}")
            bars = bars | {item}
            sentence = f"Take {item[0]} back and bar it here: every way on through it has been tried."
            shown = (*frame.barred, item[0]) if all((item[0], symbol) in bars for symbol in symbols) else frame.barred
            frame = frame._replace(
                sentence=sentence, candidates=frame.candidates[1:], barred=shown, counts=tuple(counts)
            )
            yield frame

    bars = {(position, symbol) for position in barred for symbol in symbols}
    for symbol in symbols:
        start = Frame("", barred=barred, stack=((symbol, sector.symbols),))
        yield from grow(start, ((root, symbol),), [], bars, f"Start at the root, {unit} {root}")
    done = f"no lightest logical of weight up to {weight} on {unit} {root} was missed"
    yield Frame(
        f"Done: {counted(sum(counts), 'cluster')}, and {done}.", (root,), counts=tuple(counts), reached=tuple(reached)
    )
