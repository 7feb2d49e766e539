"""The search handle: a blocking `run()`, and a `stop()` and a `snapshot()` that any thread may call."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any
from weakref import WeakSet

from ..codes.code import Code
from ..errors import InputError
from ..methods.settings import Settings
from ..methods.table import check_choice, proves
from ..results.result import Result, Witness, word_of
from ..runtime import clock, isolation
from ..runtime.cores import usable_cores
from ..runtime.storage import write_atomically
from . import checkpoint as checkpoints
from .choice import check_method
from .ledger import Ledger
from .runner import Runner
from .snapshot import snapshot
from .task import Task

_LIKELY_TO_SEEK_SYMMETRY = 80
"""Positions. For a larger code, the helper of BLISS starts while Numba is imported."""
_SAVE_EVERY, _GRACE, _DISCONNECTING = 2.0, 0.1, 2.0
_stragglers: WeakSet[threading.Event] = WeakSet()
"""For each search that has returned while its thread was still busy, the event of that thread's end."""


class Search:
    """A search for the distance of `code`, which is whatever `load` takes.

    The options are those of `linkedcluster distance`.

    `sector` is "X" or "Z" for that distance alone, or "both" to prove each. `memory` is in MB.
    With `at_least`, it ends as soon as it knows whether the distance is that much.
    """

    def __init__(
        self,
        code: Any,
        *,
        method: str = "auto",
        sector: str | None = None,
        max_weight: int | None = None,
        timeout: float | None = None,
        threads: int | None = None,
        seed: int | None = None,
        memory: int = 1024,
        list_all: bool = False,
        checkpoint: str | PathLike[str] | None = None,
        scheduler: str | None = None,
        at_least: int | None = None,
    ) -> None:
        if not isinstance(code, Code):
            from ..formats.files.loading import load

            code = load(code)
        cores = usable_cores() if threads is None else threads
        check_choice(method, bool(list_all))
        settings = Settings(
            method, sector, max_weight, timeout, cores, seed or 0, memory, bool(list_all), scheduler, at_least
        )
        self._ledger = Ledger(code, settings)
        self._ledger.elapsed = self._elapsed
        self._path = None if checkpoint is None else Path(checkpoint)
        self._stored = checkpoints.read(self._path, code, settings) if self._path else None
        self._halt, self._ended, self._once = threading.Event(), threading.Event(), threading.Lock()
        self._is_whole = False
        """Whether the ledger holds all that the checkpoint did, and so may be saved over it."""
        self._why_halted: str | None = None
        self._started: float | None = None
        self._seconds: float | None = None
        self._error: BaseException | None = None
        self._result: Result | None = None

    def run(self) -> Result:
        """Search until the answer is proven, a limit is reached or `stop()` is called."""
        with self._once:
            if self._result is None:
                self._started = clock.now()
                if isinstance(self._halt, _Polled):
                    self._work()
                else:  # with a thread of its own, a stop is obeyed even in the middle of a compilation
                    threading.Thread(target=self._work, name="linkedcluster-search").start()
                try:
                    self._watch()
                finally:
                    self.stop()
                    # A cluster must be left in order: its units cancelled, and the caller's loggers put back.
                    if not self._ended.wait(_GRACE + (_DISCONNECTING if self._ledger.settings.scheduler else 0)):
                        _stragglers.add(self._ended)
                    self._save()
                    self._result = snapshot(self._ledger, self._last_state(), self._elapsed())
        if self._error:
            raise self._error
        return self._result

    def stop(self) -> None:
        """Make `run()` return with the bounds reached."""
        self._why_halted = self._why_halted or "stopped"
        self._halt.set()

    def snapshot(self) -> Result:
        """An immutable picture of the bounds, the levels and the cluster being tried."""
        return self._result or snapshot(self._ledger, "running", self._elapsed())

    def _elapsed(self) -> float:
        return 0.0 if self._started is None else self._seconds or clock.now() - self._started

    def _last_state(self) -> str:
        with self._ledger.lock:
            return "done" if self._ledger.finished else self._why_halted or "stopped"

    def _is_over(self) -> bool:
        if (timeout := self._ledger.settings.timeout) is not None and self._elapsed() >= timeout:
            self._why_halted = "timeout"
            return True
        return self._ledger.refuted

    def _watch(self) -> None:
        saved_at = time.monotonic()
        while not self._halt.is_set() and not self._ended.wait(0.02) and not self._is_over():
            if time.monotonic() > saved_at + _SAVE_EVERY:
                self._save()
                saved_at = time.monotonic()

    def _work(self) -> None:
        ledger, settings = self._ledger, self._ledger.settings
        try:
            with clock.paused():
                if settings.method == "auto" and ledger.code.n > _LIKELY_TO_SEEK_SYMMETRY and settings.threads > 1:
                    isolation.start_early("igraph")
                from .planner import Planner
                from .remote import Cluster
                from .resuming import resume
            with ExitStack() as stack:
                cluster = None
                if settings.scheduler:
                    cluster = stack.enter_context(closing(Cluster(settings.scheduler, partial(ledger.note, "dask"))))

                def run(task: Task, cost: float) -> None:
                    if cluster:
                        cluster.run(task, cost, settings.threads, self._halt)
                    else:
                        task.run(settings.threads, self._halt)

                planner = Planner(Runner(ledger, self._halt, run))
                ledger.begin()
                for root in ledger.roots:
                    check_method(root, settings.method)
                if self._stored:
                    resume(planner.reducer, self._stored)
                self._is_whole = not (self._stored and self._halt.is_set())
                if self._path and self._is_whole:  # find out now, not after hours, if it cannot be written
                    write_atomically(self._path, checkpoints.dump(ledger, self._elapsed()))
                planner.run()
                self._seconds = self._elapsed()
            if not self._halt.is_set():
                self._why_halted = "max-weight" if proves(settings.method) else "done"
        except MemoryError:
            self._error = InputError("The machine ran out of memory. Give a lower --memory, or fewer --threads.")
        except BaseException as error:
            self._error = error
        finally:
            self._ended.set()

    def _save(self) -> None:
        if self._path and self._is_whole:
            try:
                write_atomically(self._path, checkpoints.dump(self._ledger, self._elapsed()))
                self._ledger.note("saving", "")
            except InputError as error:  # a full disk is no reason to give up the search
                self._ledger.note("saving", f"The checkpoint is out of date. {error}")


def _wait_for_stragglers() -> None:
    """Before a fork, whose child would be left with the locks that their threads hold."""
    for ended in list(_stragglers):
        ended.wait()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_wait_for_stragglers)


def run_until(search: Search, halted: Callable[[], bool]) -> Result:
    """Run a search in this very thread, which is quicker for a small code. It also stops when `halted` says so."""
    if not search._ledger.code.k:  # as for most candidates of a screening
        search._ledger.has_begun = True
        return snapshot(search._ledger, "done", 0.0)
    search._halt = _Polled(lambda: halted() or search._is_over())
    return search.run()


class _Polled(threading.Event):
    """It is set when it is asked and finds its condition true, so nothing has to watch it."""

    def __init__(self, condition: Callable[[], bool]) -> None:
        super().__init__()
        self._condition = condition

    def is_set(self) -> bool:
        if not super().is_set() and self._condition():
            self.set()
        return super().is_set()


def starting_from(search: Search, witness: Witness) -> Search:
    """Hand a logical to a search that has not started. It is checked like any other."""
    search._ledger.given[witness.sector] = word_of(search._ledger.code, witness)
    return search


def switch_off(search: Search, *rules: str) -> Search:
    """For tests and benchmarks: make a search that has not started do without these pruning rules."""
    search._ledger.settings = replace(search._ledger.settings, rules_off=rules)
    return search
