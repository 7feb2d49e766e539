"""The open code, and what the tabs share about it: the sector, the cursor, and the searches."""

import os
import sys
import threading
from contextlib import suppress
from typing import Any, Protocol

from ..core.codes.code import Code
from ..core.codes.sector import Sector
from ..core.graph import embedding  # noqa: F401  (imported here, in a worker, to spare the focus view a wait)
from ..core.graph.g1 import degree_bound
from ..core.graph.layout import layout_of
from ..core.search.handle import Search
from ..core.search.result import Result, Witness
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
        self.code, self.layout, self.headline = code, layout_of(code), headline(code)
        self.centres = {name: self.layout.centres(sector.incidence) for name, sector in code.sectors.items()}
        self.degree_bounds = {name: degree_bound(sector) for name, sector in code.sectors.items()}
        self.saved = SavedSearches(code)
        self.sector: Sector = code.first_sector
        self.cursor = int(abs(self.layout.cells - self.layout.cells.mean(axis=0)).sum(axis=1).argmin())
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
        if not self.result:
            return None
        bounds = self.result.sectors[self.sector.name]
        return (
            bounds.lightest[self.listed % len(bounds.lightest)]
            if bounds.lightest
            else bounds.witness or self.result.witness
        )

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
