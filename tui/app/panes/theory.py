"""Tab 4: the paper's formulas for the open code, and its two figures."""

from contextlib import suppress
from typing import Any

from rich.console import RenderableType
from rich.text import Text
from textual import work
from textual.app import ComposeResult

from ....core.errors import InputError
from ....core.results.result import Bounds
from ....core.runtime import clock
from ....core.search.handle import Search
from ...text.theory_pages import theory_page
from ...text.wording import COMPILING
from ..workbench import Closed
from .pane import Pane
from .sheet import Sheet


class TheoryPane(Pane):
    TAB = "Theory"

    def compose(self) -> ComposeResult:
        self._record: dict[str, Any] | None = None
        self._basis: Bounds | None = None
        """What the latest survey has assumed of d."""
        self._timer = self.set_interval(0.25, lambda: self.post_message(Pane.Changed()), pause=True)
        self._is_surveying = False
        self.side = Sheet(self._page)
        self.side.label("Theory", "↓ formulas and figures   r l b m measure a method")
        yield self.side

    def show(self) -> None:
        """The costs are worked out again when more is known of d."""
        bounds = self.bench.bounds
        is_stale = not self._basis or (bounds.upper or bounds.lower) != (self._basis.upper or self._basis.lower)
        if is_stale and not self._is_surveying and not (self._basis and self.bench.running):
            self._is_surveying = True
            self._timer.resume()
            self._survey()
        super().show()

    @work(thread=True, group="theory")
    def _survey(self) -> None:
        bench = self.bench
        self._basis = bench.bounds
        with suppress(Closed, InputError):
            with clock.paused():
                from ....core.theory.report import survey
            if bench.code.k and not self._record and not bench.bounds.exact:
                bench.run(Search(bench.code, timeout=2), keep=True)
                self._basis = bench.bounds
            for record in survey(bench.code, bench.run, self._basis):
                self._record = record
        self._is_surveying = False
        self.call_later(self._timer.pause)
        self.post_message(Pane.Changed())

    def _page(self, width: int, height: int) -> RenderableType:
        if self._record is None or (self.bench.code.k and "code" not in self._record):
            return Text(
                COMPILING if clock.compiling.is_set() else "Estimating the distance and the growth of clusters...",
                "dim",
            )
        from ....core.theory.report import measured_record

        running = [self.bench.result] if self.bench.result else []
        record, bounds = self._record, self.bench.bounds
        if bounds.upper and bounds.upper == record.get("upper"):
            record = record | {"lower": bounds.lower, "exact": bounds.exact}
        return theory_page(record, measured_record([*self.bench.results.values(), *running]), width, self.side.palette)
