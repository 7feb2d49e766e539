"""The screen of a discovery, or of a code's better neighbours: a live table, and a plot of d against k."""

import asyncio
import hashlib
import shlex
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, cast

from rich.console import Group, RenderableType
from rich.text import Text
from textual import work
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import DataTable, Static

from ...core.codes import recipes
from ...core.codes.code import Code
from ...core.errors import InputError, printable
from ...core.pictures.charts import finds_plot
from ...core.results.discoveries import Discovery, Find
from ...core.results.notebook import importing
from ...core.runtime import clock
from ...core.runtime.storage import state_file
from ..cells.plots import draw_plot
from ..text import discoveries, wording
from ..text.arguments import Parser
from .dialogs.simple import Prompt
from .listener import Listener
from .panes.sheet import Sheet, Strapline
from .workbench import give_way

if TYPE_CHECKING:
    from .explorer import Explorer

_REFRESH, _LEAST_PLOT, _MOST_PLOT = 0.4, 8, 22
_QUESTION = "Find the best codes: N [--weights A,B] [--group RELATIONS]"


class _Work(Protocol):
    def run(self) -> Discovery: ...
    def stop(self) -> None: ...
    def snapshot(self) -> Discovery: ...


async def ask_for_a_family(app: App[Any]) -> None:
    text: str | None = "144"
    problem = ""
    while text := await app.push_screen_wait(Prompt(_QUESTION, text or "", problem, "start")):
        try:
            job = await asyncio.to_thread(_discovering, text)
        except InputError as error:
            problem = str(error)
            continue
        await app.push_screen_wait(DiscoveryScreen(job, discoveries.family_text(job.snapshot()), discoveries.verdict))
        return


async def vary(app: App[Any], code: Code) -> None:
    def neighbours() -> _Work:
        from ...core.questions.discover.neighbours import Neighbours

        return Neighbours(code)

    try:
        job = await asyncio.to_thread(neighbours)
    except InputError as error:
        app.notify(str(error), severity="warning")
        return
    title = f"Better codes that differ in one term from {code.name}"
    await app.push_screen(DiscoveryScreen(job, title, discoveries.neighbours_text, keeps_all=False))


def _discovering(text: str) -> _Work:
    """It is saved in the state folder, so that the same family goes on where it was left."""
    from ...core.questions.discover.discovering import Discovering

    parser = Parser("linkedcluster discover", "", add_help=False)
    parser.add_family()
    try:
        options = vars(parser.parse_intermixed_args(shlex.split(text)))
    except ValueError as error:
        raise InputError(str(error)) from None
    name = hashlib.sha256(repr(sorted(options.items())).encode()).hexdigest()[:16]
    with suppress(InputError):  # a saved run is not worth failing for
        return Discovering(**options, output=state_file(f"discovery-{name}.json"))
    return Discovering(**options)


class DiscoveryScreen(Screen[None], Listener):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "leave"), Binding("s", "stop")]

    def __init__(self, job: _Work, title: str, verdict: Callable[[Discovery], str], keeps_all: bool = True) -> None:
        """The codes go into the notebook when it ends, or without `keeps_all` only the one that is opened."""
        super().__init__()
        self._job, self._verdict, self._keeps_all = job, verdict, keeps_all
        self.discovery, self._listed = job.snapshot(), tuple[Find, ...]()
        self._heading = Static(printable(title), id="heading", markup=False)
        self._table: DataTable[Text] = DataTable(cursor_type="row")
        self._about, self._keys, self._message = Sheet(self._page), Strapline(), ""
        self._about.can_focus = False

    def compose(self) -> ComposeResult:
        yield from (self._heading, self._table, self._about, self._keys)

    def on_mount(self) -> None:
        self._table.add_columns(*discoveries.HEADINGS)
        self._table.focus()
        self._timer = self.set_interval(_REFRESH, self._look)
        self._worker = self._run()
        self.call_after_refresh(self._look)

    def on_unmount(self) -> None:
        self._job.stop()

    def say(self, message: str, is_warning: bool) -> None:
        self._message = message
        self._about.show()

    def action_stop(self) -> None:
        self._job.stop()

    async def action_leave(self) -> None:
        await self._end()
        self.dismiss()

    async def on_data_table_row_selected(self) -> None:
        if find := self._chosen:
            await self._end()
            await asyncio.to_thread(self._keep, (find,))
            explorer = cast("Explorer", self.app)
            explorer.open_code(partial(recipes.build, find.source), partial(self.notify, severity="warning"))

    def on_data_table_row_highlighted(self) -> None:
        self._about.show()

    @property
    def _chosen(self) -> Find | None:
        return self._listed[self._table.cursor_row] if self._table.cursor_row < len(self._listed) else None

    async def _end(self) -> None:
        self._job.stop()
        await self._worker.wait()

    @work(thread=True, group="search")
    def _run(self) -> None:
        give_way()
        try:
            last = self._job.run()
        except InputError as error:
            last = self._job.snapshot()
            self.notify(str(error), severity="warning")
        self.discovery = last
        if self._keeps_all:
            self._keep(last.best)
        self.call_later(self._timer.stop)
        self.call_later(self._show, last)

    def _keep(self, finds: tuple[Find, ...]) -> None:
        records = importing.records_of(self.discovery.to_json() | {"best": [find.to_json() for find in finds]})
        importing.import_records(records, recipes.build, cast("Explorer", self.app).notebook.add)

    def _look(self) -> None:
        if not self._worker.is_finished:
            self._show(self._job.snapshot())

    def _show(self, discovery: Discovery) -> None:
        self.discovery, chosen, table = discovery, self._chosen, self._table
        if discovery.best != self._listed:
            self._listed = discovery.best
            table.clear(columns=True).add_columns(*discoveries.HEADINGS)
            table.add_rows([Text(cell) for cell in row] for row in discoveries.rows(discovery.n, discovery.best))
            same = [row for row, find in enumerate(self._listed) if chosen and find.source == chosen.source]
            alike = [row for row, find in enumerate(self._listed) if chosen and find.k == chosen.k]
            table.move_cursor(row=next(iter([*same, *alike]), 0))
        self._keys.offer(["enter open", *(["s stop"] if discovery.state == "running" else []), "esc back", "q quit"])
        self._about.show()

    def _page(self, width: int, height: int) -> RenderableType:
        discovery, chosen = self.discovery, self._chosen
        notice = wording.COMPILING if clock.compiling.is_set() else self._message
        lines = [Text(notice, "bold yellow")] if notice else []
        lines.append(Text(self._verdict(discovery), "bold green" if discovery.complete else "bold"))
        if chosen and len(chosen.source) > width - 30:
            lines.append(Text(chosen.source, overflow="fold"))
        rest = [Text(line, "dim") for line in (*discoveries.undecided_lines(discovery), *discovery.notes)]
        if not chosen:
            return Group(*lines, *rest)
        spare = height - sum(len(line.wrap(self.app.console, width)) for line in lines)
        rows = min(_MOST_PLOT, max(_LEAST_PLOT, spare))
        return Group(*lines, draw_plot(finds_plot(self._listed, chosen), width - 1, rows, self._about.palette), *rest)
