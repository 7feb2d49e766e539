"""The notebook's long jobs: proving its open rows, and comparing its codes. Each runs in a worker thread."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from ...core.codes.code import Code
from ...core.errors import InputError, counted, printable
from ...core.formats.files.command_line import options_of
from ...core.results.notebook import twins
from ...core.results.notebook.entry import Entry, entry_of, reopened
from ...core.results.notebook.known import merged, overall
from ...core.results.notebook.store import Notebook
from ...core.results.result import Result
from ...core.runtime import progress
from ...core.search.handle import Search, starting_from
from ..text.arguments import load_code
from .workbench import give_way

_FIRST_SECONDS = 0.5
"""A code's turn. It doubles with each round, and the search goes on from its checkpoint."""
digests: dict[str, str | None] = {}
"""By fingerprint, until the app ends. None for a code that could not be compared."""


def open_source(source: str) -> Code:
    return load_code(options_of(source))


def is_open(entry: Entry) -> bool:
    return bool(entry.k) and not entry.bounds.exact


def compare(entries: Sequence[Entry], notebook: Notebook, halted: Callable[[], bool]) -> None:
    """Fill in the digests of these entries."""
    give_way()
    for entry in entries:
        try:
            found = twins.digest(_code_of(entry, notebook, halted), halted)
        except (InputError, MemoryError):
            found = None
        if halted():
            return
        digests[entry.fingerprint] = found


class Proving:
    """The codes take turns, the shortest first, so that a hopeless one holds up no other for long."""

    def __init__(self, entries: Sequence[Entry], notebook: Notebook, on_result: Callable[[Result], object]) -> None:
        self._entries, self._notebook, self._on_result = entries, notebook, on_result
        self.is_running, self.writes = True, 0
        self._proven, self._now = 0, ""
        self._unopened: list[str] = []
        self._failed: list[str] = []
        self._halt = threading.Event()
        self._search: Search | None = None

    @property
    def text(self) -> str:
        done = f"{self._proven:,} of {counted(len(self._entries), 'open row')}"
        if self.is_running:
            lines = [f"Proven {done}; s stops. {self._now}"]
        else:
            lines = [f"{'Stopped. ' if self._halt.is_set() else ''}Proven {done}."]
        for names, verb in ((self._unopened, "reopened"), (self._failed, "searched")):
            if names:
                lines.append(f"{counted(len(names), 'row')} could not be {verb}: {', '.join(names[:5])}")
        return "\n".join(map(printable, lines))

    def stop(self) -> None:
        if self.is_running:
            self._halt.set()
        if search := self._search:
            search.stop()

    def run(self) -> None:
        give_way()
        queue = deque((entry, _FIRST_SECONDS) for entry in sorted(self._entries, key=lambda entry: entry.n))
        try:
            with TemporaryDirectory(prefix="linkedcluster-", ignore_cleanup_errors=True) as folder:
                while queue and not self._halt.is_set():
                    entry, seconds = queue.popleft()
                    if self._take_turn(entry, seconds, Path(folder, entry.fingerprint)):
                        queue.append((entry, 2 * seconds))
        except OSError as error:
            self._failed += [f"{entry.name} ({error.strerror})" for entry, _ in queue]
        finally:
            self.is_running = False

    def _take_turn(self, entry: Entry, seconds: float, checkpoint: Path) -> bool:
        """Whether the code needs another."""
        self._now, code = f"Now, for up to {seconds:g} s: {entry.name}", None
        try:
            for stored in self._notebook.entries(entry.fingerprint):  # none, if it has been deleted since
                if is_open(stored):
                    code = _code_of(stored, self._notebook, self._halt.is_set)
                    return self._narrow(stored, code, Search(code, timeout=seconds, checkpoint=checkpoint))
                self._proven += 1
        except (InputError, MemoryError) as error:
            if code:
                self._failed.append(f"{entry.name} ({error})")
            elif not self._halt.is_set():
                self._unopened.append(entry.name)
        return False

    def _narrow(self, entry: Entry, code: Code, search: Search) -> bool:
        known = entry.checked(code)
        for bounds in (known or {}).values():
            if bounds.witness:
                starting_from(search, bounds.witness)
        self._search = search
        if self._halt.is_set():
            return False
        result = search.run()
        if not self._notebook.entries(entry.fingerprint):
            return False
        self._notebook.add([(entry_of(code, result.sectors, result.method, result.seconds), None)], known is None)
        self._on_result(result)
        is_proven = overall(merged(known or {}, result.sectors)).exact
        self._proven += is_proven
        self.writes += 1
        return not is_proven and result.state == "timeout"


def _code_of(entry: Entry, notebook: Notebook, halted: Callable[[], bool]) -> Code:
    with progress.watched(progress.Watcher(lambda _: None, halted)):
        return reopened(entry, open_source, notebook.matrices)
