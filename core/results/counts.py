"""What a count of the light logicals knows at one moment. docs/counting.md defines each figure."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..codes.code import Code
from ..codes.faults import Gate
from ..codes.sector import Word
from ..runtime.inline import Pictured
from .result import SCHEMA, Result


class Weight(NamedTuple):
    """Unless it is `complete`, its count and its chance are only what has been met so far."""

    weight: int
    count: int  # type: ignore[assignment]
    complete: bool
    chance: float | None = None
    method: str = ""
    steps: int = 0
    """Clusters, or the states of walks."""
    progress: float = 0.0
    seconds: float = 0.0


class Failure(NamedTuple):
    order: int
    value: int | float
    """The coefficient of p to that order, or with probabilities the term itself. Unless `exact`, an upper bound."""
    exact: bool


def failure_text(order: int, value: int | float, exact: bool, is_chance: bool) -> str:
    """Such as `733,956 p^6`, or `9.88e-05` where the errors have their own probabilities."""
    term = f"{value:.3g}" if is_chance else f"{value:,} p" + (f"^{order}" if order > 1 else "")
    return term if exact else f"≤ {term}"


class Blame(NamedTuple):
    gate: Gate
    share: float


@dataclass(frozen=True, repr=False)
class Count(Pictured):
    code: Code
    """With `one_family`, the smaller model."""
    state: str
    """`running`, then `done`, or `stopped` or `timeout` if something is left to do."""
    proof: Result | None = None
    """Of the distance of the sector."""
    sector: str | None = None
    weights: tuple[Weight, ...] = ()
    on_position: tuple[int, ...] | None = None
    examples: Mapping[int, Word] = field(default_factory=dict)
    """A lightest logical through each position that has one."""
    failure: Failure | None = None
    blame: tuple[Blame, ...] | None = None
    has_probabilities: bool = False
    seconds: float = 0.0
    seconds_left: float | None = None
    """An estimate for the weight that is being counted."""
    whole: Code | None = None
    """The code that was asked about."""

    @property
    def lower(self) -> int | None:
        return self.proof.lower if self.proof else 1

    @property
    def upper(self) -> int | None:
        return self.proof.upper if self.proof else None

    @property
    def complete(self) -> bool:
        return self.state == "done"

    def to_json(self) -> dict[str, Any]:
        weights = [
            {"weight": one.weight, "count": one.count, "complete": one.complete}
            | ({"chance": one.chance} if self.has_probabilities else {})
            for one in self.weights
        ]
        value = "chance" if self.has_probabilities else "coefficient"
        record = {
            "schema": SCHEMA,
            "code": self.code.to_json(),
            "sector": self.sector,
            "lower": self.lower,
            "upper": self.upper,
            "weights": weights,
            "on_position": self.on_position and list(self.on_position),
            "failure": self.failure and dict(zip(("order", value, "exact"), self.failure, strict=True)),
        }
        if self.blame is not None:
            record["blame"] = [
                {"line": gate.line, "gate": gate.name, "qubits": list(gate.qubits), "share": share}
                for gate, share in self.blame
            ]
        return record | {"state": self.state, "seconds": self.seconds, "notes": list(self.code.notes)}

    def __repr__(self) -> str:
        counts = ", ".join(f"{one.weight}: {one.count}{'' if one.complete else '+'}" for one in self.weights)
        sector = f" sector={self.sector}" if self.sector in ("X", "Z") else ""
        return f"<Count {self.code.name!r}{sector} {{{counts}}} complete={self.complete}>"
