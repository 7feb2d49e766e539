"""A `Result` from the ledger of a search, at any moment."""

import math
from dataclasses import replace

from ..codes.sector import Word
from ..methods.settings import LIST_CAP
from ..results.result import Bounds, Forecast, Level, Result, Sampling, Trial, witness_of
from .choice import sampler
from .ledger import Ledger, OpenTask
from .part import Part, Work

_TRUSTED_SECONDS = 0.05
"""A level that has run for less is forecast from its estimated cost, and not from its progress."""


def snapshot(ledger: Ledger, state: str, seconds: float) -> Result:
    with ledger.lock:
        current, settings = ledger.current, ledger.settings
        levels, names = _levels(ledger)
        methods = [level.method for level in levels]
        if any(part.work.windows for part in ledger.parts) or (current and current.sampling):
            methods.insert(0, sampler(ledger.roots[0]).name)
        level = _open_level(ledger)
        return Result(
            ledger.code,
            settings.method,
            settings.sector,
            state,
            {sector.name: _bounds(ledger, sector.name, state != "running") for sector in ledger.sectors},
            tuple(levels),
            ledger.earlier_seconds + seconds,
            tuple(dict.fromkeys(methods)),
            _shortcuts(ledger),
            tuple(filter(None, ledger.notes.values())),
            _forecast(ledger, level) if level else None,
            _trial(current) if current and state == "running" else None,
            settings.at_least,
            names,
        )


def _shortcuts(ledger: Ledger) -> tuple[str, ...]:
    """A reduction that has led nowhere is left out, with all that was done to its pieces."""
    parts, used = list(ledger.roots), set()
    for part in parts:
        for link in part.links:
            if link.gives_a_bound:
                used.add(link.label)
                parts += [piece for _, piece in link.pieces]
    idle = {link.label for part in ledger.parts for link in part.links} - used
    groups = [part.group for part in ledger.parts if part.group and part in parts and not part.replacement]
    symmetries = [f"{_large(group.order)} symmetries" if group.order else "some symmetries" for group in groups]
    return tuple(dict.fromkeys([*(text for text in ledger.shortcuts if text not in idle), *symmetries]))


def _open_level(ledger: Ledger) -> OpenTask | None:
    current = ledger.paused or ledger.current
    return current if current and not current.sampling else None


def _levels(ledger: Ledger) -> tuple[list[Level], dict[tuple[str, int], str]]:
    """With the name of each part that has any."""
    numbers = {part: number for root in ledger.roots for number, part in enumerate(root.accounts())}
    owned = [(part, level) for part in dict.fromkeys([*numbers, *ledger.parts]) for level in part.work.levels]
    if current := _open_level(ledger):
        owned.append((current.part, current.level()))
    for part, _ in owned:  # a listing may work on a part that has passed its proof on to its pieces
        numbers.setdefault(part, max(numbers.values()) + 1)
    levels = [replace(level, component=numbers[part]) if numbers[part] else level for part, level in owned]
    whole = "whole model" if ledger.code.kind == "detector-model" else "whole code"
    nouns = {(level.sector, numbers[part]): part.noun or whole for part, level in owned}
    return sorted(levels, key=lambda level: level.weight), _told_apart(nouns)


def _told_apart(nouns: dict[tuple[str, int], str]) -> dict[tuple[str, int], str]:
    """Parts of one sector that share a noun are numbered."""
    alike: dict[tuple[str, str], list[int]] = {}
    for (sector, component), noun in sorted(nouns.items()):
        alike.setdefault((sector, noun), []).append(component)
    return {
        (sector, component): f"{noun.removeprefix('one ')} {place}" if len(components) > 1 else noun
        for (sector, noun), components in alike.items()
        for place, component in enumerate(components, 1)
    }


def _bounds(ledger: Ledger, name: str, is_last: bool) -> Bounds:
    if not ledger.has_begun:
        return Bounds(1)
    root = next((root for root in ledger.roots if root.sector.name == name), None)
    if not root:
        return Bounds(None)
    bounds = Bounds(root.lower, sampling=_sampling(ledger, root), descent=tuple(root.descent))
    if best := ledger.best(root):
        bounds = replace(bounds, upper=len(best), witness=witness_of(ledger.code, name, best))
    if not (ledger.settings.list_all and ledger.proven):
        return bounds
    listed, is_whole = _listed(ledger, root, is_last)
    if not listed:
        return bounds
    lightest = tuple(witness_of(ledger.code, name, word) for word in sorted(listed)[:LIST_CAP])
    return replace(bounds, lightest=lightest, capped=len(listed) > LIST_CAP, cut_short=not is_whole)


def _listed(ledger: Ledger, root: Part, is_last: bool) -> tuple[set[Word], bool]:
    """A root's lightest logicals, and whether their listing has ended. If not, only the last snapshot has any."""
    weight, current = ledger.target(root), ledger.current
    holders = list(dict.fromkeys(root.holders(weight)))
    is_whole = all(part.listed is not None for part in holders)
    if not (is_whole or is_last):
        return set(), False
    words = {root.word} if root.word and root.upper == weight and not is_whole else set()
    for part in holders:
        if part.listed is not None:
            words.update(root.carried_from(part, part.listed))
        elif current and current.part is part and current.plan.goal.listing:
            words.update(root.carried_from(part, current.task.words()))
    return words, is_whole


def _sampling(ledger: Ledger, root: Part) -> Sampling | None:
    """A relaxation's words that are lighter than the root's did not lift, and are left out."""
    parts = [part for part in root.accounts() if not part.work.sampled or part.work.sampled >= root.upper]
    work = min((part.work for part in parts), key=lambda work: work.sampled or math.inf, default=Work())
    if not work.windows:
        return None
    # A lighter word could lie in any of the parts.
    chances = [
        sampler(part).miss_chance(min(work.sampled or 1, part.sector.n + 1), part.work.windows) for part in parts
    ]
    if None in chances:
        # Programs that were written for `auto` expect a number, and 1 rules nothing out.
        chance = 1.0 if ledger.settings.method == "auto" else None
        return Sampling(work.windows, work.sampled, work.hits, chance, work.starts)
    return Sampling(
        work.windows, work.sampled, work.hits, max(filter(None, chances), default=0.0) if work.sampled else 1.0
    )


def _forecast(ledger: Ledger, current: OpenTask) -> Forecast:
    task, weight = current.task, current.plan.goal.weight
    seconds, progress = current.seconds, task.totals()[2]
    if progress and seconds > _TRUSTED_SECONDS:
        whole = seconds / progress
    else:
        whole = max(seconds, current.cost / 1e9 / ledger.settings.threads)
    forecast = Forecast(current.part.sector.name, weight, max(0, whole - seconds))
    if max(weight + current.step, current.plan.covers + 1) >= ledger.target(current.part.root):
        return forecast
    count, cost = current.following
    next_seconds = whole * cost / max(1, current.cost)
    return replace(forecast, next_weight=weight + current.step, next_count=int(count), next_seconds=next_seconds)


def _trial(current: OpenTask) -> Trial:
    part = current.part
    with current.task.lock:
        step = next(reversed(current.task.live.values()), None)
    if step is None:
        return Trial(part.sector.name)
    cluster, *windows = (tuple(part.positions[list(chosen)].tolist()) for chosen in (step.cluster, *step.windows))
    return Trial(part.sector.name, cluster, tuple(windows))


def _large(number: int) -> str:
    return f"{number:,}" if number < 10**9 else f"over 10^{int((number.bit_length() - 1) * 0.30102)}"
