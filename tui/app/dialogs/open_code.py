"""The Open dialog: a field for a recipe or a path, the samples, and a file picker."""

import asyncio
import os
import shlex
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from rich.text import Text
from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.timer import Timer
from textual.widgets import DirectoryTree, Input, OptionList, Static
from textual.widgets.option_list import Option

from ....core.errors import InputError, printable
from ....core.formats.files.command_line import options_of
from ...text.arguments import load_code
from .. import preferences
from ..gallery import examples
from ..listener import Listener
from .simple import Dialog
from .source_field import SourceField, form_of, preview

if TYPE_CHECKING:
    from ....core.codes.code import Code

_HINT = "A recipe, a sample, or one or two files; add --as, --field or --lift at need."
_PAUSE = 0.2
"""Seconds without a key before what is typed is tried."""


class FilePicker(DirectoryTree):
    ICON_NODE, ICON_NODE_EXPANDED, ICON_FILE = "+ ", "- ", "  "
    BINDINGS: ClassVar[list[BindingType]] = [Binding("backspace", "parent")]

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return (path for path in paths if not path.name.startswith("."))

    def process_label(self, label: str | Text) -> Text:
        return Text(printable(str(label)))

    def action_parent(self) -> None:
        self.path = Path(os.path.abspath(self.path)).parent


class OpenDialog(Dialog, Listener):
    """It stays open, with what was typed, until a code has been loaded."""

    def __init__(
        self, open_code: Callable[[Callable[[], "Code"], Callable[[str], object]], object], source: str
    ) -> None:
        super().__init__()
        self._open_code, self._field = open_code, SourceField(printable(source), preferences.history())
        self._opening: str | None = None
        self._one_preview = asyncio.Lock()
        self._pause: Timer | None = None

    def compose(self) -> ComposeResult:
        with self.box("Open a code", "enter open  ↑ ↓ history  tab complete, or next panel  esc close", tall=True):
            yield self._field
            yield Static(_HINT, id="form", markup=False)
            yield Static(id="message", markup=False)
            with Horizontal():
                names, files = (OptionList(*(Option(Text(name), name) for name in examples())), FilePicker(os.getcwd()))
                names.border_title = "Samples and recipes"
                files.border_title, files.border_subtitle = "Files", "backspace up"
                yield from (names, files)

    def on_input_changed(self, event: Input.Changed) -> None:
        self.query_one("#form", Static).update(form_of(event.value) or _HINT)
        if event.value.strip() != self._opening:
            self._opening = None
            self._say("", False)
            if self._pause:
                self._pause.stop()
            # A timer, because keys that are typed ahead wait for a worker.
            self._pause = self.set_timer(_PAUSE, lambda: self._preview(event.value.strip()))

    @work(group="preview")
    async def _preview(self, text: str) -> None:
        def is_wanted() -> bool:
            return bool(text) and text == self._field.value.strip() and not self._opening

        async with self._one_preview:
            try:
                answer, is_error = await asyncio.to_thread(preview, text) if is_wanted() else "", False
            except (InputError, MemoryError) as error:
                answer, is_error = str(error), True
        if is_wanted():
            self._say(answer, is_error)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if text := event.value.strip():
            self._open(text)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if ":" in (name := str(event.option_id)):  # a recipe is a template
            self._field.select_on_focus = False
            self._field.focus().put(name)
        else:
            self._open(name)

    def on_directory_tree_file_selected(self, event: DirectoryTree.FileSelected) -> None:
        try:
            path = os.path.relpath(event.path)
        except ValueError:  # on another drive
            path = str(event.path)
        self._open(shlex.quote(f"./{path}" if path.startswith("-") else path))

    def on_unmount(self) -> None:
        self.app.workers.cancel_group(self.app, "load")

    def _open(self, text: str) -> None:
        self._field.value = self._opening = printable(text)
        self._say("Loading...", False)
        self._open_code(
            lambda: load_code(options_of(text), find_partner=True), lambda problem: self._say(problem, True)
        )

    def say_status(self, text: str) -> bool:
        self._say(text, False)
        return True

    def _say(self, text: str, is_error: bool) -> None:
        for message in self.query("#message").results(Static):
            message.update(text)
            message.set_class(is_error, "-error")
