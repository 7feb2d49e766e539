"""The irreducible-cluster search from one position, step by step, with rule 1 (siblings) alone."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ..algebra.arrays import row_support
from ..codes.sector import Sector
from ..errors import counted
from .frame import Frame, judge

_Item = tuple[int, int]
_Sums = dict[int, int]
"""The syndrome of each check that is violated."""
_MOST_SYMBOLS = 255


def irreducible_steps(
    sector: Sector, root: int, weight: int, unit: str = "qubit", barred: tuple[int, ...] = ()
) -> Iterator[Frame]:
    """`barred` are the roots that an engine would have finished before this one."""
    if sector.symbols > _MOST_SYMBOLS:
        yield Frame(f"With {sector.symbols:,} symbols a position, this is too long to watch. Switch the mode.", (root,))
        return
    symbols, m, counts = range(1, sector.symbols + 1), sector.field.m, [0] * weight
    reached: set[int] = set()

    @cache
    def flips(item: _Item) -> dict[int, int]:
        syndrome = sector.checks @ sector.vector((item,)) % sector.p
        return {check: int(syndrome[check]) for check in np.flatnonzero(syndrome).tolist()}

    @cache
    def menders(check: int) -> list[_Item]:
        positions = dict.fromkeys(column // sector.width for column in row_support(sector.checks, check))
        return [
            (position, symbol) for position in positions for symbol in symbols if check in flips((position, symbol))
        ]

    def named(item: _Item) -> str:
        symbol = f" with the symbol {item[1]}" if sector.width == m and sector.symbols > 1 else ""
        return f"{unit} {item[0]}{symbol}"

    def grow(parent: Frame, items: tuple[_Item, ...], before: _Sums, bars: set[_Item], why: str) -> Iterator[Frame]:
        counts[len(items) - 1] += 1
        reached.add(items[-1][0])
        cluster, flipped = tuple(position for position, _ in items), flips(items[-1])
        sums = before | {check: (before.get(check, 0) + value) % sector.p for check, value in flipped.items()}
        syndrome = {check: value for check, value in sums.items() if value}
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
            yield from grow(below, (*items, item), syndrome, bars, f"Add {named(item)} to mend check {check // m}")
            bars = bars | {item}
            taken = item[0] if sector.symbols == 1 else named(item)
            sentence = f"Take {taken} back and bar it here: every way on through it has been tried."
            shown = (*frame.barred, item[0]) if all((item[0], symbol) in bars for symbol in symbols) else frame.barred
            frame = frame._replace(
                sentence=sentence, candidates=frame.candidates[1:], barred=shown, counts=tuple(counts)
            )
            yield frame

    bars = {(position, symbol) for position in barred for symbol in symbols}
    firsts = [symbol for symbol in symbols if sector.normalised(((root, symbol),)) == ((root, symbol),)]
    for number, symbol in enumerate(firsts, 1):  # any other is a multiple of one of these
        start = Frame("", barred=barred, stack=((number, len(firsts)),))
        yield from grow(start, ((root, symbol),), {}, bars, f"Start at the root, {named((root, symbol))}")
    done = f"no lightest logical of weight up to {weight} on {unit} {root} was missed"
    yield Frame(
        f"Done: {counted(sum(counts), 'cluster')}, and {done}.", (root,), counts=tuple(counts), reached=tuple(reached)
    )
