"""A code's place in the notebook. Writing has a thread of its own, so that a slow disk never holds up a search."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from ...core.codes.code import Code
from ...core.results.notebook.entry import Entry, entry_of, packed
from ...core.results.notebook.known import Sectors
from ...core.results.notebook.store import Notebook

RETRY_SECONDS = 0.5
"""Nothing tells us when another program lets go of the file."""
_WRITER = ThreadPoolExecutor(1, "linkedcluster-notebook")


def flush(seconds: float | None = None) -> None:
    """Wait for the writes that have been asked for."""
    nothing: Future[None] = _WRITER.submit(lambda: None)
    wait([nothing], seconds)


class Memory:
    def __init__(self, code: Code, notebook: Notebook) -> None:
        self._code, self.notebook = code, notebook
        self.on_problem: Callable[[str], object] = str
        self.writes = 0
        self._is_retrying, self._closed = False, threading.Event()
        flush(2)
        stored = next(iter(notebook.entries(code.fingerprint)), None)
        self.sectors: Sectors = (stored and stored.checked(code)) or {}
        self.entry: Entry | None = stored if self.sectors else None
        """As it was when the code was opened."""
        self.has_failed = bool(stored and not self.sectors)
        """Whether the stored witness is no logical. The next search then replaces the stored bounds."""

    def keep(self, sectors: Sectors, method: str, seconds: float) -> None:
        _WRITER.submit(self._write, sectors, method, seconds, self.has_failed and not self.writes)
        self.writes += 1

    def close(self) -> None:
        """Give the results that wait in memory a last chance, since a lock may have gone."""
        self._closed.set()
        _WRITER.submit(self.notebook.add, [])
        flush(2)

    def _write(self, sectors: Sectors, method: str, seconds: float, replacing: bool) -> None:
        entry = entry_of(self._code, sectors, method, seconds)
        self.notebook.add([(entry, packed(self._code))], replacing)
        if problem := self.notebook.problem:
            self.on_problem(problem)
        if self.notebook.is_locked and not self._is_retrying:
            self._is_retrying = True
            threading.Thread(target=self._retry, name="linkedcluster-notebook-lock", daemon=True).start()

    def _retry(self) -> None:
        while not self._closed.wait(RETRY_SECONDS):
            self.notebook.add([])
            if not self.notebook.is_locked:
                self._is_retrying = False
                self.on_problem(self.notebook.problem or "The notebook is free again, and the results are saved.")
                return
