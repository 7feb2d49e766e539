"""How much of `auto` goes to windows, which only lower the upper bound. The numbers here are choices of policy."""

import math

from ..methods.sampler import Batch
from .choice import sampler
from .part import Part

_SHARE, _SETTLED_SHARE, _SETTLING_HITS = 0.15, 0.02, 8
"""The windows' nanoseconds for each of the proof's, before and after so many walks have ended at the best weight."""
_HOPELESS_SHARE, _DOUBT = 4.0, 1.5
"""The same, where the proof's forecast is so many times the time that is left."""
_ENDLESS_NS, _ENDLESS_FACTOR = 1e16, 7
"""With no timeout, a proof that would take months gives the windows so many times their usual share."""
_WORTH_A_BATCH_NS = 1e6


def owed(part: Part, proof: float, forecast: float = 0, time_left: float = math.inf, sharers: int = 1) -> Batch | None:
    """The next batch of `auto`, if the windows are behind their share of a proof that has cost so much.

    `forecast` is the cost of the rest of the proof, and `time_left` the nanoseconds of all threads until the timeout.
    `sharers` counts the parts among which the share is split.
    """
    work = part.work
    share = _SHARE if work.hits < _SETTLING_HITS else _SETTLED_SHARE
    if forecast > _DOUBT * time_left:
        share = _HOPELESS_SHARE
    elif forecast > _ENDLESS_NS:
        share *= _ENDLESS_FACTOR
    behind = share * proof / sharers - work.effort
    if not work.moves or behind > _WORTH_A_BATCH_NS:
        return sampler(part).next_batch(work, part.word, behind)
    return None
