"""The step that decides a level of a part on its relaxation. `reductions/lifting.py` has the argument."""

from contextlib import suppress

from ..codes.sector import Word
from ..methods.method import LevelMethod, Listing
from ..methods.settings import LIST_CAP
from ..reductions.lifting import Lifter, Undecided
from . import lower_bounds
from .choice import is_easy, provers
from .ledger import Ledger
from .listing import lightest
from .part import Link, Part
from .runner import Runner

_TRIED = "lifting"
"""Among what has been tried on a part."""


def lift(runner: Runner, link: Link) -> bool:
    """Try, once, to settle the source's next level. Returns whether there was anything to try."""
    if not (listers := _listers(runner.ledger, link)):
        return False
    ((piece, top),), weight = link.pieces, link.source.lower
    words: list[Word] = []
    for part, method in listers.items():
        if (listed := lightest(runner, part, method, Listing.CLASSES)) is None:
            return True
        words += top.carried_from(part, listed)
    if len(words) <= LIST_CAP and piece.image is not None:
        with suppress(Undecided):
            lifter = Lifter(link.source.sector, piece.image, runner.halted)
            lifted = next(filter(None, map(lifter.lift, words)), None)
            with runner.ledger.lock:
                if lifted:
                    link.source.offer(lifted)
                else:
                    lower_bounds.after_lifting(link, weight)
                runner.ledger.settle()
    if not runner.halted():
        next(iter(listers)).tried.add(_TRIED)
    return True


def _listers(ledger: Ledger, link: Link) -> dict[Part, LevelMethod]:
    """A method for each holder of the relaxation's lightest logicals, once it has reached its distance."""
    (piece, top), weight = link.pieces[0], link.source.lower
    if piece.image is None or len(link.pieces) > 1 or not top.lower == top.upper == weight:
        return {}
    if weight >= ledger.target(link.source.root) or weight > (ledger.settings.max_weight or weight):
        return {}
    listers = {part: next(method for method in provers(part) if method.lists_classes) for part in top.holders(weight)}
    if any(_TRIED in part.tried or method.refusal() for part, method in listers.items()) or all(map(is_easy, listers)):
        return {}
    return listers
