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
from .....core.pictures.plot import Plot
from .....core.pictures.svg import plot_svg
from .....core.theory.formulas import fit_record, sound_fit
from ....cells import charset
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

    @property
    def on_view(self) -> list[int] | None:
        return self._counts.get((self.bench.sector.name, self.pane.stepper.root))

    def _plot(self) -> Plot:
        counts = self.on_view or []
        return fit_plot(counts, fit_record(sound_fit(counts, self.bench.sector.n)))

    def plot(self, width: int, height: int) -> RenderableType:
        return draw_plot(self._plot(), width - 1, height, self.pane.side.palette)

    def svg(self) -> str:
        if (plot := self._plot()).is_empty:
            raise InputError("No clusters have been counted yet, so there is no figure. Wait for the plot.")
        return plot_svg(plot, " ".join(self.sentence().plain.split()), charset.ascii_only)

    def sentence(self) -> Text:
        code, counts = self.bench.code, self.on_view
        if counts is None:
            return Text(f"Counting the clusters that hold {code.unit} {self.pane.stepper.root}...", "dim")
        return growth.fit_sentence(counts, fit_record(sound_fit(counts, code.n)))

    def page(self, width: int, height: int) -> RenderableType:
        counts = self.on_view
        return self.sentence() if counts is None else Group(self.sentence(), Text(), *growth.fit_table(counts))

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
