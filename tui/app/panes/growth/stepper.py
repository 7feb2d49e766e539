"""A search in slow motion: it is stepped, played, or sent ahead to the next cluster of interest."""

import asyncio
import time
from functools import partial
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.binding import Binding, BindingType
from textual.timer import Timer

from .....core.pictures.scenes import Scene, frame_scene, shift_for
from .....core.teaching.frame import Frame, Player
from .....core.teaching.halves import bipartition_steps
from .....core.teaching.irreducible import irreducible_steps
from .....core.teaching.linked import linked_steps
from .....core.teaching.table import TableView
from ....text import growth, halves
from .stills import MOST_STILLS, Still
from .tool import Tool

STEPS = {"linked-cluster": linked_steps, "irreducible-cluster": irreducible_steps, "bipartition": bipartition_steps}
_SPEEDS = (0.5, 1, 2, 4, 16, 64, 256, 1024, 4096)
_MOST_FRAMES_A_SECOND, _HEAVIEST = 4, 30


class Stepper(Tool):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "play", "Play or pause"),
        Binding("full_stop", "step(True)", "Step forward"),
        Binding("comma", "step(False)", "Step back"),
        Binding("j", "jump('zero')", "Jump to the next cluster with zero syndrome"),
        Binding("J", "jump('logical')", "Jump to the next logical"),
        Binding("E", "jump('end')", "Jump to the end"),
        Binding("greater_than_sign", "speed(1)", "Play faster"),
        Binding("less_than_sign", "speed(-1)", "Play slower"),
        Binding("right_square_bracket", "weight(1)", "Raise the weight limit"),
        Binding("left_square_bracket", "weight(-1)", "Lower the weight limit"),
    ]

    weight, root, _speed = 4, 0, 2
    _goal: str | None = None
    """`play`, or what a jump is looking for."""
    _missed: str | None = None
    """What the last jump looked for in vain."""
    _timer: Timer | None = None

    @property
    def player(self) -> Player:
        """Each mode keeps its own place."""
        if self.pane.mode not in self._players:
            steps = STEPS.get(self.pane.mode, linked_steps)
            self._players[self.pane.mode] = Player(steps(self.sector, self.root, self.weight, self.bench.code.unit))
        return self._players[self.pane.mode]

    def label(self) -> tuple[str, str]:
        state = {None: "paused", "play": f"{_SPEEDS[self._speed]:g} a second"}.get(self._goal, "jumping")
        frame, hint = self.player.frame, f"weight limit {self.weight}"
        if frame.table:
            hint = f"weight {self.weight}, {halves.window_title(frame, self.sector)}"
        return f"Step {self.player.step + 1:,}, {state}", "s stop" if self._goal else hint

    def action_play(self) -> None:
        self.aim(None if self._goal else "play")
        self.changed()

    def action_step(self, forward: bool) -> None:
        self.aim(None)
        if self.pane.mode != "sandbox":
            (self._forward if forward else self.player.back)()
        self.changed()

    def action_jump(self, goal: str) -> None:
        self.aim(goal)
        self._jump()

    def action_speed(self, change: int) -> None:
        self._speed = min(len(_SPEEDS) - 1, max(0, self._speed + change))
        self.aim(self._goal)
        self.notify(f"Play takes {_SPEEDS[self._speed]:g} steps a second.")
        self.changed()

    def action_weight(self, change: int) -> None:
        self.weight = min(_HEAVIEST, self.bench.code.n, max(1, self.weight + change))
        self.restart()
        self.changed()

    def restart(self) -> None:
        self.aim(None)
        self.sector, self.pane.shift = self.bench.sector, (0, 0)
        self._players: dict[str, Player] = {}
        self._totals: dict[str, tuple[int, ...]] = {}

    def aim(self, goal: str | None) -> None:
        self._goal, self._missed = goal if self.pane.mode != "sandbox" else None, None
        self.pane.is_fitting = False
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
                self.aim(None)
                self._missed = None if moved else {"zero": "zero syndrome", "logical": "logical"}.get(goal)
                if frame.verdict and not frame.table:
                    self.pane.shift = shift_for(self.bench.board, self.sector, tuple(p for p, _ in frame.word))
        if self._goal in (None, "play") or time.monotonic() > self._drawn_at + 1 / _MOST_FRAMES_A_SECOND:
            self._drawn_at = time.monotonic()
            self.changed()

    def _forward(self) -> bool:
        moved, frame = self.player.forward(), self.player.frame
        if frame.verdict == "logical":
            self.bench.offer(self.sector.name, frame.word)
        if not moved:
            self._totals[self.pane.mode] = frame.counts
        return moved

    def scene(self) -> Scene:
        return frame_scene(self.bench.board, self.sector, self.player.frame, self.pane.shift)

    def stills(self) -> dict[int, Still]:
        """The latest steps by their numbers, all with the torus turned as it is now."""
        board, sector, shift = self.bench.board, self.sector, self.pane.shift
        return {
            number: Still(partial(frame_scene, board, sector, frame, shift), self._caption(frame))
            for number, frame in self.player.latest(MOST_STILLS).items()
        }

    def _caption(self, frame: Frame) -> str:
        return " ".join([frame.sentence, *halves.in_words(frame, self.bench.code, self.sector)])

    def sentence(self) -> Text:
        frame = self.player.frame
        sentence = Text(frame.sentence, growth.VERDICT_STYLES.get(frame.verdict or "", ""))
        if self._missed:
            missed = f"No further {self._missed} up to weight {self.weight}: ] raises the limit. "
            if self.pane.mode == "bipartition":
                missed = f"No further {self._missed} of weight exactly {self.weight}: [ and ] change that. "
            sentence = Text.assemble((missed, "bold yellow"), sentence)
        return sentence

    def page(self, width: int, height: int) -> RenderableType:
        code, frame, sentence = self.bench.code, self.player.frame, self.sentence()
        if frame.table:
            return self._halves_page(frame.table, width, height)
        # The table keeps its place while the sentence changes.
        padding = [Text()] * max(1, 1 + 150 // width - len(sentence.wrap(self.app.console, width)))
        rival = "irreducible-cluster" if self.pane.mode == "linked-cluster" else "linked-cluster"
        other = (rival.split("-")[0], self._totals[rival]) if rival in self._totals else None
        scope = f"These all hold {code.unit} {self.root}."
        if self.pane.mode == "linked-cluster":
            scope += f" Search counts all in the code: about {code.n:,}/w times as many."
        return Group(sentence, *padding, *growth.cluster_table(frame, code.unit, width, other), Text(scope, "dim"))

    def _halves_page(self, view: TableView, width: int, height: int) -> RenderableType:
        """The table takes the rows that are left, and keeps its place while the sentence changes."""
        frame, palette, console = self.player.frame, self.pane.side.palette, self.app.console
        above = list(self.sentence().wrap(console, width))
        above += [Text()] * (1 + 135 // width - len(above))
        gap = [Text()] if height > 20 else []
        above += [*gap, halves.window_strip(frame, self.sector.n, width, palette), *gap]
        below = gap + [
            row for line in halves.costs(frame, self.sector, self.weight) for row in line.wrap(console, width)
        ]
        room = height - len(above) - len(below)
        table = halves.table_lines(view, self.bench.code, self.sector, (width, room), palette)
        if not view.size and room < len(table):  # an empty table gives way to the first sentence
            table = []
        return Group(*above, *table, *[Text()] * (room - len(table)), *below)
