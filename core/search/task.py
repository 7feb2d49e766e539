"""One plan being carried out: which units are done, what they found, and the threads that do them."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from ..codes.sector import Word
from ..methods.method import Listing, Method, Plan, Step
from ..methods.settings import LIST_CAP
from ..runtime import clock


@dataclass
class Tally:
    """The outcome of a unit, or of several. `words` holds the first lightest word, or all when listing."""

    count: int = 0
    matches: int = 0
    hits: int = 0
    words: dict[Word, None] = field(default_factory=dict)
    starts: int = 0
    effort: int = 0

    def take(self, word: Word, listing: Listing, hits: int = 1) -> None:
        lightest = len(next(iter(self.words))) if self.words else None
        if lightest is None or len(word) < lightest:
            self.words, self.hits = {word: None}, hits
        elif len(word) == lightest:
            self.hits += hits
            if listing:
                self.words[word] = None

    def merge(self, other: "Tally", listing: Listing) -> None:
        self.count, self.matches = self.count + other.count, self.matches + other.matches
        self.starts, self.effort = self.starts + other.starts, self.effort + other.effort
        for word in other.words:
            self.take(word, listing, other.hits)

    def settles(self, plan: Plan) -> bool:
        """Whether nothing that later units find can matter."""
        if plan.goal.listing:
            return len(self.words) > LIST_CAP
        return any(len(word) <= plan.goal.weight for word in self.words)


def run_unit(method: Method, plan: Plan, unit: int, go_on: Callable[[Step], bool]) -> Tally | None:
    """The tally of one unit, or None if `go_on` called it off."""
    tally = Tally()
    for step in method.work(plan, unit):
        tally.count, tally.matches = step.count, step.matches
        tally.starts, tally.effort = step.starts, step.effort
        if step.word:
            tally.take(method.sector.normalised(step.word), plan.goal.listing, step.hits)
        if not go_on(step):
            return None
        if step.word and tally.settles(plan):
            break
    return tally


class Task:
    """Tallies are merged in the order of their units, up to the first that settles the level.

    Later units are dropped even if they finished sooner, so counts and witness do not depend on threads.
    """

    def __init__(self, method: Method, plan: Plan, check: Callable[[Word], object]) -> None:
        self.method, self.plan, self._check = method, plan, check
        self.lock = threading.RLock()
        self.merged, self.merged_units = Tally(), 0
        self.waiting: dict[int, Tally] = {}
        self.end = plan.units
        self.stage_end = plan.units
        """No later unit starts until this is raised."""
        self.live: dict[int, Step] = {}
        self.best: Word | None = None
        """The lightest checked word so far, from any unit."""
        self.started = clock.now()
        self._next = 0

    @property
    def done(self) -> bool:
        return self.merged_units >= self.end

    @property
    def is_between_stages(self) -> bool:
        return self.merged_units >= min(self.end, self.stage_end)

    def next_unit(self) -> int | None:
        with self.lock:
            while self._next in self.waiting or self._next < self.merged_units:
                self._next += 1
            if self._next >= min(self.end, self.stage_end):
                return None
            self._next += 1
            return self._next - 1

    def resume(self, merged: Tally, merged_units: int, waiting: dict[int, Tally]) -> None:
        if merged_units:
            self.merged_units = merged_units - 1
            self.finish(merged_units - 1, merged)
        for unit, tally in waiting.items():
            self.finish(unit, tally)

    def finish(self, unit: int, tally: Tally) -> None:
        for word in tally.words:
            self._see(word)
        with self.lock:
            self.live.pop(unit, None)
            self.waiting[unit] = tally
            if tally.settles(self.plan):
                self.end = min(self.end, unit + 1)
            while self.merged_units in self.waiting and not self.done:
                self.merged.merge(self.waiting.pop(self.merged_units), self.plan.goal.listing)
                self.merged_units += 1
                if self.merged.settles(self.plan):
                    self.end = self.merged_units

    def words(self) -> list[Word]:
        """Those of the finished units, which have all been checked."""
        with self.lock:
            return [word for tally in (self.merged, *self.waiting.values()) for word in tally.words]

    def totals(self) -> tuple[int, int, float]:
        """The count, the matches and the share done, with units that are under way."""
        with self.lock:
            parts: list[Tally | Step] = [self.merged]
            units: float = self.merged_units
            if not self.done:
                parts += [*self.waiting.values(), *self.live.values()]
                units += len(self.waiting) + sum(step.fraction for step in self.live.values())
            share = units / self.plan.size if self.plan.units else 1.0
            return sum(part.count for part in parts), sum(part.matches for part in parts), share

    def run(self, threads: int, halt: threading.Event) -> None:
        """Work until the stage is done or `halt` is set."""
        helpers = min(threads, self.plan.most_threads, min(self.end, self.stage_end) - self.merged_units) - 1
        if helpers <= 0:
            return self._work(halt)
        with ThreadPoolExecutor(helpers, "linkedcluster-unit") as pool:
            futures = [pool.submit(self._work, halt) for _ in range(helpers)]
            self._work(halt)
        for future in futures:
            future.result()

    def _work(self, halt: threading.Event) -> None:
        def go_on(step: Step) -> bool:
            assert unit is not None
            if step.word and (self.best is None or len(step.word) < len(self.best)):
                self._see(step.word)
            with self.lock:
                self.live[unit] = step
            return unit < self.end and not halt.is_set()

        try:
            while not halt.is_set() and (unit := self.next_unit()) is not None:
                if (tally := run_unit(self.method, self.plan, unit, go_on)) is not None:
                    self.finish(unit, tally)
        except BaseException:
            halt.set()
            raise

    def _see(self, word: Word) -> None:
        if word != self.best:
            self._check(word)
        with self.lock:
            if self.best is None or len(word) < len(self.best):
                self.best = word
