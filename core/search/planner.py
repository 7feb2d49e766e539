"""The order of the work: which part to raise next, by which method, and when to look for a lighter word.

Every choice is made from counts, never from the time that something took, so a search takes the same
course on any machine and any number of threads, and when it is resumed.
"""

import threading
from collections.abc import Callable
from typing import NamedTuple

from ..codes.sector import Sector, Word
from ..errors import InputError
from ..graph import symmetry
from ..methods.method import Goal, Method, Plan
from ..methods.random_window.method import RandomWindow
from ..methods.settings import LIST_CAP
from .ledger import Ledger, OpenTask
from .part import Part
from .reducing import Reducer
from .task import Task

_CANDIDATES = ("irreducible-cluster", "brouwer-zimmermann", "bipartition", "linked-cluster")

# These are choices of policy, and not measurements.
_QUICK_NS = 2e6
"""A level this cheap is not worth loading another method for."""
_AT_ONCE_NS = 5e7
"""What nobody waits for, and so what an unneeded sector may cost. The first random window may cost four times that."""
_LEVEL_NS = 2e5
"""The Python around any level or batch of windows, however small."""
_SAMPLING_SHARE, _SETTLED_SHARE, _SETTLING_HITS = 0.15, 0.02, 8
"""The share of the work that random windows get, before and after so many have met the same weight."""
_FIRST_WINDOWS = 8
_SAMPLING_LEAD_NS, _BATCH_NS = 2e9, 1e10
"""How far the windows may run ahead of the proof, and the most that one batch of them may cost."""
_SURE, _ENOUGH_WINDOWS, _ENOUGH_SAMPLING_NS = 1e-6, 10_000, 2e10
"""Random windows alone stop at this chance of a miss; with no timeout, also at this number or this cost."""
_LONE_BATCH_NS = 2e8
"""They ask whether to stop this often."""


class Move(NamedTuple):
    part: Part
    method: Method
    cost: float


class Planner:
    def __init__(self, ledger: Ledger, halt: threading.Event, run_task: Callable[[Task, float], None]) -> None:
        self.ledger, self.halt, self._run_task = ledger, halt, run_task
        self.settings = ledger.settings
        self.auto = self.settings.method == "auto"
        self.reducer = Reducer(ledger, halt.is_set)
        self._moves: dict[tuple[Part, int], Move] = {}

    def check_method(self) -> None:
        if self.auto:
            return
        for part in self.ledger.roots:
            if reason := part.method(self.settings.method).refusal():
                able = [name for name in _CANDIDATES if not part.method(name).refusal()]
                remedy = f"Use {able[0]}, or auto." if able else "Raise --memory."
                raise InputError(f"{self.settings.method} cannot take this code: {reason}. {remedy}")

    def run(self) -> None:
        if self.settings.method == "random-window":
            return self._only_sample()
        self.reducer.begin()
        if resumed := [part for part in self.ledger.searched() if part.symmetric_since]:
            self._find_symmetry({part: part.symmetric_since for part in resumed})
        spare = 0.0 if self.settings.at_least else _AT_ONCE_NS
        while self._goes_on() and (targets := self._open_parts()):
            needed = [part for part, target in targets.items() if part.lower < target]
            moves = [self._move(part) for part in needed or targets]
            # `auto` takes the cheapest step first, so that an easy part never waits behind a hard one.
            move = min(moves, key=lambda move: move.cost if self.auto else move.part.lower)
            if not needed:
                spare -= move.cost + _LEVEL_NS
            if spare < 0:
                break
            if self._look_for_symmetry(move, targets[move.part]):
                continue
            if not (self.auto and (self._reduce_before(move) or self._sample_before(move))):
                self._raise(move)
        if self.ledger.proven:
            for part in self.ledger.unlisted():
                self._list(part)

    def _goes_on(self) -> bool:
        return not self.halt.is_set() and not self.ledger.refuted

    def _open_parts(self) -> dict[Part, int]:
        """The parts that could still raise a root's bound, each with the weight that the question needs of it."""
        self._skip_odd_weights()
        targets: dict[Part, int] = {}
        for root in self.ledger.roots:
            limit = min(root.upper, (self.settings.max_weight or root.upper) + 1)
            for part in root.searched(limit):
                if part.lower < part.upper:
                    targets[part] = max(targets.get(part, 0), self.ledger.target(root))
        return targets

    def _skip_odd_weights(self) -> None:
        for part in filter(self._is_even, self.ledger.searched()):
            with self.ledger.lock:
                self.ledger.shortcut("even weights only")
                if part.lower % 2:
                    part.lower += 1
                    self.ledger.settle()

    def _is_even(self, part: Part) -> bool:
        return self.ledger.takes_shortcuts and "parity" not in self.settings.rules_off and part.sector.even

    def _move(self, part: Part) -> Move:
        if (key := (part, part.lower)) not in self._moves:
            self._moves[key] = self._choose(part, listing=False)
        return self._moves[key]

    def _choose(self, part: Part, listing: bool) -> Move:
        chosen = part.method("shortest-cycle" if self.auto else self.settings.method)
        if chosen.refusal() or (listing and not chosen.lists_all):
            return _cheapest(part)
        return Move(part, chosen, chosen.cost(part.lower, part.history(chosen)))

    def _look_for_symmetry(self, move: Move, target: int) -> bool:
        """Symmetry is sought once, when a level that is needed would cost more than seeking it."""
        part, method, cost = move
        if part.symmetric_since or not self.ledger.takes_shortcuts or method.is_polynomial:
            return False
        if part.word:  # the last level that the proof needs
            last = min(target - 1, self.settings.max_weight or part.upper)
            cost = max(cost, method.cost(max(last, part.lower), part.history(method)))
        if cost < symmetry.search_cost(part.sector):
            return False
        self._find_symmetry({other: part.lower for other in self.ledger.searched() if not other.symmetric_since})
        return True

    def _find_symmetry(self, since: dict[Part, int]) -> None:
        for part, weight in since.items():
            part.symmetric_since = weight
        self.reducer.with_symmetry()
        self._moves.clear()
        if self.settings.method not in ("auto", "irreducible-cluster"):
            return
        for part, weight in since.items():
            method = part.method("irreducible-cluster")
            if part.replacement or self.halt.is_set() or method.refusal():
                continue
            if group := symmetry.automorphisms(part.sector, self.halt.is_set):
                part.group = group
                method.use_symmetry(group, weight)

    def _reduce_before(self, move: Move) -> bool:
        return not move.method.is_polynomial and self.reducer.before(move.part, move.cost)

    def _sample_before(self, move: Move) -> bool:
        """Random windows get a share of the cost so far, which shrinks once they keep finding the same weight."""
        work, sampler = move.part.work, _sampler(move.part)
        if (move.method.is_polynomial and not self.settings.max_weight) or sampler.refusal():
            return False
        share = _SAMPLING_SHARE if work.hits < _SETTLING_HITS else _SETTLED_SHARE
        budget, each = share * (work.spent + move.cost) - sampler.setup_cost, sampler.window_cost
        windows = int(min(budget / each - work.windows, _BATCH_NS / each + 1))
        if not work.windows and sampler.setup_cost + each < 4 * _AT_ONCE_NS:
            windows = max(windows, min(_FIRST_WINDOWS, 1 + int(_LEVEL_NS / each)))
        elif windows <= work.windows // 4 or work.windows * each > work.spent + _SAMPLING_LEAD_NS:
            return False
        self._sample(move.part, windows)
        return True

    def _only_sample(self) -> None:
        def goes_on(part: Part) -> bool:
            sampler, windows = _sampler(part), part.work.windows
            if part.word and sampler.miss_chance(part.upper, windows) < _SURE:
                return False
            enough = min(_ENOUGH_WINDOWS, _ENOUGH_SAMPLING_NS / sampler.window_cost)
            return self.settings.timeout is not None or windows < enough or not part.word

        while self._goes_on() and (parts := list(filter(goes_on, self.ledger.roots))):
            part = min(parts, key=lambda part: part.work.windows)
            self._sample(part, int(min(part.work.windows / 2 + 16, _LONE_BATCH_NS / _sampler(part).window_cost + 2)))

    def _sample(self, part: Part, windows: int) -> None:
        sampler = _sampler(part)
        plan = sampler.batches(part.work.sampled or part.sector.n, part.work.windows, windows)
        self._carry_out(part, sampler, plan, windows * sampler.window_cost)

    def _raise(self, move: Move) -> None:
        part, method, cost = move
        self._carry_out(part, method, method.plan(Goal(part.lower, part.upper - 1), part.history(method)), cost)

    def _list(self, part: Part) -> None:
        _, method, cost = self._choose(part, listing=True)
        plan = method.plan(Goal(part.lower, part.lower, listing=True), part.history(method))
        if not (task := self._carry_out(part, method, plan, cost)).done:
            return
        words = _closure(list(task.merged.words), part.group, part.sector)
        for root in self.ledger.roots:
            for word in root.carried_from(part, words):
                if self.halt.is_set():
                    return
                root.check(word)
        with self.ledger.lock:
            part.listed = words

    def _carry_out(self, part: Part, method: Method, plan: Plan, cost: float) -> Task:
        current = OpenTask(part, method, plan, cost, step=2 if self._is_even(part) else 1)
        self.ledger.open(current)
        self._run_task(current.task, cost)
        if current.task.done:
            self.ledger.close()
        return current.task


def _cheapest(part: Part) -> Move:
    """The method for a part's next level. An early candidate that is quick anyway spares loading the others."""
    best: Move | None = None
    for method in map(part.method, _CANDIDATES):
        history = part.history(method)
        if not method.refusal() and (not best or method.cost(part.lower, history) < best.cost):
            move = Move(part, method, method.closer_cost(part.lower, history))
            best = move if not best or move.cost < best.cost else best
            if best.cost < _QUICK_NS:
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
    if not group:
        return words[: LIST_CAP + 1]
    seen = set(words)
    for word in words:
        if len(words) > LIST_CAP:
            break
        for generator in group.generators:
            if (image := sector.normalised(symmetry.moved(word, generator))) not in seen:
                seen.add(image)
                words.append(image)
    return words[: LIST_CAP + 1]
