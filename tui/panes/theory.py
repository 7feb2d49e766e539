"""Tab 4: the paper's formulas for the open code, and its two figures."""

from contextlib import suppress
from typing import Any

from rich.console import RenderableType
from rich.text import Text
from textual import work
from textual.app import ComposeResult

from ...core.errors import InputError
from ...core.search import clock
from ..drawing.theory_pages import theory_page
from ..drawing.wording import COMPILING
from ..workbench import Closed
from .pane import Pane
from .sheet import Sheet


class TheoryPane(Pane):
    TAB = "Theory"

    def compose(self) -> ComposeResult:
        self._record: dict[str, Any] | None = None
        self._started = False
        self.side = Sheet(self._page)
        self.side.label("Theory", "↓ formulas and figures   r l b m measure a method")
        yield self.side

    def enter(self) -> None:
        super().enter()
        if not self._started:
            self._started = True
            self._timer = self.set_interval(0.25, lambda: self.post_message(Pane.Changed()))
            self._survey()

    @work(thread=True, group="theory")
    def _survey(self) -> None:
        with suppress(Closed, InputError):
            with clock.paused():
                from ...core.report import survey
            for record in survey(self.bench.code, self.bench.run, self.bench.proven):
                self._record = record
        self.call_later(self._timer.stop)
        self.post_message(Pane.Changed())

    def _page(self, width: int, height: int) -> RenderableType:
        if self._record is None or (self.bench.code.k and "code" not in self._record):
            return Text(
                COMPILING if clock.compiling.is_set() else "Estimating the distance and the growth of clusters...",
                "dim",
            )
        from ...core.report import measured_record

        running = [self.bench.result] if self.bench.result else []
        return theory_page(
            self._record, measured_record([*self.bench.results.values(), *running]), width, self.side.palette
        )
