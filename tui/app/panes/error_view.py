"""The Graph tab's picture for a circuit or a model, whose errors have no layout: one error and its detectors."""

from collections.abc import Callable
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.binding import Binding, BindingType

from ....core.pictures.figure import Mark
from ....core.pictures.kinds import chain
from ...cells import raster
from ...cells.framing import clearest
from ...text.wording import fault_text
from ..workbench import Workbench
from .pane import Pane
from .picture_view import NO_LAYOUT, PictureView, ask_for_position, heading

_ABOUT = "The vertices of G1 are errors, not qubits. Two are joined if they flip the same detector."
_FAULT_ROWS = 3


class ErrorView(PictureView):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,down", "move(1)", "The next error", show=False),
        Binding("left,up", "move(-1)", "The error before", show=False),
        Binding("f", "fault", "The next fault of the logical error", show=False),
        Binding("slash", "go_to", "Go to an error by its number", show=False),
        Binding("0,plus,equals_sign,minus,number_sign,v,c,d", "not_here", show=False),
    ]

    def __init__(self, bench: Workbench, cluster: Callable[[], tuple[int, ...]]) -> None:
        """`cluster` gives the errors to draw in place of the cursor's, if any."""
        super().__init__(self._page)
        self.bench, self._cluster = bench, cluster
        self._texts: dict[int, str] = {}
        self._is_asking = False

    def _page(self, width: int, height: int) -> RenderableType:
        cursor, cluster = self.bench.cursor, self._cluster()
        title = f"A cluster of weight {len(cluster)}" if cluster else f"Error {cursor}"
        if not cluster and cursor not in self._texts and not self._is_asking:
            self._is_asking = True
            self._look_up(cursor)
        fault = "" if cluster else self._texts.get(cursor, "Finding its line...")
        lines = list(Text(fault, "bold").wrap(self.app.console, width - 2))
        lines += [Text()] * (_FAULT_ROWS - len(lines))
        lines += Text(_ABOUT).wrap(self.app.console, width - 2)
        figures = chain.figures(self.bench.code, cluster or (cursor,), Mark("!", "first", "error", True))
        key = raster.key_lines(figures[0].legend(), self.palette, width - 1)
        picture = clearest(title, figures, width, max(1, height - 1 - len(lines) - len(key)))
        canvas = raster.draw(picture.figure, picture.view, self.palette)
        hints = ["→ next", "f fault", "/ go to"]
        return Group(heading(title, hints, width), canvas, *(Text(" ") + line for line in [*lines, *key]))

    @work(thread=True, group="fault")
    def _look_up(self, error: int) -> None:
        origins = self.bench.code.origins
        self._texts[error] = fault_text(origins.faults([error])[0]) if origins else ""
        self._is_asking = False
        self.post_message(Pane.Changed())

    def action_move(self, change: int) -> None:
        self._place((self.bench.cursor + change) % self.bench.code.n)

    def action_fault(self) -> None:
        if witness := self.bench.witness:
            self._place(next((error for error in witness.support if error > self.bench.cursor), witness.support[0]))
        else:
            self.notify("There are no faults to show yet. Press r to find them.")

    def action_go_to(self) -> None:
        ask_for_position(self.app, self.bench.code, self._place)

    def action_not_here(self) -> None:
        self.notify(NO_LAYOUT)

    def _place(self, error: int) -> None:
        self.bench.cursor = error
        self.post_message(Pane.Changed())
