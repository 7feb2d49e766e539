"""Pictures and tables for the steps of a search, and for the sandbox."""

from rich.console import Group
from rich.text import Text

from ...core.algebra.arrays import Array
from ...core.codes.code import Code
from ...core.codes.sector import Sector
from ...core.errors import counted
from ...core.graph.layout import Layout
from ...core.search.result import witness_of
from ...core.teaching.frame import Frame
from ...core.teaching.sandbox import Sandbox
from .levels import aligned
from .scene import LEFT, VIOLATED, Mark, Scene, chains, letter_mark, witness_marks

ROOT, MEMBER = Mark("@", "bold cyan", True), Mark("●", "bold cyan", True)
CANDIDATE, BARRED = Mark("○", "bold yellow"), Mark("×", "bold blue")
LEFT_HALF, RIGHT_HALF = Mark("L", "bold cyan", True), Mark("R", "bold yellow", True)
ALSO_VIOLATED, MATCHED = Mark("▲", "bold yellow"), Mark("◆", "bold green")
VERDICT_STYLES = {"detected": "bold red", "stabilizer": "bold yellow", "logical": "bold green"}


def frame_scene(code: Code, sector: Sector, layout: Layout, centres: Array, frame: Frame) -> Scene:
    if frame.window:
        marks = (
            dict.fromkeys(frame.window, LEFT)
            | dict.fromkeys(frame.cluster, LEFT_HALF)
            | dict.fromkeys(frame.right, RIGHT_HALF)
        )
        checks = dict.fromkeys(frame.violated, VIOLATED) | dict.fromkeys(frame.right_violated, ALSO_VIOLATED)
        checks |= dict.fromkeys(frame.violated & frame.right_violated, MATCHED)
        legend = [(LEFT, "left window"), (LEFT_HALF, "left half"), (RIGHT_HALF, "right half")]
        legend += [(VIOLATED, "violated by L"), (ALSO_VIOLATED, "by R"), (MATCHED, "by both")]
    else:
        marks = (
            dict.fromkeys(frame.candidates, CANDIDATE)
            | dict.fromkeys(frame.barred, BARRED)
            | dict.fromkeys(frame.cluster, MEMBER)
        )
        marks |= dict.fromkeys(frame.cluster[:1], ROOT)
        if frame.word and sector.symbols > 1:
            marks |= witness_marks(witness_of(code, sector.name, frame.word))
        checks = dict.fromkeys(frame.violated, VIOLATED)
        legend = [
            (ROOT, "root"),
            (MEMBER, "cluster"),
            (CANDIDATE, "candidate"),
            (BARRED, "barred"),
            (VIOLATED, "violated check"),
        ]
    links = chains(sector, layout, [*frame.cluster, *frame.right])
    return Scene(marks, links, "cyan", [(centres[check], mark) for check, mark in sorted(checks.items())], legend)


def frame_tables(frame: Frame, unit: str, is_bipartition: bool, other: tuple[str, tuple[int, ...]] | None) -> Group:
    """`other` names the other cluster search, and gives its counts from the same root."""
    if is_bipartition:
        halves = [("left half", frame.cluster), ("its syndrome", sorted(frame.violated))]
        halves += [("right half", frame.right), ("its syndrome", sorted(frame.right_violated))]
        counts = zip(("left halves stored", "right halves looked up", "matches"), frame.counts, strict=False)
        return Group(
            *(Text.assemble((f"{name:<13}", "bold"), " ".join(map(str, members)) or "-") for name, members in halves),
            Text(),
            *aligned([["so far", ""], *([name, f"{count:,}"] for name, count in counts)], left=[0]),
        )
    members = zip(frame.cluster, frame.stack, strict=False)
    stack = [
        [str(depth), str(position), f"{choice} of {choices}"]
        for depth, (position, (choice, choices)) in enumerate(members, 1)
    ]
    stack += [[str(depth + 1), "", ""] for depth in range(len(stack), len(frame.counts))]
    totals = [
        [str(w), f"{count:,}", *([f"{other[1][w - 1]:,}"] if other else [])] for w, count in enumerate(frame.counts, 1)
    ]
    return Group(
        *aligned([["depth", unit, "  choice"], *stack]),
        Text(),
        *aligned([["w", "clusters", *([other[0]] if other else [])], *totals]),
    )


def sandbox_scene(sandbox: Sandbox, layout: Layout, centres: dict[str, Array]) -> Scene:
    code = sandbox.code
    scene = Scene({position: letter_mark(letter) for position, letter in sandbox.letters().items()})
    for piece in sandbox.pieces():
        scene.links += chains(code.sectors[piece.sector], layout, [position for position, _ in piece.word])
        mark = ALSO_VIOLATED if piece.sector == "X" else VIOLATED
        scene.checks += [(centres[piece.sector][check], mark) for check in piece.violated]
    is_css = len(code.sectors) == 2
    scene.legend = (
        [(VIOLATED, "violated X check"), (ALSO_VIOLATED, "violated Z check")]
        if is_css
        else [(VIOLATED, "violated check")]
    )
    return scene


def sandbox_table(sandbox: Sandbox) -> Group:
    pieces = sandbox.pieces()
    lines = [Text(f"Weight {len(sandbox.letters())}, in {counted(len(pieces), 'cluster')}", "bold")]
    for piece in pieces:
        positions = " ".join(str(position) for position, _ in piece.word)
        by = f" by check{'s' * (len(piece.violated) > 1)} {' '.join(map(str, piece.violated))}" * bool(piece.violated)
        sector = f"{piece.sector} on " * (piece.sector != "all")
        lines.append(Text.assemble(f"{sector}{positions}: ", (piece.verdict, VERDICT_STYLES[piece.verdict]), by))
    return Group(*lines)


def sandbox_sentence(sandbox: Sandbox) -> Text:
    verdict, pieces = sandbox.verdict(), sandbox.pieces()
    if verdict is None:
        return Text(
            f"Press X, Y or Z, in capitals, to put an error under the cursor, or click on a {sandbox.code.unit}."
        )
    if verdict == "detected":
        checks = counted(sum(len(piece.violated) for piece in pieces), "check")
        why = f"it violates {checks}." + " Clusters share no check, so one cannot mend another." * (len(pieces) > 1)
    elif verdict == "stabilizer":
        why = "it violates no check, and it does nothing to what the code holds."
    elif len(pieces) > 1:
        why = "no cluster of it violates a check, so one of them is a logical too, and no heavier: Theorem 1."
    else:
        why = "it violates no check, yet it changes what the code holds."
    return Text.assemble((f"{verdict.capitalize()}: ", VERDICT_STYLES[verdict]), why)
