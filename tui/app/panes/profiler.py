"""The confinement profile in the Graph tab: it is worked out up to the chosen weight, whose example is drawn."""

from contextlib import suppress
from typing import TYPE_CHECKING

from rich.console import Group
from rich.text import Text
from textual import work
from textual.widget import Widget

from ....core.codes.sector import Sector, Word
from ....core.errors import InputError
from ....core.pictures.charts import profile_plot
from ....core.pictures.scenes import Scene, sandbox_scene, shift_for
from ....core.teaching.sandbox import Sandbox
from ...cells.palette import Palette
from ...cells.plots import draw_plot
from ...text.structure import profile_table
from ..workbench import Closed, Workbench
from .pane import Pane

if TYPE_CHECKING:
    from ....core.questions.confinement.profile import Confinement, Least

_ABOUT = "The fewest checks that a cluster of weight w violates, other than none."


class Profiler(Widget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench, self._sector = bench, bench.sector
        self.weight = 0
        """0 while the profile is not on view."""
        self._profile: list[Least] = []
        self._work: Confinement | None = None
        self._ticket: object = None
        """Of the work that is still wanted."""

    def choose(self, weight: int) -> None:
        self.stop()
        self.weight = min(weight, self.bench.code.n)
        if self.weight > len(self._profile):
            self._ticket = ticket = object()
            self._count(self._sector, self.weight, ticket)
        self.post_message(Pane.Changed())

    def follow_sector(self) -> None:
        if self._sector is not self.bench.sector:
            self._sector, self._profile = self.bench.sector, []
            self.choose(self.weight)

    def stop(self) -> None:
        self._ticket = None
        if self._work:
            self._work.stop()

    @property
    def example(self) -> Word:
        return (self._profile[self.weight - 1].example or ()) if 0 < self.weight <= len(self._profile) else ()

    def scene(self) -> Scene | None:
        if not (word := self.example):
            return None
        board, error = self.bench.board, Sandbox(self.bench.code)
        error.load(self._sector.name, word)
        return sandbox_scene(board, error, shift_for(board, self._sector, tuple(position for position, _ in word)))

    def page(self, width: int, height: int, palette: Palette) -> Group:
        profile = self._profile
        table = profile_table(self.bench.code, self._sector, profile, examples=False)
        if self.weight <= len(profile):
            table[self.weight].append("  ← drawn" if profile[self.weight - 1].example else "", "bold")
        else:
            table.append(Text(f"Counting up to {self.weight}; s stops." if self._ticket else "Stopped.", "dim"))
        rows = min(16, max(8, height - len(table) - 2 - len(_ABOUT) // width))
        return Group(Text(_ABOUT), *table, Text(), draw_plot(profile_plot(profile), width, rows, palette))

    @work(thread=True, group="confinement")
    def _count(self, sector: Sector, weight: int, ticket: object) -> None:
        from ....core.questions.confinement.profile import Confinement

        with suppress(Closed):
            try:
                self._work = confinement = Confinement(sector, weight)
                profile = self.bench.run(confinement) if self._ticket is ticket else []
            except InputError as error:
                self.weight, profile = 0, []
                self.notify(str(error), severity="warning")
            if sector is self._sector and len(profile) > len(self._profile):
                self._profile = profile
            self.post_message(Pane.Changed())
