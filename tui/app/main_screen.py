"""The screen of an open code: the header, the five tabs, and the keys that they share."""

from collections.abc import Iterator
from functools import partial
from typing import ClassVar

from rich.text import Text
from textual import events, on
from textual.app import ComposeResult, SystemCommand
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import ContentSwitcher, Footer, Static

from ...core.methods.table import METHODS
from ...core.results.result import Bounds
from ...core.runtime import clock
from ..text import wording
from .counting import Counter
from .dialogs import export
from .dialogs.simple import Menu
from .gallery import too_small_notice
from .lesson.bar import LessonBar
from .listener import Listener
from .panes.circuit import CircuitPane
from .panes.graph import GraphPane
from .panes.growth.pane import GrowthPane
from .panes.notebook import NotebookPane, NotebookView
from .panes.pane import Pane
from .panes.picture_view import PictureView
from .panes.search import SearchPane
from .panes.theory import TheoryPane
from .searching import Searcher
from .workbench import Workbench

PANES: tuple[type[Pane], ...] = (SearchPane, GraphPane, GrowthPane, TheoryPane, NotebookPane)
_LEAST_NAME = 8
_MENU = (
    *("auto", "linked-cluster", "bipartition", "irreducible-cluster", "shortest-cycle", "random-window"),
    *("sliding-window", "punctured-bipartition", "brouwer-zimmermann", "guided-window", "tanner-cluster"),
)
"""These keep their places, and so their keys. Any other method comes after them."""


def _methods() -> dict[str, str]:
    return {name: METHODS[name] for name in _MENU if name in METHODS} | METHODS


class TabLabel(Static):
    async def on_click(self) -> None:
        await self.screen.run_action(f"tab('{self.name}')")


class KeyBar(Footer):
    """The keys are the same in every tab, and building the bar anew would be the slowest part of a switch."""

    def bindings_changed(self, screen: Screen[object]) -> None:
        if not self.children:
            super().bindings_changed(screen)


class MainScreen(Screen[None], Listener):
    AUTO_FOCUS = "PictureView"
    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(str(key), f"tab('{pane.TAB}')", f"{pane.TAB} tab", show=False) for key, pane in enumerate(PANES, 1)),
        Binding("r", "search('auto')", "Run", tooltip="Prove the distance the quickest way"),
        Binding("l", "search('linked-cluster')", "Linked cluster", tooltip="The paper's search of all clusters"),
        Binding("b", "search('bipartition')", "Bipartition", tooltip="The paper's match of two half-errors"),
        Binding("m", "more", "More", tooltip="Choose any method"),
        Binding("a", "search('auto', True)", "List all lightest logicals", show=False),
        Binding("h", "count", "Count the light logicals, and draw their heat map", show=False),
        Binding("V", "vary", "Vary one term of a two-block code, and list the better codes", show=False),
        Binding("s", "stop", "Stop", tooltip="Stop the search; its key resumes it"),
        Binding("z", "whole_screen", "Give the picture the whole screen", show=False),
        Binding("escape", "whole_screen(False)", show=False),
        Binding("R", "app.reload", "Reload the file, and prove it again", show=False),
        Binding("x", "sector", "The other sector, or the next observable", show=False),
        Binding("N", "lesson('forward')", show=False),
        Binding("B", "lesson('back')", show=False),
        Binding("L", "lesson('choose')", show=False),
        Binding("e", "export", "Export, or copy the operator", show=False),
    ]

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench, self.searcher = bench, Searcher(bench)
        self.counter = Counter(bench)
        self._shown: dict[str, Text] = {}

    def compose(self) -> ComposeResult:
        with Horizontal(id="header"):
            yield Static(id="title")
            yield Static(id="bounds")
        with Horizontal(id="tabs"):
            yield from (TabLabel(f"{key} {pane.TAB}", name=pane.TAB) for key, pane in enumerate(PANES, 1))
            yield Static(id="notice")
        with ContentSwitcher(initial=PANES[0].TAB):
            yield (CircuitPane if self.bench.is_circuit else SearchPane)(self.bench)
            yield from (pane(self.bench) for pane in PANES[1:])
        yield from (self.searcher, self.counter)
        yield LessonBar()
        yield Static(id="said", markup=False)
        yield KeyBar(show_command_palette=False)
        yield too_small_notice()

    def on_mount(self) -> None:
        self.action_tab(PANES[0].TAB)
        self.app.theme_changed_signal.subscribe(self, lambda _: self.show())
        self.bench.memory.on_problem = partial(self.notify, severity="warning")
        if self.bench.memory.has_failed:
            self.say(
                "The notebook's logical fails its check, so its bounds are not shown. Press r to replace them.", True
            )
        if self.bench.greeting:
            self.say(self.bench.greeting, False)
        if self.bench.starts_at_once:
            self.call_later(self.action_search, "auto")
        elif not self.bench.bounds.exact and (saved := self.bench.saved.longest()):
            self._offer_to_resume(saved["settings"]["method"], saved["settings"]["list_all"], saved["seconds"])

    @property
    def pane(self) -> Pane:
        return self.query_one(f"#{self.query_one(ContentSwitcher).current}", Pane)

    @on(Searcher.Changed)
    @on(Pane.Changed)
    def show(self) -> None:
        bench, result = self.bench, self.bench.result
        known = bench.bounds
        bounds = wording.bounds_text(known) if result or bench.count or known != Bounds(1) else "d unknown"
        if bench.is_remembered:
            bounds += " (remembered)"
        sector = f"sector {bench.sector.name}   " if len(bench.code.sectors) > 1 else ""
        name = bench.code.name
        room = self.size.width - len(sector) - 6 - max(12, len(bounds))
        headline = wording.abridged(bench.headline, room - min(len(name), _LEAST_NAME))
        room = max(_LEAST_NAME, room - len(headline))
        bench.is_name_cut = len(name) > room
        if bench.is_name_cut:
            name = name[: room - 1] + "…"
        notice = ""
        if result and bench.running:
            notice = "Compiling a kernel..." if clock.compiling.is_set() else f"{result.method} is running"
        elif bench.count and bench.count.state == "running":
            notice = "Compiling a kernel..." if clock.compiling.is_set() else "Counting"
        texts = {
            "title": Text.assemble((name, "bold"), f"  {headline}"),
            "bounds": Text.assemble(sector, (bounds, "bold green" if known.exact else "bold")),
            "notice": Text(notice),
        }
        for key, text in texts.items():
            if self._shown.get(key) != text:  # an update repaints even if nothing has changed
                self.query_one(f"#{key}", Static).update(text)
        self._shown = texts
        self.pane.show()
        self.query_one(LessonBar).show()

    def action_lesson(self, move: str) -> None:
        self.query_one(LessonBar).move(move)

    def say(self, message: str, is_warning: bool) -> None:
        """In the place of the key bar, until the next key, so that it covers nothing and never goes stale."""
        line = self.query_one("#said", Static)
        line.update(message)
        line.set_class(is_warning, "-warning")
        line.display = True

    @on(events.Key)
    @on(events.MouseDown)
    def _forget_message(self) -> None:
        if (line := self.query_one("#said")).display:
            line.display = False

    def action_whole_screen(self, wanted: bool | None = None) -> None:
        self.set_class(not self.has_class("-whole") if wanted is None else wanted, "-whole")
        self.pane.enter()

    def on_resize(self) -> None:
        self.show()

    def action_tab(self, name: str) -> None:
        self.pane.leave()
        self.tab = self.query_one(ContentSwitcher).current = name
        for label in self.query(TabLabel):
            label.set_class(label.name == name, "-active")
        self.pane.enter()
        self.show()

    def action_search(self, method: str, list_all: bool = False) -> None:
        self.counter.stop()
        self.bench.is_counting = False
        self.searcher.start(method, list_all)
        if self.pane.TAB != "Theory":  # which has a place for the measured cost
            self.action_tab("Search")

    def action_count(self) -> None:
        """A count that is on view goes on unseen. One that is whole is shown again, and any other is begun."""
        bench, count = self.bench, self.bench.count
        if count and bench.is_counting and self.pane.TAB == "Search" and count.state != "stopped":
            bench.is_counting = False
        elif count and count.state != "stopped" and bench.chosen_sector in (None, count.sector):
            bench.is_counting = True
        else:
            self._count(count.weights[-1].weight if count and count.state == "stopped" and count.weights else None)
        self.action_tab("Search")

    @on(SearchPane.Further)
    def _count_further(self, message: SearchPane.Further) -> None:
        self._count(message.weight)

    def _count(self, max_weight: int | None) -> None:
        self.searcher.stop()
        self.counter.start(max_weight)
        self.show()

    def action_vary(self) -> None:
        from .discovery import vary

        self.run_worker(vary(self.app, self.bench.code), group="ask")

    def action_more(self) -> None:
        lines = [(name, f"{name:<22} {summary}") for name, summary in _methods().items()]
        lines.insert(9, ("all", f"{'all logicals':<22} auto, then list every lightest logical"))  # under the key 0

        def chosen(name: str | None) -> None:
            if name:
                self.action_search("auto" if name == "all" else name, name == "all")

        self.app.push_screen(Menu("Run a method", dict(lines)), chosen)

    def action_stop(self) -> None:
        self.searcher.stop_and_wait()
        self.counter.stop()
        self.bench.stoppable.set()
        self.query_one(NotebookView).stop_proving()
        self.pane.stop()

    async def action_sector(self) -> None:
        if self.bench.turns.numbers:
            await self.app.run_action("next_observable")
            return
        if self.bench.code.kind == "detector-model":
            self.notify("The key x takes each observable in turn, and only one counts here.")
        elif len(self.bench.code.sectors) == 1:
            self.notify("This code has only one sector.")
        self.bench.switch_sector()
        if (shown := self.bench.witness) and shown.sector != self.bench.sector.name:
            self.notify(f"Sector {self.bench.sector.name} has no logical yet, so that of {shown.sector} stays on view.")
        if self.bench.is_counting and len(self.bench.code.sectors) > 1:
            self._count(None)
        self.show()

    def action_export(self, kind: str | None = None) -> None:
        self.run_worker(export.export(self.app, self.bench, kind), group="export", exclusive=True)

    def commands(self) -> Iterator[SystemCommand]:
        """Every action, for the command palette."""
        for name, summary in _methods().items():
            yield SystemCommand(f"Run {name}", summary, partial(self.action_search, name))
        for kind, (_, summary) in export.KINDS.items():
            yield SystemCommand(f"Export: {summary}", "Also under e", partial(self.action_export, kind))
        layout = next(iter(self.pane.query(PictureView)), self.query_one(PictureView))
        for owner in (self, *self.query(Pane), layout, self.query_one(NotebookView)):
            for binding in Binding.make_bindings(type(owner).BINDINGS):
                if binding.description:
                    hint = f"{binding.tooltip or 'Key'} ({self.app.get_key_display(binding)})"
                    yield SystemCommand(binding.description, hint, partial(self._do, owner, binding.action))

    async def _do(self, owner: Widget, action: str) -> None:
        pane = next((node for node in owner.ancestors_with_self if isinstance(node, Pane)), self.pane)
        if pane is not self.pane:
            self.action_tab(pane.TAB)
        await owner.run_action(action)

    def _offer_to_resume(self, method: str, list_all: bool, seconds: float) -> None:
        def answered(answer: str | None) -> None:
            if answer == "resume":
                self.action_search(method, list_all)
            elif answer == "discard":
                self.bench.saved.discard(method, list_all)

        question = f"The {method} search of this code was left unfinished after {wording.duration(seconds)}."
        options = {"resume": "Resume it", "later": "Not now", "discard": "Discard it"}
        self.app.push_screen(
            Menu("Resume the search?", options, question, keys={"y": "resume", "n": "later"}), answered
        )
