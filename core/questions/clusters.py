"""Counting the linked clusters of each weight, with no search for a logical."""

import math
import threading
from dataclasses import dataclass

from ..codes.sector import Sector
from ..errors import InputError
from ..graph.g1 import too_dense
from ..limits import check_whole
from ..methods.linked_cluster import kernel as linked
from ..methods.linked_cluster.method import LinkedCluster
from ..methods.method import Goal
from ..methods.settings import Settings
from ..results.result import Level
from ..runtime.watching import watch
from ..search.task import Task


class _Counter(LinkedCluster):
    @property
    def _test(self) -> int:
        return linked.COUNT_ONLY


@dataclass
class Census:
    """A handle like `Search`. With a `root`, only the clusters that hold it are counted."""

    sector: Sector
    max_weight: int
    root: int | None = None
    threads: int = 1
    most: float = math.inf
    """It ends before a level that is expected to have more clusters than this."""

    def __post_init__(self) -> None:
        check_whole("The maximum weight", self.max_weight or 0, 1, 100_000)
        check_whole("The root", self.root, 0, self.sector.n - 1)
        self._method = _Counter("linked-cluster", self.sector, Settings(threads=self.threads))
        self._method.root = self.root
        if reason := too_dense(self.sector):
            raise InputError(f"The clusters cannot be counted: {reason}. Use a sparser set of checks.")
        self._halt = threading.Event()
        self.counts: list[int] = []
        """Of the complete levels so far, from weight 1."""
        self.task: Task | None = None

    def run(self) -> list[int]:
        watch(self._count, self._halt, None)
        return list(self.counts)

    def _count(self) -> None:
        history: list[Level] = []
        for weight in range(1, self.max_weight + 1):
            if history and not history[-1].count:
                self.counts.append(0)
                continue
            if self._method.count(weight, history) > self.most:
                break
            self.task = Task(self._method, self._method.plan(Goal(weight, weight), history), lambda _: None)
            self.task.run(self.threads, self._halt)
            if not self.task.done:
                break
            history.append(Level(self.sector.name, weight, "linked-cluster", self.task.merged.count, True, 0))
            self.counts.append(history[-1].count)

    def stop(self) -> None:
        self._halt.set()
