"""The observables of a circuit or a model, taken one at a time."""

import re
from dataclasses import dataclass, field, replace

from ...core.codes.code import Code
from ...core.results.result import Bounds


@dataclass
class Turns:
    """It outlives each workbench. A single observable makes a code of its own, with its own place in the notebook.

    A turn is the number of an observable, or None for all of them.
    """

    whole: Code
    """As it was opened."""
    known: dict[int | None, Bounds] = field(default_factory=dict)
    """What each turn had reached when it was left."""

    @property
    def numbers(self) -> list[int]:
        """Empty unless there is a choice."""
        if self.whole.kind != "detector-model":
            return []
        numbers = list(self.whole.chosen or range(self.whole.matrices["L"].shape[0]))
        return numbers if len(numbers) > 1 else []

    def after(self, turn: int | None) -> int | None:
        return next((number for number in self.numbers if turn is None or number > turn), None)

    def code(self, turn: int | None) -> Code:
        if turn is None:
            return self.whole
        source = self.whole.source and re.sub(r" --observable [0-9,]+(?=( --transpose)?$)", "", self.whole.source)
        notes = self.whole.notes[:-1] if self.whole.chosen else self.whole.notes  # the last names the wider choice
        one = replace(self.whole, notes=notes).with_observables([turn])
        return replace(one, source=source and f"{source} --observable {turn}")
