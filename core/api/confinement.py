"""The least syndrome of a cluster of each weight."""

from dataclasses import dataclass
from typing import Any

from ..codes.code import Code
from ..formats.files.loading import load
from ..questions.confinement.profile import Confinement, Least
from ..results.result import SCHEMA, witness_of
from .audience import Audience, audience_for
from .options import question


@dataclass(frozen=True, repr=False)
class Profile:
    code: Code
    sector: str
    least: tuple[Least, ...]
    complete: bool

    @property
    def profile(self) -> tuple[int | None, ...]:
        return tuple(least.violated for least in self.least)

    def to_json(self) -> dict[str, Any]:
        examples = [word and witness_of(self.code, self.sector, word).to_json() for _, word in self.least]
        return {
            "schema": SCHEMA,
            "code": self.code.to_json(),
            "sector": self.sector,
            "profile": list(self.profile),
            "examples": examples,
            "complete": self.complete,
            "notes": list(self.code.notes),
        }

    def __repr__(self) -> str:
        return f"<Confinement {self.code.name!r} {list(self.profile)} complete={self.complete}>"


@question()
def confinement(
    code: Any, max_weight: int, *, sector: str | None = None, progress: bool | Audience = False, **reading: Any
) -> Profile:
    """For each weight, the fewest checks that a linked cluster violates, other than none.

    Further options are those of `load`.
    """
    code = load(code, **reading)
    work = Confinement(code.sector(sector), max_weight)

    def now() -> Profile:
        least = tuple(work.profile)
        return Profile(code, work.sector.name, least, len(least) == max_weight)

    with audience_for(progress).attend(work.stop, now):
        work.run()
    return now()
