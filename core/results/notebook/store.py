"""The notebook's file. Each change is one SQLite transaction, so a kill or a second app can lose nothing.

No failure is raised. What cannot be written waits in memory for the next write, and `problem` says why.
"""

import json
import sqlite3
import threading
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ...storage import state_file
from .entry import Entry

VERSION = 1
_APPLICATION = 0x4C434E42
"""`LCNB`, so that another program's database is never written to."""
_TABLE = """CREATE TABLE codes (
    fingerprint TEXT PRIMARY KEY, entry TEXT NOT NULL, checksum INTEGER NOT NULL, remark TEXT NOT NULL, matrices BLOB
)"""
_PATIENCE = 5.0


class _Unusable(Exception):
    """The file is left as it is."""


class Notebook:
    def __init__(self, path: Path | None = None) -> None:
        self.path = path or state_file("notebook.sqlite")
        self.problem: str | None = None
        self._unsaved: dict[str, tuple[Entry, bytes | None]] = {}
        self._lock = threading.Lock()

    def entries(self, fingerprint: str | None = None) -> list[Entry]:
        """All of them, or the one of a code."""
        found: dict[str, Entry] = {}
        with self._reporting():
            if self.path and self.path.exists():
                with self._opened(writing=False) as database:
                    if database:
                        for entry in self._read(database, fingerprint):
                            found[entry.fingerprint] = entry
        for key, (entry, _) in list(self._unsaved.items()):
            if fingerprint in (None, key):
                found[key] = found[key].joined(entry) if key in found else entry
        return list(found.values())

    def matrices(self, fingerprint: str) -> bytes | None:
        data = self._unsaved.get(fingerprint, (None, None))[1]
        with self._reporting(), self._opened(writing=False) as database:
            rows = (
                database.execute("SELECT matrices FROM codes WHERE fingerprint = ?", [fingerprint]) if database else ()
            )
            data = next((row[0] for row in rows), None) or data
        return data

    def add(self, entries: Iterable[tuple[Entry, bytes | None]], replacing: bool = False) -> None:
        """Join each with what is stored. With `replacing`, the stored bounds have failed their check and go."""
        with self._lock:
            for entry, data in entries:
                earlier, kept = self._unsaved.get(entry.fingerprint, (None, None))
                self._unsaved[entry.fingerprint] = (earlier.joined(entry) if earlier else entry, data or kept)
            with self._reporting():
                with self._opened(writing=True) as database:
                    for entry, data in self._unsaved.values():
                        stored = None if replacing else next(self._read(database, entry.fingerprint), None)
                        _write(database, stored.joined(entry) if stored else entry, data)
                self._unsaved, self.problem = {}, None

    def set_remark(self, fingerprint: str, remark: str) -> bool:
        self.add([])
        return self._change("UPDATE codes SET remark = ? WHERE fingerprint = ?", remark, fingerprint)

    def delete(self, fingerprint: str) -> bool:
        with self._lock:
            self._unsaved.pop(fingerprint, None)
        return self._change("DELETE FROM codes WHERE fingerprint = ?", fingerprint)

    def _change(self, statement: str, *values: str) -> bool:
        with self._reporting():
            with self._opened(writing=True) as database:
                database.execute(statement, values)
            return True
        return False

    @contextmanager
    def _opened(self, writing: bool) -> Iterator[Any]:
        """A connection inside a transaction, or None to a reader if nothing has been stored yet."""
        if self.path is None:
            raise _Unusable("has no folder that can be written. Set LINKEDCLUSTER_STATE to one.")
        address = f"{self.path.absolute().as_uri()}?mode={'rwc' if writing else 'rw'}"
        with closing(sqlite3.connect(address, _PATIENCE, uri=True, isolation_level=None)) as database:
            database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            marks = [database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")]
            is_new = marks == [0, 0] and not database.execute("SELECT 1 FROM sqlite_master").fetchone()
            if marks[0] == _APPLICATION and marks[1] > VERSION:
                raise _Unusable(f"is of format version {marks[1]}, and is left as it is. Upgrade linkedcluster.")
            if not is_new and marks != [_APPLICATION, VERSION]:
                raise sqlite3.DatabaseError("it is another program's")
            if is_new and writing:
                for statement in (
                    _TABLE,
                    f"PRAGMA application_id = {_APPLICATION}",
                    f"PRAGMA user_version = {VERSION}",
                ):
                    database.execute(statement)
            yield None if is_new and not writing else database
            database.execute("COMMIT")

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        where = f"The notebook {self.path}" if self.path else "The notebook"
        try:
            yield
        except _Unusable as error:
            self.problem = f"{where} {error}"
        except (sqlite3.OperationalError, OSError) as error:
            self.problem = f"{where} cannot be used ({error}). New results wait in memory: make room, or export them."
        except sqlite3.Error as error:
            self.problem = f"{where} is damaged ({error}), and is left as it is. Move it away to start a new one."

    def _read(self, database: sqlite3.Connection, fingerprint: str | None) -> Iterator[Entry]:
        database.text_factory = bytes
        query, values = "SELECT entry, checksum, remark FROM codes", []
        if fingerprint:
            query, values = f"{query} WHERE fingerprint = ?", [fingerprint]
        for text, checksum, remark in database.execute(query, values):
            if isinstance(text, bytes) and zlib.crc32(text) == checksum:
                yield Entry(**json.loads(text) | {"remark": remark.decode(errors="replace")})
            else:
                self.problem = "An entry of the notebook is damaged, and is not shown. Search that code again."


def _write(database: sqlite3.Connection, entry: Entry, matrices: bytes | None) -> None:
    text = json.dumps(asdict(replace(entry, remark="")))
    database.execute(
        """INSERT INTO codes VALUES (?, ?, ?, '', ?) ON CONFLICT (fingerprint) DO UPDATE
        SET entry = excluded.entry, checksum = excluded.checksum, matrices = coalesce(excluded.matrices, matrices)""",
        (entry.fingerprint, text, zlib.crc32(text.encode()), matrices),
    )
