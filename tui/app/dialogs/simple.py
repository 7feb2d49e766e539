"""A menu and a one-line question."""

from collections.abc import Mapping
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, OptionList, Static
from textual.widgets.option_list import Option

_SHORTCUTS = "1234567890abcdefghijklmnop"


class Dialog(ModalScreen[str | None]):
    """Escape answers None."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss(None)"), Binding("q", "app.quit")]

    @staticmethod
    def box(title: str, hint: str, tall: bool = False) -> Vertical:
        box = Vertical(classes="dialog tall" if tall else "dialog")
        box.border_title, box.border_subtitle = title, hint
        return box

    @staticmethod
    def field(value: str = "", placeholder: str = "") -> Input:
        field = Input(value, placeholder)
        field.cursor_blink = False  # an idle app writes nothing
        return field


class Menu(Dialog):
    """Answers with the key of an option. Each has a shortcut, and `keys` may add more."""

    def __init__(
        self, title: str, options: Mapping[str, str], question: str = "", keys: Mapping[str, str] = {}
    ) -> None:
        super().__init__()
        self._title, self._options, self._question = title, options, question
        self._keys = dict(zip(_SHORTCUTS, options, strict=False)) | dict(keys)

    def compose(self) -> ComposeResult:
        with self.box(self._title, "enter choose  esc close"):
            if self._question:
                yield Static(Text(self._question + "\n"))
            numbered = zip(_SHORTCUTS, self._options.items(), strict=False)
            yield OptionList(*(Option(Text(f"{key}  {label}"), name) for key, (name, label) in numbered))

    def on_key(self, event: events.Key) -> None:
        if event.key in self._keys and self.is_active:
            event.stop()
            self.dismiss(self._keys[event.key])

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.is_active:
            self.dismiss(event.option_id)


class Prompt(Dialog):
    def __init__(self, title: str, value: str, problem: str = "", verb: str = "save") -> None:
        super().__init__()
        self._title, self._value, self._problem, self._verb = title, value, problem, verb

    def compose(self) -> ComposeResult:
        with self.box(self._title, f"enter {self._verb}  esc cancel"):
            yield self.field(self._value)
            if self._problem:
                yield Static(Text(self._problem), classes="-error")

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if self.is_active:
            self.dismiss(event.value.strip())
