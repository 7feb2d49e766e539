"""What a lesson is made of. In a text, `x` is a key, and **words** are words that the screen then shows."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..main_screen import MainScreen

Sign = Callable[["MainScreen"], bool]


class Guess(NamedTuple):
    question: str
    options: tuple[str, ...]
    right: str


class Step(NamedTuple):
    task: str
    """The keys that it names, in their order, do the step."""
    is_done: Sign | None = None
    """None for a step that is only read."""
    meaning: str = ""
    guess: Guess | None = None
    code: str | None = None
    """Opened afresh for this step. The first step of a chapter has one."""
    setup: str = ""
    """Keys that are pressed for the learner once `code` is open."""
    picture: tuple[str, str] | None = None
    """The name and the description of the manual's screenshot."""

    @property
    def keys(self) -> list[str]:
        """As Textual names them."""
        named = re.findall("`(.*?)`", self.task) if self.is_done else []
        return [key.lower() if len(key) > 1 else key for key in named]


class Chapter(NamedTuple):
    title: str
    steps: tuple[Step, ...]
