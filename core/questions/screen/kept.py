"""The output of a screening: a line of JSON for each code, from which a later run goes on."""

import json
import os
from collections.abc import Generator, Iterator
from contextlib import closing
from pathlib import Path
from typing import IO

from ...errors import InputError
from .screening import Job, Record


def opened(path: Path) -> IO[bytes]:
    try:
        return open(path, "ab+" if os.path.isfile(path) or not os.path.exists(path) else "ab", buffering=0)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None


def resumed(file: IO[bytes], jobs: Iterator[Job], at_least: int | None) -> Iterator[Record]:
    """The records that an earlier run has kept. A last line that a kill cut short is taken away."""
    if not file.readable():
        return
    size = 0
    with open(file.name, "rb") as lines:
        for number, text in enumerate(lines, 1):
            if not text.endswith(b"\n") and text.startswith(b'{"source": '[: len(text)]):
                break
            job = next(jobs, None)
            try:
                record = json.loads(text)
                target = (record["at_least"] or {}).get("target") if "error" not in record else at_least
                fits = job and record["source"] == job.source and target == at_least and outcome(record)
            except (ValueError, KeyError, TypeError, AttributeError):
                fits = False
            if not fits:
                raise InputError(
                    f"Line {number} of {file.name} is not from this list with this --at-least. "
                    "The file has been left as it is. Give another name, or delete it to start afresh."
                )
            size += len(text)
            yield record
    file.truncate(size)


def written(records: Generator[Record, None, None], file: IO[bytes] | None) -> Generator[Record, None, None]:
    with closing(records):
        for record in records:
            record = {"source": record["source"]} | record
            data = f"{json.dumps(record)}\n".encode() if file else b""
            while file and data:
                data = data[file.write(data) :]
            yield record


def outcome(record: Record) -> str:
    if "error" in record:
        return "bad"
    if not record["code"]["k"]:
        return "with k = 0"
    if record["at_least"]:
        return {True: "pass", False: "fail", None: "undecided"}[record["at_least"]["holds"]]
    return "proven" if record["exact"] else "bounded"
