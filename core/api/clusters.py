"""The linked clusters of each weight."""

from dataclasses import dataclass
from typing import Any

from ..codes.code import Code
from ..formats.files.loading import load
from ..questions.clusters import Census
from ..results.result import SCHEMA, Level
from ..runtime.cores import usable_cores
from ..theory.report import cluster_record
from .audience import Audience, audience_for
from .options import question


@dataclass(frozen=True, repr=False)
class Clusters:
    code: Code
    sector: str
    root: int | None
    counts: tuple[int, ...]
    """Of the weights that are whole, from 1."""
    complete: bool
    open: Level | None = None
    """The weight that is being counted."""

    def to_json(self) -> dict[str, Any]:
        record = cluster_record(self.code, self.code.sectors[self.sector], self.counts, self.root)
        return {"schema": SCHEMA, **record, "complete": self.complete, "notes": list(self.code.notes)}

    def __repr__(self) -> str:
        return f"<Clusters {self.code.name!r} {list(self.counts)} complete={self.complete}>"


@question()
def clusters(
    code: Any,
    max_weight: int,
    *,
    sector: str | None = None,
    root: int | None = None,
    threads: int | None = None,
    progress: bool | Audience = False,
    **reading: Any,
) -> Clusters:
    """Count the connected sets of G1 of each weight, or those that hold `root`. Further options are those of `load`."""
    code = load(code, **reading)
    chosen = code.sector(sector)
    census = Census(chosen, max_weight, root, usable_cores() if threads is None else threads)

    def now() -> Clusters:
        counts, level = tuple(census.counts), None
        if (task := census.task) and not task.done:
            so_far, _, share = task.totals()
            level = Level(chosen.name, task.plan.covers, "linked-cluster", so_far, False, 0, share)
        return Clusters(code, chosen.name, root, counts, len(counts) == max_weight, level)

    with audience_for(progress).attend(census.stop, now):
        census.run()
    return now()
