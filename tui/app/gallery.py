"""The first screen: the samples and recipes to choose from."""

from argparse import Namespace
from typing import TYPE_CHECKING, ClassVar, cast

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static
from textual.widgets.option_list import Option

from ...core.codes.catalogue import RECIPES, samples
from ..text.arguments import load_code
from .listener import Listener

if TYPE_CHECKING:
    from .explorer import Explorer

_LESSON = "lesson"


def too_small_notice() -> Static:
    return Static("This terminal is too small.\nMake it 80x24 or larger,\nor press q to quit.", classes="too-small")


def examples() -> dict[str, str]:
    """Each name that can be opened, with its summary. Recipes come first, as they have the best pictures."""
    recipes = {f"{family}:{recipe.example}": recipe.summary for family, recipe in RECIPES.items()}
    short = {name: summary for name, summary in recipes.items() if len(name) < 14}
    return short | {name: sample.summary for name, sample in samples().items()} | recipes


class Gallery(Screen[None], Listener):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("5", "app.notebook", "Notebook")]

    def __init__(self, waiting: bool) -> None:
        super().__init__()
        self._waiting = waiting

    def compose(self) -> ComposeResult:
        banner = Text.assemble(("linkedcluster", "bold"), ": the distance of a quantum LDPC code")
        if not self._waiting:
            banner.append("\nChoose a code and press Enter, or press o for your own file or recipe.")
        yield Static(banner, id="banner")
        if not self._waiting:
            options = (
                Option(Text.assemble((f"{name:<14} ", "bold"), about), name) for name, about in examples().items()
            )
            lesson = Text.assemble(
                (f"{_LESSON:<14} ", "bold"), "new here? Learn how a distance is proven, step by step"
            )
            gallery = OptionList(Option(lesson, _LESSON), *options)
            gallery.border_title = "Samples and recipes"
            yield gallery
        yield Static("Loading..." if self._waiting else "", id="status", markup=False)
        yield Footer(show_command_palette=False)
        yield too_small_notice()

    def offer(self) -> None:
        """The list, also where the app began with a code and has not shown it yet."""
        self._waiting = False
        self.call_later(self._lay_out_again)

    async def _lay_out_again(self) -> None:
        await self.recompose()
        self.query_one(OptionList).focus()

    def say_status(self, text: str) -> bool:
        self.query_one("#status", Static).update(text)
        return True

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        app = cast("Explorer", self.app)
        if event.option_id == _LESSON:
            app.action_lesson()
            return
        self.say_status(f"Loading {event.option_id}...")
        options = Namespace(code=[event.option_id])
        app.open_code(lambda: load_code(options), self.say_status)
