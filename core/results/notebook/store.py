"""The notebook. Each change is one SQLite transaction, so a kill or a second app can lose nothing.

No failure is raised. What cannot be written waits in memory for the next read or write, and `problem` says why.
"""

import sqlite3
import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import printable
from ...runtime.storage import state_file
from .database import Damaged, Locked, Unusable, is_sound, opened, read, salvaged, write
from .entry import Entry

_PATIENCE, _SHORT_PATIENCE = 5.0, 0.1
"""Seconds to wait for a lock, and for one that has been waited for already."""


class _Waiting(NamedTuple):
    entry: Entry
    matrices: bytes | None
    replacing: bool

    def over(self, stored: Entry | None) -> Entry:
        if stored is None:
            return self.entry
        return replace(self.entry, remark=stored.remark) if self.replacing else stored.joined(self.entry)


class Notebook:
    def __init__(self, path: Path | None = None) -> None:
        self.path = path or state_file("notebook.sqlite")
        self._failure: Unusable | None = None
        """Of the latest read or write."""
        self._waiting: dict[str, _Waiting] = {}
        self._lock = threading.Lock()

    @property
    def problem(self) -> str | None:
        where, failure = f"The notebook {self.path}" if self.path else "The notebook", self._failure
        return printable(f"{where} {failure}") if failure else None

    @property
    def is_locked(self) -> bool:
        return isinstance(self._failure, Locked)

    def entries(self, fingerprint: str | None = None) -> list[Entry]:
        """All of them, or the one of a code."""
        found: dict[str, Entry] = {}
        with self._attempt():
            try:
                self._save()
            finally:
                try:
                    for entry in self._stored(fingerprint):
                        found[entry.fingerprint] = entry
                finally:
                    found |= {key: waiting.over(found.get(key)) for key, waiting in self._waiting.items()}
        return [entry for key, entry in found.items() if fingerprint in (None, key)]

    def matrices(self, fingerprint: str) -> bytes | None:
        if (waiting := self._waiting.get(fingerprint)) and waiting.matrices:
            return waiting.matrices
        with suppress(Unusable), self._opened(writing=False) as database:
            query = "SELECT matrices FROM codes WHERE fingerprint = ? AND typeof(matrices) = 'blob'"
            for (data,) in database.execute(query, [fingerprint]) if database else ():
                return bytes(data)
        return None

    def add(self, entries: Iterable[tuple[Entry, bytes | None]], replacing: bool = False) -> None:
        """Join each with what is known. With `replacing`, the known bounds of these codes have failed their check."""
        with self._attempt():
            for entry, data in entries:
                new = _Waiting(entry, data, replacing)
                if old := self._waiting.get(entry.fingerprint):
                    new = _Waiting(new.over(old.entry), data or old.matrices, replacing or old.replacing)
                self._waiting[entry.fingerprint] = new
            self._save()

    def set_remark(self, fingerprint: str, remark: str) -> bool:
        with self._attempt():
            if fingerprint in self._waiting:
                self._save()
            with self._opened(writing=True) as database:
                text = remark.encode(errors="backslashreplace").decode()
                database.execute("UPDATE codes SET remark = ? WHERE fingerprint = ?", [text, fingerprint])
            return True
        return False

    def delete(self, fingerprint: str) -> bool:
        with self._attempt():
            with self._opened(writing=True) as database:
                database.execute("DELETE FROM codes WHERE fingerprint = ?", [fingerprint])
            self._waiting.pop(fingerprint, None)
            return True
        return False

    @contextmanager
    def _attempt(self) -> Iterator[None]:
        with self._lock:
            try:
                yield
                self._failure = None
            except Unusable as failure:
                self._failure = failure

    def _opened(self, writing: bool) -> AbstractContextManager[Any]:
        return opened(self.path, writing, _SHORT_PATIENCE if self.is_locked else _PATIENCE)

    def _save(self) -> None:
        if self._waiting:
            with self._opened(writing=True) as database:
                for fingerprint, waiting in self._waiting.items():
                    write(database, waiting.over(next(iter(read(database, fingerprint)), None)), waiting.matrices)
            self._waiting = {}

    def _stored(self, fingerprint: str | None) -> Iterator[Entry]:
        """Gives what can be read, and only then raises what is wrong."""
        with self._opened(writing=False) as database:
            if not (database and self.path):
                return
            rows = None
            with suppress(sqlite3.DatabaseError):
                rows = read(database, fingerprint) if fingerprint or is_sound(database) else None
            if rows is None:
                yield from salvaged(database, self.path.stat().st_size)
                raise Damaged
            yield from filter(None, rows)
            if not all(rows):
                raise Unusable("has a damaged entry, which is not shown. Search that code again.")
