"""The record of a search: its parts and its open task. The planner writes it, and any thread may read it."""

import json
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

from ..codes.code import Code
from ..codes.sector import Word
from ..methods.method import Method, Plan
from ..methods.sampler import Record
from ..methods.settings import Settings
from ..methods.table import method_class
from ..results.result import Level
from ..runtime import clock
from . import lower_bounds
from .part import Link, Part, Work
from .task import Tally, Task


@dataclass
class OpenTask:
    part: Part
    method: Method
    plan: Plan
    cost: float
    step: int
    """How far the next level lies above this one."""
    on_find: Callable[[Part, Word], None]
    task: Task = field(init=False)
    paused_at: float | None = None
    found: Word | None = None
    """The lightest word so far that has been checked in the root."""

    def __post_init__(self) -> None:
        self.task = Task(self.method, self.plan, self._see)

    @property
    def sampling(self) -> bool:
        return not self.plan.covers

    @property
    def seconds(self) -> float:
        return (self.paused_at or clock.now()) - self.task.started

    @cached_property
    def following(self) -> tuple[float, float]:
        """Estimates of the next level's count and cost."""
        weight, history = self.plan.goal.weight + self.step, self.part.history(self.method)
        method = self.part.prover(self.method.name)
        return method.count(weight, history), method.cost(weight, history)

    def level(self) -> Level:
        task, plan = self.task, self.plan
        count, matches, progress = task.totals()
        weight = plan.covers if task.done else plan.goal.weight
        if task.best:
            weight = min(plan.covers, len(task.best))
        complete = task.done and not (task.best and len(task.best) <= plan.covers)
        return Level(
            self.part.sector.name,
            weight,
            self.method.name,
            count,
            complete,
            self.seconds,
            progress,
            matches=matches if plan.lists else None,
            lists=plan.lists,
            lanes=plan.lanes,
            by_rank=plan.by_rank,
        )

    def _see(self, word: Word) -> None:
        lifted = self.part.in_root(word)
        with self.task.lock:
            if lifted and (self.found is None or len(lifted) < len(self.found)):
                self.found = lifted
        if lifted:
            self.on_find(self.part.root, lifted)


@dataclass(frozen=True)
class SavedTask:
    """The finished units of a task, from a checkpoint or for one."""

    part: Part
    method: str
    plan: Plan
    seconds: float
    merged: Tally
    merged_units: int
    waiting: dict[int, Tally]

    def serves(self, current: OpenTask) -> bool:
        """All of the plan must be the same, but for the number of threads and a limit that has fallen since."""
        goal = current.plan.goal
        old = self.plan._replace(goal=self.plan.goal._replace(limit=goal.limit), most_threads=current.plan.most_threads)
        is_same = (self.part, self.method, json.dumps(old)) == (
            current.part,
            current.method.name,
            json.dumps(current.plan),
        )
        return is_same and goal.limit <= self.plan.goal.limit


class Ledger:
    def __init__(self, code: Code, settings: Settings) -> None:
        self.code, self.settings = code, settings
        self.sectors = [code.sector(settings.sector)] if settings.sector in ("X", "Z") else list(code.sectors.values())
        self.lock = threading.RLock()
        self.has_begun = False
        """Whether it is known which sectors have logicals."""
        self.is_listing = False
        """Whether the proof is over, and `--all` has its turn."""
        self.roots: list[Part] = []
        self.parts: list[Part] = []
        """The roots, and then their pieces in the order in which they were made."""
        self.applied: list[tuple[str, list[int]]] = []
        """The reductions that made the pieces, each with the parts that it was given."""
        self.current: OpenTask | None = None
        self.paused: OpenTask | None = None
        """A level that waits while windows have their turn."""
        self.elapsed: Callable[[], float] = float
        """The seconds of this run."""
        self.saved: SavedTask | None = None
        """Units from a checkpoint, kept until their task comes up."""
        self.given: dict[str, Word] = {}
        """By sector, a logical that was found before the search."""
        self.earlier_seconds = 0.0
        self.notes: dict[str, str] = {}
        self.shortcuts: list[str] = []

    def begin(self) -> None:
        roots = [Part(sector, self.settings) for sector in self.sectors if sector.logical_dimension]
        for root in roots:
            root.offer(self.given.get(root.sector.name))
        with self.lock:
            self.roots, self.parts, self.has_begun = roots, list(roots), True

    @property
    def takes_shortcuts(self) -> bool:
        return self.settings.method == "auto" or method_class(self.settings.method).takes_shortcuts

    def step(self, part: Part) -> int:
        """From one of its levels to the next: 2 where odd weights are skipped."""
        return 2 if self.takes_shortcuts and "parity" not in self.settings.rules_off and part.sector.even else 1

    def searched(self) -> list[Part]:
        """The parts that no others stand in for."""
        return list(dict.fromkeys(part for root in self.roots for part in self.serving(root)))

    def serving(self, root: Part) -> Iterator[Part]:
        return root.holders() if self.is_listing else root.searched()

    def best(self, root: Part) -> Word | None:
        """Its lightest word, with those that the open tasks have found."""
        with self.lock:
            found = [task.found for task in (self.current, self.paused) if task and task.part.root is root]
            return min(filter(None, [root.word, *found]), key=len, default=None)

    def target(self, root: Part) -> int:
        """The weight up to which this root must be searched to answer the question that was asked."""
        rivals = [root] if self.settings.sector == "both" else self.roots
        lightest = min(rival.upper for rival in rivals)
        return min(lightest, self.settings.at_least or lightest)

    @property
    def refuted(self) -> bool:
        """Whether a logical has been found that is lighter than `at_least`."""
        if not self.settings.at_least:
            return False
        return any(len(word) < self.settings.at_least for word in map(self.best, self.roots) if word)

    @property
    def proven(self) -> bool:
        return self.has_begun and all(root.lower >= self.target(root) for root in self.roots)

    def unlisted(self) -> list[Part]:
        """For `--all`, the parts that may hold a lightest logical and have not listed theirs."""
        wanted = (part for root in self.roots for part in root.holders(self.target(root)))
        return [part for part in dict.fromkeys(wanted) if self.settings.list_all and part.listed is None]

    @property
    def finished(self) -> bool:
        return self.refuted or (self.proven and not self.unlisted())

    def note(self, topic: str, text: str) -> None:
        """Say something in place of what was last said on that topic."""
        with self.lock:
            self.notes[topic] = text

    def shortcut(self, text: str) -> None:
        if text and text not in self.shortcuts:
            self.shortcuts.append(text)

    def links(self) -> list[Link]:
        """Those of the latest parts first."""
        return [link for part in reversed(self.parts) for link in part.links]

    def settle(self) -> None:
        """Pass bounds along every link, until none changes."""
        with self.lock:
            links, before = self.links(), None
            while links and (bounds := [(part.lower, part.upper) for part in self.parts]) != before:
                before = bounds
                for link in links:
                    link.pass_words_up()
                    lower_bounds.across(link)
            for root in self.roots:
                if root.word:
                    self.record_find(root, root.word)

    def record_find(self, root: Part, word: Word) -> None:
        """It takes no lock, since a unit calls it."""
        if not root.descent or len(word) < min(weight for _, weight in root.descent):
            root.descent.append((self.earlier_seconds + self.elapsed(), len(word)))

    def begun_by(self, part: Part) -> str | None:
        """The method with which a checkpoint has done some of this part's next level."""
        if not self.saved or not (self.saved.merged_units or self.saved.waiting):
            return None
        goal = self.saved.plan.goal
        return self.saved.method if self.saved.part is part and goal.weight == part.lower and not goal.listing else None

    def open(self, current: OpenTask) -> None:
        with self.lock:
            if (saved := self.saved) and saved.serves(current):
                current.task.resume(saved.merged, saved.merged_units, saved.waiting)
                current.task.started -= saved.seconds
                self.saved = None
            if not current.sampling:
                self.saved = None
            self.current = current

    @contextmanager
    def pausing(self) -> Iterator[None]:
        """Set the open level aside. If a batch of windows is left unfinished, it stays aside."""
        with self.lock:
            level, self.current = self.current, None
            assert level
            self.paused, level.paused_at = level, clock.now()
        yield
        with self.lock:
            if not self.current:
                level.task.started += clock.now() - (level.paused_at or 0)
                self.current, self.paused, level.paused_at = level, None, None

    def abandon(self) -> None:
        """Drop the open level, which a lighter word has made needless."""
        with self.lock:
            assert self.current
            self.current.part.work.levels.append(self.current.level())
            self._put_away(self.current)

    def close(self) -> None:
        """Enter a finished task."""
        with self.lock:
            assert self.current and self.current.task.done
            part, task = self.current.part, self.current.task
            word, work = next(iter(task.merged.words), None), part.work
            part.offer(word)
            if self.current.sampling:
                _enter_batch(work, task)
            elif not task.plan.goal.listing:
                work.levels.append(self.current.level())
                work.spent += self.current.cost
                if not task.merged.settles(task.plan):
                    lower_bounds.after_level(part, task.plan.covers)
            self._put_away(self.current)

    def _put_away(self, current: OpenTask) -> None:
        """What any unit has `found` depends on the threads. It is kept only where it ends the search, as an answer."""
        self.settle()
        if current.found and len(current.found) < (self.settings.at_least or 0) <= current.part.root.upper:
            current.part.root.offer(current.found)
        self.current = None


def _enter_batch(work: Work, task: Task) -> None:
    tally = task.merged
    weight = min(map(len, tally.words), default=None)
    work.windows, work.starts = work.windows + tally.count, work.starts + tally.starts
    if task.plan.guide:
        move = task.plan.guide[0]
        effort = work.moves.get(move, Record()).effort + tally.effort
        work.moves[move] = Record(effort, weight or 0, tally.effort // max(task.plan.units, tally.starts))
    if weight and weight == work.sampled:
        work.hits += tally.hits
    elif weight and weight < (work.sampled or weight + 1):
        work.sampled, work.hits, work.gained_at = weight, tally.hits, work.effort
