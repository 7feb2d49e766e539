"""The open code, and what the tabs share about it: the sector, the cursor, and the searches."""

import os
import sys
import threading
from contextlib import suppress
from typing import Any, Protocol

from ...core.codes.code import Code
from ...core.codes.sector import Sector, Word
from ...core.errors import InputError
from ...core.graph.g1 import degree_bound, links
from ...core.pictures.board import Board
from ...core.results.counts import Count
from ...core.results.notebook.known import Sectors, merged, overall
from ...core.results.notebook.store import Notebook
from ...core.results.result import Bounds, Result, Witness, witness_of
from ...core.search.handle import Search
from ..text.causes import plain_causes
from ..text.wording import headline
from . import memory
from .observables import Turns
from .saved_searches import SavedSearches

_NICER = 5
"""Searches give way to the screen by this much, so that keys are answered while all cores work."""


class Handle(Protocol):
    def run(self) -> Any: ...
    def stop(self) -> None: ...


class Closed(Exception):
    """The code has been put away, so a worker's work is not wanted any more."""


def give_way() -> None:
    if sys.platform == "linux":  # where a thread has a priority of its own, which the threads it starts inherit
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, 0, os.getpriority(os.PRIO_PROCESS, os.getpid()) + _NICER)


def _reach(search: Search) -> tuple[int, bool, bool]:
    result = search.snapshot()
    return result.lower or 0, result.exact, result.method == "auto"


class Workbench:
    """Made in a worker thread, since k and the layout take a while for a large code."""

    def __init__(
        self,
        code: Code,
        notebook: Notebook,
        turns: Turns | None = None,
        turn: int | None = None,
        is_practice: bool = False,
    ) -> None:
        """For the lesson's practice, nothing is recalled from the notebook, and no unfinished search is kept."""
        self.turns, self.turn = turns or Turns(code), turn
        self.before: Bounds | None = None
        """What was known before the file was edited and read again."""
        self.starts_at_once = False
        """Whether `auto` is to run as soon as the code is on the screen."""
        self.greeting: str | None = None
        self.code, self.board, self.headline = code, Board(code), headline(code)
        self.is_circuit = self.board.chip is not None
        self.degree_bounds = {name: degree_bound(sector) for name, sector in code.sectors.items()}
        self.saved = SavedSearches(code, is_practice)
        self.sector: Sector = code.first_sector
        self.cursor = self._middle()
        self.is_name_cut = False
        """Whether the header has no room for all of the code's name."""
        self.memory = memory.Memory(code, notebook, recalls=not is_practice)
        self._afresh = {name: Bounds(1 if code.k else None) for name in code.sectors}
        self.known = merged(self._afresh, self.memory.sectors)
        """For each sector, the best bounds from the notebook, from every run and from the Growth tab."""
        self._explain(self.bounds.witness)
        plain_causes(code, self.known)  # so that the screen finds them worked out
        self._has_chosen_sector = False
        self.search: Search | None = None
        self.result: Result | None = None
        """The latest snapshot of `search`."""
        self.results: dict[str, Result] = {}
        """The last result of each method."""
        self.furthest: Search | None = None
        """Of the searches that have ended, the one with the best bounds."""
        self.stoppable = threading.Event()
        """Set by the key s, for a certificate that is being written."""
        self.warning: str | None = None
        self.count: Count | None = None
        self.is_counting = False
        """Whether the Search tab shows the count in place of the search."""
        self.listed = 0
        """Which of the lightest logicals is shown."""
        self._handles: list[Handle] = []
        self._idle, self._closed = threading.Condition(), False

    @property
    def running(self) -> bool:
        return self.result is not None and self.result.state == "running"

    @property
    def count_on_view(self) -> Count | None:
        return self.count if self.is_counting else None

    @property
    def chosen_sector(self) -> str | None:
        return self.sector.name if self._has_chosen_sector else None

    @property
    def proven(self) -> Result | None:
        return next((result for result in self.results.values() if result.exact), None)

    @property
    def bounds(self) -> Bounds:
        return overall(self.known)

    @property
    def is_remembered(self) -> bool:
        """Whether the bounds rest on the notebook, and not only on what has been found since the code was opened."""
        return self.bounds.to_json() != overall(self._afresh).to_json()

    @property
    def listing(self) -> tuple[Witness, ...]:
        return self.known[self.sector.name].lightest or ()

    @property
    def witness(self) -> Witness | None:
        """The logical to draw: the lightest of all, or of the sector once that has been chosen."""
        if self.listing:
            return self.listing[self.listed % len(self.listing)]
        own, best = self.known[self.sector.name].witness, self.bounds
        return own if own and (self._has_chosen_sector or own.weight == best.upper) else best.witness

    @property
    def each_turn(self) -> dict[int | None, Bounds]:
        """The bounds of each observable that has any, after those of all together."""
        known = self.turns.known | {self.turn: self.bounds}
        return {turn: known[turn] for turn in (None, *self.turns.numbers) if known.get(turn, Bounds(1)) != Bounds(1)}

    def for_next_observable(self) -> "Workbench":
        turns, turn = Turns(self.turns.whole, self.each_turn), self.turns.after(self.turn)
        bench = Workbench(turns.code(turn), self.memory.notebook, turns, turn)
        bench.starts_at_once = not (bench.bounds.exact and turn in turns.known)
        return bench

    def after_edit(self, whole: Code) -> "Workbench":
        """For the file as it is now. The observable in view stays, if it is still there."""
        is_same = whole.fingerprint == self.turns.whole.fingerprint
        if is_same and whole.origins is None:
            raise InputError("The code has not changed.")
        turns = Turns(whole, self.each_turn if is_same else {})
        turn = self.turn if self.turn in turns.numbers else None
        bench = Workbench(turns.code(turn), self.memory.notebook, turns, turn)
        if is_same:
            bench.before, bench.starts_at_once = self.before, self.running
            bench.greeting = "The lines were read again. The model has not changed, so neither has d."
        elif self.result or self.bounds.witness:
            bench.before, bench.starts_at_once = self.bounds if turn == self.turn else None, True
        return bench

    def learn(self, sectors: Sectors) -> None:
        with self._idle:
            self.known, self._afresh = merged(self.known, sectors), merged(self._afresh, sectors)

    def keep_count(self, count: Count) -> None:
        self._explain(count.proof.witness if count.proof else None)
        self.memory.keep_count(count)

    def offer(self, sector: str, word: Word) -> None:
        """Keep a word that was met outside a search, if it is a logical and lighter than the last."""
        upper = self.known[sector].upper
        if (not upper or len(word) < upper) and self.code.sectors[sector].is_logical(word):
            found = {sector: Bounds(1, len(word), witness_of(self.code, sector, word))}
            self.learn(found)
            self.memory.keep(found, "the Growth tab", 0.0)

    def switch_sector(self) -> None:
        sectors = list(self.code.sectors.values())
        self.sector, self.listed = sectors[sectors.index(self.sector) - 1], 0
        self._has_chosen_sector = True

    def run(self, handle: Handle, keep: bool = False) -> Any:
        """Run a search or a census in the calling thread, so that `put_away` can stop it.

        With `keep`, its bounds join what is known, and go into the notebook.
        """
        with self._idle:
            if self._closed:
                raise Closed
            self._handles.append(handle)
        give_way()
        try:
            result = handle.run()
            if keep:
                self._explain(result.witness)
                if isinstance(handle, Search):
                    self.furthest = max(filter(None, [handle, self.furthest]), key=_reach)
                self.learn(result.sectors)
                self.memory.keep(result.sectors, result.method, result.seconds)
            return result
        finally:
            with self._idle, suppress(ValueError):
                self._handles.remove(handle)
                self._idle.notify_all()

    def put_away(self) -> None:
        with self._idle:
            self._closed = True
            for handle in self._handles:
                handle.stop()
            self._idle.wait_for(lambda: not any(isinstance(handle, Search) for handle in self._handles), timeout=2)
        self.memory.close()

    def _explain(self, witness: Witness | None) -> None:
        """Work out a circuit's faults in this thread, so that the screen need not."""
        if witness and self.code.origins:
            self.code.origins.faults(witness.support)

    def _middle(self) -> int:
        """A position near the middle, from which the right arrow follows an edge of G1 if it does from any there."""
        layout = self.board.layout
        nearest = abs(layout.cells - layout.cells.mean(axis=0)).sum(axis=1).argsort(kind="stable")[:4].tolist()
        return int(next((p for p in nearest if links(self.sector, [p, layout.neighbour(p, 1, 0)])), nearest[0]))
