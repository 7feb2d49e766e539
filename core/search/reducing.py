"""Applying the table of reductions to the parts of a search. Nothing here knows a reduction by name."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ..reductions.shape import Context, Promise, Reduced, Reduction
from ..reductions.table import REDUCTIONS
from .ledger import Ledger
from .part import Link, Part, Work


class Reducer:
    def __init__(self, ledger: Ledger, halted: Callable[[], bool]) -> None:
        self.ledger, self.halted = ledger, halted

    def allows(self, name: str) -> bool:
        """Only `auto` restates a sector, since the paper's counts are totals. A listing must lose no word."""
        reduction, settings = REDUCTIONS[name], self.ledger.settings
        if reduction.rule in settings.rules_off or (self.ledger.is_listing and not reduction.keeps_all):
            return False
        return settings.method == "auto" or (reduction.with_symmetry and self.ledger.takes_shortcuts)

    def begin(self) -> None:
        """Apply the reductions that cost nothing."""
        for name in self._waiting():
            context = self._context()
            parts = [part for part in self.ledger.searched() if self._is_due(name, part, context, 0)]
            self.apply(name, parts)

    def before(self, part: Part, cost: float) -> bool:
        """Try the first reduction that costs no more than a level of this part. Returns whether there was one."""
        context = self._context()
        for name in self._waiting():
            if self._is_due(name, part, context, cost):
                self.apply(name, [other for other in self.ledger.searched() if name not in other.tried])
                return True
        return False

    def with_symmetry(self) -> None:
        for name in filter(self.allows, REDUCTIONS):
            if REDUCTIONS[name].with_symmetry:
                self.apply(name, self.ledger.searched())

    def apply(self, name: str, parts: Sequence[Part]) -> None:
        """Apply one reduction to these parts, or to none if the search is halted meanwhile."""
        reduction, context, ledger = REDUCTIONS[name], self._context(), self.ledger
        outcomes = []
        for part in parts:
            outcome = reduction.apply(part.sector, context)
            if self.halted():
                return
            outcomes.append(outcome and _with_logicals(outcome))
        with ledger.lock:
            for part, outcome in zip(parts, outcomes, strict=True):
                part.tried.add(name)
                if outcome:
                    self._link(part, reduction, outcome)
            if any(outcomes):
                ledger.applied.append((name, [ledger.parts.index(part) for part in parts]))
            ledger.settle()

    def _waiting(self) -> list[str]:
        return [name for name in filter(self.allows, REDUCTIONS) if not REDUCTIONS[name].with_symmetry]

    def _is_due(self, name: str, part: Part, context: Context, cost: float) -> bool:
        return name not in part.tried and REDUCTIONS[name].cost(part.sector, replace(context, group=part.group)) <= cost

    def _context(self) -> Context:
        peers = [part.sector for root in self.ledger.roots for part in self.ledger.serving(root)]
        return Context(peers, halted=self.halted)

    def _link(self, source: Part, reduction: Reduction, outcome: Reduced) -> None:
        link, ledger = Link(source, reduction.promise, outcome.label, reduction.keeps_all, reduction.noun), self.ledger
        takes_over = reduction.promise is Promise.SAME and len(outcome.pieces) == 1
        for piece in outcome.pieces:
            part = next((other for other in ledger.parts if other.sector is piece.sector), None)
            if part is source:
                raise RuntimeError("A reduction gave back the sector that it was given.")
            if part is None:
                part = Part(piece.sector, ledger.settings, (link, piece), tried=set(source.tried))
                ledger.parts.append(part)
                if takes_over:
                    part.work, source.work = source.work, Work()
                    part.work.stale_levels = len(part.work.levels)
            if source.word and piece.sector.is_logical(word := piece.bring(source.word)):
                part.offer(word)
            link.pieces.append((piece, part))
        source.links.append(link)
        ledger.shortcut(link.label)


def _with_logicals(outcome: Reduced) -> Reduced | None:
    pieces = [piece for piece in outcome.pieces if piece.sector.logical_dimension]
    return Reduced(outcome.label, pieces) if pieces else None
