"""What a whole proof would cost by each method."""

from collections.abc import Callable
from typing import NamedTuple

from ..codes.code import Code
from ..methods.method import LevelMethod
from ..methods.settings import Settings
from ..methods.table import METHODS, method_class
from ..methods.tree import TreeMethod
from ..runtime.cores import usable_cores
from .handle import Search
from .part import Part


class Prediction(NamedTuple):
    steps: float | None
    seconds: float | None
    refusal: str | None = None


def project(parts: list[Part], name: str, d: int, horizon: int | None = None) -> Prediction:
    """The cost of every level below `d`, from the counts of the complete levels up to the weight `horizon`."""
    steps = cost = 0.0
    for part in parts:
        method = part.prover(name)
        if reason := method.refusal():
            return Prediction(None, None, reason)
        history = [level for level in part.history(method) if level.weight <= (horizon or d)]
        if not method.by_levels:
            weights = [max(1, d - 1) if method.proves else d]
        elif method.takes_shortcuts and part.sector.even:
            weights = list(range(2, d, 2))
        else:
            weights = list(range(1, d))
        for weight in weights:
            known = [level for level in history if level.weight <= weight] if method.by_levels else []
            count = method.count(weight, known)
            actual = known[-1].count if known and known[-1].weight == weight else count
            steps, cost = steps + actual, cost + method.cost(weight, known) * (actual + 1) / (count + 1)
    return Prediction(steps, cost / 1e9 / usable_cores())


def predict(code: Code, d: int, run: Callable[[Search], object]) -> dict[str, Prediction]:
    """A prediction for each method. The growth of a cluster search has no formula, so it is run for a moment."""
    predictions = {}
    plain = [Part(sector, Settings()) for sector in code.sectors.values() if sector.logical_dimension]
    for name in list(METHODS)[1:]:
        if not issubclass(kind := method_class(name), LevelMethod):
            continue
        parts = plain
        grows = issubclass(kind, TreeMethod) or kind.rehearses
        if plain and grows and not any(part.method(name).refusal() for part in plain):
            run(search := Search(code, method=name, timeout=0.2))
            parts = search._ledger.searched() or plain
        predictions[name] = project(parts, name, d, horizon=max(2, d - 3))
    return predictions


def seconds_for(search: Search, d: int) -> float:
    """How long a running search would take in all, if the distance is `d`."""
    parts = search._ledger.searched()
    methods = [(part, part.work.levels[-1].method) for part in parts if part.work.levels]
    return sum(project([part], name, d).seconds or 0 for part, name in methods)
