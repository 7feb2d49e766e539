"""Tab 3. It has three tools: a search in slow motion, a fit of its counts, and a sandbox for errors made by hand."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal

from .....core.pictures.figure import Room
from .....core.pictures.kinds.table import KINDS, has_layout
from .....core.pictures.scenes import Scene
from .....core.pictures.svg import figure_svg
from ....text.wording import witness_text
from ..layout_view import LayoutView
from ..pane import Pane
from ..sheet import Sheet, Strapline
from .editor import Editor
from .fitter import Fitter
from .stepper import STEPS, Stepper

_MODES = (*STEPS, "sandbox")
_STEP_KEYS = "space play|. , step|j zero syndrome|J logical|E end|[ ] limit|w sandbox|< > speed|enter root here"
_SANDBOX_KEYS = "X Y Z error|g stabilizer|W lightest|D drop|w logical|d diagonal|backspace clear"
_WHY_NOT = (
    "This tab grows clusters on the qubits of a code. The search of a circuit or a model grows them among its "
    "errors, which have no layout to watch them on.\n\n"
    "The key 1 shows the faults that were found, and 2 shows one error with its neighbours."
)


class GrowthPane(Pane):
    TAB = "Growth"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("t", "mode", "Switch: linked, irreducible, bipartition, sandbox", show=False),
        *Stepper.passed_on(),
        *Fitter.passed_on(),
        Binding("enter", "here", "Start again from the cursor; in the sandbox, toggle", show=False),
        *Editor.passed_on(),
    ]

    def compose(self) -> ComposeResult:
        self._has_layout = has_layout(self.bench.code)
        if not self._has_layout:
            self.side = Sheet(lambda *_: Text(_WHY_NOT))
            self.side.label("Growth is for codes", "1 faults")
            yield self.side
            return
        self.mode, self.is_fitting, self.shift = _MODES[0], False, (0, 0)
        self.stepper, self._fitter, self.editor = Stepper(self), Fitter(self), Editor(self)
        self.stepper.weight, self.stepper.root = min(self.stepper.weight, self.bench.code.n), self.bench.cursor
        self.stepper.restart()
        self._layout_view = LayoutView(self.bench, lambda: self._tool.scene())
        self.side = Sheet(lambda *size: (self._fitter if self.is_fitting else self._tool).page(*size), classes="side")
        self._modes, self._keys = Strapline(), Strapline()
        yield self._modes
        with Horizontal():
            yield from (self._layout_view, self.side)
        self._caption = Sheet(lambda *_: self._sentence(), classes="caption")
        yield from (self._caption, self._keys, self.stepper, self._fitter, self.editor)

    @property
    def _tool(self) -> Stepper | Editor:
        return self.editor if self.mode == "sandbox" else self.stepper

    @property
    def is_halving(self) -> bool:
        return self._has_layout and self.mode == "bipartition" and not self.is_fitting

    def _sentence(self) -> Text:
        """For the caption of a picture that has the whole screen."""
        return Text(" ").join((self._fitter if self.is_fitting else self._tool).sentence().split())

    def stills(self) -> dict[int, Callable[[], str]]:
        """What draws each of the latest steps, by its number. The last is on view."""
        board, wishes = self.bench.board, self._layout_view.wishes
        return {number: partial(still.svg, board, wishes) for number, still in self._tool.stills().items()}

    def figure(self) -> Callable[[], str]:
        """What draws the picture on view."""
        board, witness = self.bench.board, self.bench.witness
        if self.is_fitting:
            return self._fitter.svg
        if witness and self._layout_view.wishes.alone:
            alone = KINDS["alone"].figures(board, Scene(witness=witness), Room())[0]
            return partial(figure_svg, alone, witness_text(board.code, witness, " "))
        return self.stills().popitem()[1]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self._has_layout

    def side_needs(self) -> int | None:
        return (36 if self.is_halving else 30) if self._has_layout else None

    def leave(self) -> None:
        if self._has_layout:
            self.stepper.aim(None)

    def stop(self) -> None:
        self.leave()
        self.show()

    def show(self) -> None:
        if self._has_layout:
            self._show_tool()
        super().show()

    def _show_tool(self) -> None:
        if self.stepper.sector is not self.bench.sector:
            self.stepper.restart()
        self._layout_view.instead = self._fitter.plot if self.is_fitting else None
        self._caption.styles.height = max(2, len(self._sentence().wrap(self.app.console, self.screen.size.width - 3)))
        current = "F fit" if self.is_fitting else self.mode
        self._modes.offer(["t mode:", *_MODES, "F fit"], current)
        self._keys.offer((_SANDBOX_KEYS if current == "sandbox" else _STEP_KEYS).split("|"))
        if current in STEPS:
            self.side.label(*self.stepper.label())
        else:
            self.side.label("Fit" if self.is_fitting else "Verdict")

    def action_mode(self, mode: str | None = None) -> None:
        self.stepper.aim(None)
        self.mode = mode or _MODES[(_MODES.index(self.mode) + 1) % len(_MODES)]
        if self.mode == "sandbox":
            self.editor.remember()
            for piece in self.editor.sandbox.pieces():
                if piece.verdict == "logical":
                    self.bench.offer(piece.sector, piece.word)
        self.post_message(Pane.Changed())

    async def action_use(self, tool: str, action: str) -> None:
        await self.query_one(tool).run_action(action)

    def action_here(self) -> None:
        if self.mode == "sandbox":
            self.editor.action_toggle_error(self.editor.letter)
        else:
            self.stepper.root = self.bench.cursor
            self.stepper.restart()
            self.show()

    def on_layout_view_clicked(self) -> None:
        self.action_here()
