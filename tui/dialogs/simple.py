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


class Dialog(ModalScreen[str | None]):
    """Escape answers None."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss(None)"), Binding("q", "app.quit")]

    @staticmethod
    def box(title: str, hint: str, tall: bool = False) -> Vertical:
        box = Vertical(classes="dialog" + " tall" * tall)
        box.border_title, box.border_subtitle = title, hint
        return box

    @staticmethod
    def field(value: str = "", placeholder: str = "") -> Input:
        field = Input(value, placeholder)
        field.cursor_blink = False  # an idle app writes nothing
        return field


class Menu(Dialog):
    """Answers with the key of an option. Each has a digit as its shortcut, and `keys` may add letters."""

    def __init__(
        self, title: str, options: Mapping[str, str], question: str = "", keys: Mapping[str, str] = {}
    ) -> None:
        super().__init__()
        self._title, self._options, self._question = title, options, question
        self._keys = {str(digit % 10): name for digit, name in enumerate(options, 1)} | dict(keys)

    def compose(self) -> ComposeResult:
        with self.box(self._title, "enter choose  esc close"):
            yield from [Static(Text(self._question + "\n"))] * bool(self._question)
            numbered = enumerate(self._options.items(), 1)
            yield OptionList(*(Option(Text(f"{digit % 10}  {label}"), name) for digit, (name, label) in numbered))

    def on_key(self, event: events.Key) -> None:
        if event.key in self._keys and self.is_active:
            event.stop()
            self.dismiss(self._keys[event.key])

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.is_active:
            self.dismiss(event.option_id)


class Prompt(Dialog):
    def __init__(self, title: str, value: str, problem: str = "") -> None:
        super().__init__()
        self._title, self._value, self._problem = title, value, problem

    def compose(self) -> ComposeResult:
        with self.box(self._title, "enter save  esc cancel"):
            yield self.field(self._value)
            yield from [Static(Text(self._problem), classes="-error")] * bool(self._problem)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if self.is_active:
            self.dismiss(event.value.strip() or None)
