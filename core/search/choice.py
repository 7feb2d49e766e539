"""Which method takes a part's next level. Methods are known by their abilities, and never by name."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from ..errors import InputError
from ..methods.method import LevelMethod, Method
from ..methods.sampler import Sampler
from ..methods.table import METHODS, method_class
from .part import Part

_QUICK_NS = 2e6
"""A level this cheap is not worth loading another method for."""


class Move(NamedTuple):
    part: Part
    method: LevelMethod
    cost: float


def for_auto(part: Part) -> Iterator[Method]:
    """In the order of the table. Each is loaded only when its turn comes."""
    return (part.method(name) for name in METHODS if name != "auto" and method_class(name).serves_auto)


def provers(part: Part) -> Iterator[LevelMethod]:
    return (method for method in for_auto(part) if isinstance(method, LevelMethod))


def sampler(part: Part) -> Sampler:
    """The one that was asked for, or that of `auto`."""
    asked = for_auto(part) if part.settings.method == "auto" else [part.method(part.settings.method)]
    return next(method for method in asked if isinstance(method, Sampler))


def is_easy(part: Part) -> bool:
    """Whether a method of polynomial cost takes it."""
    leading = takewhile(lambda method: isinstance(method, LevelMethod) and method.is_polynomial, for_auto(part))
    return any(not method.refusal() for method in leading)


def check_method(part: Part, name: str) -> None:
    if name != "auto" and (reason := part.method(name).refusal()):
        able = [method.name for method in provers(part) if not method.is_polynomial and not method.refusal()]
        remedy = f"Use {able[0]}, or auto." if able else "Raise --memory."
        raise InputError(f"{name} cannot take this code: {reason}. {remedy}")


def choose(part: Part, name: str, listing: bool = False) -> Move:
    """The named method if it can do the level, and else the cheapest."""
    if name != "auto" and not (chosen := part.prover(name)).refusal() and (chosen.lists_all or not listing):
        return Move(part, chosen, chosen.cost(part.lower, part.history(chosen)))
    best: Move | None = None
    for method in provers(part):
        history = part.history(method)
        if (listing and not method.lists_all) or (best and not history and method.setup_cost > best.cost):
            continue
        if not method.refusal() and (not best or method.cost(part.lower, history) < best.cost):
            move = Move(part, method, method.closer_cost(part.lower, history))
            best = move if not best or move.cost < best.cost else best
            if method.is_polynomial or best.cost < _QUICK_NS:
                break
    if not best:
        raise InputError("The tables for this code need more memory than is allowed. Raise --memory.")
    return best
