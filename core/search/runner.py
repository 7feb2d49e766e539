"""Carrying out a plan, with the ledger kept abreast of it."""

import threading
import zlib
from collections.abc import Callable

from ..methods.method import Method, Plan
from .ledger import Ledger, OpenTask
from .part import Part
from .task import Task


class Runner:
    """`run` works on a task of some cost until its stage is done, or `halt` is set."""

    def __init__(self, ledger: Ledger, halt: threading.Event, run: Callable[[Task, float], None]) -> None:
        self.ledger, self.halted, self.run = ledger, halt.is_set, run

    def goes_on(self) -> bool:
        return not self.halted() and not self.ledger.refuted

    def open(self, part: Part, method: Method, plan: Plan, cost: float) -> Task:
        if plan.goal.listing and part.group:  # saved units are whole only when the list is closed under the same group
            plan = plan._replace(guide=(zlib.crc32(part.group.generators.tobytes()),))
        step = self.ledger.step(part) if plan.covers else 0
        self.ledger.open(current := OpenTask(part, method, plan, cost, step, self.ledger.record_find))
        return current.task

    def carry_out(self, part: Part, method: Method, plan: Plan, cost: float) -> Task:
        self.run(task := self.open(part, method, plan, cost), cost)
        if task.done:
            self.ledger.close()
        return task
