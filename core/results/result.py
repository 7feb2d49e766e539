"""What a search knows at one moment. A finished search's last snapshot is its result."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from types import MappingProxyType
from typing import Any

from ..codes.code import Code
from ..codes.paulis import LETTERS
from ..codes.sector import Word
from ..runtime.inline import Pictured
from ..runtime.storage import version

SCHEMA = 1


@dataclass(frozen=True)
class Witness:
    """A logical operator, or a codeword, that has been checked against the matrices."""

    sector: str
    support: tuple[int, ...]
    pauli: str | None
    """For qubit codes, one letter for each qubit of the support."""
    values: tuple[int, ...] | tuple[tuple[int, int], ...] | None
    """For other codes, one field element for each position, or one pair (x, z)."""

    @property
    def weight(self) -> int:
        return len(self.support)

    def to_json(self) -> dict[str, Any]:
        listed = [list(value) if isinstance(value, tuple) else value for value in self.values or ()]
        symbols = {"pauli": self.pauli} if self.pauli else {"values": listed}
        return {"sector": self.sector, "support": list(self.support), **symbols}


def witness_of(code: Code, sector: str, word: Word) -> Witness:
    support, symbols = zip(*word, strict=True)
    if code.quantum and code.q == 2:
        return Witness(sector, support, "".join(LETTERS[s] if sector == "all" else sector for s in symbols), None)
    if code.quantum and sector == "all":
        return Witness(sector, support, None, tuple((symbol % code.q, symbol // code.q) for symbol in symbols))
    return Witness(sector, support, None, symbols)


def word_of(code: Code, witness: Witness) -> Word:
    """The inverse of `witness_of`."""
    if witness.pauli:
        symbols = [LETTERS.index(letter) if witness.sector == "all" else 1 for letter in witness.pauli]
    else:
        symbols = [v[0] + code.q * v[1] if isinstance(v, tuple) else v for v in witness.values or ()]
    return tuple(zip(witness.support, symbols, strict=True))


@dataclass(frozen=True)
class Level:
    """The work of one method on one weight. `count` is in that method's steps: clusters, vectors or vertices."""

    sector: str
    weight: int
    method: str
    count: int
    complete: bool
    seconds: float
    progress: float = 1.0
    component: int = 0
    """Where `auto` searches parts of a sector apart, which one this is."""
    matches: int | None = None
    lists: tuple[int, int] | None = None
    """For bipartition, the sizes of the left and right list of one window."""
    lanes: int = 1
    """More than 1 where irreducible-cluster ran its vector kernel, whose counts are far lower."""
    by_rank: bool = False
    """Whether irreducible-cluster branched on bare positions, and left the symbols to the rank test."""


@dataclass(frozen=True)
class Sampling:
    """What windows saw: how many of them, or of their walks, met the lightest weight."""

    windows: int
    weight: int | None
    hits: int
    miss_chance: float | None
    """Of a lighter word. Only uniformly random windows have a model for it."""
    starts: int | None = None
    """The walks of guided windows."""


@dataclass(frozen=True)
class Bounds:
    lower: int | None
    upper: int | None = None
    witness: Witness | None = None
    sampling: Sampling | None = None
    lightest: tuple[Witness, ...] | None = None
    """With `list_all`, the sector's lightest logicals, one of each set of scalar multiples."""
    capped: bool = False
    """Whether there are more than `lightest` holds."""
    descent: tuple[tuple[float, int], ...] = field(default=(), compare=False)
    """The seconds at which each lighter logical was found, and its weight."""
    cut_short: bool = False
    """Whether the listing was stopped, so that `lightest` may lack some."""

    @property
    def exact(self) -> bool:
        return self.upper is not None and self.lower == self.upper

    def to_json(self) -> dict[str, Any]:
        return {"lower": self.lower, "upper": self.upper}


@dataclass(frozen=True)
class Forecast:
    """An estimate of the time that the open level still needs, and of the level after it."""

    sector: str
    weight: int
    seconds: float
    next_weight: int | None = None
    next_count: int | None = None
    next_seconds: float | None = None


@dataclass(frozen=True)
class Trial:
    """What the search is looking at."""

    sector: str
    cluster: tuple[int, ...] = ()
    windows: tuple[tuple[int, ...], ...] = ()


@dataclass(frozen=True)
class AtLeast:
    """`holds` is None if the search ended before it knew, or if k = 0."""

    target: int
    holds: bool | None


@dataclass(frozen=True, repr=False)
class Result(Pictured):
    code: Code
    method: str
    sector: str | None
    """As it was asked for. With X or Z, the bounds are on that sector's distance alone."""
    state: str
    """`running`, then `done`, or `stopped`, `timeout` or `max-weight` if something is left to do."""
    sectors: Mapping[str, Bounds] = field(default_factory=dict)
    levels: tuple[Level, ...] = ()
    seconds: float = 0.0
    methods: tuple[str, ...] = ()
    shortcuts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    forecast: Forecast | None = None
    trial: Trial | None = None
    target: int | None = None
    """The distance that was tested for."""
    parts: Mapping[tuple[str, int], str] = field(default_factory=dict, compare=False)
    """What to call each sector and component of the levels."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "sectors", MappingProxyType(self.sectors))

    def __reduce__(self) -> tuple[Any, ...]:
        """A read-only mapping cannot be pickled, and a result must be, to come back from another process."""
        return Result, tuple((vars(self) | {"sectors": dict(self.sectors)}).values())

    @property
    def lower(self) -> int | None:
        """None where k = 0, and so there is no distance."""
        return min((bounds.lower for bounds in self.sectors.values() if bounds.lower), default=None)

    @property
    def witness(self) -> Witness | None:
        found = (bounds.witness for bounds in self.sectors.values() if bounds.witness)
        return min(found, key=lambda witness: witness.weight, default=None)

    @property
    def upper(self) -> int | None:
        return self.witness.weight if self.witness else None

    @property
    def exact(self) -> bool:
        return self.upper is not None and self.lower == self.upper

    @property
    def at_least(self) -> AtLeast | None:
        if self.target is None:
            return None
        if self.upper is not None and self.upper < self.target:
            return AtLeast(self.target, False)
        return AtLeast(self.target, True if self.lower and self.lower >= self.target else None)

    @property
    def lightest(self) -> tuple[Witness, ...]:
        return tuple(witness for bounds in self.sectors.values() for witness in bounds.lightest or ())

    def to_json(self) -> dict[str, Any]:
        sectors = self.sectors.items()
        witness = self.witness and self.witness.to_json()
        if self.witness and witness and self.code.kind == "detector-model" and self.code.q == 2:
            witness["observables"] = self.code.flipped(self.witness.support)
        if self.witness and witness and self.code.origins:
            witness["origins"] = self.code.origins.texts(self.witness.support)
            witness["faults"] = [fault.to_json() for fault in self.code.origins.in_time(self.witness.support)]
        listed = {name: bounds for name, bounds in sectors if bounds.lightest is not None}
        lightest = {
            "count": len(self.lightest),
            "complete": self.state == "done",
            "capped": any(bounds.capped for bounds in listed.values()),
            "sectors": {name: len(bounds.lightest or ()) for name, bounds in listed.items()},
            "logicals": [found.to_json() for found in self.lightest],
        }
        return {
            "schema": SCHEMA,
            "code": self.code.to_json(),
            "method": self.method,
            "sector": self.sector,
            "state": self.state,
            "lower": self.lower,
            "upper": self.upper,
            "exact": self.exact,
            "sectors": {name: bounds.to_json() for name, bounds in sectors},
            "witness": witness,
            "levels": [asdict(level) | {"lists": level.lists and list(level.lists)} for level in self.levels],
            "seconds": self.seconds,
            "methods": list(self.methods),
            "shortcuts": list(self.shortcuts),
            "sampling": {name: asdict(bounds.sampling) for name, bounds in sectors if bounds.sampling},
            "forecast": self.forecast and asdict(self.forecast),
            "lightest": lightest if listed else None,
            "at_least": self.at_least and asdict(self.at_least),
            "source": self.code.source,
            "fingerprint": self.code.fingerprint,
            "version": version(),
            "claimed": self.code.claim,
            "notes": [*self.code.notes, *self.notes],
        }

    def __repr__(self) -> str:
        sector = f" sector={self.sector}" if self.sector in ("X", "Z") else ""
        return f"<Result {self.code.name!r}{sector} lower={self.lower} upper={self.upper} exact={self.exact}>"
