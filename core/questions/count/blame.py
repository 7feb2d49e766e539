"""The chance of the lightest logicals, divided among the gates of a circuit."""

import numpy as np

from ...algebra.arrays import Array
from ...codes.code import Code
from ...results.counts import Blame
from .family import Family
from .sums import rounded


def blame(whole: Code, family: Family | None, chance_on: Array) -> tuple[Blame, ...] | None:
    """`chance_on` has the chance of the logicals through each error: of the family, if there is one."""
    origins = whole.origins
    if not origins or not origins.circuit or origins.probabilities is None or not chance_on.any():
        return None
    parts = chance_on / chance_on.sum()
    if family:
        parts = family.divided(parts, origins.probabilities)
    gates = origins.blame({error: parts[error] for error in np.flatnonzero(parts).tolist()})
    return tuple(sorted((Blame(gate, rounded(share)) for gate, share in gates.items()), key=_heaviest_first))


def _heaviest_first(blame: Blame) -> tuple[object, ...]:
    return -blame.share, blame.gate.line, blame.gate.qubits
