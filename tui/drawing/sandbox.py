"""The picture of an error made by hand, and the verdict on each of its clusters."""

from string import ascii_uppercase

from rich.text import Text

from ...core.errors import counted
from ...core.graph.links import Shift
from ...core.teaching.sandbox import Piece, Sandbox
from .board import Board, Scene
from .growth import VERDICT_STYLES
from .render.figure import Mark
from .render.palette import Palette, accent
from .scenes import join
from .wording import check_name

_MOST_TAGS = 4


def sandbox_scene(board: Board, sandbox: Sandbox, shift: Shift) -> Scene:
    code, scene, letters, pieces = board.code, Scene(shift=shift), sandbox.letters(), sandbox.pieces()
    for number, piece in enumerate(pieces):
        sector, positions, ink = code.sectors[piece.sector], piece.positions, accent(number)
        scene.marks |= {position: Mark(letters[position], ink, "in the error", True) for position in positions}
        join(scene, board, sector, positions, ink)
        mark = Mark("▲" if piece.sector == "X" else "■", "alarm", f"violated {check_name(code, sector)}")
        scene.checks += [(piece.sector, check, mark) for check in piece.violated]
        if _is_split(pieces) and len(pieces) <= _MOST_TAGS:
            scene.tags.append((positions, Mark(f"{_name(number)}: {piece.verdict}", ink)))
    return scene


def sandbox_table(sandbox: Sandbox, palette: Palette) -> list[Text]:
    code, pieces = sandbox.code, sandbox.pieces()
    counts = {name: sum(piece.sector == name for piece in pieces) for name in code.sectors}
    parts = f", in {counted(len(pieces), 'cluster')}"
    if len(counts) == 2 and all(counts.values()):  # each sector has a G1 of its own
        parts = ": " + ", and ".join(f"its {name} part is {counted(n, 'cluster')}" for name, n in counts.items())
    lines = [Text(f"Weight {len(sandbox.letters())}{parts}", "bold")]
    for number, piece in enumerate(pieces):
        where = f"{code.unit}{'s' if len(piece.word) > 1 else ''} {' '.join(map(str, piece.positions))}"
        error = where if piece.sector == "all" else f"{piece.sector} on {where}"
        verdict = (piece.verdict, VERDICT_STYLES[piece.verdict])
        name = (f" {_name(number)} ", palette.badge(accent(number)))
        lines.append(Text.assemble(name, " ", verdict, _seen_by(sandbox, piece), f": {error}"))
    return lines


def sandbox_sentence(sandbox: Sandbox) -> Text:
    verdict, pieces = sandbox.verdict(), sandbox.pieces()
    if verdict is None:
        return Text(
            f"Press X, Y or Z, in capitals, to put an error under the cursor, or click on a {sandbox.code.unit}."
        )
    if verdict == "detected":
        why = f"it violates {counted(sum(len(piece.violated) for piece in pieces), 'check')}."
        if _is_split(pieces):
            why += " Clusters share no check, so one cannot mend another."
    elif verdict == "stabilizer":
        why = "it violates no check, and leaves the stored state as it was."
    elif len(pieces) > 1:
        why = "no cluster violates a check, so one is a logical by itself. D drops the cluster under the cursor."
    elif sandbox.dropped:
        why = "still, and lighter. So a lightest logical is one cluster. That is Theorem 1."
    else:
        why = "it violates no check, yet it changes the stored state."
    return Text.assemble((f"{verdict.capitalize()}: ", VERDICT_STYLES[verdict]), why)


def _is_split(pieces: list[Piece]) -> bool:
    """Whether some sector has several clusters. The X part and the Z part of one Y are not that."""
    return len({piece.sector for piece in pieces}) < len(pieces)


def _seen_by(sandbox: Sandbox, piece: Piece) -> str:
    if not piece.violated:
        return ""
    name = check_name(sandbox.code, sandbox.code.sectors[piece.sector])
    return f" by {name}{'s' if len(piece.violated) > 1 else ''} {' '.join(map(str, piece.violated))}"


def _name(number: int) -> str:
    return ascii_uppercase[number] if number < 20 else str(number + 1)
