"""A code's parameters, and the graph G1 of each sector."""

import threading
from dataclasses import dataclass
from typing import Any

from ..codes.code import Code
from ..formats.files.loading import load
from ..graph.statistics import Statistics, statistics
from ..results.result import SCHEMA
from ..runtime.progress import Watcher, watched
from ..runtime.watching import watch
from .audience import Audience, audience_for
from .options import question


@dataclass(frozen=True, repr=False)
class Info:
    code: Code
    g1: dict[str, Statistics]

    def to_json(self) -> dict[str, Any]:
        from ..graph.placing import layout_of

        layout = layout_of(self.code)
        return {
            "schema": SCHEMA,
            "code": self.code.to_json(),
            "g1": {name: graph.to_json() for name, graph in self.g1.items()},
            "layout": layout.points.tolist(),
            "layout_source": layout.source,
            "claimed": self.code.claim,
            "notes": list(self.code.notes),
        }

    def __repr__(self) -> str:
        return f"<Info {self.code.name!r} {self.code.description}>"


@question()
def info(code: Any, *, progress: bool | Audience = False, **reading: Any) -> Info:
    """The degrees and the local structure of each sector's G1. Further options are those of `load`."""
    code, halt, graphs = load(code, **reading), threading.Event(), {}

    def work() -> None:
        with watched(Watcher(halted=halt.is_set)):
            graphs.update({name: statistics(sector) for name, sector in code.sectors.items()})

    with audience_for(progress).attend(halt.set, lambda: "Looking at G1..."):
        watch(work, halt, None)
    return Info(code, graphs)
