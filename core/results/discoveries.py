"""What a search of a family of codes knows at one moment."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from .result import SCHEMA, Bounds, Witness


class Find(NamedTuple):
    """One code, with the bounds on its own distance."""

    k: int
    lower: int
    witness: Witness
    source: str

    @property
    def upper(self) -> int:
        return self.witness.weight

    @property
    def bounds(self) -> Bounds:
        return Bounds(self.lower, self.upper, self.witness)

    def to_json(self) -> dict[str, Any]:
        return {"k": self.k, **self.bounds.to_json(), "source": self.source, "witness": self.witness.to_json()}


@dataclass(frozen=True, repr=False)
class Discovery:
    n: int
    weights: tuple[int, int]
    group: str | None
    state: str = "running"
    """Then `done`, or `stopped` or `timeout` if something is left to do."""
    classes: int = 0
    """Of connected codes with k > 0, as far as they have been visited."""
    progress: float = 0.0
    """The share of the family that has been visited."""
    best: tuple[Find, ...] = ()
    """For each k, the code with the highest lower bound."""
    undecided: tuple[Find, ...] = ()
    """For each k at which a visited code could be better than that bound, the one that could be the best."""
    open: int = 0
    """How many such codes there are."""
    seconds: float = 0.0
    seconds_left: float | None = None
    """An estimate for the rest of the visit. The proofs that are open then come on top."""
    notes: tuple[str, ...] = ()

    @property
    def complete(self) -> bool:
        return self.state == "done"

    def to_json(self) -> dict[str, Any]:
        return {
            "schema": SCHEMA,
            "n": self.n,
            "weights": list(self.weights),
            "group": self.group,
            "classes": self.classes,
            "complete": self.complete,
            "best": [find.to_json() for find in self.best],
            "undecided": [find.to_json() for find in self.undecided],
            "progress": self.progress,
            "state": self.state,
            "seconds": self.seconds,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        best = ", ".join(f"{one.k}: {one.lower}{'' if one.lower == one.upper else '+'}" for one in self.best)
        return f"<Discovery n={self.n} {{{best}}} complete={self.complete}>"
