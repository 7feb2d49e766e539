"""The handle of a count: it proves d, counts one weight after another, and works out what follows."""

import threading
from dataclasses import replace

from ...algebra.arrays import Array
from ...codes.code import Code
from ...codes.sector import Sector, Word
from ...errors import InputError
from ...methods.method import MB
from ...methods.settings import Settings
from ...results.counts import Count, Weight
from ...results.result import Result
from ...runtime import clock, progress
from ...runtime.cores import usable_cores
from ...runtime.watching import watch
from ...search.handle import Search, run_until
from ...search.task import Task
from .blame import blame
from .choice import Choice
from .counters import Counter
from .failure import BYTES_A_HALF, failure
from .family import Family, check_scope, one_family
from .sums import Sums, rounded

_TRUSTED_SECONDS = 0.2
"""After this, a weight's own pace gives the forecast."""


class Counting:
    """A handle like `Search`. The options are those of `linkedcluster count`."""

    def __init__(
        self,
        code: Code,
        *,
        max_weight: int | None = None,
        sector: str | None = None,
        one_family: bool = False,
        timeout: float | None = None,
        threads: int | None = None,
        memory: int = 1024,
    ) -> None:
        cores = usable_cores() if threads is None else threads
        self.settings = Settings("count", None, max_weight, timeout, cores, memory=memory)
        self._whole, self._wants_family = code, one_family
        self._asked = code.sector(sector).name if sector else None
        if one_family:
            check_scope(code)
        self._family: Family | None = None
        self._probabilities = code.origins.probabilities if code.origins else None
        self._known = Count(code, "running", has_probabilities=self._probabilities is not None, whole=code)
        self._search: Search | None = None
        self._open: tuple[Counter, Task] | None = None
        self._halt = threading.Event()
        self._started: float | None = None
        self._last: Count | None = None

    def run(self) -> Count:
        if self._last is None:
            self._started, state = clock.now(), "stopped"
            try:
                state = watch(self._work, self._halt, self.settings.timeout)
            finally:
                now = self.snapshot()
                self._last = now if now.complete else replace(now, state=state)
        return self._last

    def stop(self) -> None:
        self._halt.set()

    def snapshot(self) -> Count:
        if self._last:
            return self._last
        current, search, known = self._open, self._search, self._known
        known = replace(known, seconds=0.0 if self._started is None else clock.now() - self._started)
        if search and not known.proof:
            known = replace(known, proof=search.snapshot())
        if not current or any(one.complete and one.weight == current[0].sums.weight for one in known.weights):
            return known
        counter, task = current
        now = _weight(counter, task, False)
        whole = counter.cost / 1e9 / self.settings.threads
        if now.progress and now.seconds > _TRUSTED_SECONDS:
            whole = now.seconds / now.progress
        return replace(_with(known, now), seconds_left=max(0, whole - now.seconds) or None)

    def _work(self) -> None:
        try:
            with progress.watched(progress.Watcher(halted=self._halt.is_set)):
                if self._wants_family:
                    self._family = one_family(self._whole, self._halt.is_set)
                    self._known = replace(self._known, code=self._family.code)
                    if self._probabilities is not None:
                        self._probabilities = self._family.merged(self._probabilities)
                if self._halt.is_set():
                    return
                self._prove()
                proof = self._known.proof
                if not proof:
                    return
                if proof.lower is None or (proof.exact and self._count_from(proof.lower)):
                    self._known = replace(self._known, state="done")
        except InputError:
            if not self._halt.is_set():
                raise

    def _distance(self, code: Code, sector: str | None = None, at_least: int | None = None) -> Search:
        return Search(
            code, sector=sector, at_least=at_least, threads=self.settings.threads, memory=self.settings.memory
        )

    def _prove(self) -> None:
        """The sector is the one that has the distance d, or Z if both have."""
        code, name = self._known.code, self._asked
        self._search = self._distance(code, name if name != "all" else None)
        proof = run_until(self._search, self._halt.is_set)
        if proof.exact and proof.upper and not name:
            first, *others = code.sectors
            name = first
            if others and proof.sectors[first].upper != proof.upper:
                is_heavier = (proof.sectors[first].lower or 0) > proof.upper
                holds = is_heavier or _holds(run_until(self._distance(code, first, proof.upper + 1), self._halt.is_set))
                if holds is None:
                    return
                name = others[0] if holds else first
        self._known = replace(self._known, proof=proof, sector=name)

    @property
    def _sector(self) -> Sector:
        return self._known.code.sector(self._known.sector)

    def _count_from(self, d: int) -> bool:
        """Whether all was done."""
        code, sector = self._known.code, self._sector
        last = min(self.settings.max_weight or d + 1, max(sector.n, d + 1))
        nothing = 0.0 if self._known.has_probabilities else None
        self._known = replace(self._known, weights=tuple(Weight(w, 0, False, nothing) for w in range(d, last + 1)))
        choice = Choice(code, sector, d, self._probabilities, self.settings, self._halt.is_set)
        split_weights = 1 + d % 2
        most_halves = self.settings.memory * MB // BYTES_A_HALF // split_weights
        to_split: list[Sums] = []
        for weight in range(d, last + 1):
            if self._halt.is_set():
                return False
            sums = Sums(sector, weight, d, self._probabilities, most_halves)
            if weight > sector.n or (weight % 2 and sector.even):
                self._known = _with(self._known, Weight(weight, 0, True, nothing, progress=1.0))
            elif not self._count(choice.counter(sums)):
                return False
            if weight == d:
                self._locate(sums)
            if sums.is_split:
                to_split.append(sums)
            if len(to_split) == split_weights:
                term = failure(to_split, self._probabilities)
                self._known = replace(self._known, failure=term._replace(value=rounded(term.value)))
                to_split = []
        return True

    def _count(self, counter: Counter) -> bool:
        if self._halt.is_set():
            return False
        task = Task(counter, counter.plan(), bool)
        self._open = counter, task
        task.run(self.settings.threads, self._halt)
        if task.done:
            whole = _weight(counter, task, True)
            self._known, self._open = _with(self._known, whole), None
            counter.finish()
        return task.done

    def _locate(self, sums: Sums) -> None:
        """Where the lightest logicals lie, and in a circuit which gates are to blame."""
        sector = sums.sector
        words = {position: _word(sector, items) for position, items in sums.examples.items()}
        adds_up = sums.on_position.sum() == sums.count * sums.weight
        if not words or not adds_up or not sector.is_logical(next(iter(words.values()))):
            raise RuntimeError("A count disagrees with the distance. This is a fault in linkedcluster.")
        on_position = tuple(map(int, sums.on_position // (sector.field.q - 1)))
        self._known = replace(self._known, on_position=on_position, examples=words)
        self._known = replace(self._known, blame=blame(self._whole, self._family, sums.chance_on))


def _holds(result: Result) -> bool | None:
    return result.at_least.holds if result.at_least else None


def _word(sector: Sector, items: Array) -> Word:
    pairs = (divmod(item, sector.symbols) for item in sorted(items.tolist()))
    return sector.normalised(tuple((position, symbol + 1) for position, symbol in pairs))


def _weight(counter: Counter, task: Task, complete: bool) -> Weight:
    sums, (steps, _, share) = counter.sums, task.totals()
    chance = sums.chance and rounded(sums.chance)
    count, seconds = sums.count // (sums.sector.field.q - 1), clock.now() - task.started
    return Weight(sums.weight, count, complete, chance, counter.name, steps, share, seconds)


def _with(known: Count, new: Weight) -> Count:
    return replace(known, weights=tuple(new if old.weight == new.weight else old for old in known.weights))
