"""The sandbox: an error made by hand, and the verdict on it."""

import asyncio
from functools import cached_property
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.binding import Binding, BindingType

from .....core.errors import InputError
from .....core.pictures.scenes import Scene, sandbox_scene, shift_for
from .....core.questions.weight import LeastWeight
from .....core.results.result import word_of
from .....core.teaching.sandbox import Sandbox
from ....text import growth
from ....text.wording import least_weight_text
from ...workbench import Closed
from .stills import MOST_STILLS, Still
from .tool import Tool


class Editor(Tool):
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(letter, f"toggle_error('{letter}')", f"Sandbox: toggle {letter}") for letter in "XYZ"),
        Binding("w", "witness", "Sandbox: load this cluster, or the logical that was found"),
        Binding("g", "multiply", "Sandbox: multiply by a stabilizer at the cursor"),
        Binding("D", "drop", "Sandbox: drop the cluster under the cursor"),
        Binding("W", "lighten", "Sandbox: the lightest error that differs by a stabilizer"),
        Binding("backspace", "clear", "Sandbox: clear"),
    ]

    letter = "Z"
    """The last one toggled, which a click repeats."""

    @cached_property
    def sandbox(self) -> Sandbox:
        return Sandbox(self.bench.code)

    def scene(self) -> Scene:
        return sandbox_scene(self.bench.board, self.sandbox, self.pane.shift)

    def sentence(self) -> Text:
        return growth.sandbox_sentence(self.sandbox)

    @cached_property
    def _stills(self) -> dict[int, Still]:
        return {}

    def stills(self) -> dict[int, Still]:
        """The latest errors since the sandbox was cleared, by their numbers."""
        return dict(self._stills) or {1: Still(Scene, "No error.")}

    def remember(self) -> None:
        """Keep the error as a step, if it has changed."""
        last, scene = max(self._stills, default=0), self.scene()
        if scene != (self._stills[last].scene() if last else Scene(shift=scene.shift)):
            self._stills[last + 1] = Still(lambda: scene, self.sentence().plain if scene.marks else "No error.")
            self._stills.pop(last + 1 - MOST_STILLS, None)

    def page(self, width: int, height: int) -> RenderableType:
        table = growth.sandbox_table(self.sandbox, self.pane.side.palette)
        return Group(self.sentence(), Text(), *table)

    def action_toggle_error(self, letter: str) -> None:
        self.letter = letter
        self.sandbox.toggle(self.bench.cursor, letter)
        self.pane.action_mode("sandbox")

    def action_witness(self) -> None:
        """The cluster on view, once steps have been taken; otherwise the lightest logical that is known."""
        player, witness, sector = self.pane.stepper.player, self.bench.witness, self.bench.sector.name
        frame = player.frame
        word = frame.word or tuple((position, 1) for position in sorted((*frame.cluster, *frame.right)))
        is_on_view = self.pane.mode != "sandbox" and player.step and (frame.stack or frame.word)
        if not is_on_view:
            if not witness:
                self.notify("No logical has been found yet. Press r, or J in one of the searches.")
                return
            sector, word = witness.sector, word_of(self.bench.code, witness)
        self.sandbox.load(sector, word)
        self.bench.cursor = word[0][0]
        self.pane.shift = shift_for(self.bench.board, self.bench.code.sectors[sector], tuple(p for p, _ in word))
        self.pane.action_mode("sandbox")

    def action_multiply(self) -> None:
        if not self.sandbox.multiply(self.bench.sector.name, self.bench.cursor):
            self.notify(f"No stabilizer acts on this {self.bench.code.unit}.")
        self.pane.action_mode("sandbox")

    def action_drop(self) -> None:
        if not self.sandbox.drop(self.bench.cursor):
            self.notify("Move the cursor onto a cluster first.")
        self.pane.action_mode("sandbox")

    @work(group="lighten", exclusive=True)
    async def action_lighten(self) -> None:
        self.pane.action_mode("sandbox")
        code, before = self.bench.code, self.sandbox.letters()
        if not before:
            self.notify("Make an error first, with X, Y or Z.")
            return
        self.notify("Searching, for five seconds at most...")
        try:
            lightest = await asyncio.to_thread(
                lambda: self.bench.run(LeastWeight(code, self.sandbox.operator(), timeout=5))
            )
        except (Closed, InputError) as error:
            self.notify(str(error), severity="warning")
            return
        if before == self.sandbox.letters():
            self.sandbox.load_operator(lightest.word)
            self.notify(f"The weight was {len(before)}. {least_weight_text(code, lightest.lower, len(lightest.word))}")
            self.pane.action_mode("sandbox")

    def action_clear(self) -> None:
        self.sandbox.clear()
        self._stills.clear()
        self.changed()
