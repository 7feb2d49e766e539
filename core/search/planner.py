"""The order of the work: which part to raise next, by which method, and when to look for a lighter word.

Every choice is made from counts, never from the time that something took, so a search takes the same
course on any machine and any number of threads, and when it is resumed.
"""

import math

from ..graph import symmetry
from ..methods.method import Goal, Listing
from ..methods.sampler import Batch
from ..methods.table import METHODS, proves
from . import lower_bounds, sampling
from .choice import Move, choose, for_auto, is_easy, provers, sampler
from .lifting import lift
from .listing import lightest
from .part import Part
from .reducing import Reducer
from .runner import Runner

# These are choices of policy, and not measurements.
_AT_ONCE_NS = 5e7
"""What nobody waits for, and so what an unneeded sector may cost."""
_LEVEL_NS = 2e5
"""The Python around any level, however small."""
_REHEARSAL_NS = 5e7
"""The most that a level may cost which is run only for its count."""
_WINDOW_TABLES_NS = 2e7
"""A search that was handed a word sets up windows of its own only once its proof costs this much."""
_STAGE_NS, _STAGE_SHARE, _STAGE_UNITS = 2e9, 1 / 16, 32
"""A long level pauses for windows after each stage: this cost, share of the level and number of units, at the least."""


class Planner:
    def __init__(self, runner: Runner) -> None:
        self.runner, self.ledger, self.settings = runner, runner.ledger, runner.ledger.settings
        self.auto = self.settings.method == "auto"
        self.reducer = Reducer(self.ledger, runner.halted)
        self._moves: dict[tuple[Part, int], Move] = {}
        self._sought: set[Part] = set()

    def run(self) -> None:
        self.reducer.begin()
        self._recall_symmetry()
        if not proves(self.settings.method):
            return self._only_sample()
        if self.auto:
            self._find_first_words()
        spare = 0.0 if self.settings.at_least else _AT_ONCE_NS
        while self.runner.goes_on() and (targets := self._open_parts()):
            if self.auto and any(lift(self.runner, link) for link in self.ledger.links()):
                continue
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
            if self.auto and (self._reduce_before(move) or self._rehearse(move)):
                continue
            if not (self.auto and self._sample_before(move, self._stage(move))):
                self._raise(move)
        if self.ledger.proven and self.ledger.unlisted():
            self._list_all()

    def _list_all(self) -> None:
        """The proof may have rested on other parts than those that hold the words, so these are prepared now."""
        self.ledger.is_listing = True
        self.reducer.begin()
        self._recall_symmetry()
        while self.runner.goes_on() and (parts := self.ledger.unlisted()):
            move = choose(parts[0], self.settings.method, listing=True)
            if not self._look_for_symmetry(move, move.part.lower + 1) and not (self.auto and self._reduce_before(move)):
                self._list(move)

    def _recall_symmetry(self) -> None:
        """A checkpoint says only that it was sought."""
        if resumed := [part for part in self.ledger.searched() if part.symmetric_since and part not in self._sought]:
            self._find_symmetry({part: part.symmetric_since for part in resumed})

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
        for part in self.ledger.searched():
            if self.ledger.step(part) == 2:
                with self.ledger.lock:
                    self.ledger.shortcut("even weights only")
                    lower_bounds.by_parity(part)
                    self.ledger.settle()

    def _move(self, part: Part) -> Move:
        if (key := (part, part.lower)) not in self._moves:
            begun = self.ledger.begun_by(part)
            self._moves[key] = choose(part, begun if begun in METHODS else self.settings.method)
        return self._moves[key]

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
        if self.auto and self.reducer.before(part, symmetry.search_cost(part.sector)):  # the cheaper step first
            return True
        unsought = [other for other in self.ledger.searched() if not other.symmetric_since]
        self._find_symmetry({other: part.lower if other.work.fresh else 1 for other in unsought})
        return True

    def _find_symmetry(self, since: dict[Part, int]) -> None:
        for part, weight in since.items():
            part.symmetric_since = weight
        self._sought.update(since)
        self.reducer.with_symmetry()
        self._moves.clear()
        for part in since:
            methods = for_auto(part) if self.auto else [part.method(self.settings.method)]
            is_wanted = part in self.ledger.searched() and any(m.uses_symmetry and not m.refusal() for m in methods)
            if is_wanted and (group := symmetry.automorphisms(part.sector, self.runner.halted)):
                part.use_symmetry(group)

    def _reduce_before(self, move: Move) -> bool:
        return not move.method.is_polynomial and self.reducer.before(move.part, max(move.cost, move.part.work.effort))

    def _rehearse(self, move: Move) -> bool:
        """A part that was handed its bound has no counts to forecast from, so it first runs some cheap low levels."""
        part = move.part
        if not part.origin or move.method.is_polynomial:
            return False
        if (method := next(method for method in provers(part) if method.rehearses)).refusal():
            return False
        history = part.history(method)
        if (history and move.method is not method) or (not history and move.cost < _REHEARSAL_NS):
            return False
        weight = history[-1].weight + self.ledger.step(part) if history else 2
        cost = method.cost(weight, history)
        if weight >= part.lower or cost > _REHEARSAL_NS:
            return False
        self.runner.carry_out(part, method, method.plan(Goal(weight, weight), history), cost)
        self._moves.clear()
        return True

    def _find_first_words(self) -> None:
        """One word, before any long preparation."""
        for part in self.ledger.searched():
            if any(root.word for root in self.ledger.roots) or not self.runner.goes_on():
                return
            if not part.work.moves and not is_easy(part):
                self._sample(part, sampling.owed(part, 0))

    def _sample_before(self, move: Move, share: float) -> bool:
        """One batch of windows, if they are owed it by the time that this share of the level is done."""
        part = move.part
        if move.method.is_polynomial and not self.settings.max_weight:
            return False
        if self.ledger.given and part.work.spent + move.cost < _WINDOW_TABLES_NS:
            return False
        time_left = math.inf
        if self.settings.timeout is not None and not self.settings.scheduler:
            time_left = 1e9 * (self.settings.timeout - self.ledger.elapsed()) * self.settings.threads
        proof, forecast = part.work.spent + share * move.cost, self._last_cost(move)
        sources = sorted(part.word_sources(), key=lambda source: source.work.effort)
        for source in sources:
            if self._sample(source, sampling.owed(source, proof, forecast, time_left, len(sources))):
                return True
        return False

    def _last_cost(self, move: Move) -> float:
        """What is left to do of the last level that the proof needs, which is most of the whole."""
        part, method, cost = move
        last = min(part.upper, self.ledger.target(part.root), (self.settings.max_weight or part.upper) + 1) - 1
        if last > part.lower:
            return method.cost(last - last % self.ledger.step(part), part.history(method))
        if level := self.ledger.paused:
            return cost * (1 - level.task.merged_units / level.plan.size)
        return cost

    def _only_sample(self) -> None:
        while self.runner.goes_on():
            parts = [part for part in self.ledger.roots if not sampler(part).has_had_enough(part.work, part.word)]
            if not parts:
                return
            part = min(parts, key=lambda part: (part.work.effort, part.work.windows))
            if not part.symmetric_since and part.work.effort > symmetry.search_cost(part.sector):
                self._find_symmetry({part: 1})
            else:
                self._sample(part, sampler(part).next_batch(part.work, part.word, math.inf))

    def _sample(self, part: Part, batch: Batch | None) -> bool:
        if batch:
            self.runner.carry_out(part, *batch)
        return batch is not None

    def _stage(self, move: Move) -> float:
        """The share of a level that runs without a pause."""
        if self.settings.timeout is not None and not self.settings.scheduler:
            return min(1.0, self.settings.timeout * 1e9 * _STAGE_SHARE / max(1, move.cost))
        return min(1.0, max(_STAGE_NS / max(1, move.cost), _STAGE_SHARE))

    def _raise(self, move: Move) -> None:
        part, method, cost = move
        goal, saved = Goal(part.lower, part.upper - 1), self.ledger.saved
        is_begun_plainly = saved and saved.plan.lanes == 1 and self.ledger.begun_by(part)
        plan = (method.plain_plan if is_begun_plainly else method.plan)(goal, part.history(method))
        if not self.auto or self._stage(move) == 1:
            self.runner.carry_out(part, method, plan, cost)
            return
        task, units = self.runner.open(part, method, plan, cost), plan.size
        each = max(_STAGE_UNITS, int(units * self._stage(move)))
        while self.runner.goes_on():
            task.stage_end = (task.merged_units // each + 1) * each
            self.runner.run(task, cost)
            if task.done:
                return self.ledger.close()
            with self.ledger.pausing():
                while self.runner.goes_on() and self._sample_before(move, min(1, (task.stage_end + each) / units)):
                    pass
            if self.runner.goes_on() and part.lower >= min(part.upper, self.ledger.target(part.root)):
                return self.ledger.abandon()

    def _list(self, move: Move) -> None:
        if (words := lightest(self.runner, move.part, move.method, Listing.ALL)) is None:
            return
        for root in self.ledger.roots:
            for word in root.carried_from(move.part, words):
                if self.runner.halted():
                    return
                root.check(word)
        with self.ledger.lock:
            move.part.listed = words
