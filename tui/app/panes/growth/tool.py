"""What the three tools of the Growth tab have in common."""

from typing import TYPE_CHECKING

from textual.binding import Binding
from textual.widget import Widget

from ..pane import Pane

if TYPE_CHECKING:
    from .pane import GrowthPane


class Tool(Widget):
    """It shows nothing itself and never has the focus, so the pane passes its keys on."""

    def __init__(self, pane: "GrowthPane") -> None:
        super().__init__()
        self.pane, self.bench = pane, pane.bench

    @classmethod
    def passed_on(cls) -> list[Binding]:
        bindings = Binding.make_bindings(cls.BINDINGS)
        return [Binding(b.key, f"use({cls.__name__!r}, {b.action!r})", b.description, show=False) for b in bindings]

    def changed(self) -> None:
        self.pane.post_message(Pane.Changed())
