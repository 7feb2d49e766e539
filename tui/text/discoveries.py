"""A discovery as a table and as sentences. Only a complete one is called a theorem."""

from collections.abc import Sequence

from ...core.errors import counted, printable
from ...core.pictures.heat import share_text
from ...core.results.discoveries import Discovery, Find
from ...core.results.merit import Merit
from ..cells.charset import adapt
from .wording import bounds_text, duration

HEADINGS = ("k", "d", "kd²/n", "recipe")


def family_text(discovery: Discovery) -> str:
    (a, b), order = discovery.weights, discovery.n // 2
    over = f"the group {printable(discovery.group)}" if discovery.group else f"all abelian groups of order {order}"
    return f"Connected two-block codes on {discovery.n:,} qubits, of weights {a}+{b}, over {over}"


def rows(n: int, finds: Sequence[Find]) -> list[list[str]]:
    return [
        [
            str(find.k),
            str(find.lower) if find.lower == find.upper else f"{find.lower} to {find.upper}",
            adapt(str(Merit.of(n, find.k, find.bounds))),
            printable(find.source),
        ]
        for find in finds
    ]


def verdict(discovery: Discovery) -> str:
    classes = f"{discovery.classes:,} class{'' if discovery.classes == 1 else 'es'}"
    if discovery.complete and not discovery.best:
        return "Complete: every code of this family has k = 0."
    if discovery.complete:
        return (
            f"Complete, after {classes} in {duration(discovery.seconds)}. This is a theorem: no code of this family "
            "has a greater d at one of these k, and none has another k above 0."
        )
    if discovery.state == "running" and not (discovery.progress or discovery.best):
        return "Listing the classes..."
    share = "all" if discovery.progress == 1 else share_text(min(0.99, discovery.progress))
    ahead = f" The rest needs about {duration(discovery.seconds_left)}." if discovery.seconds_left else ""
    start = {"running": "So far", "timeout": "Not complete, as the time ran out"}.get(discovery.state, "Not complete")
    return f"{start}: {share} of the family visited, {classes}.{ahead} Better codes may exist."


def undecided_lines(discovery: Discovery) -> list[str]:
    lines = [
        f"Undecided at k = {find.k}: {bounds_text(find.bounds)} for {printable(find.source)}"
        for find in discovery.undecided
    ]
    if more := discovery.open - len(lines):
        lines.append(f"{counted(more, 'more code')} undecided, with no higher upper bound.")
    return lines


def neighbours_text(discovery: Discovery) -> str:
    tried, better = counted(discovery.classes, "code"), len(discovery.best)
    if discovery.complete:
        return (
            f"Of {tried} that differ in one term, {better or 'none'} {'have' if better > 1 else 'has'} a higher kd²/n."
        )
    start = "So far" if discovery.state == "running" else "Not complete"
    if not discovery.classes and discovery.state == "running":
        return "Proving this code's distance first..."
    return f"{start}: {tried} tried, {better:,} proven to have a higher kd²/n, and {discovery.open:,} undecided."
