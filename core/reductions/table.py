"""The reductions, in the order in which they are tried. `some-name` is the class `SomeName` in `some_name.py`."""

from importlib import import_module

from .shape import Reduction

_NAMES = (
    "css-halves",
    "one-family",
    "no-strays",
    "components",
    "twin",
    "few-rounds",
    "collapsed-time",
    "short-words",
    "lighter-checks",
)
"""Checkpoints store these names."""


def _load(name: str) -> Reduction:
    module = import_module(f".{name.replace('-', '_')}", __package__)
    reduction: Reduction = getattr(module, name.title().replace("-", ""))()
    return reduction


REDUCTIONS = {name: _load(name) for name in _NAMES}
