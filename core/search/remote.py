"""Sending work units to a Dask cluster. Dask itself runs a unit again if its worker dies."""

import logging
import threading
import uuid
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any

from ..errors import InputError, counted, excerpt, import_extra
from . import clock
from .method import Method, Plan
from .task import Tally, Task, run_unit

_PATIENCE = 5.0
_WORTH_SENDING = 4
"""A level with fewer units than this is over before a cluster could answer."""


class Cluster:
    def __init__(self, address: str, say: Callable[[str], None]) -> None:
        with clock.paused():
            distributed = import_extra("distributed", "dask", "--scheduler")
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self.address, self._say = address, say
        try:
            self.client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError):
            raise InputError(
                f"No Dask scheduler answers at {excerpt(address)}. Start one with 'dask scheduler', "
                "and give the address that it prints."
            ) from None

    def run(self, task: Task, threads: int, halt: threading.Event) -> None:
        if task.plan.units < _WORTH_SENDING:
            return task.run(threads, halt)
        finished: SimpleQueue[Any] = SimpleQueue()
        units: dict[Any, int] = {}
        try:
            # As the result of a task, unlike scattered data, the tables outlive any worker.
            tables = self.client.submit(next, iter([task.method]), key=f"tables-{uuid.uuid4()}")
            room, quiet = 0, False
            while not task.done and not halt.is_set():
                if quiet or len(units) <= room // 2:
                    room = 4 * max(1, self._threads())
                    while len(units) < room and (unit := task.next_unit()) is not None:
                        future = self.client.submit(_unit, tables, task.plan, unit, pure=False)
                        future.add_done_callback(finished.put)
                        units[future] = unit
                try:
                    future, quiet = finished.get(timeout=0.1), False
                except Empty:
                    quiet = True
                    continue
                task.finish(units.pop(future), future.result())
        except Exception as error:  # lost connections, workers that die again and again, other versions
            raise InputError(
                f"The Dask cluster at {excerpt(self.address)} failed ({excerpt(error, 80)}). Check that it is up and "
                "that every worker has this version of linkedcluster. With --checkpoint, the same command resumes."
            ) from None

    def _threads(self) -> int:
        workers = self.client.nthreads()
        self._say(f"Dask has {counted(len(workers), 'worker')}." + " The search waits for one." * (not workers))
        return int(sum(workers.values()))

    def close(self) -> None:
        self.client.close(timeout=1)


def _unit(method: Method, plan: Plan, unit: int) -> Tally | None:
    return run_unit(method, plan, unit, lambda _: True)
