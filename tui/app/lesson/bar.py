"""The lesson's rows at the foot of a code's screen. While there is a lesson, they stand in for the key bar."""

from typing import TYPE_CHECKING, cast

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widgets import Static

if TYPE_CHECKING:
    from ..explorer import Explorer

_ROOMY = 27
"""On fewer rows, the Growth tab gives up its lines of modes and keys, so that the whole torus still fits."""


class LessonBar(Vertical):
    _shown: tuple[Text, ...] = ()

    def compose(self) -> ComposeResult:
        yield from (Static(id="words"), Static(id="footing"))

    def show(self) -> None:
        app = cast("Explorer", self.app)
        self.screen.set_class(app.lesson is not None, "-lesson")
        self.screen.set_class(app.lesson is not None and self.screen.size.height < _ROOMY, "-tight")
        if guide := app.lesson:
            from .words import footing, words

            guide.notice()
            texts = (words(guide), footing(guide, self.screen.size.width - 2))
            if texts != self._shown:  # an update repaints even if nothing has changed
                self._shown = texts
                for line, text in zip(self.query(Static), texts, strict=True):
                    line.update(text)

    def move(self, name: str) -> None:
        if guide := cast("Explorer", self.app).lesson:
            {"forward": guide.forward, "back": guide.back, "choose": guide.choose}[name]()
