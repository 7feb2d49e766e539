"""The record of a search: its parts and its open task. The driver writes it, and any thread may read it."""

import json
import threading
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..algebra.arrays import Array
from ..codes.code import Code
from ..codes.sector import Word
from ..graph.symmetry import moved
from . import clock
from .part import Part
from .result import Bounds, Forecast, Level, Result, Sampling, Trial, witness_of
from .settings import LIST_CAP, Settings
from .task import Tally, Task


@dataclass(frozen=True)
class OpenTask:
    part: Part
    task: Task
    cost: float
    step: int
    """How far the next level lies above this one."""

    @property
    def sampling(self) -> bool:
        return not self.task.plan.covers

    @cached_property
    def following(self) -> tuple[float, float]:
        """Estimates of the next level's count and cost."""
        method, weight = self.task.method, self.task.plan.goal.weight + self.step
        history = self.part.history(method)
        return method.count(weight, history), method.cost(weight, history)

    def key(self, parts: list[Part]) -> list[Any]:
        """Saved units serve only a task with the same key: all of the plan but the number of threads."""
        goal, *rest = self.task.plan._replace(most_threads=0)
        return list(json.loads(json.dumps([parts.index(self.part), self.task.method.name, goal, rest])))


@dataclass(frozen=True)
class SavedTask:
    key: list[Any]
    seconds: float
    merged: Tally
    merged_units: int
    waiting: dict[int, Tally]


class Ledger:
    def __init__(self, code: Code, settings: Settings) -> None:
        self.code, self.settings = code, settings
        self.sectors = [code.sector(settings.sector)] if settings.sector in ("X", "Z") else list(code.sectors.values())
        self.lock = threading.RLock()
        self.parts: list[Part] | None = None
        """None until the driver has worked them out."""
        self.current: OpenTask | None = None
        self.saved: SavedTask | None = None
        """Units from a checkpoint, kept until their task comes up."""
        self.symmetric_since = 0
        self.lightened = False
        """Whether lighter rows have been sought."""
        self.earlier_seconds = 0.0
        self._notes: dict[str, str] = {}
        self._shortcuts: list[str] = []

    def target(self, part: Part) -> int:
        """The weight up to which this part must be searched to answer the question that was asked."""
        rivals = (other for other in self.parts or () if other.whole is part.whole or self.settings.sector != "both")
        lightest = min((other.upper for other in rivals if other.word), default=part.upper)
        return min(lightest, self.settings.at_least or lightest)

    @property
    def refuted(self) -> bool:
        """Whether a logical has been found that is lighter than `at_least`."""
        if not self.settings.at_least:
            return False
        with self.lock:
            words = [*(part.word for part in self.parts or ()), self.current.task.best if self.current else None]
        return any(len(word) < self.settings.at_least for word in words if word)

    def with_twins(self, part: Part) -> list[Part]:
        """The parts for which this one is searched."""
        return [other for other in self.parts or () if other is part or (other.twin and other.twin[0] is part)]

    @property
    def proven(self) -> bool:
        return self.parts is not None and all(part.lower >= self.target(part) for part in self.parts)

    @property
    def finished(self) -> bool:
        wanted = (part for part in self.parts or () if self.settings.list_all and part.lower <= self.target(part))
        return self.refuted or (self.proven and all(part.listed is not None for part in wanted))

    def note(self, topic: str, text: str) -> None:
        """Say something in place of what was last said on that topic."""
        with self.lock:
            self._notes[topic] = text

    def shortcut(self, text: str) -> None:
        if text not in self._shortcuts:
            self._shortcuts.append(text)

    def pair(self, first: Part, second: Part, mapping: Array) -> None:
        """Record that two parts are equivalent, and give each the better bounds."""
        with self.lock:
            first.offer(second.word and moved(second.word, np.argsort(mapping)))
            first.lower = max(first.lower, second.lower)
            second.twin = (first, mapping)
            self.share(first)
            whole = first.whole is not second.whole and first.sector.n == first.whole.n
            self.shortcut("dX = dZ" if whole else "equivalent parts searched once")

    def share(self, part: Part) -> None:
        for other in self.parts or ():
            if other.twin and other.twin[0] is part:
                other.offer(part.word and moved(part.word, other.twin[1]))
                other.lower = part.lower

    def open(self, current: OpenTask) -> None:
        with self.lock:
            if (saved := self.saved) and saved.key == current.key(self.parts or []):
                current.task.resume(saved.merged, saved.merged_units, saved.waiting)
                current.task.started -= saved.seconds
            self.current, self.saved = current, None

    def close(self) -> None:
        """Enter a finished task. This is the only place where a level raises a lower bound."""
        with self.lock:
            assert self.current and self.current.task.done
            part, task = self.current.part, self.current.task
            word = next(iter(task.merged.words), None)
            part.offer(word)
            if self.current.sampling:
                part.windows += task.merged.count
                if word:
                    part.hits = task.merged.hits + part.hits * (part.sampled == len(word))
                    part.sampled = len(word)
            elif not task.plan.goal.listing:
                part.levels.append(self._level(self.current))
                part.spent += self.current.cost
                if not task.merged.settles(task.plan):
                    if task.plan.covers >= part.sector.n and not part.word:
                        raise RuntimeError("A search missed every logical. This is a fault in linkedcluster.")
                    part.lower = min(task.plan.covers + 1, part.upper)
            self.share(part)
            self.current = None

    def snapshot(self, state: str, seconds: float) -> Result:
        with self.lock:
            parts, current = self.parts or [], self.current
            levels = [level for part in parts for level in part.levels]
            searching = current if current and not current.sampling else None
            levels += [self._level(searching)] if searching else []
            levels.sort(key=lambda level: level.weight)
            sampled = any(part.windows for part in parts) or (current and current.sampling)
            groups = [part.group for part in parts if part.group]
            counted = [f"{_large(group.order)} symmetries" if group.order else "some symmetries" for group in groups]
            components = max((part.number + 1 for part in parts if part.symbols is None), default=1)
            counted += [f"{components} components"] * (components > 1)
            counted += ["CSS in another basis" for part in parts if part.symbols is not None]
            return Result(
                self.code,
                self.settings.method,
                self.settings.sector,
                state,
                {sector.name: self._bounds(sector.name) for sector in self.sectors},
                tuple(levels),
                self.earlier_seconds + seconds,
                tuple(dict.fromkeys(["random-window"] * bool(sampled) + [level.method for level in levels])),
                tuple(dict.fromkeys([*self._shortcuts, *counted])),
                tuple(filter(None, self._notes.values())),
                self._forecast(searching) if searching else None,
                self._trial(current) if current and state == "running" else None,
                self.settings.at_least,
            )

    def _bounds(self, name: str) -> Bounds:
        if self.parts is None:
            return Bounds(1)
        parts = [part for part in self.parts if part.whole.name == name]
        if not parts:
            return Bounds(None)
        words = [part.lift(part.word) for part in parts if part.word]
        if self.current and self.current.part in parts and self.current.task.best:
            words.append(self.current.part.lift(self.current.task.best))
        best: Word | None = min(words, key=len, default=None)
        bounds = Bounds(min(part.lower for part in parts), sampling=self._sampling(parts))
        if best:
            bounds = replace(bounds, upper=len(best), witness=witness_of(self.code, name, best))
        wanted = [part for part in parts if part.lower <= self.target(part)]
        if self.settings.list_all and wanted and all(part.listed is not None for part in wanted):
            listed = sorted(part.lift(word) for part in wanted for word in part.listed or ())
            lightest = tuple(witness_of(self.code, name, word) for word in listed[:LIST_CAP])
            bounds = replace(bounds, lightest=lightest, capped=len(listed) > LIST_CAP)
        return bounds

    def _sampling(self, parts: list[Part]) -> Sampling | None:
        part = min(parts, key=lambda part: part.sampled or 10**9)
        if not part.windows:
            return None
        miss = 0.0 if part.sampled else 1.0
        for other in parts:  # a lighter word could lie in any of them
            sampler: Any = other.method("random-window")
            miss = max(miss, sampler.miss_chance(min(part.sampled or 1, other.sector.n + 1), other.windows))
        return Sampling(part.windows, part.sampled, part.hits, miss)

    def _level(self, current: OpenTask) -> Level:
        part, task, plan = current.part, current.task, current.task.plan
        count, matches, progress = task.totals()
        complete = task.done and not (task.best and len(task.best) <= plan.covers)
        weight = min(plan.covers, len(task.best)) if task.best else plan.covers if task.done else plan.goal.weight
        seconds, matched = clock.now() - task.started, matches if plan.lists else None
        return Level(
            part.whole.name,
            weight,
            task.method.name,
            count,
            complete,
            seconds,
            progress,
            part.number,
            matched,
            plan.lists,
        )

    def _forecast(self, current: OpenTask) -> Forecast:
        task, weight = current.task, current.task.plan.goal.weight
        seconds, progress = clock.now() - task.started, task.totals()[2]
        whole = (
            seconds / progress
            if progress and seconds > 0.05
            else max(seconds, current.cost / 1e9 / self.settings.threads)
        )
        forecast = Forecast(current.part.whole.name, weight, max(0, whole - seconds))
        if max(weight + current.step, task.plan.covers + 1) >= self.target(current.part):
            return forecast
        count, cost = current.following
        next_seconds = whole * cost / max(1, current.cost)
        return replace(forecast, next_weight=weight + current.step, next_count=int(count), next_seconds=next_seconds)

    def _trial(self, current: OpenTask) -> Trial:
        with current.task.lock:
            step = next(reversed(current.task.live.values()), None)
        if step is None:
            return Trial(current.part.whole.name)
        cluster, *windows = (
            tuple(current.part.positions[list(chosen)].tolist()) for chosen in (step.cluster, *step.windows)
        )
        return Trial(current.part.whole.name, cluster, tuple(windows))


def _large(number: int) -> str:
    return f"{number:,}" if number < 10**9 else f"over 10^{int((number.bit_length() - 1) * 0.30102)}"
