"""Putting a checkpoint into a fresh ledger. Its reductions are applied again, and its words are checked again."""

from dataclasses import fields, replace
from typing import Any

from ..codes.sector import Word
from ..methods.method import Goal, Listing, Plan
from ..methods.sampler import Record
from ..results.result import Level
from . import lower_bounds
from .checkpoint import foundations
from .ledger import SavedTask
from .part import Part, Work
from .reducing import Reducer
from .task import Tally


def resume(reducer: Reducer, search: dict[str, Any]) -> None:
    """If the search is halted meanwhile, the ledger holds only some of the checkpoint."""
    ledger, task = reducer.ledger, search["task"]
    ledger.earlier_seconds = search["seconds"]
    ledger.note("resuming", "Resumed from a checkpoint, whose work the time includes.")
    restored = _resume_version_1(reducer, search) if search["version"] == 1 else _replay(reducer, search)
    if task and task["key"][0] < len(restored):
        number, method, (weight, limit, listing), rest = task["key"]
        if listing is True and not ledger.settings.list_all:  # 0.2 had one flag, and listed classes just for lifting
            listing = Listing.CLASSES
        plan = Plan(Goal(weight, limit, Listing(listing)), *rest)
        waiting = {int(unit): _tally(tally) for unit, tally in task["waiting"].items()}
        units = _tally(task["merged"]), task["merged_units"], waiting
        ledger.saved = SavedTask(restored[number], method, plan, task["seconds"], *units)


def _replay(reducer: Reducer, search: dict[str, Any]) -> list[Part]:
    """The parts that came out as they were. Where a piece does not, only the bounds that it passed on are kept."""
    ledger, stored, rounds = reducer.ledger, search["parts"], list(search["applied"])
    restored: list[Part] = []
    while True:
        for part, record in zip(ledger.parts[len(restored) :], stored[len(restored) :], strict=False):
            if part.origin and part.sector.digest != record["digest"]:
                return restored
            _fill(reducer, part, record)
            part.symmetric_since = record["symmetric_since"]
            part.tried = set(record["tried"]) - {name for name, _ in rounds}
            restored.append(part)
        if not rounds or reducer.halted() or len(restored) < len(ledger.parts):
            return restored
        name, numbers = rounds.pop(0)
        if max(numbers) >= len(restored):
            return restored
        reducer.apply(name, [restored[number] for number in numbers])
        for part, record in zip(restored, stored, strict=False):
            part.tried |= {name} & set(record["tried"])


def _resume_version_1(reducer: Reducer, search: dict[str, Any]) -> list[Part]:
    """Version 1 holds the parts that two reductions leave, and one flag for a third."""
    ledger = reducer.ledger
    patient = Reducer(ledger, bool)
    names = ["components"] if ledger.settings.list_all else ["css-halves", "components"]
    for name in filter(reducer.allows, names):
        patient.apply(name, ledger.searched())
    parts = ledger.searched()
    for part, record in zip(parts, search["parts"], strict=True):
        _fill(reducer, part, record)
    stale = [part.work.stale_levels for part in parts]
    if search["lightened"]:
        reducer.apply("lighter-checks", parts)
    parts = ledger.searched()
    for part, count, record in zip(parts, stale, search["parts"], strict=True):
        part.work.stale_levels, part.listed, part.symmetric_since = count, _listed(record), search["symmetric_since"]
    return parts


def _fill(reducer: Reducer, part: Part, record: dict[str, Any]) -> None:
    work = Work(**{field.name: record[field.name] for field in fields(Work) if field.name in record})
    work.levels = [_level(level) for level in record["levels"]]
    work.moves = {move: Record(*stored) for move, stored in work.moves.items()}
    with reducer.ledger.lock:
        part.work, part.listed = work, _listed(record)
        part.descent = [(seconds, weight) for seconds, weight in record.get("descent", ())]
        part.word = None
        part.offer(_word(record["word"] or ()))
        lower_bounds.from_checkpoint(part, record["lower"])
        reducer.ledger.settle()
    if foundations(part) != record["foundations"]:  # another NumPy, say, has shuffled the positions otherwise
        work.stale_levels = len(work.levels)


def _level(stored: dict[str, Any]) -> Level:
    return replace(Level(**stored), lists=stored["lists"] and tuple(stored["lists"]))


def _listed(record: dict[str, Any]) -> list[Word] | None:
    return None if record["listed"] is None else [_word(word) for word in record["listed"]]


def _word(pairs: Any) -> Word:
    return tuple((position, symbol) for position, symbol in pairs)


def _tally(stored: list[Any]) -> Tally:
    count, matches, hits, words, *guided = stored
    return Tally(count, matches, hits, dict.fromkeys(map(_word, words)), *guided)
