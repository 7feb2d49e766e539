"""The explorer: it opens codes and swaps screens. Nothing here is slow to import, so the first frame is quick."""

import asyncio
import os
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, cast

from rich.segment import Segment
from textual import events, work
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.color import Color
from textual.filter import LineFilter
from textual.notifications import SeverityLevel
from textual.screen import Screen
from textual.worker import get_current_worker

from ...core.errors import InputError
from ...core.formats.files.command_line import options_of
from ...core.runtime import progress
from ..cells import charset
from ..text.arguments import load_code
from . import packets, preferences
from .gallery import Gallery
from .listener import Listener
from .type_ahead import TypeAhead

if TYPE_CHECKING:
    from ...core.codes.code import Code
    from ...core.results.notebook.store import Notebook
    from .lesson.guide import Guide
    from .workbench import Workbench


class _AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(charset.to_cells(text), style, control) for text, style, control in segments]


def _listener(screen: object) -> Listener:
    """Textual's own screens, and most dialogs, have a place for nothing."""
    return screen if isinstance(screen, Listener) else Listener()


class Explorer(App[str]):
    """`first` loads the code to start with. If that fails, the app ends and returns the message."""

    TITLE = "linkedcluster"
    CSS_PATH = "app.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "-too-small"), (80, "-wide-enough")]  # noqa: RUF012
    # A status line, such as tmux has, takes a row or two of the usual 24.
    VERTICAL_BREAKPOINTS = [(0, "-too-low"), (22, "-high-enough")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("o", "open", "Open", tooltip="Open a file, a sample or a recipe"),
        Binding("question_mark", "help", "Help", tooltip="Explain the keys and the symbols"),
        Binding("q", "quit", "Quit", tooltip="Quit, and keep an unfinished search"),
        Binding("ctrl+c", "quit", show=False, system=True, priority=True),
    ]

    def __init__(self, first: "Callable[[], Code] | None" = None, with_lesson: bool = False) -> None:
        # Without the terminal's own colours, NO_COLOR would still get shades of grey.
        super().__init__(ansi_color="NO_COLOR" in os.environ or None)
        if self.no_color:
            self.theme = "ansi-dark"
        elif "TEXTUAL_THEME" not in os.environ and (theme := preferences.theme()) in self.available_themes:
            self.theme = str(theme)
        self._theme_kept = self.theme
        self._first, self._ascii = first, _AsciiFilter(enabled=charset.ascii_only)
        self.animation_level = "none"
        self.bench: Workbench | None = None
        self.lesson: Guide | None = None
        self._with_lesson = with_lesson
        self.type_ahead, self._loading_step = TypeAhead(self), ""
        packets.install()

    @cached_property
    def notebook(self) -> "Notebook":
        from ...core.results.notebook.store import Notebook

        return Notebook()

    def get_default_screen(self) -> Screen[None]:
        return Gallery(waiting=self._first is not None)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), self._ascii] if self._ascii.enabled else super().get_line_filters()

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        yield from _listener(screen).commands()
        yield SystemCommand("Open", "Open a file, a sample or a recipe (o)", self.action_open)
        yield SystemCommand("Lesson", "Learn how a distance is proven, step by step", self.action_lesson)
        yield SystemCommand("Help", "Explain the keys and the symbols (?)", self.action_help)
        yield from (command for command in super().get_system_commands(screen) if command.title in ("Theme", "Quit"))

    def notify(self, message: str, *, severity: SeverityLevel = "information", **_: Any) -> None:
        """A line on the code's screen, in place of a pop-up. Any thread may call it."""
        for screen in self.screen_stack:
            self.call_later(_listener(screen).say, message, severity != "information")

    async def on_event(self, event: events.Event) -> None:
        if not self.type_ahead.takes(event):
            await super().on_event(event)

    def on_mount(self) -> None:
        self.theme_changed_signal.subscribe(self, lambda theme: self._keep_theme(theme.name))
        if self._first:
            self.call_after_refresh(self.open_code, self._first, self.exit)
        elif self._with_lesson:
            self.call_after_refresh(self.action_lesson)

    def open_code(self, loader: "Callable[[], Code]", on_error: Callable[[str], object]) -> None:
        def make() -> "Workbench":
            from .workbench import Workbench

            code = loader()
            progress.report("Laying it out")
            return Workbench(code, self.notebook)

        self._open(make, on_error)

    @work(thread=True, exclusive=True, group="load")
    def _open(self, make: "Callable[[], Workbench]", on_error: Callable[[str], object]) -> None:
        """Load a code without blocking the screen. If it cannot be loaded, the open one stays."""
        from ...core.results.notebook.entry import lasting_source

        worker, self._loading_step = get_current_worker(), ""
        try:
            with progress.watched(progress.Watcher(self._say_progress, lambda: worker.is_cancelled)):
                bench = make()
        except (InputError, MemoryError) as error:
            if worker.is_cancelled:
                return
            self.call_from_thread(on_error, str(error) or "The machine ran out of memory. Open a smaller code.")
            return
        from .main_screen import MainScreen

        if not worker.is_cancelled:
            self.call_later(self.show_code, bench, MainScreen)
            if source := lasting_source(bench.turns.whole):
                preferences.keep_source(source)

    def _say_progress(self, text: str) -> None:
        self._loading_step = f" {text}."
        self.call_later(self.say_loading)

    @property
    def is_loading(self) -> bool:
        loads = (worker for worker in self.workers if worker.group == "load")
        return self._is_starting or any(not (load.is_finished or load.is_cancelled) for load in loads)

    @property
    def _is_starting(self) -> bool:
        return self._first is not None and self.bench is None

    def say_loading(self) -> None:
        if self.is_loading:
            way_out = "The key q quits." if self._is_starting else "Esc stops."
            keys = f"\nTyped ahead: {typed[-50:]}" if (typed := self.type_ahead.text) else ""
            self._say_status(f"Loading...{self._loading_step} {way_out}{keys}")

    def stop_loading(self) -> bool:
        """Not the code to start with, which has nothing to go back to."""
        if self._is_starting:
            return False
        self.workers.cancel_group(self, "load")
        self._say_status("Stopped loading.")
        return True

    def _say_status(self, text: str) -> None:
        if not _listener(self.screen).say_status(text):
            self.notify(text)

    def put_away(self) -> None:
        """Stop all work, and wait until an unfinished search has been saved."""
        if self.bench:
            self.bench.put_away()

    def on_unmount(self) -> None:
        self.type_ahead.close()
        self.put_away()

    @work(exclusive=True, group="load")
    async def action_lesson(self) -> None:
        self._say_status("Loading the lesson...")
        await asyncio.to_thread(import_module, ".lesson.words", __package__)  # and with it, the numerical libraries
        from .lesson.guide import Guide

        self.lesson = Guide(self)
        self.lesson.go(0)

    def close_code(self) -> None:
        """Back to the gallery."""
        self.put_away()
        self.bench = self._first = None
        while len(self.screen_stack) > 1:
            self.pop_screen()
        cast(Gallery, self.screen).offer()

    def action_open(self) -> None:
        from .dialogs.open_code import OpenDialog

        self.push_screen(OpenDialog(self.open_code, self._source or ""))

    def action_reload(self) -> None:
        if (bench := self.bench) and (source := self._source):
            self._open(lambda: bench.after_edit(load_code(options_of(source))), self._warn)
        else:
            self.notify("This code has no file to read again. Open one with o.")

    def action_next_observable(self) -> None:
        if self.bench:
            self._open(self.bench.for_next_observable, self._warn)

    def _warn(self, message: str) -> None:
        self.notify(message, severity="warning")

    def action_notebook(self) -> None:
        from .panes.notebook import NotebookScreen

        self.push_screen(NotebookScreen(self.notebook))

    def action_help(self) -> None:
        from .dialogs.help import HelpDialog

        self.push_screen(HelpDialog(_listener(self.screen).tab))

    @property
    def _source(self) -> str | None:
        source = self.bench.turns.whole.source if self.bench else None
        return None if not source or "-" in source.split() else source

    def _keep_theme(self, name: str) -> None:
        if name != self._theme_kept:
            self._theme_kept = name
            preferences.keep_theme(name)

    async def show_code(self, bench: "Workbench", screen: "Callable[[Workbench], Screen[None]]") -> None:
        self.put_away()
        self.bench = bench
        with self.batch_update():
            while len(self.screen_stack) > 1:
                await self.pop_screen()
            await self.push_screen(screen(bench))
