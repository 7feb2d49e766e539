"""The clusters on the root, counted further by the fast engine, and the law of growth that fits them."""

from contextlib import suppress
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.binding import Binding, BindingType

from .....core.codes.sector import Sector
from .....core.errors import InputError
from .....core.pictures.charts import fit_plot
from .....core.theory.formulas import fit_record, sound_fit
from ....cells.plots import draw_plot
from ....text import growth
from ...workbench import Closed
from .tool import Tool

_MOST_TO_FIT = 2e6
"""Clusters in the last level that a fit counts."""


class Fitter(Tool):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("F", "fit", "Count further, and fit the growth")]

    def on_mount(self) -> None:
        self._counts: dict[tuple[str, int], list[int]] = {}
        """By sector and root."""

    def action_fit(self) -> None:
        stepper, was_fitting = self.pane.stepper, self.pane.is_fitting
        stepper.aim(None)
        if not was_fitting:
            self.pane.is_fitting = True
            self._count(stepper.sector, stepper.root)
        self.changed()

    def plot(self, width: int, height: int) -> RenderableType:
        counts = self._counts.get((self.bench.sector.name, self.pane.stepper.root), [])
        plot = fit_plot(counts, fit_record(sound_fit(counts, self.bench.sector.n)))
        return draw_plot(plot, width - 1, height, self.pane.side.palette)

    def page(self, width: int, height: int) -> RenderableType:
        code, root = self.bench.code, self.pane.stepper.root
        if (counts := self._counts.get((self.bench.sector.name, root))) is None:
            return Text(f"Counting the clusters that hold {code.unit} {root}...", "dim")
        sentence = growth.fit_sentence(counts, fit_record(sound_fit(counts, code.n)))
        return Group(sentence, Text(), *growth.fit_table(counts))

    @work(thread=True, group="fit", exclusive=True)
    def _count(self, sector: Sector, root: int) -> None:
        from .....core.questions.clusters import Census

        with suppress(Closed):
            try:
                counts = self.bench.run(Census(sector, min(12, sector.n), root, most=_MOST_TO_FIT))
            except InputError as error:
                counts = []
                self.notify(str(error))
            self._counts[sector.name, root] = counts
            self.changed()
