"""Checkpoints: the reductions, bounds, levels and finished work units of a search, as JSON with a checksum."""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..codes.code import Code
from ..errors import InputError
from ..limits import MAX_BYTES
from ..methods.settings import Settings
from .ledger import Ledger, SavedTask
from .part import Part
from .task import Tally

FORMAT, VERSION = "linkedcluster checkpoint", 2
_MUST_MATCH = {"method": "--method", "sector": "--sector", "seed": "--seed", "list_all": "--all"}


def dump(ledger: Ledger, seconds: float) -> str:
    with ledger.lock:
        open_task = _task_to_json(ledger, ledger.saved) if ledger.saved else None
        if current := ledger.paused or (None if ledger.saved else ledger.current):
            task = current.task
            with task.lock:
                units = current.seconds, task.merged, task.merged_units, task.waiting
                open_task = _task_to_json(ledger, SavedTask(current.part, current.method.name, current.plan, *units))
        search = {
            "code": {**ledger.code.to_json(), "fingerprint": ledger.code.fingerprint},
            "settings": {name: getattr(ledger.settings, name) for name in _MUST_MATCH},
            "seconds": ledger.earlier_seconds + seconds,
            "applied": ledger.applied,
            "parts": [_part_to_json(part) for part in ledger.parts],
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
        if stored["format"] != FORMAT or stored["version"] < 1 or stored["checksum"] != _checksum(search):
            raise ValueError
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read the checkpoint {path}: {error.strerror}. Give another file name.") from None
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError(f"{path} is damaged, or is not a checkpoint. {remedy}") from None
    if search["code"]["fingerprint"] != code.fingerprint:
        raise InputError(f"{path} is a checkpoint of another code, {search['code']['name']}. {remedy}")
    if settings:
        _check_settings(path, search["settings"], settings)
    return search | {"version": stored["version"]}


def foundations(part: Part) -> dict[str, int]:
    """For each method, a digest of the work that its later levels count on."""
    last = {level.method: level.weight for level in part.work.fresh if level.complete}
    return {name: part.prover(name).foundation(weight) for name, weight in last.items()}


def _check_settings(path: Path, stored: dict[str, Any], settings: Settings) -> None:
    for name, flag in _MUST_MATCH.items():
        if (value := stored[name]) == getattr(settings, name):
            continue
        if value is None or value is False:
            used = f"without {flag}"
        else:
            used = f"with {flag}" if value is True else f"with {flag} {value}"
        raise InputError(f"{path} is a checkpoint of other settings: it was made {used}. Use those, or another file.")


def _checksum(search: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(search, sort_keys=True).encode()).hexdigest()


def _part_to_json(part: Part) -> dict[str, Any]:
    plain = {name: getattr(part, name) for name in ("lower", "word", "listed", "symmetric_since", "descent")}
    digest = part.sector.digest if part.origin else None
    return plain | asdict(part.work) | {"tried": sorted(part.tried), "digest": digest, "foundations": foundations(part)}


def _task_to_json(ledger: Ledger, task: SavedTask) -> dict[str, Any]:
    def flat(tally: Tally) -> list[Any]:
        return [tally.count, tally.matches, tally.hits, list(tally.words), tally.starts, tally.effort]

    goal, *rest = task.plan._replace(most_threads=0)
    return {
        "key": [ledger.parts.index(task.part), task.method, goal, rest],
        "seconds": task.seconds,
        "merged": flat(task.merged),
        "merged_units": task.merged_units,
        "waiting": {str(unit): flat(tally) for unit, tally in task.waiting.items()},
    }
