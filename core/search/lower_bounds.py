"""Every way in which a lower bound can rise. Each function says why it may, and `_raise` is the only gate."""

from enum import Enum

from ..reductions.shape import Promise
from .part import Link, Part, Rise


class Reason(Enum):
    LEVEL = "an exhausted level"
    PARITY = "even weights"
    PIECES = "the bounds of its pieces"
    SOURCE = "the bound of its source"
    LIFTING = "a relaxation whose lightest words do not lift"
    CHECKPOINT = "a checkpoint"


def after_level(part: Part, covers: int) -> None:
    """All units of a plan are done. They have met a lightest logical if it is no heavier than `covers`.

    The lightest word that they met has been offered, so either that is a lightest one, or all are heavier.
    """
    _raise(part, min(covers + 1, part.upper), Reason.LEVEL)


def by_parity(part: Part) -> None:
    """Rule 5, parity: a sum of checks is 1 on every position, so no word has an odd weight."""
    if part.sector.even and part.lower % 2:
        _raise(part, part.lower + 1, Reason.PARITY)


def across(link: Link) -> None:
    """A reduction's promise compares the least distance of its pieces with that of its source."""
    if link.promise in (Promise.SAME, Promise.NO_GREATER):
        _raise(link.source, min(part.lower for _, part in link.pieces), Reason.PIECES)
    if link.promise in (Promise.SAME, Promise.NO_SMALLER):
        for _, part in link.pieces:
            _raise(part, link.source.lower, Reason.SOURCE)


def after_lifting(link: Link, weight: int) -> None:
    """A relaxation has this distance, and none of its lightest logicals lifts. See `reductions/lifting.py`."""
    link.unliftable = weight
    _raise(link.source, weight + 1, Reason.LIFTING)


def from_checkpoint(part: Part, bound: int) -> None:
    """An earlier run reached it in one of the ways above, on matrices with the same digest. It is taken on trust."""
    _raise(part, bound, Reason.CHECKPOINT)


def _raise(part: Part, bound: int, reason: Reason) -> None:
    """The caller holds the ledger's lock. A part has a logical, so no bound can pass its best word, or n."""
    if bound > min(part.upper, part.sector.n):
        raise RuntimeError(
            f"The lower bound {bound}, from {reason.value}, is too high. This is a fault in linkedcluster."
        )
    if bound > part.lower:
        part.rises.append(Rise(bound, reason.value))
