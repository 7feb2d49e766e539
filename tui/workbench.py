"""The open code, and what the tabs share about it: the sector, the cursor, and the searches."""

import os
import sys
import threading
from contextlib import suppress
from typing import Any, Protocol

from ..core.codes.code import Code
from ..core.codes.sector import Sector, Word
from ..core.graph.g1 import degree_bound, links
from ..core.search.handle import Search
from ..core.search.result import Bounds, Result, Witness, witness_of
from .drawing.board import Board
from .drawing.wording import headline
from .saved_searches import SavedSearches

_NICER = 5
"""Searches give way to the screen by this much, so that keys are answered while all cores work."""


class Handle(Protocol):
    def run(self) -> Any: ...
    def stop(self) -> None: ...


class Closed(Exception):
    """The code has been put away, so a worker's work is not wanted any more."""


class Workbench:
    """Made in a worker thread, since k and the layout take a while for a large code."""

    def __init__(self, code: Code) -> None:
        self.code, self.board, self.headline = code, Board(code), headline(code)
        self.degree_bounds = {name: degree_bound(sector) for name, sector in code.sectors.items()}
        self.saved = SavedSearches(code)
        self.sector: Sector = code.first_sector
        self.cursor = self._middle()
        self.is_name_cut = False
        """Whether the header has no room for all of the code's name."""
        self._found: dict[str, Witness] = {}
        """For each sector, the lightest logical that the Growth tab has met."""
        self.search: Search | None = None
        self.result: Result | None = None
        """The latest snapshot of `search`."""
        self.results: dict[str, Result] = {}
        """The last result of each method."""
        self.warning: str | None = None
        self.listed = 0
        """Which of the lightest logicals is shown."""
        self._handles: list[Handle] = []
        self._idle, self._closed = threading.Condition(), False

    @property
    def running(self) -> bool:
        return self.result is not None and self.result.state == "running"

    @property
    def proven(self) -> Result | None:
        return next((result for result in self.results.values() if result.exact), None)

    @property
    def witness(self) -> Witness | None:
        """The logical to draw: the chosen sector's, or else the other's."""
        bounds = self.result.sectors[self.sector.name] if self.result else Bounds(1)
        if bounds.lightest:
            return bounds.lightest[self.listed % len(bounds.lightest)]
        own = _lightest([bounds.witness, self._found.get(self.sector.name)])
        return own or _lightest([self.result.witness if self.result else None, *self._found.values()])

    @property
    def bounds(self) -> Bounds:
        """On d, from the search and from the Growth tab."""
        witness = _lightest([self.result.witness if self.result else None, *self._found.values()])
        lower = self.result.lower if self.result else 1 if self.code.k else None
        return Bounds(lower, witness.weight if witness else None, witness)

    def offer(self, sector: str, word: Word) -> None:
        """Keep a word that was met outside a search, if it is a logical and lighter than the last."""
        known = self._found.get(sector)
        if (not known or len(word) < known.weight) and self.code.sectors[sector].is_logical(word):
            self._found[sector] = witness_of(self.code, sector, word)

    def switch_sector(self) -> None:
        sectors = list(self.code.sectors.values())
        self.sector, self.listed = sectors[sectors.index(self.sector) - 1], 0

    def run(self, handle: Handle) -> Any:
        """Run a search or a census in the calling thread, so that `put_away` can stop it."""
        with self._idle:
            if self._closed:
                raise Closed
            self._handles.append(handle)
        if sys.platform == "linux":  # where a thread has a priority of its own, which the threads it starts inherit
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, 0, os.getpriority(os.PRIO_PROCESS, os.getpid()) + _NICER)
        try:
            return handle.run()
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

    def _middle(self) -> int:
        """A position near the middle, from which the right arrow follows an edge of G1 if it does from any there."""
        layout = self.board.layout
        nearest = abs(layout.cells - layout.cells.mean(axis=0)).sum(axis=1).argsort(kind="stable")[:4].tolist()
        return int(next((p for p in nearest if links(self.sector, [p, layout.neighbour(p, 1, 0)])), nearest[0]))


def _lightest(witnesses: list[Witness | None]) -> Witness | None:
    return min(filter(None, witnesses), key=lambda witness: witness.weight, default=None)
