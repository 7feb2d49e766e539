"""The options of a search. Nothing here is slow to import."""

from dataclasses import dataclass
from numbers import Integral, Real

from ..errors import InputError, excerpt
from ..limits import check_whole

LIST_CAP = 10_000
"""The most lightest logicals that are listed for a sector."""


@dataclass(frozen=True)
class Settings:
    method: str = "auto"
    sector: str | None = None
    max_weight: int | None = None
    timeout: float | None = None
    threads: int = 1
    seed: int = 0
    memory: int = 1024
    list_all: bool = False
    scheduler: str | None = None
    at_least: int | None = None
    rules_off: tuple[str, ...] = ()
    """Fields of `irreducible_cluster.branch.Rules`, for tests and benchmarks."""

    def __post_init__(self) -> None:
        if self.sector not in (None, "X", "Z", "both"):
            raise InputError(f"There is no sector {excerpt(self.sector)}. Choose X, Z or both.")
        if self.timeout is not None and not (isinstance(self.timeout, Real) and self.timeout >= 0):
            raise InputError(f"The timeout cannot be {excerpt(self.timeout)}. Give a number of seconds.")
        check_whole("The maximum weight", self.max_weight, 1)
        check_whole("The number of threads", self.threads, 1, 1024)
        check_whole("The seed", self.seed, 0)
        check_whole("The memory, in MB,", self.memory, 1)
        check_whole("The distance to test for", self.at_least, 1)
        for name, value in vars(self).items():
            if isinstance(value, Integral) and not isinstance(value, int):  # NumPy's, which JSON cannot hold
                object.__setattr__(self, name, int(value))
        if self.list_all and self.at_least:
            raise InputError(
                "--at-least stops before the distance is known, so --all cannot go with it. Leave one out."
            )
