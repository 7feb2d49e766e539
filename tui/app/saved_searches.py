"""The checkpoints that the app keeps of unfinished searches: one for each code and method."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from ...core.codes.code import Code
from ...core.errors import InputError
from ...core.runtime.storage import state_folder
from ...core.search import checkpoint


class SavedSearches:
    def __init__(self, code: Code, is_practice: bool = False) -> None:
        """Practice keeps nothing, and leaves alone what the user's own searches have kept."""
        self._code, self._prefix = code, code.fingerprint[:24]
        self._folder = None if is_practice else state_folder()

    def path(self, method: str, list_all: bool) -> Path | None:
        """Where such a search is kept, or None if it cannot be."""
        if not self._folder or method == "random-window":
            return None
        name = f"{method}-all" if list_all else method
        return self._folder / f"{self._prefix}-{name}.json"

    def longest(self) -> dict[str, Any] | None:
        """The unfinished search that has had the most time. A file that cannot be read is set aside."""
        found = []
        if self._folder:
            for path in self._folder.glob(f"{self._prefix}-*.json"):
                try:
                    found.append(checkpoint.read(path, self._code))
                except InputError:
                    with suppress(OSError):
                        path.rename(path.with_suffix(".unreadable"))
        return max(filter(None, found), key=lambda search: search["seconds"], default=None)

    def discard(self, method: str, list_all: bool) -> None:
        if path := self.path(method, list_all):
            with suppress(OSError):
                path.unlink()
