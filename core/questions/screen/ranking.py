"""The best code of a screening by kd²/n. A code stays in the running until its bounds rule it out."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from ...codes.code import Code
from ...errors import InputError
from ...results.merit import Merit, has_merit
from ...results.result import Bounds
from ...search.handle import Search, run_until


@dataclass(frozen=True, eq=False)
class Contender:
    source: str
    fingerprint: str | None
    n: int
    k: int
    bounds: Bounds
    has_timed_out: bool

    @cached_property
    def merit(self) -> Merit:
        return Merit.of(self.n, self.k, self.bounds)


class Ranking:
    """With `at_least`, only a code that is proven to pass can lead, but one that is undecided can be a rival."""

    def __init__(self, at_least: int | None) -> None:
        self._at_least = at_least or 1
        self.leader: Contender | None = None
        """The first with the highest lower bound. It is the best only if it has no rival."""
        self.unranked = 0
        """How many circuits and error models were passed over."""
        self._open: dict[str, Contender] = {}

    def take(self, record: dict[str, Any]) -> None:
        """The record of a code with k > 0."""
        if not has_merit(record["code"].get("kind")):
            self.unranked += 1
            return
        about = (record["source"], record.get("fingerprint"), record["code"]["n"], record["code"]["k"])
        self._enter(Contender(*about, Bounds(record["lower"], record["upper"]), record.get("state") == "timeout"))

    def rivals(self) -> list[Contender]:
        """The codes that could still beat the leader. Any thread may ask."""
        leading = self.leader and self.leader.source
        return [one for one in self._open.copy().values() if one.source != leading and self._could_win(one)]

    def settle(self, load: Callable[[str], Code], halted: Callable[[], bool], **options: Any) -> None:
        """Search until the best is known and its d is proven. The options are those of each `Search`."""
        for one in sorted(self._open.values(), key=lambda one: one.merit.least, reverse=True):
            if halted():
                return
            if one.has_timed_out or not self._could_win(one):
                continue
            with suppress(InputError, MemoryError):  # its range stays, and is shown
                code = load(one.source)
                if code.fingerprint == one.fingerprint:
                    self._search(one, code, halted, options)

    def _search(self, one: Contender, code: Code, halted: Callable[[], bool], options: dict[str, Any]) -> None:
        """To ask whether it has the d that it needs is far quicker than to prove the d that it has."""
        needed = max(self._at_least, math.isqrt(int(self._to_beat() * one.n / one.k)) + 1)
        for target in (needed, None) if needed > (one.bounds.lower or 0) else (None,):
            result = run_until(Search(code, at_least=target, **options), halted)
            lower = max(one.bounds.lower or 1, result.lower or 1)
            upper = min(filter(None, [one.bounds.upper, result.upper]), default=None)
            one = Contender(one.source, one.fingerprint, one.n, one.k, Bounds(lower, upper), result.state == "timeout")
            self._enter(one)
            if one.has_timed_out or one.source not in self._open or halted():
                return

    def _to_beat(self) -> Fraction:
        return self.leader.merit.least if self.leader else Fraction(0)

    def _could_win(self, one: Contender) -> bool:
        return one.merit.most > self._to_beat() and (one.bounds.upper or math.inf) >= self._at_least

    def _enter(self, one: Contender) -> None:
        is_leader = self.leader and self.leader.source == one.source and one.merit.least == self._to_beat()
        if (one.bounds.lower or 0) >= self._at_least and (is_leader or one.merit.least > self._to_beat()):
            self.leader = one
            self._open = {source: other for source, other in self._open.items() if self._could_win(other)}
        if self._could_win(one):
            self._open[one.source] = one
        else:
            self._open.pop(one.source, None)
