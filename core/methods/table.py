"""The table of methods. Nothing here is slow to import, and a method is imported only when it is first asked."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from ..errors import InputError, excerpt
from ..runtime import clock

if TYPE_CHECKING:
    from .method import Method

_TABLE = {
    "shortest-cycle": ("shortest_cycle.method", "for codes with two checks to a qubit"),
    "guided-window": ("guided_window.method", "upper bounds only, for codes of any size"),
    "irreducible-cluster": ("irreducible_cluster.method", "grow only through violated checks"),
    "tanner-cluster": ("tanner_cluster.method", "for Tanner codes: a local code is one check"),
    "brouwer-zimmermann": ("windows.brouwer_zimmermann", "disjoint windows, for dense codes"),
    "bipartition": ("windows.bipartition", "match two half-errors on their syndrome"),
    "linked-cluster": ("linked_cluster.method", "the paper's: every connected set of G1"),
    "sliding-window": ("windows.sliding_window", "encode light vectors on each window"),
    "random-window": ("random_window.method", "upper bounds only, by the paper's random trials"),
    "punctured-bipartition": ("windows.punctured_bipartition", "bipartition inside a sliding window"),
}
"""For the method `some-name`, the module that holds the class `SomeName`, and a summary.

`auto` asks them in this order, and stops at one that is quick. Those of polynomial cost come first.
"""

METHODS = {"auto": "the quickest way to a proof"} | {name: summary for name, (_, summary) in _TABLE.items()}


@cache
def method_class(name: str) -> "type[Method]":
    with clock.paused():
        module = import_module(f".{_TABLE[name][0]}", __package__)
    found: type[Method] = getattr(module, name.title().replace("-", ""))
    return found


def proves(name: str) -> bool:
    """Whether it raises lower bounds."""
    return name == "auto" or method_class(name).proves


def check_choice(name: object, list_all: bool) -> None:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"There is no method {excerpt(name)}. Choose from {', '.join(METHODS)}.")
    if list_all and not proves(name):
        raise InputError(f"{name} proves nothing, so it cannot list all lightest logicals. Use auto.")
