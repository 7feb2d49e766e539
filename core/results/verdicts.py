"""What an answer comes to, in a line. A bound is never written with an equals sign."""

from ..codes.code import observables_text
from .counts import Count, failure_text
from .result import Bounds, Result


def bounds_text(bounds: Bounds | Result, name: str = "d") -> str:
    if bounds.lower is None:
        return f"{name} undefined"
    if bounds.exact:
        return f"{name} = {bounds.upper}"
    return f"{name} ≥ {bounds.lower}" if bounds.upper is None else f"{bounds.lower} ≤ {name} ≤ {bounds.upper}"


def answer(result: Result) -> str:
    """The bounds on what was asked for."""
    return bounds_text(result, f"d{result.sector}" if result.sector in ("X", "Z") else "d")


def verdict(result: Result) -> str:
    if result.lower is None:
        is_model = result.code.kind == "detector-model"
        why = "no undetected error flips an observable" if is_model else "the code encodes nothing"
        if chosen := result.code.chosen:
            return f"The distance is undefined for {observables_text(chosen)}, which no undetected error flips."
        return f"The distance is undefined: k = 0, so {why}."
    causes = {
        "timeout": "the time ran out",
        "max-weight": "the maximum weight was reached",
        "done": "no more was asked" if result.at_least else "windows give upper bounds only",
    }
    unproven = "so far" if result.state == "running" else f"not proven: {causes.get(result.state, 'stopped')}"
    status = "proven" if result.exact else unproven
    dressed = " (dressed)" if result.code.kind == "subsystem" else ""
    each = ", ".join(bounds_text(bounds, f"d{name}") for name, bounds in sorted(result.sectors.items()))
    scope = f" for {observables_text(result.code.chosen)}" if result.code.chosen else ""
    line = f"{answer(result)}{dressed}{scope}, {status}"
    return f"{line} ({each})" if len(result.sectors) > 1 else line


def count_summary(count: Count) -> str:
    sentences = [verdict(count.proof).removesuffix(".")] if count.proof else []
    begun = [one for one in count.weights if one.complete or one.count]
    shown = [f"{'' if one.complete else 'at least '}{one.count:,} of weight {one.weight}" for one in begun[:4]]
    if shown:
        sentences.append(f"Counted: {', '.join(shown)}{', and more' if begun[4:] else ''}")
    if count.failure:
        term = failure_text(*count.failure, count.has_probabilities)
        sentences.append(f"The best decoder's leading term, for small p: {term}")
    if not count.complete:
        sentences.append("The count is not whole")
    return ". ".join(sentences) + "."
