"""Signs that a step is done. They read the state of the app, so any keys or clicks that lead there will do."""

from ....core.teaching.frame import Frame
from ..main_screen import MainScreen
from ..panes.circuit_view import CircuitView
from ..panes.growth.fitter import Fitter
from ..panes.growth.pane import GrowthPane
from .steps import Sign


def on_tab(name: str) -> Sign:
    return lambda screen: screen.tab == name


def cursor_moved(screen: MainScreen) -> bool:
    """The Growth tab takes its first root from the cursor."""
    return screen.tab == "Graph" and screen.bench.cursor != screen.query_one(GrowthPane).stepper.root


def _growth(screen: MainScreen, mode: str) -> GrowthPane | None:
    pane = screen.pane
    return pane if isinstance(pane, GrowthPane) and pane.mode == mode else None


def sandbox_holds(*verdicts: str, weight: int | None = None, dropped: bool = False) -> Sign:
    """One cluster for each verdict."""

    def sign(screen: MainScreen) -> bool:
        if not (pane := _growth(screen, "sandbox")):
            return False
        sandbox = pane.editor.sandbox
        found = sorted(piece.verdict for piece in sandbox.pieces())
        return found == sorted(verdicts) and weight in (None, len(sandbox.letters())) and sandbox.dropped >= dropped

    return sign


def frame_on_view(screen: MainScreen, mode: str, limit: int = 4) -> Frame:
    """An empty one in another mode, or at a weight limit for which the lesson's numbers do not hold."""
    pane = _growth(screen, mode)
    return pane.stepper.player.frame if pane and pane.stepper.weight == limit and not pane.is_fitting else Frame("")


def ended(mode: str) -> Sign:
    return lambda screen: bool(frame_on_view(screen, mode).reached)


def fitted(screen: MainScreen) -> bool:
    pane = screen.pane
    return isinstance(pane, GrowthPane) and pane.is_fitting and bool(pane.query_one(Fitter).on_view)


def proven_by(method: str) -> Sign:
    def sign(screen: MainScreen) -> bool:
        result = screen.bench.result
        return bool(result and result.method == method and result.state == "done" and result.exact)

    return sign


def warned(screen: MainScreen) -> bool:
    return screen.bench.running and screen.bench.warning is not None


def stopped(screen: MainScreen) -> bool:
    return screen.bench.result is not None and screen.bench.result.state == "stopped"


def counted(screen: MainScreen) -> bool:
    count = screen.bench.count_on_view
    return count is not None and count.state == "done"


def faults_found(screen: MainScreen) -> bool:
    return screen.bench.proven is not None and screen.query_one(CircuitView).witness == screen.bench.witness


def hook_spread(screen: MainScreen) -> bool:
    """Two layers after the first fault, its ancilla has met its last data qubit."""
    view = screen.query_one(CircuitView)
    return bool(view.story.fault_steps) and view.here == view.story.fault_steps[0] + 2


def circuit_ended(screen: MainScreen) -> bool:
    view = screen.query_one(CircuitView)
    return bool(view.story.fault_steps) and view.here == len(view.story.steps) - 1


def missed(screen: MainScreen) -> bool:
    """A right half has been looked up in vain."""
    view = frame_on_view(screen, "bipartition").table
    return bool(view and view.right and not view.table.halves(view.focus or (), view.size))
