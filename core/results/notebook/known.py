"""The best bounds on a code from all of its runs. They only ever tighten."""

from collections.abc import Mapping
from dataclasses import replace

from ..result import Bounds

Sectors = Mapping[str, Bounds]


def merged(old: Sectors, new: Sectors) -> dict[str, Bounds]:
    """Of two logicals of one weight the old one stays, so the picture does not change for nothing.

    A logical has been checked and a lower bound has not, so an old bound that a new logical refutes is dropped.
    """
    found = dict(old)
    for name, bounds in new.items():
        known = old.get(name, Bounds(None))
        witness = min(filter(None, [known.witness, bounds.witness]), key=lambda one: one.weight, default=None)
        lowers = [lower for lower in (known.lower, bounds.lower) if lower and (not witness or lower <= witness.weight)]
        is_better = bounds.lightest is not None and not (bounds.cut_short and known.lightest and not known.cut_short)
        listed = bounds if is_better else known
        lower = max(lowers, default=1 if witness else None)
        found[name] = replace(listed, lower=lower, upper=witness.weight if witness else None, witness=witness)
    return found


def overall(sectors: Sectors) -> Bounds:
    """On d, from the bounds of every sector."""
    witness = min(filter(None, (b.witness for b in sectors.values())), key=lambda one: one.weight, default=None)
    lower = min(filter(None, (bounds.lower for bounds in sectors.values())), default=None)
    return Bounds(lower, witness.weight if witness else None, witness)
