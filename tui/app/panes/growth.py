"""Tab 3: a search in slow motion, a fit of its counts, and a sandbox for errors made by hand."""

import asyncio
import time
from contextlib import suppress
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.timer import Timer

from ....core.codes.sector import Sector
from ....core.errors import InputError
from ....core.pictures.charts import fit_plot
from ....core.pictures.names import check_name
from ....core.pictures.scenes import Scene, frame_scene, sandbox_scene, shift_for
from ....core.questions.weight import LeastWeight
from ....core.results.result import word_of
from ....core.teaching.frame import Player
from ....core.teaching.halves import bipartition_steps
from ....core.teaching.irreducible import irreducible_steps
from ....core.teaching.linked import linked_steps
from ....core.teaching.sandbox import Sandbox
from ....core.theory.formulas import fit_record, sound_fit
from ...cells.plots import draw_plot
from ...text import growth
from ...text.wording import least_weight_text
from ..workbench import Closed
from .layout_view import LayoutView
from .pane import Pane
from .sheet import Sheet, Strapline

_STEPS = {"linked-cluster": linked_steps, "irreducible-cluster": irreducible_steps, "bipartition": bipartition_steps}
_MODES = (*_STEPS, "sandbox")
_SPEEDS = (0.5, 1, 2, 4, 16, 64, 256, 1024, 4096)
_MOST_FRAMES_A_SECOND, _HEAVIEST = 4, 30
_MOST_TO_FIT = 2e6
"""Clusters in the last level that a fit counts."""
_STEP_KEYS = "space play|. , step|j zero syndrome|J logical|E end|[ ] limit|w sandbox|< > speed|enter root here"
_SANDBOX_KEYS = "X Y Z error|g stabilizer|W lightest|D drop|w logical|d diagonal|backspace clear"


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
        Binding("F", "fit", "Count further, and fit the growth", show=False),
        Binding("greater_than_sign", "speed(1)", "Play faster", show=False),
        Binding("less_than_sign", "speed(-1)", "Play slower", show=False),
        Binding("right_square_bracket", "weight(1)", "Raise the weight limit", show=False),
        Binding("left_square_bracket", "weight(-1)", "Lower the weight limit", show=False),
        Binding("enter", "here", "Start again from the cursor; in the sandbox, toggle", show=False),
        *(Binding(letter, f"toggle_error('{letter}')", f"Sandbox: toggle {letter}", show=False) for letter in "XYZ"),
        Binding("w", "witness", "Sandbox: load this cluster, or the logical that was found", show=False),
        Binding("g", "multiply", "Sandbox: multiply by a stabilizer at the cursor", show=False),
        Binding("D", "drop", "Sandbox: drop the cluster under the cursor", show=False),
        Binding("W", "lighten", "Sandbox: the lightest error that differs by a stabilizer", show=False),
        Binding("backspace", "clear", "Sandbox: clear", show=False),
    ]

    def compose(self) -> ComposeResult:
        bench = self.bench
        self.mode, self.weight, self.root, self._speed = _MODES[0], min(4, bench.code.n), bench.cursor, 2
        self.sandbox, self._letter, self._shift = Sandbox(bench.code), "Z", (0, 0)
        self._goal: str | None = None
        """`play`, or what a jump is looking for."""
        self._missed: str | None = None
        """What the last jump looked for in vain."""
        self._totals: dict[str, tuple[int, ...]] = {}
        self._counts: dict[tuple[str, int], list[int]] = {}
        """For a fit, by sector and root."""
        self._timer: Timer | None = None
        self._layout_view, self.side = LayoutView(bench, self._scene), Sheet(self._page, classes="side")
        self._modes, self._keys = Strapline(), Strapline()
        self._restart()
        yield self._modes
        with Horizontal():
            yield from (self._layout_view, self.side)
        yield self._keys

    @property
    def player(self) -> Player:
        """Each mode keeps its own place."""
        if self.mode not in self._players:
            steps = _STEPS.get(self.mode, linked_steps)
            self._players[self.mode] = Player(steps(self._sector, self.root, self.weight, self.bench.code.unit))
        return self._players[self.mode]

    @property
    def _is_fitting(self) -> bool:
        return self._layout_view.instead is not None

    def side_needs(self) -> int:
        return 30

    def leave(self) -> None:
        self._aim(None)

    def stop(self) -> None:
        self._aim(None)
        self.show()

    def show(self) -> None:
        if self._sector is not self.bench.sector:
            self._restart()
        current = "F fit" if self._is_fitting else self.mode
        self._modes.offer(["t mode:", *_MODES, "F fit"], current)
        self._keys.offer((_SANDBOX_KEYS if current == "sandbox" else _STEP_KEYS).split("|"))
        if current in _STEPS:
            state = {None: "paused", "play": f"{_SPEEDS[self._speed]:g} a second"}.get(self._goal, "jumping")
            hint = f"weight limit {self.weight}" if not self._goal else "s stop"
            self.side.label(f"Step {self.player.step + 1:,}, {state}", hint)
        else:
            self.side.label("Fit" if self._is_fitting else "Verdict")
        super().show()

    def action_mode(self, mode: str | None = None) -> None:
        self._aim(None)
        self.mode = mode or _MODES[(_MODES.index(self.mode) + 1) % len(_MODES)]
        if self.mode == "sandbox":
            for piece in self.sandbox.pieces():
                if piece.verdict == "logical":
                    self.bench.offer(piece.sector, piece.word)
        self.post_message(Pane.Changed())

    def action_play(self) -> None:
        self._aim(None if self._goal else "play")
        self.show()

    def action_step(self, forward: bool) -> None:
        self._aim(None)
        if self.mode != "sandbox":
            (self._forward if forward else self.player.back)()
        self.post_message(Pane.Changed())

    def action_jump(self, goal: str) -> None:
        self._aim(goal)
        self._jump()

    def action_speed(self, change: int) -> None:
        self._speed = min(len(_SPEEDS) - 1, max(0, self._speed + change))
        self._aim(self._goal)
        self.notify(f"Play takes {_SPEEDS[self._speed]:g} steps a second.")
        self.show()

    def action_weight(self, change: int) -> None:
        self.weight = min(_HEAVIEST, self.bench.code.n, max(1, self.weight + change))
        self._restart()
        self.show()

    def action_fit(self) -> None:
        was_fitting = self._is_fitting
        self._aim(None)
        if not was_fitting:
            self._layout_view.instead = self._plot
            self._count(self._sector, self.root)
        self.show()

    def action_here(self) -> None:
        if self.mode == "sandbox":
            self.action_toggle_error(self._letter)
        else:
            self.root = self.bench.cursor
            self._restart()
            self.show()

    def on_layout_view_clicked(self) -> None:
        self.action_here()

    def action_toggle_error(self, letter: str) -> None:
        self._letter = letter
        self.sandbox.toggle(self.bench.cursor, letter)
        self.action_mode("sandbox")

    def action_witness(self) -> None:
        """The cluster on view, once steps have been taken; otherwise the lightest logical that is known."""
        frame, witness, sector = self.player.frame, self.bench.witness, self._sector.name
        word = frame.word or tuple((position, 1) for position in sorted((*frame.cluster, *frame.right)))
        is_on_view = self.mode != "sandbox" and self.player.step and (frame.stack or frame.word)
        if not is_on_view:
            if not witness:
                self.notify("No logical has been found yet. Press r, or J in one of the searches.")
                return
            sector, word = witness.sector, word_of(self.bench.code, witness)
        self.sandbox.load(sector, word)
        self.bench.cursor = word[0][0]
        self._shift = shift_for(self.bench.board, self.bench.code.sectors[sector], tuple(p for p, _ in word))
        self.action_mode("sandbox")

    def action_multiply(self) -> None:
        if not self.sandbox.multiply(self.bench.sector.name, self.bench.cursor):
            self.notify(f"No stabilizer acts on this {self.bench.code.unit}.")
        self.action_mode("sandbox")

    def action_drop(self) -> None:
        if not self.sandbox.drop(self.bench.cursor):
            self.notify("Move the cursor onto a cluster first.")
        self.action_mode("sandbox")

    @work(group="lighten", exclusive=True)
    async def action_lighten(self) -> None:
        self.action_mode("sandbox")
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
            self.action_mode("sandbox")

    def action_clear(self) -> None:
        self.sandbox.clear()
        self.show()

    @work(thread=True, group="fit", exclusive=True)
    def _count(self, sector: Sector, root: int) -> None:
        from ....core.questions.clusters import Census

        with suppress(Closed):
            try:
                counts = self.bench.run(Census(sector, min(12, sector.n), root, most=_MOST_TO_FIT))
            except InputError as error:
                counts = []
                self.notify(str(error))
            self._counts[sector.name, root] = counts
            self.post_message(Pane.Changed())

    def _restart(self) -> None:
        self._aim(None)
        self._sector, self._shift = self.bench.sector, (0, 0)
        self._players: dict[str, Player] = {}
        self._totals.clear()

    def _aim(self, goal: str | None) -> None:
        self._goal, self._missed = goal if self.mode != "sandbox" else None, None
        self._layout_view.instead = None
        if self._timer:
            self._timer.stop()
        pause = 1 / min(_SPEEDS[self._speed], _MOST_FRAMES_A_SECOND)
        self._timer = self.set_interval(pause, self._tick) if self._goal == "play" else None
        self._drawn_at = time.monotonic()

    @work(group="jump", exclusive=True)
    async def _jump(self) -> None:
        self._tick()
        while self._goal not in (None, "play"):
            await asyncio.sleep(0.01)
            self._tick()

    def _tick(self) -> None:
        """Take some steps, but for so short a time that keys are still answered."""
        deadline = time.monotonic() + 0.03
        left = max(1, _SPEEDS[self._speed] // _MOST_FRAMES_A_SECOND) if self._goal == "play" else 10**9
        while (goal := self._goal) and left and time.monotonic() < deadline:
            left -= 1
            moved, frame = self._forward(), self.player.frame
            if not moved or (frame.verdict and goal in ("zero", frame.verdict)):
                self._aim(None)
                self._missed = None if moved else {"zero": "zero syndrome", "logical": "logical"}.get(goal)
                if frame.verdict:
                    self._shift = shift_for(self.bench.board, self._sector, tuple(p for p, _ in frame.word))
        if self._goal in (None, "play") or time.monotonic() > self._drawn_at + 1 / _MOST_FRAMES_A_SECOND:
            self._drawn_at = time.monotonic()
            self.post_message(Pane.Changed())

    def _forward(self) -> bool:
        moved, frame = self.player.forward(), self.player.frame
        if frame.verdict == "logical":
            self.bench.offer(self._sector.name, frame.word)
        if not moved:
            self._totals[self.mode] = frame.counts
        return moved

    def _scene(self) -> Scene:
        if self.mode == "sandbox":
            return sandbox_scene(self.bench.board, self.sandbox, self._shift)
        return frame_scene(self.bench.board, self._sector, self.player.frame, self._shift)

    def _plot(self, width: int, height: int) -> RenderableType:
        counts = self._counts.get((self._sector.name, self.root), [])
        return draw_plot(
            fit_plot(counts, fit_record(sound_fit(counts, self._sector.n))), width - 1, height, self.side.palette
        )

    def _page(self, width: int, height: int) -> RenderableType:
        code = self.bench.code
        if self._is_fitting:
            if (counts := self._counts.get((self._sector.name, self.root))) is None:
                return Text(f"Counting the clusters that hold {code.unit} {self.root}...", "dim")
            sentence = growth.fit_sentence(counts, fit_record(sound_fit(counts, code.n)))
            return Group(sentence, Text(), *growth.fit_table(counts))
        if self.mode == "sandbox":
            return Group(
                growth.sandbox_sentence(self.sandbox), Text(), *growth.sandbox_table(self.sandbox, self.side.palette)
            )
        frame = self.player.frame
        sentence = Text(frame.sentence, growth.VERDICT_STYLES.get(frame.verdict or "", ""))
        if self._missed:
            missed = f"No further {self._missed} up to weight {self.weight}: ] raises the limit. "
            if self.mode == "bipartition":
                missed = f"No further {self._missed} of weight exactly {self.weight}: [ and ] change that. "
            sentence = Text.assemble((missed, "bold yellow"), sentence)
        # The table keeps its place while the sentence changes.
        padding = [Text()] * max(1, 1 + 150 // width - len(sentence.wrap(self.app.console, width)))
        if self.mode == "bipartition":
            return Group(sentence, *padding, *growth.halves_table(frame, code.unit, check_name(code, self._sector)))
        rival = _MODES[1] if self.mode == _MODES[0] else _MODES[0]
        other = (rival.split("-")[0], self._totals[rival]) if rival in self._totals else None
        scope = f"These all hold {code.unit} {self.root}."
        if self.mode == _MODES[0]:
            scope += f" Search counts all in the code: about {code.n:,}/w times as many."
        return Group(sentence, *padding, *growth.cluster_table(frame, code.unit, width, other), Text(scope, "dim"))
