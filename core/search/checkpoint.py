"""Checkpoints: the bounds, levels and finished work units of a search, as JSON with a checksum."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..codes.code import Code
from ..codes.sector import Word
from ..errors import InputError
from ..limits import MAX_BYTES
from . import clock
from .ledger import Ledger, SavedTask
from .part import Part
from .result import Level
from .settings import Settings
from .task import Tally

FORMAT, VERSION = "linkedcluster checkpoint", 1
_MUST_MATCH = {"method": "--method", "sector": "--sector", "seed": "--seed", "list_all": "--all"}
_PLAIN_FIELDS = ("lower", "spent", "windows", "hits", "sampled", "stale_levels")


def dump(ledger: Ledger, seconds: float) -> str:
    with ledger.lock:
        open_task = _task_to_json(ledger.saved) if ledger.saved else None
        if current := ledger.current:
            task = current.task
            with task.lock:
                elapsed, key = clock.now() - task.started, current.key(ledger.parts or [])
                open_task = _task_to_json(SavedTask(key, elapsed, task.merged, task.merged_units, task.waiting))
        search = {
            "code": {**ledger.code.to_json(), "fingerprint": ledger.code.fingerprint},
            "settings": {name: getattr(ledger.settings, name) for name in _MUST_MATCH},
            "seconds": ledger.earlier_seconds + seconds,
            "symmetric_since": ledger.symmetric_since,
            "lightened": ledger.lightened,
            "parts": [_part_to_json(part) for part in ledger.parts or ()],
            "task": open_task,
        }
    return json.dumps({"format": FORMAT, "version": VERSION, "checksum": _checksum(search), "search": search}) + "\n"


def read(path: Path, code: Code, settings: Settings | None = None) -> dict[str, Any] | None:
    """What a checkpoint of this code holds, or None if there is no such file yet."""
    remedy = "It has been left as it is. Give another file name, or delete it to start afresh."
    try:
        if not path.exists() or (path.is_file() and not path.stat().st_size):
            return None
        if not path.is_file() or path.stat().st_size > MAX_BYTES:
            raise ValueError
        stored = json.loads(path.read_bytes())
        if stored["format"] == FORMAT and stored["version"] > VERSION:
            raise InputError(f"{path} is a checkpoint of format version {stored['version']}. Upgrade linkedcluster.")
        search: dict[str, Any] = stored["search"]
        if (stored["format"], stored["version"], stored["checksum"]) != (FORMAT, VERSION, _checksum(search)):
            raise ValueError
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read the checkpoint {path}: {error.strerror}. Give another file name.") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path} is damaged, or is not a checkpoint. {remedy}") from None
    if search["code"]["fingerprint"] != code.fingerprint:
        raise InputError(f"{path} is a checkpoint of another code, {search['code']['name']}. {remedy}")
    for name, flag in _MUST_MATCH.items() if settings else ():
        if (value := search["settings"][name]) != getattr(settings, name):
            used = (
                f"without {flag}" if value is None or value is False else f"with {flag} {value}".removesuffix(" True")
            )
            raise InputError(
                f"{path} is a checkpoint of other settings: it was made {used}. Use those, or another file."
            )
    return search


def restore(ledger: Ledger, parts: list[Part], search: dict[str, Any]) -> None:
    """Put a checkpoint's contents into fresh parts. Its words are checked again."""
    for part, stored in zip(parts, search["parts"], strict=True):
        for name in _PLAIN_FIELDS:
            setattr(part, name, stored[name])
        part.offer(_word(stored["word"] or ()))
        part.levels = [
            Level(**level | {"lists": level["lists"] and tuple(level["lists"])}) for level in stored["levels"]
        ]
        if _foundations(part) != stored["foundations"]:  # another NumPy, say, has shuffled the positions otherwise
            part.stale_levels = len(part.levels)
        part.listed = None if stored["listed"] is None else [_word(word) for word in stored["listed"]]
    ledger.earlier_seconds, ledger.symmetric_since = search["seconds"], search["symmetric_since"]
    ledger.lightened = search["lightened"]
    ledger.note("resuming", "Resumed from a checkpoint, whose work the time includes.")
    if task := search["task"]:
        waiting = {int(unit): _tally(tally) for unit, tally in task["waiting"].items()}
        ledger.saved = SavedTask(task["key"], task["seconds"], _tally(task["merged"]), task["merged_units"], waiting)


def _checksum(search: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(search, sort_keys=True).encode()).hexdigest()


def _part_to_json(part: Part) -> dict[str, Any]:
    plain = {name: getattr(part, name) for name in (*_PLAIN_FIELDS, "word", "listed")}
    return plain | {"levels": [asdict(level) for level in part.levels], "foundations": _foundations(part)}


def _foundations(part: Part) -> dict[str, int]:
    """They depend on the span of the checks alone, so they can be compared before the rows are restated."""
    last = {level.method: level.weight for level in part.levels[part.stale_levels :] if level.complete}
    return {name: part.method(name).foundation(weight) for name, weight in last.items()}


def _task_to_json(task: SavedTask) -> dict[str, Any]:
    def flat(tally: Tally) -> list[Any]:
        return [tally.count, tally.matches, tally.hits, list(tally.words)]

    waiting = {str(unit): flat(tally) for unit, tally in task.waiting.items()}
    return vars(task) | {"merged": flat(task.merged), "waiting": waiting}


def _word(pairs: Any) -> Word:
    return tuple((position, symbol) for position, symbol in pairs)


def _tally(stored: list[Any]) -> Tally:
    count, matches, hits, words = stored
    return Tally(count, matches, hits, dict.fromkeys(map(_word, words)))
