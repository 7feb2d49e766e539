"""Tab 1: the layout beside the live counts of a search."""

import re
from dataclasses import dataclass
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.message import Message

from ....core.errors import printable
from ....core.pictures.charts import descent, descent_plot, level_plot, runs_plot
from ....core.pictures.kinds.table import has_layout
from ....core.pictures.scenes import Scene, heat_scene, search_scene, with_checks_of
from ....core.results.counts import Count
from ....core.results.result import Result, Trial
from ....core.runtime import clock
from ...cells.plots import draw_plot
from ...text import counts, savings, wording
from ...text.causes import plain_causes
from ...text.entries import credit
from ...text.levels import descent_text, level_table, runs_table, table_remarks
from ...text.polynomials import polynomial_lines, term_lines
from .count_page import count_page
from .layout_view import LayoutView
from .pane import Pane
from .picture_view import PictureView
from .sheet import Sheet

_INVITATION = (
    ("r", "prove the distance, the quickest way"),
    ("l", "the paper's linked-cluster search"),
    ("b", "the paper's bipartition"),
    ("m", "more methods"),
    ("h", "count the light logicals"),
    ("x", "the other sector"),
    ("e", "export"),
)
_LEAST_TABLE, _LEAST_PLOT, _MOST_PLOT = 10, 8, 24
_COUNT_WIDTH = 36
_WIDE_TABLES = {"linked-cluster": 45, "bipartition": 40, "punctured-bipartition": 40}


class SearchPane(Pane):
    TAB = "Search"
    PICTURE_WANTS = 49
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("k", "compare", "Compare the runs of several methods", show=False),
        Binding("T", "descent", "Plot the lightest logical against time", show=False),
        Binding("n", "listed(1)", "Next lightest logical", show=False),
        Binding("p", "listed(-1)", "Previous lightest logical", show=False),
        Binding("right_square_bracket", "further", "Count one weight further", show=False),
    ]

    @dataclass
    class Further(Message):
        """The count is wanted up to this weight."""

        weight: int

    def compose(self) -> ComposeResult:
        self._view = self.make_view()
        self.side = Sheet(self._page, classes="side")
        self._trial: Trial | None = None
        yield from (self._view, self.side)

    def make_view(self) -> PictureView:
        self._layout_view = LayoutView(self.bench, self._scene, of_witness=True)
        return self._layout_view

    def explanation(self, width: int) -> list[Text]:
        """What stands between the verdict and the counts, where the counts matter less."""
        return []

    def weakness(self, count: Count, width: int) -> list[Text]:
        """Where the lightest logicals lie."""
        bench = self.bench
        lines = [Text(spread)] if (spread := counts.spread_text(count)) else []
        if count.on_position and self._layout_view.has_cursor:
            share = f"{count.on_position[bench.cursor]:,} of the {count.weights[0].count:,}"
            lines.insert(0, Text(f"{bench.code.unit.capitalize()} {bench.cursor} lies on {share}.", "bold cyan"))
        return lines

    def action_further(self) -> None:
        if (count := self.bench.count_on_view) and count.weights:
            last = count.weights[-1].weight
            self.post_message(self.Further(last + (2 if self.bench.sector.even and last % 2 == 0 else 1)))
        else:
            self.notify("Press h to count first.")

    def side_needs(self) -> int:
        if self.bench.count_on_view:
            return _COUNT_WIDTH
        result = self.bench.result
        return _WIDE_TABLES.get(result.method, 30) if result and not self._is_comparing else 30

    @property
    def _runs(self) -> list[Result]:
        latest = self.bench.result
        return list((self.bench.results | ({latest.method: latest} if latest else {})).values())

    def action_compare(self) -> None:
        if not self._runs:
            self.notify("Run two methods first, such as r and l.")
            return
        self._view.instead = None if self._is_comparing else self._runs_plot
        self.show()

    def _runs_plot(self, width: int, height: int) -> RenderableType:
        return draw_plot(runs_plot(self._runs), width - 1, height, self.side.palette)

    @property
    def _is_comparing(self) -> bool:
        return self._view.instead == self._runs_plot

    @property
    def _is_descending(self) -> bool:
        return self._view.instead == self._descent_plot

    def action_descent(self) -> None:
        if self._is_descending:
            self._view.instead = None
        elif self.bench.result:
            self._view.instead = self._descent_plot
        else:
            self.notify("Start a search first, as with r.")
        self.show()

    def _descent_plot(self, width: int, height: int) -> RenderableType:
        if not self.bench.result or not descent(self.bench.result):
            return Text("No logical has been found yet.", "dim")
        return draw_plot(descent_plot(self.bench.result), width - 1, height, self.side.palette)

    def action_listed(self, step: int) -> None:
        if any(bounds.lightest for bounds in self.bench.known.values()):
            self.bench.listed += step
            self.show()
        else:
            self.notify("Press a to list all the lightest logicals first.")

    def _scene(self) -> Scene:
        bench, witness = self.bench, self.bench.witness
        if (count := bench.count_on_view) and count.on_position and has_layout(bench.code):
            return heat_scene(bench.board, count, bench.cursor if self._layout_view.has_cursor else None)
        sector = bench.code.sectors[witness.sector] if witness else bench.sector
        trial = bench.result.trial if bench.result else None
        if not (trial and self._trial) or self._layout_view.has_time_to_spare:
            self._trial = trial
        scene = search_scene(bench.board, sector, witness, self._trial)
        return with_checks_of(scene, bench.board, sector, bench.cursor) if self._layout_view.has_cursor else scene

    def _page(self, width: int, height: int) -> RenderableType:
        bench, result = self.bench, self.bench.result
        notice = wording.COMPILING if bench.running and clock.compiling.is_set() else bench.warning
        warning = [Text(notice, "bold yellow")] if notice else []
        about = [Text(bench.code.name, "bold", overflow="fold")] if bench.is_name_cut else []
        about += map(Text, wording.stabilizers(bench.code))
        if self._is_comparing:
            self.side.label("Runs", "k back")
            return Group(*warning, *runs_table(self._runs, self.side.palette, width))
        causes = [Text(cause, "yellow") for cause in plain_causes(bench.code, bench.known)]
        if count := bench.count_on_view:
            self.side.label("Count", "h again" if count.state == "stopped" else "] further  h back")
            weakness = self.weakness(count, width)
            return count_page(count, causes, weakness, self.app.console, self.side.palette, (width, height))
        if not result:
            self.side.label("Code")
            offers = (offer for offer in _INVITATION if offer[0] != "x" or len(bench.code.sectors) > 1)
            keys = (Text.assemble((key, "bold cyan"), f"  {meaning}") for key, meaning in offers)
            return Group(
                *warning,
                *causes,
                *self._comparisons(),
                *self._recalled(),
                *self.explanation(width),
                *about,
                *map(Text, bench.code.notes),
                Text(),
                *keys,
            )
        # The table follows the work where the chosen sector has none of its own, or the other's level is the open one.
        open_levels = [
            level.sector for level in result.levels if not level.complete and bench.running and level.seconds > 1
        ]
        name = next(iter(open_levels), bench.sector.name)
        levels = [level for level in result.levels if level.sector == name] or list(result.levels)
        name = levels[0].sector if levels else name
        title = result.method if name == bench.sector.name else f"{result.method}, sector {name}"
        hints = []
        if bench.listing:
            hints.append("n p next, previous")
        elif result.exact:
            hints.append("h count")
        if len(self._runs) > 1:
            hints.append("k compare")
        has_fallen = not result.exact and len(descent(result)) > 1
        if has_fallen or self._is_descending:
            hints.append("T back" if self._is_descending else "T plot")
        self.side.label(title, "  ".join(hints if len(hints) > 1 or bench.listing else [*hints, "? explain"]))
        explanation = [] if bench.running else self.explanation(width)
        summary = [*warning, *self._summary(result, width, explanation)]
        is_proven = result.exact and not bench.running and has_layout(bench.code)
        tabled = levels
        if is_proven and savings.is_by_cycles(result):  # its one level would say nothing to a newcomer
            summary, tabled = summary + savings.why_no_clusters(bench.code), []
        remarks = [*about, *(Text(remark, "dim") for remark in table_remarks(result, tabled))]
        if result.lower:
            remarks.append(Text(wording.means(result), "dim"))
        room = height - 1 - self._rows(causes + summary, width)
        table: list[Text] = []
        plots = [descent_plot(result)] if has_fallen and not self._is_descending else []
        if plots and room > _LEAST_TABLE + _LEAST_PLOT:  # the plot matters more than the early levels
            remarks = remarks[-1:]
            most = room - self._rows(remarks, width) - _LEAST_PLOT - 2
        else:
            most = room
        n, z = bench.code.n, bench.degree_bounds[name]
        if tabled:
            most_lines = None if explanation else max(5, most)
            table = level_table(levels[-200:], n, z, width, bench.running, parts=result.parts, most=most_lines)
            table.append(Text())
            if sum(level.complete for level in levels) > 1 and not savings.is_flat(plot := level_plot(levels, n, z)):
                plots.append(plot)
        spare = room + 1 - len(table) - self._rows(remarks, width)
        if is_proven and levels and not plots and result.upper and result.upper <= savings.MOST_WEIGHT:
            lines, plot = savings.comparison(bench.code, levels, z, result.upper, width)
            if spare > (rows := self._rows(lines, width)):
                remarks, spare = [*remarks, Text(), *lines], spare - rows - 1
                plots = [plot] if result.upper > 1 else []
        plots = plots[: max(0, spare) // (_LEAST_PLOT + 1)]
        drawn: list[RenderableType] = []
        for plot in plots:
            drawn += [Text(), draw_plot(plot, width, min(_MOST_PLOT, spare // len(plots) - 1), self.side.palette)]
        if explanation:
            return Group(*causes, *summary, Text(), *table, *remarks)
        if causes:  # a table of many components would push the verdict out of sight
            return Group(*causes, *summary, Text(), *table[:-1], *remarks, *drawn)
        return Group(*table, *summary, *remarks, *drawn)

    def _rows(self, texts: list[Text], width: int) -> int:
        return sum(len(text.wrap(self.app.console, width)) for text in texts)

    def _comparisons(self) -> list[Text]:
        """The distance beside what it was before an edit, and beside those of the other observables."""
        bench = self.bench
        lines = [Text(wording.change_text(bench.bounds, bench.before), "bold")] if bench.before else []
        if not bench.turns.numbers:
            return lines
        known, following = bench.each_turn, bench.turns.after(bench.turn)
        if known.keys() - {None}:
            lines += map(Text, wording.observable_lines(known, bench.turns.whole))
        offer = "all observables" if following is None else f"prove observable {following} alone"
        return [*lines, Text.assemble(("x", "bold cyan"), f"  {offer}")]

    def _recalled(self) -> list[Text]:
        """What is known before any run in this tab."""
        bench, lines = self.bench, []
        if entry := bench.memory.entry:
            lines.append(Text(f"Remembered: {credit(entry)} The key r proves it afresh.", "bold"))
            if entry.remark:
                lines.append(Text(f"Your remark: {printable(entry.remark)}"))
        if bench.witness:
            lines.append(Text(wording.witness_text(bench.code, bench.witness, " ")))
        return [*lines, Text()] if lines else []

    def _summary(self, result: Result, width: int, explanation: list[Text]) -> list[Text]:
        bench, verdict = self.bench, wording.verdict(result)
        if (result.lower, result.upper) != (bench.bounds.lower, bench.bounds.upper):
            verdict = f"This run: {verdict}"
        if len(verdict) > width:  # break it before the sectors' bounds, and not inside one
            verdict = re.sub(r" (?=\([^()]*dX)", "\n", verdict)
        lines = [Text(verdict, "bold green" if result.exact else "bold")]
        if result.state == "stopped" and bench.saved.path(result.method, False):
            lines.append(
                Text("The listing was stopped; a resumes it." if result.exact else "Start it again to resume.")
            )
        if disagreement := wording.claim(result, "The key e exports the logical."):
            lines.append(Text(disagreement, "bold yellow"))
        lines += self._comparisons() + explanation
        if witness := bench.witness:
            listing = bench.listing
            known = bench.known[witness.sector]
            more = "at least " if known.cut_short or known.capped else ""
            place = f"{bench.listed % len(listing) + 1} of {more}{len(listing):,}. " if listing else ""
            text = place + wording.witness_text(bench.code, witness, " ")
            lines.append(Text(text[:120] + "..." if (bench.running or not result.exact) and len(text) > 123 else text))
            lines += map(Text, [] if bench.running or bench.is_circuit else wording.origins(bench.code, witness))
            if result.exact or not bench.running:
                lines += [Text(wording.raised(line), "cyan") for line in polynomial_lines(bench.code, witness)]
                lines += [Text(wording.raised(line), "dim") for line in term_lines(bench.code)]
        if not result.exact and (falls := descent_text(result)):
            lines.append(Text(falls))
        # A warning holds the forecast for the whole search, and one forecast is enough.
        lines += map(Text, wording.details(result, forecast=not bench.warning))
        return lines
