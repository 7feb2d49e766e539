"""The order of the work: which part to raise next, by which method, and when to look for a lighter word.

Every choice is made from counts, never from the time that something took, so a search takes the same
course on any machine and any number of threads, and when it is resumed.
"""

import threading
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..codes.code import Code
from ..codes.sector import Sector, Word
from ..errors import InputError
from ..graph import symmetry
from .ledger import Ledger, OpenTask
from .method import Goal, Method, Plan
from .part import Part, parts_of
from .random_window import RandomWindow
from .restating import restated, restating_cost
from .settings import LIST_CAP, Settings
from .task import Task

_CANDIDATES = ("irreducible-cluster", "brouwer-zimmermann", "bipartition", "linked-cluster")
_QUICK = 2e6
_AT_ONCE = 5e7
"""Nanoseconds that nobody waits for: what an unneeded sector, or the first random window, may cost."""
_SURE, _ENOUGH_WINDOWS, _ENOUGH_SAMPLING = 1e-6, 10_000, 2e10
"""Random windows alone stop at this chance of a miss; with no timeout, also at this number or this cost."""


class Move(NamedTuple):
    part: Part
    method: Method
    cost: float


class Driver:
    def __init__(self, ledger: Ledger, halt: threading.Event, run_task: Callable[[Task, float], None]) -> None:
        self.ledger, self.halt, self._run_task = ledger, halt, run_task
        self.code: Code = ledger.code
        self.settings: Settings = ledger.settings
        self.auto = self.settings.method == "auto"
        self.parts: Sequence[Part] = ()
        self._moves: dict[Part, Move] = {}

    def prepare(self) -> list[Part]:
        self.parts = parts = [part for sector in self.ledger.sectors for part in parts_of(sector, self.settings)]
        for part in () if self.auto else parts:
            if reason := part.method(self.settings.method).refusal():
                able = [name for name in _CANDIDATES if not part.method(name).refusal()]
                remedy = f"Use {able[0]}, or auto." if able else "Raise --memory."
                raise InputError(f"{self.settings.method} cannot take this code: {reason}. {remedy}")
        return parts

    def run(self) -> None:
        if self.settings.method == "random-window":
            return self._only_sample()
        if self.ledger.lightened:
            self._restate()
        if self.ledger.symmetric_since:
            self._find_symmetry()
        spare = 0.0 if self.settings.at_least else _AT_ONCE
        while self._goes_on() and (moves := [self._move(part) for part in self.parts if self._is_open(part)]):
            needed = [move for move in moves if move.part.lower < self._target(move.part)]
            # `auto` takes the cheapest step first, so that an easy part never waits behind a hard one.
            move = min(needed or moves, key=lambda move: move.cost if self.auto else move.part.lower)
            spare -= 0 if needed else move.cost + 2e5
            if spare < 0:
                break
            if self._look_for_symmetry(move):
                continue
            if not (self.auto and (self._look_for_lighter_rows(move) or self._sample_before(move))):
                self._raise(move)
        for part in self.parts if self.settings.list_all and self.ledger.proven else ():
            if part.listed is None and part.lower <= self._target(part):
                self._list(part)

    def _goes_on(self) -> bool:
        return not self.halt.is_set() and not self.ledger.refuted

    def _target(self, part: Part) -> int:
        return max(map(self.ledger.target, self.ledger.with_twins(part)))

    def _is_open(self, part: Part) -> bool:
        if self._takes("parity") and not part.twin and part.sector.even:
            with self.ledger.lock:
                self.ledger.shortcut("even weights only")
                part.lower += part.lower % 2
                self.ledger.share(part)
        lightest = max(
            min(other.upper for other in self.parts if (other.whole is served.whole and other.word) or other is served)
            for served in self.ledger.with_twins(part)
        )
        return not part.twin and part.lower < lightest and part.lower <= (self.settings.max_weight or part.lower)

    def _takes(self, rule: str) -> bool:
        allowed = self.auto or self.parts[0].method(self.settings.method).takes_shortcuts
        return allowed and rule not in self.settings.rules_off

    def _move(self, part: Part, listing: bool = False) -> Move:
        if part in self._moves and not listing:
            return self._moves[part]
        chosen = part.method("shortest-cycle" if self.auto else self.settings.method)
        if chosen.refusal() or (listing and not chosen.lists_all):
            self._moves[part] = _cheapest(part)
        else:
            self._moves[part] = Move(part, chosen, chosen.cost(part.lower, part.history(chosen)))
        return self._moves[part]

    def _look_for_symmetry(self, move: Move) -> bool:
        """Symmetry is sought once, when a level that is needed would cost more than seeking it."""
        if self.ledger.symmetric_since or (not move.method.takes_shortcuts and not self.auto):
            return False
        part, method, cost = move
        if part.word:  # the last level that the proof needs
            last = min(self._target(part) - 1, self.settings.max_weight or part.upper)
            cost = max(cost, method.cost(max(last, part.lower), part.history(method)))
        if method.name == "shortest-cycle" or cost < symmetry.search_cost(part.sector):
            return False
        self.ledger.symmetric_since = move.part.lower
        self._find_symmetry()
        return True

    def _find_symmetry(self) -> None:
        halted = self.halt.is_set
        for index, part in enumerate(self.parts):
            for other in self.parts[:index] if self._takes("duality") else ():
                if not other.twin and (mapping := symmetry.equivalence(other.sector, part.sector, halted)) is not None:
                    self.ledger.pair(other, part, mapping)
                    break
            wanted = (
                self.settings.method in ("auto", "irreducible-cluster") and not part.twin and not self.halt.is_set()
            )
            method = part.method("irreducible-cluster") if wanted else None
            if method and not method.refusal() and (group := symmetry.automorphisms(part.sector, halted)):
                part.group = group
                method.use_symmetry(group, self.ledger.symmetric_since)
        self._moves.clear()

    def _look_for_lighter_rows(self, move: Move) -> bool:
        """They are sought once, where the rows show little symmetry and a level would cost more than seeking them."""
        group, sector = move.part.group, move.part.sector
        if self.ledger.lightened or sector.symbols > 1 or (group and group.orbit_count <= sector.n // 4):
            return False
        if move.method.name == "shortest-cycle" or move.cost < restating_cost([part.sector for part in self.parts]):
            return False
        changed = self._restate()
        with self.ledger.lock:
            self.ledger.lightened = changed or not self.halt.is_set()
            for part in self.parts if changed else ():
                part.stale_levels, self.ledger.symmetric_since = len(part.levels), 0
        return True

    def _restate(self) -> bool:
        sectors = restated([part.sector for part in self.parts], self.halt.is_set)
        with self.ledger.lock:
            for part, sector in zip(self.parts, sectors, strict=False):
                part.restate(sector)
                self.ledger.shortcut("lighter checks")
        self._moves.clear()
        return bool(sectors)

    def _sample_before(self, move: Move) -> bool:
        """Random windows get a share of the cost so far, which shrinks once they keep finding the same weight."""
        part, sampler = move.part, _sampler(move.part)
        if (move.method.name == "shortest-cycle" and not self.settings.max_weight) or sampler.refusal():
            return False
        budget = (0.15 if part.hits < 8 else 0.02) * (part.spent + move.cost) - sampler.setup_cost
        windows = int(min(budget / sampler.window_cost - part.windows, 1e10 / sampler.window_cost + 1))
        if not part.windows and sampler.setup_cost + sampler.window_cost < 4 * _AT_ONCE:
            windows = max(windows, 1 + min(7, int(2e5 / sampler.window_cost)))
        elif windows <= part.windows // 4 or part.windows * sampler.window_cost > part.spent + 2e9:
            return False
        self._sample(part, windows)
        return True

    def _only_sample(self) -> None:
        def goes_on(part: Part) -> bool:
            sampler = _sampler(part)
            if part.word and sampler.miss_chance(part.upper, part.windows) < _SURE:
                return False
            enough = min(_ENOUGH_WINDOWS, _ENOUGH_SAMPLING / sampler.window_cost)
            return self.settings.timeout is not None or part.windows < enough or not part.word

        while self._goes_on() and (parts := list(filter(goes_on, self.parts))):
            part = min(parts, key=lambda part: part.windows)
            self._sample(part, int(min(part.windows / 2 + 16, 2e8 / _sampler(part).window_cost + 2)))

    def _sample(self, part: Part, windows: int) -> None:
        sampler = _sampler(part)
        plan = sampler.batches(part.sampled or part.sector.n, part.windows, windows)
        self._carry_out(part, sampler, plan, windows * sampler.window_cost)

    def _raise(self, move: Move) -> None:
        part, method, cost = move
        self._carry_out(part, method, method.plan(Goal(part.lower, part.upper - 1), part.history(method)), cost)

    def _list(self, part: Part) -> None:
        if part.twin:
            words = [symmetry.moved(word, part.twin[1]) for word in part.twin[0].listed or ()]
            if part.twin[0].listed is None:
                return
        else:
            _, method, cost = self._move(part, listing=True)
            plan = method.plan(Goal(part.lower, part.lower, listing=True), part.history(method))
            if not (task := self._carry_out(part, method, plan, cost)).done:
                return
            words = _closure(list(task.merged.words), part.group, part.sector)
        for word in words:
            if self.halt.is_set():
                return
            part.check(word)
        with self.ledger.lock:
            part.listed = words

    def _carry_out(self, part: Part, method: Method, plan: Plan, cost: float) -> Task:
        step = 2 if self._takes("parity") and part.sector.even else 1
        task = Task(method, plan, part.check)
        self.ledger.open(OpenTask(part, task, cost, step))
        self._run_task(task, cost)
        if task.done:
            self.ledger.close()
            self._moves.pop(part, None)
        return task


def _cheapest(part: Part) -> Move:
    """The method for a part's next level. An early candidate that is quick anyway spares loading the others."""
    best: Move | None = None
    for method in map(part.method, _CANDIDATES):
        history = part.history(method)
        if not method.refusal() and (not best or method.cost(part.lower, history) < best.cost):
            move = Move(part, method, method.closer_cost(part.lower, history))
            best = move if not best or move.cost < best.cost else best
            if best.cost < _QUICK:
                break
    if not best:
        raise InputError("The tables for this code need more memory than is allowed. Raise --memory.")
    return best


def _sampler(part: Part) -> RandomWindow:
    method = part.method("random-window")
    assert isinstance(method, RandomWindow)
    return method


def _closure(words: list[Word], group: symmetry.Group | None, sector: Sector) -> list[Word]:
    """The words and their images, up to one more than the cap. Rules 6 and 8 keep one word of each orbit."""
    seen = set(words)
    for word in words:
        for generator in group.generators if group and len(words) <= LIST_CAP else ():
            if (image := sector.normalised(symmetry.moved(word, generator))) not in seen:
                seen.add(image)
                words.append(image)
    return words[: LIST_CAP + 1]
