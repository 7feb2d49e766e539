"""A code's place in the notebook. Writing has a thread of its own, so that a slow disk never holds up a search."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace

from ...core.codes.code import Code
from ...core.results.counts import Count
from ...core.results.notebook.entry import Entry, entry_of, packed
from ...core.results.notebook.known import Sectors, merged
from ...core.results.notebook.store import Notebook
from ...core.results.notebook.tally import Tally
from ...core.results.result import Bounds, witness_of

RETRY_SECONDS = 0.5
"""Nothing tells us when another program lets go of the file."""
_WRITER = ThreadPoolExecutor(1, "linkedcluster-notebook")


def flush(seconds: float | None = None) -> None:
    """Wait for the writes that have been asked for."""
    nothing: Future[None] = _WRITER.submit(lambda: None)
    wait([nothing], seconds)


class Memory:
    def __init__(self, code: Code, notebook: Notebook, recalls: bool = True) -> None:
        self._code, self.notebook = code, notebook
        self.on_problem: Callable[[str], object] = str
        self.writes = 0
        self._is_retrying, self._closed = False, threading.Event()
        flush(2)
        stored = next(iter(notebook.entries(code.fingerprint)), None) if recalls else None
        self.sectors: Sectors = (stored and stored.checked(code)) or {}
        self.entry: Entry | None = stored if self.sectors else None
        """As it was when the code was opened."""
        self.has_failed = bool(stored and not self.sectors)
        """Whether the stored witness is no logical. The next search then replaces the stored bounds."""

    def keep(self, sectors: Sectors, method: str, seconds: float, tally: Tally | None = None) -> None:
        _WRITER.submit(self._write, sectors, method, seconds, tally, self.has_failed and not self.writes)
        self.writes += 1

    def keep_count(self, count: Count) -> None:
        """Its proof, and its figures if they are whole. A count of one family is of another model, and is not kept."""
        if not (proof := count.proof) or count.code.fingerprint != self._code.fingerprint:
            return
        sectors, tally = proof.sectors, Tally.of(count)
        if tally and count.examples:  # the proof's logical may be of the other sector
            witness = witness_of(self._code, tally.sector, next(iter(count.examples.values())))
            sectors = merged(sectors, {tally.sector: Bounds(tally.weight, witness.weight, witness)})
        self.keep(sectors, proof.method, proof.seconds, tally)

    def close(self) -> None:
        """Give the results that wait in memory a last chance, since a lock may have gone."""
        self._closed.set()
        _WRITER.submit(self.notebook.add, [])
        flush(2)

    def _write(self, sectors: Sectors, method: str, seconds: float, tally: Tally | None, replacing: bool) -> None:
        entry = replace(entry_of(self._code, sectors, method, seconds), counts=[tally.to_json()] if tally else [])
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
