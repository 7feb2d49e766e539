"""The picture of the code, with its cursor, panning and zooming."""

from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

import numpy as np
from rich.console import Group, RenderableType
from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.message import Message

from ....core.errors import printable
from ....core.pictures.figure import Figure, Mark
from ....core.pictures.kinds.table import has_layout
from ....core.pictures.names import check_name
from ....core.pictures.scenes import Scene
from ...cells import raster
from ...cells.framing import Picture, Wishes, picture_of, search_picture
from ...cells.view import View, fitted
from ...text.wording import fault_text
from ..workbench import Workbench
from .pane import Pane
from .picture_view import DIRECTIONS, NO_LAYOUT, PictureView, ask_for_position, heading

_HINTS = ("z enlarge", "+ zoom", "# numbers", "/ go to", "v alone", "c checks")


class LayoutView(PictureView):
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(key, f"move{step}", f"Move the cursor {key}", show=False) for key, step in DIRECTIONS.items()),
        Binding("d", "move(1, 1)", "Move the cursor diagonally", show=False),
        Binding("slash", "go_to", "Go to a qubit by its number", show=False),
        *(Binding(f"shift+{key}", f"pan{step}", f"Pan {key}", show=False) for key, step in DIRECTIONS.items()),
        Binding("plus", "zoom(True)", "Zoom in", show=False),
        Binding("equals_sign", "zoom(True)", show=False),
        Binding("minus", "zoom(False)", "Zoom out", show=False),
        Binding("0", "overview", "Fit the whole layout", show=False),
        Binding("f", "frame", "Frame the logical", show=False),
        Binding("v", "alone", "Draw the logical alone, with its checks", show=False),
        Binding("t", "turn", "Turn the box of a 3D code", show=False),
        Binding("c", "checks", "Show or hide the checks", show=False),
        Binding("number_sign", "numbers", "Show or hide the qubits' numbers", show=False),
    ]

    class Clicked(Message):
        """The mouse has put the cursor on a position."""

    def __init__(self, bench: Workbench, scene: Callable[[], Scene], of_witness: bool = False) -> None:
        """With `of_witness`, the scene is about the logical, and has no cursor until that is moved."""
        super().__init__(self._page)
        self.bench, self._scene, self._of_witness = bench, scene, of_witness
        self.has_cursor, self.wishes = not of_witness, Wishes()
        self._has_layout = has_layout(bench.code)
        self._key_rows, self._room = 1, (0, 0)
        self._picture, self.places = self._framed(Scene(), 40, 20), bench.board.layout.cells

    @property
    def view(self) -> View:
        return self._picture.view

    def _framed(self, scene: Scene, width: int, height: int) -> Picture:
        frame = search_picture if self._of_witness else picture_of
        witness = self.bench.witness if self._of_witness or self.wishes.alone else None
        wishes = replace(self.wishes, has_cursor=self.has_cursor)
        return frame(self.bench.board, replace(scene, witness=witness), wishes, width, max(1, height))

    def _page(self, width: int, height: int) -> RenderableType:
        bench, board, scene = self.bench, self.bench.board, self._scene()
        if self.has_cursor and (board.space or not (self._of_witness and scene.subject)):
            scene.subject = scene.subject if bench.cursor in scene.subject else [bench.cursor]
        if not board.faces and not self.wishes.faces:
            mark = Mark("+", "muted", check_name(bench.code, bench.sector))
            scene.checks += [(bench.sector.name, row, mark) for row in range(bench.sector.incidence.shape[0])]
        if self._room != (width, height):
            self._key_rows, self._room = 1, (width, height)
        while True:  # the key never gives rows back, so the picture does not jump as the key changes
            picture = self._framed(scene, width, height - 1 - self._key_rows)
            key = picture.key(self.palette, width - 1) + self._fault_lines(picture, width - 1)
            if len(key) <= self._key_rows:
                break
            self._key_rows = len(key)
        self._picture, self.places = picture, board.places(board.layout.cells, scene.shift)
        cursor = self.places[bench.cursor] if self.has_cursor and picture.is_layout else None
        if self.has_cursor and picture.figure.faults:
            cursor = picture.figure.faults.get(bench.cursor)
        canvas = raster.draw(picture.figure, picture.view, self.palette, cursor)
        return Group(self._heading(picture, width), canvas, *(Text(" ") + line for line in key))

    def _fault_lines(self, picture: Picture, width: int) -> list[Text]:
        """The fault under the cursor, and its line of the file."""
        origins, cursor = self.bench.code.origins, self.bench.cursor
        if not (self.has_cursor and origins and picture.figure.faults and cursor in picture.figure.faults):
            return []
        (fault,) = origins.faults([cursor])
        lines = [*Text(fault_text(fault), "bold").wrap(self.app.console, width)]
        lines.append(Text(f"{fault.line} | {printable(origins.line(fault.line))}", "dim"))
        lines[-1].truncate(width, overflow="ellipsis")
        return lines

    def _faults_in_time(self) -> list[int]:
        origins = self.bench.code.origins
        return [fault.error for fault in origins.in_time(list(self._picture.figure.faults))] if origins else []

    def _heading(self, picture: Picture, width: int) -> Text:
        title = picture.title
        if self.has_cursor and picture.is_layout:
            where = f", cursor on {self.bench.cursor}"
            if (layout := self.bench.board.layout).plane is not None:
                where += f", {layout.planes[layout.plane[self.bench.cursor]].label}"
            title = (title if len(title + where) + 10 < width else title.split(" on a ")[0]) + where
        if not self._has_layout:
            faults = self._faults_in_time()
            if self.has_cursor and self.bench.cursor in faults:
                title += f", fault {faults.index(self.bench.cursor) + 1} of {len(faults)}"
            hints = ["v back"] if self.wishes.alone else ["→ faults", "z enlarge", "v alone"] if faults else []
            return heading(title, hints, width)
        if picture.is_box:
            return heading(title, ["t turn", "0 planes", "z enlarge", "v alone"], width)
        hints = ["0 layout"] if not picture.is_layout else ["0 fit"] if picture.title == "Close-up" else []
        if self.bench.board.space and self._of_witness and not self.bench.count_on_view:
            hints.insert(0, "t box")
        if self._leaves_for_blocks(picture):
            hints.append("0 blocks")
        if self.bench.count_on_view and self._of_witness:
            hints.append("→ a logical")
        elif not (self.has_cursor or self.bench.board.faces) and picture.is_layout:
            hints.append("→ checks")
        return heading(title, [*hints, *_HINTS], width)

    def action_move(self, right: int, down: int) -> None:
        if faults := self._faults_in_time():
            step, cursor = -1 if right + down < 0 else 1, self.bench.cursor
            is_on_one = self.has_cursor and cursor in faults
            self._place(faults[(faults.index(cursor) + step) % len(faults)] if is_on_one else faults[0])
        elif not self._has_layout:
            self.notify("The key v goes back to the faults." if self.wishes.alone else "Press r to find some faults.")
        elif self.has_cursor:
            self._place(self.bench.board.layout.neighbour(self.bench.cursor, right, down))
        else:
            self._place(self.bench.cursor)

    def action_go_to(self) -> None:
        if self._has_layout:
            ask_for_position(self.app, self.bench.code, self._place)
        else:
            self.notify("Only the faults that were found are drawn here. In tab 2, / goes to any error.")

    def on_click(self, event: events.Click) -> None:
        offset, faults = event.get_content_offset(self), self._picture.figure.faults
        if offset is None or self.instead or not (self._picture.is_layout or faults):
            return
        places = np.array(list(faults.values())) if faults else self.places
        gaps = (abs(self.view.project(places) - (offset.x, offset.y - 1)) * (1, 2)).sum(axis=1)
        if gaps.min() <= 4:
            nearest = int(gaps.argmin())
            self._place(list(faults)[nearest] if faults else nearest)
            self.post_message(self.Clicked())

    def on_mouse_scroll_up(self) -> None:
        self.action_zoom(True)

    def on_mouse_scroll_down(self) -> None:
        self.action_zoom(False)

    def action_pan(self, right: int, down: int) -> None:
        view = self._layout_view().panned(right, down)
        self._look(view.at(np.clip(view.centre, 0, self.bench.board.layout.size)))

    def action_zoom(self, closer: bool) -> None:
        frame, view, cursor = self.bench.board.frame, self._layout_view(), self.places[self.bench.cursor]
        if self.has_cursor and view.shows(view.project(cursor)):
            view = view.at(cursor)
        zoomed = view.zoomed(frame, closer)
        self._look(zoomed if zoomed.scale[1] > fitted(frame, view.width, view.height).scale[1] else None)

    def action_overview(self) -> None:
        """The whole layout, however small. A second time, the view is chosen again."""
        if self._leaves_for_blocks(self._picture):
            self.has_cursor, self.wishes = False, Wishes()
            self.show()
            return
        self._wish(view=None, alone=False, whole=not self.wishes.whole or bool(self.wishes.view or self.wishes.alone))

    def _leaves_for_blocks(self, picture: Picture) -> bool:
        is_whole = picture.is_layout and picture.title != "Close-up" and not self.bench.count_on_view
        is_chosen = self.has_cursor or self.wishes != Wishes()
        return bool(is_whole and is_chosen and self._of_witness and self.bench.board.grids)

    def action_frame(self) -> None:
        if not self._has_layout:
            self.action_move(1, 0)
        elif witness := self.bench.witness:
            places, layout = self.places[list(witness.support)], self.bench.board.layout
            box = Figure(places.min(axis=0) - 0.5, places.max(axis=0) + 0.5, layout.unit)
            self._look(fitted(box, self.view.width, self.view.height))
        else:
            self.notify("There is no logical to frame yet. Press r to find one.")

    def action_alone(self) -> None:
        if self.bench.witness:
            self.wishes = replace(self.wishes, alone=not self.wishes.alone)
            self.show()
        else:
            self.notify("There is no logical to draw yet. Press r to find one.")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "turn" or bool(self._of_witness and self.bench.board.space)

    def action_turn(self) -> None:
        """From any other picture, it goes back to the box."""
        self.has_cursor = False
        self.wishes = Wishes(turn=self.wishes.turn + self._picture.is_box)
        self.show()

    def action_checks(self) -> None:
        self._wish(faces=not self.wishes.faces)

    def action_numbers(self) -> None:
        self._wish(numbers=not self.wishes.numbers, view=None, whole=False, alone=False)

    def _layout_view(self) -> View:
        view = self.view
        return view if self._picture.is_layout else fitted(self.bench.board.frame, view.width, view.height)

    def _look(self, view: View | None) -> None:
        self._wish(view=view, alone=False, whole=view is None)

    def _wish(self, **changes: object) -> None:
        if not self._has_layout:
            self.notify(NO_LAYOUT)
            return
        self.wishes = replace(self.wishes, **changes)  # type: ignore[arg-type]
        self.show()

    def _place(self, position: int) -> None:
        self.bench.cursor, self.has_cursor = position, True
        self.wishes, place = replace(self.wishes, alone=False), self.places[position]
        is_held = self.wishes.view or self._of_witness  # otherwise the view follows the cursor by itself
        if is_held and self._picture.is_layout and not self.view.shows(self.view.project(place)):
            self.wishes = replace(self.wishes, view=self.view.at(place))
        self.post_message(Pane.Changed())
