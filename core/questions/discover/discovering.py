"""The handle of a discovery. Blocks are sifted on all threads, and in between the favourite of each k is searched.

A code is out once it has a logical no heavier than the distance that is proven for an earlier one. When every block has
been visited and no favourite is left, each k's leader is therefore the best of the family.
"""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from ...errors import InputError, excerpt
from ...methods.settings import Settings
from ...methods.sifting.sieve import Halted
from ...results.discoveries import Discovery
from ...runtime import clock
from ...runtime.cores import usable_cores
from ...runtime.watching import watch
from . import judging, stored
from .family import Family, Wanted
from .standings import Entrant, Standings
from .visit import Bars, Visit, visit, visit_afar

_PROOF_SHARE = 0.2
"""Of the time, while there are blocks left. Most early favourites are beaten before long."""
_FIRST_SECONDS, _MORE_EACH_TRY = 0.25, 4
"""For the search of a favourite, while there is other work."""
_TRIES_AT_HOME = 3
"""Before that, a search is too short to be worth sending to Dask."""
_MOST_OPEN = 20_000
"""Undecided codes. Then the visit waits for the proofs, which bounds the memory."""
_BLOCKS_AHEAD, _SAVE_EVERY = 3, 2.0

_Submit = Callable[[int, Bars], Future[Visit]]


class Discovering:
    """A handle like `Search`. The options are those of `linkedcluster discover`."""

    def __init__(
        self,
        n: int,
        *,
        weights: Sequence[int] = (3, 3),
        group: str | None = None,
        timeout: float | None = None,
        threads: int | None = None,
        output: str | PathLike[str] | None = None,
        scheduler: str | None = None,
    ) -> None:
        if np.shape(weights) != (2,):
            remedy = "Give one for each polynomial, as in --weights 3,3 or weights=(3, 3)."
            raise InputError(f"The weights cannot be {excerpt(weights)}. {remedy}")
        self.settings = Settings(timeout=timeout, threads=usable_cores() if threads is None else threads)
        self._wanted, self._scheduler = Wanted(n, tuple(np.asarray(weights).tolist()), group), scheduler
        self._wanted.tables()
        self._path = None if output is None else Path(output)
        self._place, entrants = stored.read(self._path, self._wanted) if self._path else (stored.Place(), [])
        self._standings, self._lock = Standings(), threading.RLock()
        for one in entrants:
            self._standings.enter(one)
        self._blocks: int | None = None
        self._reporting: Callable[[], AbstractContextManager[None]] = nullcontext
        """Turns the failure of a Dask cluster into a message."""
        self._notes: dict[str, str] = {}
        self._halt, self._proving = threading.Event(), 0.0
        self._started: float | None = None
        self._begun_at = (0.0, 0)
        """The time and the number of blocks when this run began its visit."""
        self._saved_at = 0.0
        self._last: Discovery | None = None

    def run(self) -> Discovery:
        if self._last is None:
            self._started, state = clock.now(), "stopped"
            self._save(True)  # to find out now, not after hours, if it cannot be written
            try:
                state = watch(self._work, self._halt, self.settings.timeout, self._save_if_due)
            finally:
                now = self.snapshot()
                self._last = replace(now, state="done" if now.progress == 1 and not now.open else state)
                self._save()
        return self._last

    def stop(self) -> None:
        self._halt.set()

    def snapshot(self) -> Discovery:
        if self._last:
            return self._last
        with self._lock:
            standings, blocks, done = self._standings, self._blocks, self._place.blocks
            left = None
            if blocks and self._begun_at[1] < done < blocks:
                left = (clock.now() - self._begun_at[0]) / (done - self._begun_at[1]) * (blocks - done)
            return Discovery(
                *self._wanted,
                classes=self._place.classes,
                progress=0.0 if blocks is None else done / blocks if blocks else 1.0,
                best=tuple(standings.best()),
                undecided=tuple(one.find for one in standings.favourites()),
                open=standings.open,
                seconds=self._place.seconds + self._elapsed(),
                seconds_left=left,
                notes=tuple(filter(None, self._notes.copy().values())),
            )

    def _elapsed(self) -> float:
        return 0.0 if self._started is None else clock.now() - self._started

    def _work(self) -> None:
        halted = self._halt.is_set
        with ExitStack() as stack, suppress(Halted):
            threads = self.settings.threads
            if self._scheduler:
                from ...search.remote import Cluster

                cluster = stack.enter_context(closing(Cluster(self._scheduler, self._say_of_dask)))
            family = Family(self._wanted, halted)
            self._begin(family)
            if self._scheduler:
                self._reporting = cluster.reporting
                with cluster.reporting():
                    threads = max(threads, cluster.threads())
                self._visit(lambda block, bars: cluster.submit(visit_afar, self._wanted, block, bars), threads)
            else:
                pool = stack.enter_context(ThreadPoolExecutor(threads, "linkedcluster-discover"))
                self._visit(lambda block, bars: pool.submit(lambda: visit(family.block(block), bars, halted)), threads)
            while self._standings.open:
                self._search(has_other_work=len(self._standings.favourites()) > 1)

    def _begin(self, family: Family) -> None:
        digest = family.digest
        with self._lock:
            if self._place.blocks and self._place.digest != digest:
                self._notes["order"] = (
                    "The saved run had another order, so its codes are kept and the visit starts again."
                )
                self._place = self._place._replace(blocks=0, classes=0)
            if not family.is_listed:
                self._notes["pairs"] = "The classes are too many to list, so pairs are visited, and some are one code."
            self._place, self._blocks = self._place._replace(digest=digest), family.blocks
            self._begun_at = clock.now(), self._place.blocks

    def _visit(self, submit: _Submit, threads: int) -> None:
        """The blocks are entered in their order, whichever is done first."""
        waiting: deque[Future[Visit]] = deque()
        try:
            while self._place.blocks < (blocks := self._blocks or 0):
                Halted.check(self._halt.is_set)
                with self._reporting(), suppress(TimeoutError):
                    while len(waiting) < min(_BLOCKS_AHEAD * threads, blocks - self._place.blocks):
                        waiting.append(submit(self._place.blocks + len(waiting), self._standings.bars(self._wanted.n)))
                    self._enter(waiting[0].result(0.05))
                    waiting.popleft()
                self._sift_the_favourites()
                while self._standings.open > (0 if self._proving < _PROOF_SHARE * self._elapsed() else _MOST_OPEN):
                    self._search(has_other_work=True)
        finally:
            for future in waiting:
                future.cancel()

    def _enter(self, visited: Visit) -> None:
        with self._lock:
            _, blocks, classes, turns, _ = self._place
            for turn, find in enumerate(visited.finds, turns):
                self._standings.enter(Entrant(find, turn))
            turns += len(visited.finds)
            self._place = self._place._replace(blocks=blocks + 1, classes=classes + visited.classes, turns=turns)

    def _sift_the_favourites(self) -> None:
        """Until each has withstood all windows."""
        while fresh := [one for one in self._standings.favourites() if not one.tries]:
            for one in fresh:
                find = judging.sifted(one.find, self._halt.is_set)
                with self._lock:
                    self._standings.replace(Entrant(find, one.turn, int(find.upper == one.find.upper)))

    def _search(self, has_other_work: bool) -> None:
        """The favourite that has had the least time."""
        started = clock.now()
        self._sift_the_favourites()
        Halted.check(self._halt.is_set)
        if one := min(self._standings.favourites(), key=lambda one: (one.tries, one.find.upper), default=None):
            is_limited = has_other_work or (self._scheduler and one.tries < _TRIES_AT_HOME)
            find = judging.searched(
                one.find,
                self._halt.is_set,
                threads=self.settings.threads,
                timeout=_FIRST_SECONDS * _MORE_EACH_TRY ** (one.tries - 1) if is_limited else None,
                scheduler=self._scheduler if one.tries >= _TRIES_AT_HOME else None,
            )
            with self._lock:
                self._standings.replace(Entrant(find, one.turn, one.tries + (find.upper == one.find.upper)))
        self._proving += clock.now() - started

    def _say_of_dask(self, text: str) -> None:
        self._notes["dask"] = text

    def _save_if_due(self) -> None:
        if self._elapsed() > self._saved_at + _SAVE_EVERY:
            self._save()

    def _save(self, must_succeed: bool = False) -> None:
        if not self._path:
            return
        with self._lock:
            now, place, entrants = self.snapshot(), self._place, list(self._standings)
        try:
            stored.write(self._path, now, place._replace(seconds=now.seconds), entrants)
            self._notes.pop("saving", None)
        except InputError as error:
            if must_succeed or self._last:
                raise
            self._notes["saving"] = f"The output is out of date. {error}"
        self._saved_at = self._elapsed()
