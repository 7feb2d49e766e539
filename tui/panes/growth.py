"""Tab 3: a search in slow motion, and a sandbox for errors made by hand."""

import time
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.timer import Timer

from ...core.search.result import word_of
from ...core.teaching.frame import Player
from ...core.teaching.halves import bipartition_steps
from ...core.teaching.irreducible import irreducible_steps
from ...core.teaching.linked import linked_steps
from ...core.teaching.sandbox import Sandbox
from ..drawing import growth
from ..drawing.scene import Scene
from .layout_view import LayoutView
from .pane import Pane
from .sheet import Sheet

_STEPS = {"linked-cluster": linked_steps, "irreducible-cluster": irreducible_steps, "bipartition": bipartition_steps}
_MODES = (*_STEPS, "sandbox")
_SPEEDS = (0.5, 1, 2, 4, 16, 64, 256, 1024, 4096)
_MOST_FRAMES_A_SECOND, _HEAVIEST = 4, 30


class GrowthPane(Pane):
    TAB = "Growth"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("t", "mode", "Switch: linked, irreducible, bipartition, sandbox", show=False),
        Binding("space", "play", "Play or pause", show=False),
        Binding("full_stop", "step(True)", "Step forward", show=False),
        Binding("comma", "step(False)", "Step back", show=False),
        Binding("j", "jump('zero')", "Jump to the next cluster with zero syndrome", show=False),
        Binding("J", "jump('logical')", "Jump to the next logical", show=False),
        Binding("E", "jump('end')", "Jump to the end", show=False),
        Binding("greater_than_sign", "speed(1)", "Play faster", show=False),
        Binding("less_than_sign", "speed(-1)", "Play slower", show=False),
        Binding("right_square_bracket", "weight(1)", "Raise the weight limit", show=False),
        Binding("left_square_bracket", "weight(-1)", "Lower the weight limit", show=False),
        Binding("enter", "here", "Start again from the cursor; in the sandbox, toggle", show=False),
        *(Binding(letter, f"toggle_error('{letter}')", f"Sandbox: toggle {letter}", show=False) for letter in "XYZ"),
        Binding("w", "witness", "Sandbox: load the logical that was found", show=False),
        Binding("g", "multiply", "Sandbox: multiply by a stabilizer at the cursor", show=False),
        Binding("backspace", "clear", "Sandbox: clear", show=False),
    ]

    def compose(self) -> ComposeResult:
        bench = self.bench
        self.mode, self.weight, self.root, self._speed = _MODES[0], min(4, bench.code.n), bench.cursor, 2
        self.sandbox, self._letter = Sandbox(bench.code), "Z"
        self._goal: str | None = None
        """`play`, or what a jump is looking for."""
        self._totals: dict[tuple[str, str, int, int], tuple[int, ...]] = {}
        self._side, self._sentence = Sheet(self._tables, id="stack"), Sheet(self._explanation, id="sentence")
        self._sentence.can_focus = False
        self._timer: Timer | None = None
        self._restart()
        with Horizontal():
            yield LayoutView(bench, self._scene)
            yield self._side
        yield self._sentence

    def leave(self) -> None:
        self._aim(None)

    def show(self) -> None:
        if self._sector is not self.bench.sector:
            self._restart()
        if self.mode == "sandbox":
            self._side.label("sandbox", "t mode")
            self._sentence.label("Verdict", "X Y Z toggle  w load logical  g times stabilizer  backspace clear")
        else:
            state = {None: "paused", "play": "playing"}.get(self._goal, "jumping")
            self._side.label(self.mode, f"t mode  [ ] weight {self.weight}")
            hint = "space play  . , step  j jump  < > speed  enter start here"
            self._sentence.label(f"Step {self.player.step + 1:,}, {state}, {_SPEEDS[self._speed]:g} a second", hint)
        super().show()

    def action_mode(self, mode: str | None = None) -> None:
        self.mode = mode or _MODES[(_MODES.index(self.mode) + 1) % len(_MODES)]
        self._restart()
        self.show()

    def action_play(self) -> None:
        self._aim(None if self._goal else "play")
        self.show()

    def action_step(self, forward: bool) -> None:
        self._aim(None)
        (self._forward if forward else self.player.back)()
        self.show()

    def action_jump(self, goal: str) -> None:
        self._aim(goal)
        self._tick()

    def action_speed(self, change: int) -> None:
        self._speed = min(len(_SPEEDS) - 1, max(0, self._speed + change))
        self._aim(self._goal)
        self.show()

    def action_weight(self, change: int) -> None:
        self.weight = min(_HEAVIEST, self.bench.code.n, max(1, self.weight + change))
        self.action_mode(self.mode)

    def action_here(self) -> None:
        if self.mode == "sandbox":
            self.action_toggle_error(self._letter)
        else:
            self.root = self.bench.cursor
            self.action_mode(self.mode)

    def on_layout_view_clicked(self) -> None:
        self.action_here()

    def action_toggle_error(self, letter: str) -> None:
        self._letter = letter
        self.sandbox.toggle(self.bench.cursor, letter)
        self.action_mode("sandbox")

    def action_witness(self) -> None:
        if witness := self.bench.witness:
            self.sandbox.load(witness.sector, word_of(self.bench.code, witness))
            self.bench.cursor = witness.support[0]
            self.action_mode("sandbox")
        else:
            self.notify("No logical has been found yet. Press r to find one.")

    def action_multiply(self) -> None:
        if not self.sandbox.multiply(self.bench.sector.name, self.bench.cursor):
            self.notify(f"No stabilizer acts on this {self.bench.code.unit}.")
        self.action_mode("sandbox")

    def action_clear(self) -> None:
        self.sandbox.clear()
        self.show()

    def _restart(self) -> None:
        self._aim(None)
        self._sector = self.bench.sector
        steps = _STEPS.get(self.mode, linked_steps)
        self.player = Player(steps(self._sector, self.root, self.weight, self.bench.code.unit))

    def _aim(self, goal: str | None) -> None:
        self._goal = goal if self.mode != "sandbox" else None
        if self._timer:
            self._timer.stop()
        pause = 1 / min(_SPEEDS[self._speed], _MOST_FRAMES_A_SECOND) if goal == "play" else 0.04
        self._timer = self.set_interval(pause, self._tick) if self._goal else None
        self._drawn_at = time.monotonic()

    def _tick(self) -> None:
        """Take some steps, but for so short a time that keys are still answered."""
        deadline = time.monotonic() + 0.03
        left = max(1, _SPEEDS[self._speed] // _MOST_FRAMES_A_SECOND) if self._goal == "play" else 10**9
        while self._goal and left and time.monotonic() < deadline:
            left -= 1
            moved, verdict = self._forward(), self.player.frame.verdict
            if not moved and self._goal in ("zero", "logical"):
                self.notify(f"There is no further such cluster up to weight {self.weight}. The key ] raises that.")
            if not moved or (verdict and self._goal in ("zero", verdict)):
                self._aim(None)
        if self._goal in (None, "play") or time.monotonic() > self._drawn_at + 1 / _MOST_FRAMES_A_SECOND:
            self._drawn_at = time.monotonic()
            self.show()

    def _forward(self) -> bool:
        moved = self.player.forward()
        if not moved:
            self._totals[self.mode, self._sector.name, self.root, self.weight] = self.player.frame.counts
        return moved

    def _scene(self) -> Scene:
        bench = self.bench
        if self.mode == "sandbox":
            return growth.sandbox_scene(self.sandbox, bench.layout, bench.centres)
        return growth.frame_scene(
            bench.code, self._sector, bench.layout, bench.centres[self._sector.name], self.player.frame
        )

    def _tables(self, width: int, height: int) -> RenderableType:
        if self.mode == "sandbox":
            return growth.sandbox_table(self.sandbox)
        rival = _MODES[self.mode == _MODES[0]]
        totals = self._totals.get((rival, self._sector.name, self.root, self.weight))
        other = (rival.split("-")[0], totals) if totals else None
        return growth.frame_tables(self.player.frame, self.bench.code.unit, self.mode == "bipartition", other)

    def _explanation(self, width: int, height: int) -> RenderableType:
        if self.mode == "sandbox":
            return growth.sandbox_sentence(self.sandbox)
        frame = self.player.frame
        return Group(Text(frame.sentence, growth.VERDICT_STYLES.get(frame.verdict or "", "")))
