"""A code's place in the notebook. Writing has a thread of its own, so that a slow disk never holds up a search."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from ..core.codes.code import Code
from ..core.results.notebook.entry import Entry, entry_of, packed
from ..core.results.notebook.known import Sectors
from ..core.results.notebook.store import Notebook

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

    def _write(self, sectors: Sectors, method: str, seconds: float, replacing: bool) -> None:
        entry = entry_of(self._code, sectors, method, seconds)
        self.notebook.add([(entry, packed(self._code))], replacing)
        if self.notebook.problem:
            self.on_problem(self.notebook.problem)
