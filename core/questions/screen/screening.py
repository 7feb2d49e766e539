"""Many codes, each searched on one thread, with their records in the order of the list.

Small codes spend their time in Python, so threads would take turns. Past the start of a list, each thread
therefore hands its batches to a helper process. Only a few batches are ever held, however long the list is.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from ...codes import recipes
from ...codes.code import Code
from ...errors import InputError
from ...formats.files.loading import load
from ...results.result import Bounds, Result
from ...runtime import clock, isolation
from ...search.handle import Search, run_until, starting_from

Record = dict[str, Any]

_BATCH_SECONDS, _LARGEST_BATCH = 0.1, 128
_BATCHES_AHEAD = 16
"""For each thread, so that one slow code does not hold up the others at once."""
_WORTH_A_PROCESS = 50
"""Codes, after which helpers are started."""
_NO_LIMIT = 2e6
"""Seconds for a helper's batch, within the 2³¹ ms that every system can wait. The search has its own timeout."""


class Job(NamedTuple):
    """One line of the list: the arguments of `load`, a code that is loaded already, or what is wrong with it."""

    source: str
    code: tuple[list[str], dict[str, Any]] | Code | InputError


class Screening:
    def __init__(
        self,
        threads: int,
        at_least: int | None,
        timeout: float | None,
        scheduler: str | None,
        say: Callable[[str], None],
    ) -> None:
        self._threads, self._scheduler, self._say = threads, scheduler, say
        self._options = {"at_least": at_least, "timeout": timeout, "threads": 1}
        self._halt, self._begun = threading.Event(), 0

    def stop(self) -> None:
        self._halt.set()

    def records(self, jobs: Iterable[Job]) -> Generator[Record, None, None]:
        """After `stop()`, no record comes of a search that it cut short."""
        if not self._scheduler:
            pool = ThreadPoolExecutor(self._threads, "linkedcluster-screen")
            try:
                yield from self._in_order(jobs, lambda batch: pool.submit(self._locally, batch), self._threads)
            finally:
                pool.shutdown(wait=not clock.compiling.is_set())
            return
        from ...search.remote import Cluster

        with closing(Cluster(self._scheduler, self._say)) as cluster, cluster.reporting():
            threads = max(self._threads, cluster.threads())
            portable = map(_with_its_files, jobs)
            yield from self._in_order(
                portable, lambda batch: cluster.submit(screen_batch, batch, self._options), threads
            )

    def _in_order(self, jobs: Iterable[Job], submit: Callable[[list[Job]], Any], threads: int) -> Iterator[Record]:
        waiting: deque[Future[tuple[list[Record], float]]] = deque()
        remaining, size = iter(jobs), 1
        try:
            while not self._halt.is_set():
                while len(waiting) < _BATCHES_AHEAD * threads and (batch := list(islice(remaining, size))):
                    waiting.append(submit(batch))
                if not waiting:
                    return
                with suppress(TimeoutError):
                    records, seconds = waiting[0].result(0.05)
                    waiting.popleft()
                    size = max(1, min(2 * size, _LARGEST_BATCH, int(_BATCH_SECONDS * len(records) / (seconds + 1e-6))))
                    yield from () if self._halt.is_set() else records
        finally:
            self._halt.set()
            for future in waiting:
                future.cancel()

    def _locally(self, batch: list[Job]) -> tuple[list[Record], float]:
        halted = self._halt.is_set
        self._begun += len(batch)
        if self._threads > 1 and self._begun > _WORTH_A_PROCESS:
            with suppress(isolation.Abandoned), isolation.helper(screen_batch.__name__) as helper:
                return helper.call(screen_batch, batch, self._options, seconds=_NO_LIMIT, halted=halted)
        return screen_batch(batch, self._options, halted)


def screen_batch(batch: list[Job], options: Record, halted: Callable[[], bool] = bool) -> tuple[list[Record], float]:
    """The records, and the seconds that they took."""
    started, records = time.perf_counter(), []
    for source, given in batch:
        if halted():
            break
        try:
            result = _answer(loaded(given), options, halted)
            records.append(result.to_json() | {"source": source})
        except (InputError, MemoryError) as error:
            records.append({"source": source, "error": str(error) or "The machine ran out of memory."})
    return records, time.perf_counter() - started


def _answer(code: Code, options: Record, halted: Callable[[], bool]) -> Result:
    """Most candidates have k = 0 or a light logical, and the sieve shows that sooner than a search is set up."""
    with clock.paused():
        from ...methods.sifting.sieve import WINDOWS, columns_of, sieve
    started, at_least = clock.now(), options["at_least"] or 1
    if (columns := columns_of(code)) is None:
        return run_until(Search(code, **options), halted)
    found = sieve(columns, np.full(code.n + 1, at_least - 1), WINDOWS // 4)
    vars(code)["k"] = k = int(found.k[0])  # or the record would work it out again, at three times the cost
    witness, sectors = found.witness(0), dict.fromkeys(code.sectors, Bounds(1 if k else None))
    if witness.weight >= at_least:
        return run_until(starting_from(Search(code, **options), witness), halted)
    if k:
        sectors[witness.sector] = Bounds(1, witness.weight, witness)
    seconds, methods = clock.now() - started, ("guided-window",) if k else ()
    return Result(code, "auto", None, "done", sectors, (), seconds, methods, target=options["at_least"])


def loaded(given: tuple[list[str], dict[str, Any]] | Code | InputError) -> Code:
    if isinstance(given, InputError):
        raise given
    return given if isinstance(given, Code) else load(*given[0], **given[1])


def _with_its_files(job: Job) -> Job:
    """A worker on another machine can build a recipe, but may not see a file."""
    if not isinstance(job.code, tuple) or recipes.looks_like_recipe(job.code[0][0]):
        return job
    try:
        return Job(job.source, loaded(job.code))
    except InputError as error:
        return Job(job.source, error)
