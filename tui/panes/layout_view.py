"""The qubit layout, with its cursor, panning and zooming."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

import numpy as np
from rich.console import Group, RenderableType
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from ..drawing.focus import draw_focus
from ..drawing.scene import CHECK, Scene, draw
from ..drawing.view import View, fitted
from ..workbench import Workbench
from .pane import Pane
from .sheet import Sheet

_DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
_KEY_ROWS = 2


class LayoutView(Sheet):
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(key, f"move{step}", f"Move the cursor {key}", show=False) for key, step in _DIRECTIONS.items()),
        *(Binding(f"shift+{key}", f"pan{step}", f"Pan {key}", show=False) for key, step in _DIRECTIONS.items()),
        Binding("plus", "zoom(True)", "Zoom in", show=False),
        Binding("equals_sign", "zoom(True)", show=False),
        Binding("minus", "zoom(False)", "Zoom out", show=False),
        Binding("0", "overview", "Fit the whole layout", show=False),
        Binding("f", "frame", "Frame the logical", show=False),
        Binding("v", "focus_view", "Draw the logical alone, with its checks", show=False),
        Binding("c", "checks", "Show or hide the checks", show=False),
        Binding("pagedown", "page(True)", "Scroll the text down", show=False),
        Binding("pageup", "page(False)", "Scroll the text up", show=False),
    ]

    class Clicked(Message):
        """The mouse has put the cursor on a position."""

    def __init__(self, bench: Workbench, scene: Callable[[], Scene], cursor: bool = True) -> None:
        super().__init__(self._picture)
        self.bench, self._scene, self._has_cursor = bench, scene, cursor
        self._chosen: View | None = None
        self._shows_checks = self._shows_focus = False
        self._column: int | None = None

    @property
    def view(self) -> View:
        width, height = self.size.width, max(1, self.size.height - _KEY_ROWS)
        return (
            replace(self._chosen, width=width, height=height)
            if self._chosen
            else fitted(self.bench.layout, width, height)
        )

    def _picture(self, width: int, height: int) -> RenderableType:
        bench, view = self.bench, self.view
        if self._shows_focus and (witness := bench.witness):
            self.label("The logical and its checks", "v layout")
            return draw_focus(bench.code.sectors[witness.sector], witness, width, height)
        scene = self._scene()
        if self._shows_checks:
            shown = {tuple(centre) for centre, _ in scene.checks}
            centres = bench.centres[bench.sector.name]
            scene.checks += [
                (centre, CHECK) for centre in centres[view.shows(view.project(centres))] if tuple(centre) not in shown
            ]
            scene.legend += [(CHECK, "check")] * all(mark is not CHECK for mark, _ in scene.legend)
        title = "Overview" if min(view.scale) < 1 else "Layout"
        hint = "0 fit" if self._chosen else "+ zoom"
        self.label(f"{title}, cursor on {bench.cursor}" if self._has_cursor else title, f"{hint}  c checks  v focus")
        key = scene.key(width - 1)
        lines = key.split("\n", allow_blank=True)
        for line in lines:
            line.pad_left(1)
        canvas = draw(bench.layout, scene, view, bench.cursor if self._has_cursor else None)
        canvas.height = height - len(lines)
        return Group(canvas, *lines)

    def action_move(self, right: int, down: int) -> None:
        """Left and right go in reading order, so they reach every position. Up and down keep to a column."""
        cells, here = self.bench.layout.cells, self.bench.cursor
        if right:
            order = np.lexsort(cells.T)
            self._place(int(order[(np.flatnonzero(order == here)[0] + right) % len(order)]))
            return
        column = cells[here, 0] if self._column is None else self._column
        rows = (cells[:, 1] - cells[here, 1]) * down
        self._place(int(np.lexsort((abs(cells[:, 0] - column), rows, rows <= 0))[0]) if rows.max() > 0 else here)
        self._column = int(column)

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is not None and not self._shows_focus:
            gaps = (abs(self.view.project(self.bench.layout.cells) - offset) * (1, 2)).sum(axis=1)
            if gaps.min() <= 4:
                self._place(int(gaps.argmin()))
                self.post_message(self.Clicked())

    def on_mouse_scroll_up(self) -> None:
        self.action_zoom(True)

    def on_mouse_scroll_down(self) -> None:
        self.action_zoom(False)

    def action_pan(self, right: int, down: int) -> None:
        view = self.view.panned(right, down)
        x, y = np.clip(view.centre, 0, self.bench.layout.size).tolist()
        self._look(replace(view, centre=(x, y)))

    def action_zoom(self, closer: bool) -> None:
        layout, view = self.bench.layout, self.view
        cursor = layout.cells[self.bench.cursor]
        around = cursor if self._has_cursor and view.shows(view.project(cursor)) else np.array(view.centre)
        zoomed = view.zoomed(layout, closer, around)
        self._look(zoomed if zoomed.scale[1] > fitted(layout, view.width, view.height).scale[1] else None)

    def action_overview(self) -> None:
        self._look(None)

    def action_frame(self) -> None:
        if witness := self.bench.witness:
            layout, view = self.bench.layout, self.view
            self._look(fitted(layout, view.width, view.height, layout.cells[list(witness.support)]))
        else:
            self.notify("There is no logical to frame yet. Press r to find one.")

    def action_focus_view(self) -> None:
        if self.bench.witness:
            self._shows_focus = not self._shows_focus
            self.show()
        else:
            self.notify("There is no logical to draw yet. Press r to find one.")

    def action_checks(self) -> None:
        self._shows_checks = not self._shows_checks
        self.show()

    def action_page(self, down: bool) -> None:
        self.query_ancestor(Pane).action_page(down)

    def _look(self, view: View | None) -> None:
        self._chosen, self._shows_focus = view, False
        self.show()

    def _place(self, position: int) -> None:
        self.bench.cursor, self._has_cursor, self._column = position, True, None
        cell = self.bench.layout.cells[position]
        if not self.view.shows(self.view.project(cell)):
            self._chosen = replace(self.view, centre=(float(cell[0]), float(cell[1])))
        self.post_message(Pane.Changed())
