"""What the app asks of a screen. Each screen overrides what it has a place for."""

from collections.abc import Iterable

from textual.app import SystemCommand


class Listener:
    tab: str | None = None
    """The tab on view."""

    def say(self, message: str, is_warning: bool) -> None:
        """Show a line in place of a pop-up."""

    def say_status(self, text: str) -> bool:
        """Show how a load is going. False if the screen has no line for that."""
        return False

    def commands(self) -> Iterable[SystemCommand]:
        return ()
