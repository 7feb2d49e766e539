"""The Open dialog: a field for a recipe or a path, the samples, and a file picker."""

import os
import re
import shlex
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import DirectoryTree, Input, OptionList, Static
from textual.widgets.option_list import Option

from ...core.errors import InputError, printable
from ..cli.arguments import Parser, load_code
from ..gallery import examples
from .simple import Dialog

if TYPE_CHECKING:
    from ...core.codes.code import Code

_HINT = "A recipe, a sample, or one or two files; add --as, --field or --lift at need."


class FilePicker(DirectoryTree):
    ICON_NODE, ICON_NODE_EXPANDED, ICON_FILE = "+ ", "- ", "  "
    BINDINGS: ClassVar[list[BindingType]] = [Binding("backspace", "parent")]

    def filter_paths(self, paths: Iterable[Path]) -> Iterable[Path]:
        return (path for path in paths if not path.name.startswith("."))

    def process_label(self, label: str | Text) -> Text:
        return Text(printable(str(label)))

    def action_parent(self) -> None:
        self.path = Path(os.path.abspath(self.path)).parent


class OpenDialog(Dialog):
    """It stays open, with what was typed, until a code has been loaded."""

    def __init__(self, open_code: Callable[[Callable[[], "Code"], Callable[[str], object]], object]) -> None:
        super().__init__()
        self._open_code = open_code

    def compose(self) -> ComposeResult:
        with self.box("Open a code", "enter open  tab next panel  esc close", tall=True):
            yield self.field(placeholder="toric:6")
            yield Static(_HINT, id="message", markup=False)
            with Horizontal():
                names, files = (OptionList(*(Option(Text(name), name) for name in examples())), FilePicker(os.getcwd()))
                names.border_title, files.border_title, files.border_subtitle = (
                    "Samples and recipes",
                    "Files",
                    "backspace up",
                )
                yield from (names, files)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if text := event.value.strip():
            self._open(text)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._open(str(event.option_id))

    def on_directory_tree_file_selected(self, event: DirectoryTree.FileSelected) -> None:
        try:
            path = os.path.relpath(event.path)
        except ValueError:  # on another drive
            path = str(event.path)
        self._open(shlex.quote(f"./{path}" if path.startswith("-") else path))

    def on_unmount(self) -> None:
        self.app.workers.cancel_group(self.app, "load")

    def _open(self, text: str) -> None:
        self.query_one(Input).value = printable(text)
        self._say("Loading...", False)
        self._open_code(lambda: load_code(_options(text), find_partner=True), lambda problem: self._say(problem, True))

    def _say(self, text: str, is_error: bool) -> None:
        for message in self.query("#message").results(Static):
            message.update(text)
            message.set_class(is_error, "-error")


def _options(text: str) -> Namespace:
    is_one_name = os.path.exists(os.path.expanduser(text)) or (re.match(r"[A-Za-z-]{2,}:", text) and " --" not in text)
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32" or "\\ " not in text:  # a backslash belongs to a Windows path, or to LaTeX
        lexer.escape = ""
    try:
        words = [text] if is_one_name else list(lexer)
    except ValueError:
        raise InputError("A quotation mark is not closed. Close it, or leave it out.") from None
    if "-" in words:
        raise InputError("Standard input cannot be read from here. Name a file.")
    parser = Parser("linkedcluster", "", add_help=False)
    parser.add_code()
    return parser.parse_intermixed_args(list(map(os.path.expanduser, words)))
