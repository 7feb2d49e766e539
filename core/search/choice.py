"""Which method takes a part's next level."""

from typing import NamedTuple

from ..errors import InputError
from ..methods.method import LevelMethod
from .part import Part

CANDIDATES = ("irreducible-cluster", "tanner-cluster", "brouwer-zimmermann", "bipartition", "linked-cluster")
_QUICK_NS = 2e6
"""A level this cheap is not worth loading another method for."""


class Move(NamedTuple):
    part: Part
    method: LevelMethod
    cost: float


def choose(part: Part, name: str, listing: bool = False) -> Move:
    """The named method if it can do the level, and else the cheapest."""
    chosen = part.prover("shortest-cycle" if name == "auto" else name)
    if chosen.refusal() or (listing and not chosen.lists_all):
        return _cheapest(part)
    return Move(part, chosen, chosen.cost(part.lower, part.history(chosen)))


def _cheapest(part: Part) -> Move:
    best: Move | None = None
    for method in map(part.prover, CANDIDATES):
        history = part.history(method)
        if best and not history and method.setup_cost > best.cost:
            continue
        if not method.refusal() and (not best or method.cost(part.lower, history) < best.cost):
            move = Move(part, method, method.closer_cost(part.lower, history))
            best = move if not best or move.cost < best.cost else best
            if best.cost < _QUICK_NS:
                break
    if not best:
        raise InputError("The tables for this code need more memory than is allowed. Raise --memory.")
    return best
