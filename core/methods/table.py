"""The table of methods. Nothing here is slow to import."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from ..runtime import clock

if TYPE_CHECKING:
    from .method import Method

_TABLE = {
    "linked-cluster": ("linked_cluster.method", "the paper's: every connected set of G1"),
    "bipartition": ("windows.bipartition", "match two half-errors on their syndrome"),
    "irreducible-cluster": ("irreducible_cluster.method", "grow only through violated checks"),
    "shortest-cycle": ("shortest_cycle.method", "for codes with two checks to a qubit"),
    "random-window": ("random_window.method", "upper bounds only, by the paper's random trials"),
    "sliding-window": ("windows.sliding_window", "encode light vectors on each window"),
    "punctured-bipartition": ("windows.punctured_bipartition", "bipartition inside a sliding window"),
    "brouwer-zimmermann": ("windows.brouwer_zimmermann", "disjoint windows, for dense codes"),
    "guided-window": ("guided_window.method", "upper bounds only, for codes of any size"),
    "tanner-cluster": ("tanner_cluster.method", "for Tanner codes: a local code is one check"),
}
"""For the method `some-name`, the module that holds the class `SomeName`, and a summary."""

METHODS = {"auto": "the quickest way to a proof"} | {name: summary for name, (_, summary) in _TABLE.items()}
UPPER_ONLY = ("guided-window", "random-window")


@cache
def method_class(name: str) -> "type[Method]":
    with clock.paused():
        module = import_module(f".{_TABLE[name][0]}", __package__)
    found: type[Method] = getattr(module, name.title().replace("-", ""))
    return found
