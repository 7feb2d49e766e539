"""What the notebook keeps of a count: the whole figures of one sector's lightest logicals."""

import hashlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ...codes.code import Code
from ..counts import Count, Failure, failure_text
from .known import Sectors


class Tally(NamedTuple):
    sector: str
    weight: int
    """The distance of the sector, which may be above d."""
    logicals: int
    failure: Failure | None
    is_chance: bool
    """Whether the failure term is a chance, and not the coefficient of a power of p."""

    @classmethod
    def of(cls, count: Count) -> "Tally | None":
        if not (count.sector and count.weights and (lightest := count.weights[0]).complete):
            return None
        return cls(count.sector, lightest.weight, int(lightest.count), count.failure, count.has_probabilities)

    @classmethod
    def from_json(cls, record: Mapping[str, Any]) -> "Tally":
        return cls(**{**record, "failure": record["failure"] and Failure(**record["failure"])})

    @property
    def term(self) -> str:
        return failure_text(*self.failure, self.is_chance) if self.failure else ""

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"failure": self.failure and self.failure._asdict()}


def joined(old: list[Tally], new: list[Tally], sectors: Sectors, is_same_noise: bool) -> list[Tally]:
    """The better term of each sector. A lighter logical voids a tally, and other probabilities void its term."""
    found = {tally.sector: tally if is_same_noise else tally._replace(failure=None) for tally in old}
    for tally in new:
        known = found.get(tally.sector)
        if not known or known.weight != tally.weight or _worth(tally.failure) >= _worth(known.failure):
            found[tally.sector] = tally
    return [tally for name, tally in found.items() if tally.weight <= (sectors[name].upper or tally.weight)]


def noise_of(code: Code) -> str | None:
    """A digest of a model's probabilities, which its fingerprint leaves out."""
    probabilities = code.origins.probabilities if code.origins else None
    return None if probabilities is None else hashlib.sha256(np.asarray(probabilities, "<f8").tobytes()).hexdigest()


def _worth(failure: Failure | None) -> int:
    return 1 + failure.exact if failure else 0
