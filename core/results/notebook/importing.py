"""Entries from what `distance`, `screen` and `discover` write. Each code is loaded again, and its witness checked."""

import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from ...codes import recipes
from ...codes.catalogue import samples
from ...codes.code import Code
from ...errors import InputError, counted, printable
from ...runtime.storage import version
from ..result import SCHEMA, Bounds
from ..verification import Refuted, verify
from .entry import Entry, entry_of, packed

_BATCH = 200
_Add = Callable[[list[tuple[Entry, bytes | None]]], object]


def import_results(path: Path, open_source: Callable[[str], Code], add: _Add) -> str:
    """Returns what became of the file's records, in words."""
    return import_records(chain.from_iterable(map(records_of, _records(path))), open_source, add)


def records_of(record: Any) -> list[Any]:
    """A discovery has one for each of its best codes. Its lower bound on d holds for both sectors."""
    try:
        run, found = {"method": "discover", "version": version()} | record, []
        for find in record["best"]:
            bounds = {"lower": find["lower"], "upper": find["upper"]}
            found.append(
                run | find | {"code": {"n": record["n"], "k": find["k"]}, "sectors": dict.fromkeys("XZ", bounds)}
            )
        return found
    except (KeyError, TypeError):
        return [record]


def import_records(records: Iterable[Any], open_source: Callable[[str], Code], add: _Add) -> str:
    skipped: Counter[str] = Counter()
    batch, total, unsure = [], 0, 0
    for record in records:
        try:
            batch.append(_entry(record, open_source))
            total += 1
            unsure += not _is_sure(record)
        except _Skip as reason:
            skipped[str(reason)] += 1
        except (KeyError, TypeError, ValueError, AttributeError):
            skipped["not a result"] += 1
        if len(batch) == _BATCH:
            add(batch)
            batch = []
    add(batch)
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in skipped.most_common())
    sentences = [f"Imported {counted(total, 'result')}."]
    if unsure:
        sentences.append(f"Only the logical was kept of {unsure:,} with no fingerprint: open each, and press r.")
    if skipped:
        sentences.append(f"Skipped: {reasons}.")
    return " ".join(sentences)


class _Skip(Exception):
    """Why a record gives no entry."""


def _records(path: Path) -> Iterator[Any]:
    """One to a line, or just one over several lines."""
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            for line in filter(str.strip, file):
                try:
                    yield json.loads(line + file.read() if line.rstrip() == "{" else line)
                except (ValueError, RecursionError):
                    yield None
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. Name the output of distance --json, screen or discover."
        ) from None


def _source(record: Any) -> str:
    return str(record.get("source") or record["code"]["name"])


def _is_sure(record: Any) -> bool:
    """With no fingerprint, only a recipe or a sample is surely the code that the lower bounds are of."""
    return "fingerprint" in record or recipes.looks_like_recipe(_source(record)) or _source(record) in samples()


def _entry(record: Any, open_source: Callable[[str], Code]) -> tuple[Entry, bytes | None]:
    if "error" in record:
        raise _Skip("with an error")
    if record["schema"] != SCHEMA:
        raise _Skip("of a later version")
    if "weights" in record and "witness" not in record:
        raise _Skip("from count, which gives no logical to check (open the code, and press h)")
    if not record["code"]["k"]:
        raise _Skip("with k = 0")
    try:
        code = open_source(_source(record))
    except InputError:
        raise _Skip("whose code cannot be opened from this folder") from None
    if record.get("fingerprint", code.fingerprint) != code.fingerprint:
        raise _Skip("whose code has changed")
    try:
        witness = verify(code, record) if record["witness"] else None
    except (Refuted, InputError):
        raise _Skip("with a wrong witness") from None
    sectors = {}
    for name, stated in record["sectors"].items():
        own = witness if witness and witness.sector == name else None
        lower = stated["lower"] if _is_sure(record) else 1
        most = own.weight if own else code.n
        if name not in code.sectors or not (lower is None or (type(lower) is int and 1 <= lower <= most)):
            raise _Skip("not a result")
        sectors[name] = Bounds(lower, own.weight if own else None, own)
    method, by = printable(str(record["method"])), printable(str(record.get("version", "0.1.0")))
    return entry_of(code, sectors, method, float(record["seconds"]), by), packed(code)
