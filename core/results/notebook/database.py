"""The notebook's SQLite file: opening it, reading what can be read, and saying in plain words what is wrong."""

import json
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from .entry import Entry

VERSION = 2
"""An entry of version 1 is one with no counts. So such a file is read as it is, and its first write renumbers it."""
_APPLICATION = 0x4C434E42
"""`LCNB`, so that another program's database is never written to."""
_TABLE = """CREATE TABLE codes (
    fingerprint TEXT PRIMARY KEY, entry TEXT NOT NULL, checksum INTEGER NOT NULL, remark TEXT NOT NULL, matrices BLOB
)"""
_SELECT = "SELECT entry, checksum, remark FROM codes"
_SMALLEST_ROW = 200
"""Bytes, which limits how many rows a damaged file can have."""


class Unusable(Exception):
    """Ends a sentence that starts with the notebook's name."""


class Locked(Unusable):
    def __init__(self) -> None:
        super().__init__(
            "is locked by another program, so codes may be missing. New results are saved once it is free."
        )


class Damaged(Unusable):
    def __init__(self) -> None:
        super().__init__(
            "is damaged, and is left as it is. Codes may be missing, and new results wait in memory. "
            "Export what is shown, then move the file away to start a new one."
        )


@contextmanager
def opened(path: Path | None, writing: bool, patience: float) -> Iterator[Any]:
    """A connection inside a transaction, or None to a reader if nothing has been stored yet."""
    if path is None:
        raise Unusable("has no folder that can be written. Set LINKEDCLUSTER_STATE to one.")
    try:
        if not writing and not path.exists():
            yield None
            return
        # A plain path, since SQLite refuses the URI of a network share.
        with closing(sqlite3.connect(path.absolute(), patience, isolation_level=None)) as database:
            database.text_factory = bytes
            if not writing:  # or a file that has lost its end is refused outright
                database.execute("PRAGMA writable_schema = ON")
            database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            is_new = _is_new(database)
            if writing and is_new:
                database.execute(_TABLE)
                database.execute(f"PRAGMA application_id = {_APPLICATION}")
            elif writing and not is_sound(database):
                raise Damaged
            if writing:
                database.execute(f"PRAGMA user_version = {VERSION}")
            yield None if is_new and not writing else database
            database.execute("COMMIT")
    except (sqlite3.Error, OSError, UnicodeDecodeError) as error:  # SQLite's message may quote damaged bytes
        raise _explained(error) from None


def is_sound(database: sqlite3.Connection) -> bool:
    """A write meets only a few pages, so it would not notice damage to the others by itself."""
    try:
        return database.execute("PRAGMA integrity_check(1)").fetchall() == [(b"ok",)]
    except sqlite3.Error as error:
        if isinstance(_explained(error), Damaged):
            return False
        raise


def read(database: sqlite3.Connection, fingerprint: str | None) -> list[Entry | None]:
    """All entries, or the one of a code. None stands for one that fails its checksum."""
    query, values = (f"{_SELECT} WHERE fingerprint = ?", [fingerprint]) if fingerprint else (_SELECT, [])
    return [_entry(*row) for row in database.execute(query, values)]


def salvaged(database: sqlite3.Connection, size: int) -> Iterator[Entry]:
    """A scan ends at the first damaged page, so each row of this file of `size` bytes is asked for by its number."""
    numbers, last = set(), size // _SMALLEST_ROW
    with suppress(sqlite3.DatabaseError):
        last = min(last, database.execute("SELECT max(rowid) FROM codes").fetchone()[0] or last)
    with suppress(sqlite3.DatabaseError):  # the index knows the high numbers that many deletions lead to
        for (number,) in database.execute("SELECT rowid FROM codes ORDER BY fingerprint"):
            if isinstance(number, int):
                numbers.add(number)
    for number in sorted(numbers.union(range(1, last + 1))):
        with suppress(sqlite3.DatabaseError):
            row = database.execute(f"{_SELECT} WHERE rowid = ?", [number]).fetchone()
            if entry := row and _entry(*row):
                yield entry


def write(database: sqlite3.Connection, entry: Entry, matrices: bytes | None) -> None:
    text = json.dumps(asdict(replace(entry, remark="")))
    database.execute(
        """INSERT INTO codes VALUES (?, ?, ?, '', ?) ON CONFLICT (fingerprint) DO UPDATE
        SET entry = excluded.entry, checksum = excluded.checksum, matrices = coalesce(excluded.matrices, matrices)""",
        (entry.fingerprint, text, zlib.crc32(text.encode()), matrices),
    )


def _entry(text: object, checksum: object, remark: object) -> Entry | None:
    if isinstance(text, bytes) and text and isinstance(remark, bytes) and zlib.crc32(text) == checksum:
        return Entry(**json.loads(text) | {"remark": remark.decode(errors="replace")})
    return None


def _is_new(database: sqlite3.Connection) -> bool:
    """Refuses a file that is neither new nor a notebook of this version or an earlier one."""
    marks = [database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")]
    if marks[0] == _APPLICATION and 1 <= marks[1] <= VERSION:
        return False
    if marks[0] == _APPLICATION and marks[1] > VERSION:
        raise Unusable(f"is of format version {marks[1]}, and is left as it is. Upgrade linkedcluster.")
    if marks != [0, 0] or database.execute("SELECT 1 FROM sqlite_master").fetchone():
        raise Unusable("is another program's file, and is left as it is. Move it away to start a new one.")
    return True


def _explained(error: Exception) -> Unusable:
    cause = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if cause in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        return Locked()
    # Our statements are fixed, so one that SQLite cannot make sense of has met a damaged schema.
    if cause == sqlite3.SQLITE_ERROR or not isinstance(error, sqlite3.OperationalError | OSError):
        return Damaged()
    remedy = "make room" if cause == sqlite3.SQLITE_FULL else "check its disk and its permissions"
    return Unusable(f"cannot be used ({error}). New results wait in memory: {remedy}, or export them.")
