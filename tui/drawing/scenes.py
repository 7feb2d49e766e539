"""The scenes of a logical, of a running search, and of G1 round one position."""

from functools import lru_cache

from ...core.algebra.arrays import row_support
from ...core.codes.code import Code
from ...core.codes.sector import Sector
from ...core.graph import g1
from ...core.graph.g1 import checks_on
from ...core.graph.links import Links, Shift
from ...core.results.result import Trial, Witness
from .board import Board, Scene
from .render.figure import Mark
from .render.palette import accent
from .wording import check_name

LEFT, RIGHT = Mark("◂", "second", "left window"), Mark("▸", "third", "right window")
CURSOR = Mark("@", "plain", "cursor", True)

_TRIED = Mark("o", "second", "being tried", True)
_MOST_EDGES = 100
"""At one position. More would be a blot."""
_FEW = 12
"""A code of so few positions, if it has no faces, is drawn with all of G1."""


def witness_marks(code: Code, witness: Witness, meaning: str | None = None) -> dict[int, Mark]:
    def letter(value: int | tuple[int, int]) -> str:
        if isinstance(value, tuple):
            return " XZY"[bool(value[0]) + 2 * bool(value[1])]
        return str(value) if value < 10 else "*"

    letters = witness.pauli or "".join(map(letter, witness.values or ()))
    if code.kind == "detector-model" and code.q == 2:
        letters = "!" * witness.weight
    noun = {"classical": "codeword", "detector-model": "faults"}.get(code.kind, "logical")
    meaning = meaning or f"{noun}, weight {witness.weight}"
    return {p: Mark(glyph, "first", meaning, True) for p, glyph in zip(witness.support, letters, strict=True)}


def join(scene: Scene, board: Board, sector: Sector, positions: list[int], ink: str) -> None:
    """Make these positions a part of the subject, with each of their clusters in one piece."""
    links = Links(sector, board.layout, positions).drawn(scene.shift, close_loops=board.faces is not None)
    scene.links += [(link, ink) for link in links]
    scene.subject += positions


@lru_cache(maxsize=4)
def shift_for(board: Board, sector: Sector, positions: tuple[int, ...]) -> Shift:
    return Links(sector, board.layout, list(positions)).best_shift()


def all_edges(sector: Sector) -> list[tuple[tuple[int, int], str]]:
    return [(link, "muted") for link in g1.links(sector, list(range(sector.n)))]


def search_scene(board: Board, sector: Sector, witness: Witness | None, trial: Trial | None = None) -> Scene:
    scene = Scene()
    if witness:
        scene.shift = shift_for(board, board.code.sectors[witness.sector], witness.support)
    if not board.faces and board.code.n <= _FEW:
        scene.edges = all_edges(sector)
        scene.key.append(Mark("─", "muted", "share a check"))
    if trial:
        marks = (LEFT, RIGHT) if len(trial.windows) > 1 else (LEFT._replace(meaning="window"),)
        for window, mark in zip(trial.windows, marks, strict=False):
            scene.marks |= dict.fromkeys(window, mark)
        scene.marks |= dict.fromkeys(trial.cluster, _TRIED)
        if not trial.windows:
            join(scene, board, board.code.sectors[trial.sector], list(trial.cluster), "second")
    if witness:
        scene.subject = []
        scene.marks |= witness_marks(board.code, witness)
        join(scene, board, board.code.sectors[witness.sector], list(witness.support), "first")
        if not board.faces and not scene.key:
            scene.key.append(Mark("━", "first", "share a check"))
    return scene


def with_checks_of(scene: Scene, board: Board, sector: Sector, position: int) -> Scene:
    """Where no faces show them, the checks on one position, with lines to their other members."""
    if not board.faces:
        mark = Mark("□", "second", f"its {check_name(board.code, sector)}s")
        scene.checks += [(sector.name, row, mark) for row in checks_on(sector, position)]
    return scene


def graph_scene(board: Board, sector: Sector, position: int, numbered: bool) -> Scene:
    """The edges at a position, in the ink of the check that makes each, and its shells unless numbers stand there."""
    scene = Scene(subject=[position], only_sector=sector.name)
    shells = [] if numbered else g1.shells(sector, position)
    # With no faces to hold it together, the third shell is most of the code, and just clutter.
    for radius, shell in enumerate(shells if board.faces else shells[:2], 1):
        scene.marks |= dict.fromkeys(shell, Mark(str(radius), "plain", "steps away in G1"))
    lines = scene.links if board.faces else scene.edges
    for number, row in reversed(list(enumerate(checks_on(sector, position)[:100]))):
        others = [other for other in row_support(sector.incidence, row) if other != position]
        mark = Mark("1", accent(number), "steps away in G1", True)
        scene.marks |= dict.fromkeys(others, mark._replace(glyph="", meaning="") if numbered else mark)
        lines += [((position, other), accent(number)) for other in others]
    if len(lines) > _MOST_EDGES:
        lines.clear()
    scene.marks[position] = CURSOR
    return scene


def whole_graph_scene(sector: Sector) -> Scene:
    return Scene(edges=all_edges(sector), key=[Mark("─", "muted", "edge of G1")])
