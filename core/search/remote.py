"""Sending work units to a Dask cluster. Dask itself runs a unit again if its worker dies."""

import logging
import threading
import uuid
from queue import Empty, SimpleQueue
from typing import Any

from ..errors import InputError, excerpt, import_extra
from . import clock
from .method import Method, Plan
from .task import Tally, Task, run_unit

_PATIENCE = 5.0
_WORTH_SENDING = 4
"""A level with fewer units than this is over before a cluster could answer."""


class Cluster:
    def __init__(self, address: str) -> None:
        with clock.paused():
            distributed = import_extra("distributed", "dask", "--scheduler")
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self.address = address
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
            room = 0
            while not task.done and not halt.is_set():
                if len(units) <= room // 2:
                    room = 4 * max(1, sum(self.client.nthreads().values()))
                    while len(units) < room and (unit := task.next_unit()) is not None:
                        future = self.client.submit(_unit, tables, task.plan, unit, pure=False)
                        future.add_done_callback(finished.put)
                        units[future] = unit
                try:
                    future = finished.get(timeout=0.05)
                except Empty:
                    continue
                task.finish(units.pop(future), future.result())
        except Exception as error:  # lost connections, workers that die again and again, other versions
            raise InputError(
                f"The Dask cluster at {excerpt(self.address)} failed ({excerpt(error, 80)}). Check that it is up and "
                "that every worker has this version of linkedcluster. With --checkpoint, the same command resumes."
            ) from None

    def close(self) -> None:
        self.client.close(timeout=1)


def _unit(method: Method, plan: Plan, unit: int) -> Tally | None:
    return run_unit(method, plan, unit, lambda _: True)
