"""The codes that differ from a two-block code in one term, and have a higher kd²/n."""

import math
import threading
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...codes.code import Code
from ...codes.two_block import pair_of
from ...errors import InputError
from ...methods.sifting.sieve import MOST_POSITIONS, MOST_WIDTH, WINDOWS, Halted, sieve
from ...results.discoveries import Discovery, Find
from ...runtime import clock
from ...runtime.watching import watch
from ...search.handle import Search, run_until
from . import judging
from .family import Pairs
from .groups import Table
from .visit import finds


class Neighbours:
    """A handle like `Discovering`. Its `best` are all that are proven to be better, the highest kd²/n first."""

    def __init__(self, code: Code) -> None:
        if not (pair := pair_of(code)):
            raise InputError("This is no binary two-block code. Open one by a recipe: gb, bb, abelian or group.")
        if (
            code.n > MOST_POSITIONS
            or not 0 < min(len(pair.a), len(pair.b)) <= max(len(pair.a), len(pair.b)) <= MOST_WIDTH
        ):
            limits = f"{MOST_POSITIONS:,} qubits, and from 1 to {MOST_WIDTH} terms in each polynomial"
            raise InputError(f"The terms can be varied only for up to {limits}. Open a smaller code.")
        self._code, self._pair, self._halt = code, pair, threading.Event()
        self._known = Discovery(code.n, (len(pair.a), len(pair.b)), pair.group.name)
        self._started = clock.now()

    def run(self) -> Discovery:
        watch(self._work, self._halt, None)
        now = self.snapshot()
        return replace(now, state="done" if now.progress == 1 and not now.open else "stopped")

    def stop(self) -> None:
        self._halt.set()

    def snapshot(self) -> Discovery:
        return replace(self._known, seconds=clock.now() - self._started)

    def _work(self) -> None:
        halted, code = self._halt.is_set, self._code
        with suppress(Halted):
            d = run_until(Search(code), halted).lower or 0
            Halted.check(halted)
            bars = np.array([math.isqrt(code.k * d * d // max(1, k)) for k in range(code.n + 1)])
            waiting, terms = list[Find](), len(self._pair.a) + len(self._pair.b)
            for term in range(terms):
                pairs = self._varied(term)
                sifted = sieve(pairs.table.columns(pairs.a, pairs.b), bars, WINDOWS, halted) if len(pairs.a) else None
                waiting += finds(pairs, sifted, np.flatnonzero(sifted.weight > bars[sifted.k])) if sifted else []
                tried = self._known.classes + len(pairs.a)
                self._known = replace(self._known, classes=tried, progress=(term + 1) / terms, open=len(waiting))
            better: list[Find] = []
            while waiting:
                waiting.sort(key=lambda find: find.k * find.upper**2)
                self._known = replace(self._known, undecided=(waiting[-1],))
                Halted.check(halted)
                find = judging.searched(waiting.pop(), halted)
                if find.upper > bars[find.k]:
                    (better if find.lower == find.upper else waiting).append(find)
                self._known = replace(self._known, best=tuple(better), open=len(waiting), undecided=())

    def _varied(self, term: int) -> Pairs:
        """With that term, of a and then of b, replaced by each element that its polynomial lacks."""
        group, a, b = self._pair
        others = np.setdiff1d(np.arange(group.order), a if term < len(a) else b)
        rows = np.tile([*a, *b], (len(others), 1))
        rows[:, term] = others
        return Pairs(Table(group), rows[:, : len(a)], rows[:, len(a) :])
