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

from ....core.codes.code import Code
from ....core.errors import InputError, counted, printable
from ....core.pictures.charts import entries_plot
from ....core.results.merit import models_text
from ....core.results.notebook import importing, tables
from ....core.results.notebook.entry import Entry, reopened
from ....core.results.notebook.store import Notebook
from ...cells.plots import draw_plot
from ...text.arguments import load_code, options_of
from ...text.entries import COLUMNS, COUNTED, credit, in_order, matches, model_note, order_caveat, tally_lines
from .. import memory
from ..dialogs.saving import save
from ..dialogs.simple import Menu, Prompt
from ..listener import Listener
from .pane import Pane
from .sheet import Sheet, Strapline

if TYPE_CHECKING:
    from ..explorer import Explorer

_KEYS = ["enter open", "f find", "S sort", "/ filter", "w remark", "p plot", "e export", "i import", "D delete"]
_FORMATS = {".csv": "CSV", ".json": "JSON", ".md": "Markdown", ".tex": "LaTeX"}
_EMPTY = "Each code that you search is kept here. The key f finds the best codes of a size, and i imports results."
_MOST_ROWS, _WIDE = 1000, 130
_LEAST_ROOM = 20
"""For the name and the remark."""
_ORDERS: WeakKeyDictionary[Notebook, tuple[str, bool]] = WeakKeyDictionary()
"""The column, and whether it falls. Each code that is opened gets a new view of the app's one notebook."""


class NotebookView(Vertical):
    DEFAULT_CSS = "NotebookView #caveats { padding: 0 1; color: $text-warning; text-style: bold; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "discover", "Notebook: find the best codes of a size", show=False),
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
        self._table: DataTable[Text] = DataTable(cursor_type="row")
        self._about, self._keys = Sheet(self._page), Strapline()
        self._about.can_focus = False

    def compose(self) -> ComposeResult:
        yield from (self._table, self._caveats, self._about, self._keys)

    def on_mount(self) -> None:
        self.set_interval(memory.RETRY_SECONDS, self._look_at_lock)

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

    def on_resize(self) -> None:
        self._fill(self.chosen)

    def on_data_table_row_highlighted(self) -> None:
        self._about.show()

    def on_data_table_header_selected(self, event: DataTable.HeaderSelected) -> None:
        self._sort(event.column_key.value)

    def on_data_table_row_selected(self) -> None:
        if entry := self.chosen:
            loader = partial(reopened, entry, _open_source, self._notebook.matrices)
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
                self.notify(await asyncio.to_thread(importing.import_results, path, _open_source, self._notebook.add))
                break
            except InputError as error:
                problem = str(error)
        self.reread()

    @work(group="ask")
    async def action_discover(self) -> None:
        from ..discovery import ask_for_a_family

        await ask_for_a_family(self.app)
        self.reread()

    def _look_at_lock(self) -> None:
        if self._saw_lock and self.region.area and not self._rereads:
            self.reread()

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
        listed, width, table = self.shown[:_MOST_ROWS], self.screen.size.width, self._table
        counts = COUNTED if any(entry.at_d for entry in self._all) else ()
        run = ("method", "time", "date") if width >= _WIDE else ()
        names = ["code", "n", "k", "d", "kd²/n", *counts, *run, "remark"]
        cells = {name: [COLUMNS[name].text(entry) for entry in listed] for name in names}
        widths = {name: max(map(len, [f"{name} ", *cells[name]])) for name in names}
        room = width - 1 - sum(widths[name] for name in names[1:-1]) - 2 * len(names)
        for spare in ("time", "method", "kd²/n", "at d", "failure") if counts else ():
            if room < _LEAST_ROOM and spare in names and spare != self._order:
                names.remove(spare)
                del cells[spare]
                room += widths[spare] + 2
        widths["code"] = min(widths["code"], room - min(widths["remark"], room // 3))
        widths["remark"] = room - widths["code"]
        table.clear(columns=True)
        for name in names:
            arrow = ""
            if name == self._order:
                arrow = "↓" if self._is_falling else "↑"
            table.add_column(name + arrow, width=max(4, widths[name]) if name == "code" else widths[name], key=name)
        table.add_rows(
            [Text(cell, no_wrap=True, overflow="ellipsis") for cell in row] for row in zip(*cells.values(), strict=True)
        )
        keys = [entry.fingerprint for entry in listed]
        table.move_cursor(row=keys.index(chosen.fingerprint) if chosen and chosen.fingerprint in keys else 0)
        count = _count(self._all)
        title = f"{len(self.shown):,} of {count} match {printable(self._wanted)}" if self._wanted else count
        cut = f"; the first {_MOST_ROWS:,} are listed" if len(self.shown) > _MOST_ROWS else ""
        self._about.label(f"{title}, by {self._order}{cut}")
        self._warn(sum(answer is None for _, answer in answers))
        self._keys.offer(_KEYS)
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
        return Group(source, Text(credit(entry)), *map(Text, tally_lines(entry)), *note, Text(printable(entry.remark)))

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
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "Back")]

    def __init__(self, notebook: Notebook) -> None:
        super().__init__()
        self._view, self._line = NotebookView(notebook), Static("Notebook", id="heading", markup=False)

    def compose(self) -> ComposeResult:
        yield from (self._line, self._view, Footer(show_command_palette=False))

    def on_mount(self) -> None:
        self._view.enter()

    def say(self, message: str, is_warning: bool) -> None:
        self._line.update(message)


def _count(entries: list[Entry]) -> str:
    models = sum(not entry.is_code for entry in entries)
    codes = counted(len(entries) - models, "code")
    if not models:
        return codes
    return models_text(models) if models == len(entries) else f"{codes} and {models_text(models)}"


def _open_source(source: str) -> Code:
    return load_code(options_of(source))
