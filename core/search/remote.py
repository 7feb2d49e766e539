"""Sending work units to a Dask cluster. Dask itself runs a unit again if its worker dies."""

import hashlib
import logging
import math
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import islice
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any
from weakref import WeakValueDictionary

from ..errors import ClusterLost, InputError, counted, excerpt, import_extra
from ..methods.method import Method, Plan
from ..runtime import clock
from .task import Tally, Task, run_unit

_PATIENCE = 5.0
_WORTH_SENDING = 3e8
"""Nanoseconds. A level that costs less is over before its tables have reached the workers."""
_BATCH_COST = 5e7
"""Nanoseconds of work in one Dask task: about ten times what Dask takes to hand it out."""


def _digest() -> str:
    core, digest = Path(__file__).parents[1], hashlib.sha256()
    for name in sorted(path.relative_to(core).as_posix() for path in core.rglob("*.py")):
        digest.update(name.encode() + (core / name).read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


DIGEST = _digest()
"""Of all of `core`, as it was when this process loaded it. A worker with another could miss a word."""

_gates: "WeakValueDictionary[str, threading.Semaphore]" = WeakValueDictionary()
_lock = threading.Lock()


class OtherRelease(Exception):
    """A worker's `core` is not the client's."""


class Cluster:
    def __init__(self, address: str, say: Callable[[str], None]) -> None:
        with clock.paused():
            distributed = import_extra("distributed", "dask", "--scheduler")
        self.address, self._say = address, say
        with ExitStack() as stack:
            stack.enter_context(_quiet_logs())
            try:
                self.client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
            except (OSError, ValueError, TypeError, RuntimeError):
                raise InputError(
                    f"No Dask scheduler answers at {excerpt(address)}. Start one with 'dask scheduler', "
                    "and give the address that it prints."
                ) from None
            stack.callback(self._disconnect)
            with self.reporting():  # every unit checks this too, but better to know before the first
                self.client.run(_check_release, DIGEST)
            self.close = stack.pop_all().close

    def run(self, task: Task, cost: float, threads: int, halt: threading.Event) -> None:
        if cost < _WORTH_SENDING:
            return task.run(threads, halt)
        finished: SimpleQueue[Any] = SimpleQueue()
        batches: dict[Any, list[int]] = {}
        units, size = iter(task.next_unit, None), math.ceil(_BATCH_COST / cost * task.plan.size)
        with self.reporting():
            # As the result of a task, unlike scattered data, the tables outlive any worker.
            tables = self.client.submit(next, iter([task.method]), key=f"tables-{uuid.uuid4()}")
            room, quiet = 0, False
            while not task.is_between_stages and not halt.is_set():
                if quiet or len(batches) <= room // 2:
                    room = 3 * max(1, self.threads(task.plan.most_threads))
                    while len(batches) < room and (batch := list(islice(units, size))):
                        future = self.client.submit(_units, DIGEST, tables, task.plan, batch, pure=False)
                        future.add_done_callback(finished.put)
                        batches[future] = batch
                try:
                    future, quiet = finished.get(timeout=0.1), False
                except Empty:
                    quiet = True
                    continue
                # A batch ends early at a unit that settles the level.
                for unit, tally in zip(batches.pop(future), future.result(), strict=False):
                    task.finish(unit, tally)
            self.client.cancel(list(batches))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        where = f"The Dask cluster at {excerpt(self.address)}"
        try:
            yield
        except (OtherRelease, AttributeError, ImportError):  # the last two, where a worker lacks our functions
            raise InputError(
                f"{where} has a worker whose linkedcluster differs from this one, so its work cannot be trusted. "
                "Install the same release on every machine, and restart the workers."
            ) from None
        except Exception as error:  # lost connections, and workers that die again and again
            raise ClusterLost(
                f"{where} failed ({excerpt(error, 80)}). Check that it is up, with this release of linkedcluster "
                "on every machine. With --checkpoint, the same command resumes."
            ) from None

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """A future of a call that a worker makes only if it has this release, and stops if it is cancelled."""
        return self.client.submit(_call, DIGEST, partial(function, *arguments), pure=False)

    def threads(self, most_each: float = math.inf) -> int:
        workers = self.client.nthreads()
        waiting = "" if workers else " The search waits for one."
        self._say(f"Dask has {counted(len(workers), 'worker')}.{waiting}")
        return int(sum(min(threads, most_each) for threads in workers.values()))

    def _disconnect(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self.client.close(timeout=1)


@contextmanager
def _quiet_logs() -> Iterator[None]:
    """Dask logs tracebacks for failures that we report in one message."""

    def is_critical(record: logging.LogRecord) -> bool:
        return record.levelno >= logging.CRITICAL

    loggers = [logging.getLogger(f"distributed.{name}") for name in ("client", "batched", "core", "comm")]
    for logger in loggers:
        logger.addFilter(is_critical)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(is_critical)


def _check_release(digest: str) -> None:
    if digest != DIGEST:
        raise OtherRelease


def _cancellation() -> Callable[[], bool]:
    """On a worker: a test of whether the task that asked for it has been cancelled."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return lambda: bool(task.state == "cancelled")


def _call(digest: str, function: Callable[[Callable[[], bool]], Any]) -> Any:
    _check_release(digest)
    return function(_cancellation())


def _units(digest: str, method: Method, plan: Plan, units: list[int]) -> list[Tally]:
    """On a worker. No more units of a level run at once than `--memory` allows, and a cancelled one stops."""
    _check_release(digest)
    is_cancelled, tallies = _cancellation(), []
    with _lock:
        gate = _gates.setdefault(f"{id(method)} {plan}", threading.Semaphore(plan.most_threads))
    with gate:
        for unit in units:
            tally = run_unit(method, plan, unit, lambda _: not is_cancelled())
            if tally is None:
                raise InterruptedError("a unit was cancelled")
            tallies.append(tally)
            if tally.settles(plan):
                break
    return tallies
