"""Tab 2: G1 round the position under the cursor, and its degrees."""

from typing import ClassVar

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from ....core.graph import g1
from ....core.graph.statistics import Statistics, statistics
from ....core.pictures.figure import Room
from ....core.pictures.kinds.layout import MOST_LINES
from ....core.pictures.kinds.table import KINDS, has_layout
from ....core.pictures.scenes import Scene, all_edges, graph_scene
from ...cells import labels, raster
from ...cells.view import fitted
from ...text import structure
from .error_view import ErrorView
from .layout_view import LayoutView
from .pane import Pane
from .profiler import Profiler
from .sheet import Sheet

_LEAST_GRAPH, _MOST_GRAPH = 7, 17
"""Rows for the neighbourhood."""


class GraphPane(Pane):
    TAB = "Graph"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("C", "confinement", "Confinement: the least syndrome of a cluster", show=False),
        Binding("right_square_bracket", "weight(1)", "Confinement: the next weight", show=False),
        Binding("left_square_bracket", "weight(-1)", "Confinement: the weight before", show=False),
    ]

    def compose(self) -> ComposeResult:
        self._statistics: dict[str, Statistics | None] = {}
        self._profiler = Profiler(self.bench)
        self.side = Sheet(self._page, classes="side")
        if has_layout(self.bench.code):
            self._layout_view = LayoutView(self.bench, self._scene)
            yield self._layout_view
        else:
            yield ErrorView(self.bench, lambda: tuple(error for error, _ in self._profiler.example))
        yield from (self.side, self._profiler)

    def side_needs(self) -> int:
        if not has_layout(self.bench.code):
            return self.screen.size.width // 2
        return 42 if self.bench.board.faces else 30

    def show(self) -> None:
        if (name := self.bench.sector.name) not in self._statistics:
            self._statistics[name] = None
            self._measure(name)
        self._profiler.follow_sector()
        super().show()

    def stop(self) -> None:
        self._profiler.stop()

    def action_confinement(self) -> None:
        self._profiler.choose(0 if self._profiler.weight else 4)

    def action_weight(self, change: int) -> None:
        self._profiler.choose(max(1, self._profiler.weight + change))

    @work(thread=True, group="statistics")
    def _measure(self, name: str) -> None:
        self._statistics[name] = statistics(self.bench.code.sectors[name])
        self.post_message(Pane.Changed())

    def _scene(self) -> Scene:
        if example := self._profiler.scene():
            return example
        bench, stats = self.bench, self._statistics.get(self.bench.sector.name)
        scene = graph_scene(bench.board, bench.sector, bench.cursor, self._layout_view.wishes.numbers)
        if bench.board.faces and not self._layout_view.wishes.faces and stats and stats.edges <= MOST_LINES:
            scene.edges = all_edges(bench.sector)
        return scene

    def _page(self, width: int, height: int) -> RenderableType:
        bench, palette = self.bench, self.side.palette
        if self._profiler.weight:
            self.side.label("Confinement", "[ ] weight  C back")
            return self._profiler.page(width, height, palette)
        code, sector, stats = bench.code, bench.sector, self._statistics.get(bench.sector.name)
        self.side.label(f"{code.unit.capitalize()} {bench.cursor} in G1", "/ go to  C confinement")
        facts = [Text("Measuring G1...", "dim")]
        if stats:
            facts = structure.statistics_text(code, sector, stats, width, max(3, height // 6))
        if stats and stats.local_structures > 1:
            alike = (stats.structure == stats.structure[bench.cursor]).sum()
            facts[-1].append(f"; {alike:,} of {code.n:,} have this {code.unit}'s")
        cliques = structure.clique_lines(code, sector, bench.cursor, palette, max(4, height // 4))
        shells = structure.shell_lines(g1.shells(sector, bench.cursor), code.unit)
        gap = [Text()] if height > 30 else []
        text = [*gap, *cliques, *gap, *facts, *gap, *shells]
        if not has_layout(code):  # its lists are long, and the picture has its neighbourhood
            return Group(*facts, *gap, *shells, *gap, *cliques)
        scene = Scene(subject=[bench.cursor], only_sector=sector.name)
        if not (figures := KINDS["neighbourhood"].figures(bench.board, scene, Room(width * height // 2))):
            return Group(*text)
        figure = figures[0]
        spare = height - sum(len(line.wrap(self.app.console, width)) for line in text)
        rows = min(_MOST_GRAPH, max(spare, _LEAST_GRAPH, len(figure.nodes) * 2 // 3 if len(figure.nodes) < 20 else 13))
        view = fitted(figure, width, rows - 1 + rows % 2)
        notes = filter(None, raster.key_lines(labels.Labels(figure, view).notes(), palette, width))
        return Group(raster.draw(figure, view, palette), *notes, *text)
