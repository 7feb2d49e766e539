"""The field of the Open dialog, with its history and completion, and what is said of a source while it is typed."""

import glob
import os
import shlex
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.suggester import Suggester
from textual.widgets import Input

from ....core.codes.catalogue import RECIPES
from ....core.errors import InputError
from ....core.formats.files.command_line import options_of
from ....core.runtime import progress
from ...text.arguments import load_code
from ..gallery import examples

_LARGEST_FILE, _MOST_POSITIONS = 200_000, 5_000
"""Beyond these, a preview would keep the machine busy."""


class SourceField(Input):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "history(1)"),
        Binding("down", "history(-1)"),
        Binding("tab", "complete"),
    ]

    def __init__(self, value: str, history: list[str]) -> None:
        self._completer = _Completer([*history, *examples()])
        super().__init__(value, "toric:6", suggester=self._completer)
        self.cursor_blink = False  # an idle app writes nothing
        self._lines, self._line = [value, *(source for source in history if source != value)], 0

    def put(self, text: str) -> None:
        self.value = text
        self.action_end()

    def action_history(self, step: int) -> None:
        self._lines[self._line] = self.value
        self._line = min(len(self._lines) - 1, max(0, self._line + step))
        self.put(self._lines[self._line])

    def action_complete(self) -> None:
        if self.selection.is_empty and self.cursor_at_end and (whole := self._completer.completion(self.value)):
            self.put(whole)
        else:
            self.screen.focus_next()


class _Completer(Suggester):
    def __init__(self, names: list[str]) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._names = names

    async def get_suggestion(self, value: str) -> str | None:
        return self.completion(value)

    def completion(self, text: str) -> str | None:
        if not text or text in self._names:
            return None
        if name := next((name for name in self._names if name.startswith(text)), None):
            return name
        for word in filter(None, [text, text.split(" ")[-1]]):
            start = os.path.expanduser(word)
            if path := min(glob.iglob(glob.escape(start) + "*"), default=None):
                rest = path[len(start) :] + os.sep * os.path.isdir(path)
                return text + rest if rest and rest.isprintable() else None
        return None


def form_of(text: str) -> str:
    family = text.partition(":")[0].strip().lower()
    recipe = RECIPES.get(family)
    return f"{family}:{recipe.arguments.replace(' ', ',')}   {recipe.summary}" if recipe else ""


class _TooLong(BaseException):
    """A load that has progress to report is no preview."""


def _too_long(_: str) -> None:
    raise _TooLong


def preview(text: str) -> str:
    """The code's parameters, or InputError."""
    from ...text.wording import headline

    options = options_of(text)
    for name in options.code:
        if os.path.exists(name) and (not os.path.isfile(name) or os.path.getsize(name) > _LARGEST_FILE):
            if os.path.isdir(name):
                raise InputError(f"{shlex.quote(name)} is a folder. Tab completes a name in it.")
            return "Enter reads this file."
    try:
        with progress.watched(progress.Watcher(_too_long)):
            code = load_code(options, find_partner=True)
    except _TooLong:
        return "Enter reads this file."
    return headline(code) if code.n <= _MOST_POSITIONS or code.kind == "detector-model" else f"n = {code.n:,}"
