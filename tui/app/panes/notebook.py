"""Tab 5: every code that has been searched. It needs no open code, so the first screen can show it too."""

import asyncio
import os
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar, cast
from weakref import WeakKeyDictionary

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import Screen
from textual.widgets import DataTable, Footer, Static
from textual.worker import get_current_worker

from ....core.errors import InputError, counted, printable
from ....core.pictures.charts import entries_plot
from ....core.results.merit import models_text
from ....core.results.notebook import importing, tables, twins
from ....core.results.notebook.entry import Entry, reopened
from ....core.results.notebook.store import Notebook
from ....core.results.result import Result
from ...cells.plots import draw_plot
from ...text.entries import (
    COLUMNS,
    COUNTED,
    credit,
    in_order,
    matches,
    model_note,
    order_caveat,
    tally_lines,
    twin_line,
)
from .. import memory
from ..dialogs.saving import save
from ..dialogs.simple import Menu, Prompt
from ..listener import Listener
from ..notebook_work import Proving, compare, digests, is_open, open_source
from ..searching import Searcher
from .notebook_table import NotebookTable
from .pane import Pane
from .sheet import Sheet, Strapline

if TYPE_CHECKING:
    from ..explorer import Explorer

_KEYS = ["f find", "S sort", "/ filter", "w remark", "p plot", "e export", "i import", "D delete"]
_FORMATS = {".csv": "CSV", ".json": "JSON", ".md": "Markdown", ".tex": "LaTeX"}
_EMPTY = "Each code that you search is kept here. The key f finds the best codes of a size, and i imports results."
_MOST_ROWS = 1000
_ORDERS: WeakKeyDictionary[Notebook, tuple[str, bool]] = WeakKeyDictionary()
"""The column, and whether it falls. Each code that is opened gets a new view of the app's one notebook."""


class NotebookView(Vertical):
    DEFAULT_CSS = """
    NotebookView #caveats { padding: 0 1; color: $text-warning; text-style: bold; }
    NotebookView #proving { padding: 0 1; text-wrap: nowrap; text-overflow: ellipsis; display: none; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "discover", "Notebook: find the best codes of a size", show=False),
        Binding("P", "prove", "Notebook: prove the open rows", show=False),
        Binding("S", "sort", "Notebook: sort", show=False),
        Binding("slash", "filter", "Notebook: filter", show=False),
        Binding("w", "remark", "Notebook: write a remark", show=False),
        Binding("p", "plot", "Notebook: plot d against n", show=False),
        Binding("e", "export", "Notebook: export the table", show=False),
        Binding("i", "import", "Notebook: import results", show=False),
        Binding("D", "delete", "Notebook: delete the entry", show=False),
    ]

    def __init__(self, notebook: Notebook) -> None:
        super().__init__()
        self._notebook, self._all = notebook, list[Entry]()
        self.shown: list[Entry] = []
        self._order, self._is_falling = _ORDERS.get(notebook, ("date", True))
        self._wanted, self._rereads, self._saw_lock = "", 0, False
        self._caveats = Static(id="caveats", markup=False)
        self._progress = Static(id="proving", markup=False)
        self._proving: Proving | None = None
        self._same: dict[str, list[Entry]] = {}
        self._writes, self._digests, self._said = 0, len(digests), ""
        """What the screen has caught up with."""
        self._table = NotebookTable(cursor_type="row")
        self._about, self._keys = Sheet(self._page), Strapline()
        self._about.can_focus = False

    def compose(self) -> ComposeResult:
        yield from (self._table, self._caveats, self._progress, self._about, self._keys)

    def on_mount(self) -> None:
        self.set_interval(memory.RETRY_SECONDS, self._look)

    def on_unmount(self) -> None:
        self.stop_proving()

    @property
    def chosen(self) -> Entry | None:
        return self.shown[self._table.cursor_row] if self._table.cursor_row < len(self.shown) else None

    def enter(self) -> None:
        self._table.focus()
        self.reread()

    @work(group="notebook", exclusive=True)
    async def reread(self) -> None:
        self._rereads += 1
        try:
            await asyncio.to_thread(memory.flush)
            self._all = await asyncio.to_thread(self._notebook.entries)
        finally:
            self._rereads -= 1
        self._fill(self.chosen)
        if new := [entry for entry in twins.candidates(self._all) if entry.fingerprint not in digests]:
            self._compare(new)

    @work(thread=True, group="twins", exclusive=True)
    def _compare(self, entries: list[Entry]) -> None:
        worker = get_current_worker()
        compare(entries, self._notebook, lambda: worker.is_cancelled)

    def action_prove(self) -> None:
        if self._proving and self._proving.is_running:
            return
        if entries := list(filter(is_open, self.shown)):
            self._proving, self._writes = Proving(entries, self._notebook, self._tell_the_open_code), 0
            self.run_worker(self._proving.run, "prove", "prove", thread=True)
            self._look()
        else:
            self.notify("No row on view has a distance that is left to prove.")

    def stop_proving(self) -> None:
        if self._proving:
            self._proving.stop()

    def _tell_the_open_code(self, result: Result) -> None:
        bench = cast("Explorer", self.app).bench
        if bench and bench.code.fingerprint == result.code.fingerprint:
            bench.learn(result.sectors)
            self.post_message(Searcher.Changed())

    def on_resize(self) -> None:
        self._fill(self.chosen)

    def on_data_table_row_highlighted(self) -> None:
        self._about.show()

    def on_data_table_header_selected(self, event: DataTable.HeaderSelected) -> None:
        self._sort(event.column_key.value)

    def on_data_table_row_selected(self) -> None:
        if entry := self.chosen:
            self.stop_proving()
            loader = partial(reopened, entry, open_source, self._notebook.matrices)
            cast("Explorer", self.app).open_code(loader, partial(self.notify, severity="warning"))

    def action_sort(self) -> None:
        self.app.push_screen(Menu("Sort by; the same again reverses", {name: name for name in COLUMNS}), self._sort)

    def action_filter(self) -> None:
        def answered(text: str | None) -> None:
            self._wanted = self._wanted if text is None else text
            self._fill(None)

        self.app.push_screen(Prompt("Words, or tests such as d>=10 n<200", self._wanted, verb="filter"), answered)

    def action_plot(self) -> None:
        self.toggle_class("-plotting")

    @work(group="ask")
    async def action_remark(self) -> None:
        entry = self.chosen
        remark, problem = entry and entry.remark, ""
        while (
            entry and (remark := await self.app.push_screen_wait(Prompt("Remark", remark or "", problem))) is not None
        ):
            if await asyncio.to_thread(self._notebook.set_remark, entry.fingerprint, remark):
                break
            problem = self._notebook.problem or ""
        self.reread()

    @work(group="ask")
    async def action_delete(self) -> None:
        if entry := self.chosen:
            options, keys = {"keep": "No, keep it", "delete": "Yes, delete it"}, {"y": "delete", "n": "keep"}
            if await self.app.push_screen_wait(Menu("Delete?", options, printable(entry.name), keys)) == "delete":
                if not await asyncio.to_thread(self._notebook.delete, entry.fingerprint):
                    self.notify(f"Nothing was deleted. {self._notebook.problem}", severity="warning")
                self.reread()

    @work(group="ask")
    async def action_export(self) -> None:
        if suffix := await self.app.push_screen_wait(Menu(f"Export {_count(self.shown)}", _FORMATS)):
            content = await asyncio.to_thread(tables.BY_SUFFIX[suffix], self.shown)
            await save(self.app, f"the table, as {_FORMATS[suffix]}", f"notebook{suffix}", content)

    @work(group="ask")
    async def action_import(self) -> None:
        name: str | None = ""
        problem, title = "", "Import the output of discover, screen or distance --json"
        while name := await self.app.push_screen_wait(Prompt(title, name or "", problem, "import")):
            self.notify("Importing: each code is loaded, and its witness checked...")
            path = Path(os.path.expanduser(name))
            try:
                self.notify(await asyncio.to_thread(importing.import_results, path, open_source, self._notebook.add))
                break
            except InputError as error:
                problem = str(error)
        self.reread()

    @work(group="ask")
    async def action_discover(self) -> None:
        from ..discovery import ask_for_a_family

        self.stop_proving()
        await ask_for_a_family(self.app)
        self.reread()

    def _look(self) -> None:
        """For what other threads and programs have done."""
        if not self.region.area or self._rereads:
            return
        said, writes = (self._proving.text, self._proving.writes) if self._proving else ("", 0)
        if said != self._said:
            self._progress.update(said)
            self._progress.display, self._said = True, said
        if self._saw_lock or writes != self._writes:
            self._writes = writes
            self.reread()
        elif self._digests != len(digests):
            self._digests = len(digests)
            self._fill(self.chosen)

    def _sort(self, name: str | None) -> None:
        if name:
            rises = name in ("code", "n", "method", *COUNTED)
            self._is_falling = not self._is_falling if name == self._order else not rises
            self._order = name
            _ORDERS[self._notebook] = (name, self._is_falling)
            self._fill(None)

    def _fill(self, chosen: Entry | None) -> None:
        answers = [(entry, matches(entry, self._wanted)) for entry in reversed(self._all)]
        entries = (entry for entry, answer in answers if answer)
        self.shown = in_order(entries, self._order, self._is_falling)
        groups = twins.twins(self._all, digests.copy())
        self._same = {entry.fingerprint: group for group in groups for entry in group}
        marks = {entry.fingerprint: f"={number}" for number, group in enumerate(groups, 1) for entry in group}
        listed, table = self.shown[:_MOST_ROWS], self._table
        table.fill(listed, marks, self._order, self._is_falling, any(entry.at_d for entry in self._all))
        keys = [entry.fingerprint for entry in listed]
        table.move_cursor(row=keys.index(chosen.fingerprint) if chosen and chosen.fingerprint in keys else 0)
        count = _count(self._all)
        title = f"{len(self.shown):,} of {count} match {printable(self._wanted)}" if self._wanted else count
        cut = f"; the first {_MOST_ROWS:,} are listed" if len(self.shown) > _MOST_ROWS else ""
        self._about.label(f"{title}, by {self._order}{cut}")
        self._warn(sum(answer is None for _, answer in answers))
        self._keys.offer(["enter open", *["P prove"] * any(map(is_open, self.shown)), *_KEYS])
        self._about.show()

    def _warn(self, undecided: int) -> None:
        self._saw_lock = self._notebook.is_locked
        lines = [self._notebook.problem, order_caveat(self.shown, self._order)]
        if undecided:
            lines.append(f"The filter hides {counted(undecided, 'code')} that could match, since d is not proven.")
        self._caveats.update("\n".join(filter(None, lines)))
        self._caveats.display = any(lines)

    def _page(self, width: int, height: int) -> RenderableType:
        if not (entry := self.chosen):
            return Text("No code matches. The key / changes the filter." if self._all else _EMPTY)
        if self.has_class("-plotting"):
            return self._plot(entry, width, height)
        source = Text(printable(entry.source or entry.name), "bold", overflow="fold")
        note = [] if entry.is_code else [Text(model_note(entry))]
        twin = []
        if same := self._same.get(entry.fingerprint):
            twin.append(Text(twin_line(entry, same)))
        elif digests.get(entry.fingerprint, "") is None:
            note.append(Text("It could not be compared with the other codes of its size.", "dim"))
        return Group(
            source, Text(credit(entry)), *twin, *map(Text, tally_lines(entry)), *note, Text(printable(entry.remark))
        )

    def _plot(self, chosen: Entry, width: int, height: int) -> RenderableType:
        models = sum(not entry.is_code for entry in self.shown)
        note = [Text(f"Not plotted, since n counts errors there: {models_text(models)}.", "dim")] if models else []
        if models == len(self.shown):
            return Group(*note)
        plot = entries_plot(self.shown, chosen)
        return Group(draw_plot(plot, width - 1, height - len(note), self._about.palette), *note)


class NotebookPane(Pane):
    TAB = "Notebook"

    def compose(self) -> ComposeResult:
        self._view, self._writes = NotebookView(self.bench.memory.notebook), 0
        yield self._view

    def enter(self) -> None:
        self._view.enter()

    def show(self) -> None:
        if self._writes != self.bench.memory.writes:
            self._writes = self.bench.memory.writes
            self._view.reread()
        super().show()


class NotebookScreen(Screen[None], Listener):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "Back"), Binding("s", "stop", show=False)]

    def __init__(self, notebook: Notebook) -> None:
        super().__init__()
        self._view, self._line = NotebookView(notebook), Static("Notebook", id="heading", markup=False)

    def compose(self) -> ComposeResult:
        yield from (self._line, self._view, Footer(show_command_palette=False))

    def on_mount(self) -> None:
        self._view.enter()

    def action_stop(self) -> None:
        self._view.stop_proving()

    def say(self, message: str, is_warning: bool) -> None:
        self._line.update(message)


def _count(entries: list[Entry]) -> str:
    models = sum(not entry.is_code for entry in entries)
    codes = counted(len(entries) - models, "code")
    if not models:
        return codes
    return models_text(models) if models == len(entries) else f"{codes} and {models_text(models)}"
