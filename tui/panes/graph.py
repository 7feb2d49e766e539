"""Tab 2: the degrees of G1, and the neighbourhood of the position under the cursor."""

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.app import ComposeResult

from ...core.graph import g1
from ...core.graph.statistics import Statistics, statistics
from ..drawing.scene import CHECK, Mark, Scene
from ..drawing.structure import SHELL_STYLES, neighbourhood, statistics_text
from .layout_view import LayoutView
from .pane import Pane
from .sheet import Sheet

_CENTRE = Mark("@", "bold cyan", True)


class GraphPane(Pane):
    TAB = "Graph"

    def compose(self) -> ComposeResult:
        self._statistics: dict[str, Statistics | None] = {}
        yield LayoutView(self.bench, self._scene)
        yield Sheet(self._page, "G1: joined if they share a check")

    def show(self) -> None:
        if (name := self.bench.sector.name) not in self._statistics:
            self._statistics[name] = None
            self._measure(name)
        super().show()

    @work(thread=True, group="statistics")
    def _measure(self, name: str) -> None:
        self._statistics[name] = statistics(self.bench.code.sectors[name])
        self.post_message(Pane.Changed())

    def _scene(self) -> Scene:
        bench, scene = self.bench, Scene()
        marks = [Mark(str(radius), style, radius == 1) for radius, style in enumerate(SHELL_STYLES, 1)]
        for mark, shell in zip(marks, g1.shells(bench.sector, bench.cursor), strict=True):
            scene.marks |= dict.fromkeys(shell, mark)
        scene.marks[bench.cursor] = _CENTRE
        checks = bench.sector.incidence[:, [bench.cursor]].nonzero()[0]
        scene.checks = [(centre, CHECK) for centre in bench.centres[bench.sector.name][checks]]
        scene.legend = [(_CENTRE, "cursor"), (CHECK, "its checks"), (Mark("1 2 3", "bold yellow"), "distance in G1")]
        return scene

    def _page(self, width: int, height: int) -> RenderableType:
        bench, stats = self.bench, self._statistics.get(self.bench.sector.name)
        title = f"{bench.code.unit.capitalize()} {bench.cursor}"
        if stats and stats.local_structures > 1:
            kind = stats.structure[bench.cursor]
            title += f", structure {kind + 1}, as {(stats.structure == kind).sum():,} of {bench.code.n:,} have"
        most = max(6, (width - 24) // (len(str(bench.code.n)) + 1) * max(1, height // 16))
        tree = neighbourhood(bench.sector, bench.cursor, g1.shells(bench.sector, bench.cursor), title, most)
        return Group(
            statistics_text(stats, width, height // 4) if stats else Text("Measuring G1...", "dim"), Text(), tree
        )
