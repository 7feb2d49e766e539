"""A circuit's faults spreading on its qubits, one step at a time."""

from dataclasses import replace
from typing import ClassVar

import numpy as np
from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.binding import Binding, BindingType

from ....core.graph.chip import Chip
from ....core.pictures.blame import blame_story
from ....core.pictures.kinds import qubits
from ....core.results.counts import Blame
from ....core.results.result import Witness
from ....core.teaching.spreading import Step, Story, quiet_story, story_of
from ...cells.framing import Wishes
from ...cells.steps import draw_step, step_picture, strip
from ...cells.view import View, fitted
from ..workbench import Workbench
from .pane import Pane
from .picture_view import DIRECTIONS, PictureView, heading

_QUIET_SECONDS, _TELLING_SECONDS = 0.5, 2.0
"""For which playing shows a step, and one that matters."""
_NOT_HERE = "That key is for codes. In a circuit, the arrows step, f goes to the next fault, and space plays."


class CircuitView(PictureView):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right", "step(1)", "The next layer", show=False),
        Binding("left", "step(-1)", "The layer before", show=False),
        Binding("f,down", "fault(1)", "The next fault", show=False),
        Binding("up", "fault(-1)", "The fault before", show=False),
        Binding("space", "play", "Play or pause", show=False),
        Binding("home", "go(0)", "The first layer", show=False),
        Binding("end", "go(-1)", "The end: what is left on the data", show=False),
        *(Binding(f"shift+{key}", f"pan{step}", f"Pan {key}", show=False) for key, step in DIRECTIONS.items()),
        Binding("plus,equals_sign", "zoom(True)", "Zoom in", show=False),
        Binding("minus", "zoom(False)", "Zoom out", show=False),
        Binding("0", "overview", "Fit the whole chip", show=False),
        Binding("number_sign", "numbers", "Show or hide the qubits' numbers", show=False),
        Binding("v,c,d,slash", "not_here", show=False),
    ]

    def __init__(self, bench: Workbench, chip: Chip) -> None:
        super().__init__(self._page)
        self.bench, self.chip, self.wishes = bench, chip, Wishes()
        self.story, self.here = quiet_story(chip.circuit), 0
        self.witness: Witness | None = None
        """The one that the story is of."""
        self._blame: tuple[Blame, ...] | None = None
        self._is_asking = self._is_playing = False
        self._shown_for, self._rows_below, self._room = 0.0, 0, (0, 0)
        self._view = fitted(qubits.frame(chip), 40, 20)

    @property
    def step(self) -> Step:
        return self.story.steps[self.here]

    @property
    def _invitation(self) -> str:
        if not self.bench.code.k:
            return "No faults can flip an observable unseen."
        return "Looking for faults..." if self.bench.running else "The key r finds the fewest faults that go unseen."

    def on_mount(self) -> None:
        self._timer = self.set_interval(_QUIET_SECONDS, self._play_on, pause=True)

    def follow_the_witness(self) -> None:
        """Or the blame, while a count is on view."""
        blame = (count := self.bench.count_on_view) and count.blame
        if (blame or None) is not self._blame:
            self._blame, self.witness, self.here, self._room = blame or None, None, 0, (0, 0)
            self.story = blame_story(self.chip.circuit, blame) if blame else quiet_story(self.chip.circuit)
        if (witness := self.bench.witness) and witness != self.witness and not (self._is_asking or blame):
            self._is_asking = True
            self._work_out(witness)

    @work(thread=True, group="story")
    def _work_out(self, witness: Witness) -> None:
        self.call_later(self._adopt, witness, story_of(self.bench.code, witness.support))

    def _adopt(self, witness: Witness, story: Story) -> None:
        self._is_asking = False
        if not self._blame:
            self.witness, self.story, self._room = witness, story, (0, 0)
            self.action_go(story.fault_steps[0])

    def _page(self, width: int, height: int) -> RenderableType:
        invitation = "Working out the faults..." if self._is_asking else self._invitation
        sentence = Text(self.step.sentence or invitation, "bold" if self.step.matters else "")
        lines = list(sentence.wrap(self.app.console, width - 2))
        if self._room != (width, height):  # room for the longest sentence, so that the chip stands still
            longest = max((step.sentence or invitation for step in self.story.steps), key=len)
            self._rows_below, self._room = 1 + len(Text(longest).wrap(self.app.console, width - 2)), (width, height)
        while True:
            rows = max(1, height - 2 - self._rows_below)
            picture = step_picture(self.bench.board, self.story, self.step, self.wishes, width, rows)
            key = picture.key(self.palette, width - 1)
            if len(key) + len(lines) <= self._rows_below:
                break
            self._rows_below = len(key) + len(lines)
        self._view, gap = picture.view, [Text()] * (self._rows_below - len(key) - len(lines))
        hints = [
            "→ step",
            "f fault",
            "space pause" if self._is_playing else "space play",
            "# numbers",
            "+ zoom",
            "z enlarge",
        ]
        title, where = self.step.title, strip(self.story, self.here, width - 2, self.palette)
        if self._blame:
            hints = ["→ next", *hints[3:]]
            where = Text(f"Layer {self.here + 1} of {len(self.story.steps)}, the most to blame first", "dim")
        if picture.title != "Chip":
            title, hints = f"{title}, {picture.title.lower()}", [*hints[:2], "0 fit", *hints[2:]]
        below = [where, *lines, *gap, *key]
        canvas = draw_step(picture, self.palette)
        return Group(heading(title, hints, width), canvas, *(Text(" ") + line for line in below))

    def action_go(self, step: int) -> None:
        self.here, self._shown_for = step % len(self.story.steps), 0.0
        self.post_message(Pane.Changed())

    def action_step(self, change: int) -> None:
        self.pause()
        self.action_go(min(max(0, self.here + change), len(self.story.steps) - 1))

    def action_fault(self, way: int) -> None:
        """After the last fault comes the end, and then the first again."""
        if self._blame:
            self.action_step(way)
            return
        if not self.story.fault_steps:
            self.notify(self._invitation)
            return
        self.pause()
        stops = [*self.story.fault_steps, len(self.story.steps) - 1]
        self.action_go(min(stops, key=lambda stop: (way * (stop - self.here) - 1) % len(self.story.steps)))

    def action_play(self) -> None:
        if self._is_playing:
            self.pause()
        else:
            self._is_playing = True
            self._timer.resume()
            self.here %= len(self.story.steps) - 1 or 1
        self.post_message(Pane.Changed())

    def pause(self) -> None:
        self._is_playing = False
        self._timer.pause()

    def _play_on(self) -> None:
        self._shown_for += _QUIET_SECONDS
        if self._is_playing and (self._shown_for >= _TELLING_SECONDS or not self.step.matters):
            if self.here + 2 >= len(self.story.steps):
                self.pause()
            self.action_go(min(self.here + 1, len(self.story.steps) - 1))

    def action_pan(self, right: int, down: int) -> None:
        view = self._view.panned(right, down)
        self._look(view.at(np.clip(view.centre, 0, self.chip.layout.size)))

    def action_zoom(self, closer: bool) -> None:
        frame, view = qubits.frame(self.chip), self._view
        if not self.wishes.view and len(cells := self.chip.cells(qubits.named(self.chip, self.story, self.step))):
            view = view.at(cells.mean(axis=0))
        zoomed = view.zoomed(frame, closer)
        self._look(zoomed if zoomed.scale[1] > fitted(frame, view.width, view.height).scale[1] else None)

    def action_overview(self) -> None:
        """The whole chip, however small. A second time, the view is chosen again."""
        self.wishes = replace(self.wishes, view=None, whole=not self.wishes.whole or bool(self.wishes.view))
        self.show()

    def action_numbers(self) -> None:
        self.wishes = Wishes(numbers=not self.wishes.numbers)
        self.show()

    def action_not_here(self) -> None:
        self.notify(_NOT_HERE)

    def _look(self, view: View | None) -> None:
        self.wishes = replace(self.wishes, view=view, whole=view is None)
        self.show()
