"""What is marked on a code: a logical, a running search, G1 round one position, a step, or an error made by hand."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ..algebra.arrays import row_support
from ..codes.code import Code
from ..codes.sector import Sector
from ..graph import g1
from ..graph.links import Link, Links, Shift
from ..results.counts import Count
from ..results.result import Trial, Witness, witness_of
from ..teaching.frame import Frame
from ..teaching.sandbox import Piece, Sandbox
from ..teaching.spreading import Step
from .board import Board
from .figure import Mark
from .inks import accent
from .names import check_name, cluster_name

_LEFT, _RIGHT = Mark("◂", "second", "left window"), Mark("▸", "third", "right window")
CURSOR = Mark("@", "plain", "cursor", True)

_TRIED = Mark("o", "second", "being tried", True)
_MOST_EDGES = 100
"""At one position. More would be a blot."""
_FEW = 12
"""A code of so few positions, if it has no faces, is drawn with all of G1."""
_MOST_TAGS = 4
_ROOT, _MEMBER = Mark("@", "first", "root", True), Mark("+", "first", "cluster", True)
_CANDIDATE, _BARRED = Mark("◇", "second", "candidate"), Mark("×", "plain", "barred")
_REACHED = Mark("◇", "second", "was in some cluster")
_VIOLATED, _CANCELLED = Mark("■", "alarm", "violated check"), Mark("◆", "alarm", "cancelled")
HALF_INKS = {"window": "block 2", "L": "first", "R": "fourth"}
_WINDOW = Mark("◂", HALF_INKS["window"], "window", True)
_LEFT_HALF, _RIGHT_HALF = Mark("L", HALF_INKS["L"], "left half", True), Mark("R", HALF_INKS["R"], "right half", True)


@dataclass
class Scene:
    """What one tab shows on the board."""

    marks: dict[int, Mark] = field(default_factory=dict)
    links: list[tuple[Link, str]] = field(default_factory=list)
    """The subject's edges, each with its ink."""
    edges: list[tuple[Link, str]] = field(default_factory=list)
    """Lighter ones."""
    checks: list[tuple[str, int, Mark]] = field(default_factory=list)
    """Each with its sector and its row. One in the ink `alarm` is violated, and lights up."""
    tags: list[tuple[list[int], Mark]] = field(default_factory=list)
    """Words to write by some positions."""
    heat: Sequence[int] = ()
    """For each position, how many logicals lie on it. The map takes the place of the faces."""
    step: Step | None = None
    """In a circuit."""
    subject: list[int] = field(default_factory=list)
    """The positions that a view must show."""
    only_sector: str | None = None
    """If set, only the faces that make this sector's G1 are drawn."""
    key: list[Mark] = field(default_factory=list)
    shift: Shift = (0, 0)
    """How far a torus is turned."""
    witness: Witness | None = None
    """Given where the scene is about it, so that it may be drawn without the layout."""


def witness_marks(code: Code, witness: Witness, meaning: str | None = None) -> dict[int, Mark]:
    def letter(value: int | tuple[int, int]) -> str:
        if isinstance(value, tuple):
            return "".join(name + (str(own) if own > 1 else "") for name, own in zip("XZ", value, strict=True) if own)
        return str(value)

    letters: Sequence[str] = witness.pauli or list(map(letter, witness.values or ()))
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
    scene = Scene(witness=witness)
    if witness:
        scene.shift = shift_for(board, board.code.sectors[witness.sector], witness.support)
    if not board.faces and board.code.n <= _FEW:
        scene.edges = all_edges(sector)
        scene.key.append(Mark("─", "muted", "share a check"))
    if trial:
        marks = (_LEFT, _RIGHT) if len(trial.windows) > 1 else (_LEFT._replace(meaning="window"),)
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


def heat_scene(board: Board, count: Count, position: int | None = None) -> Scene:
    """The lightest logicals on each position, with one of those through the given one."""
    scene, unit = Scene(heat=count.on_position or ()), board.code.unit
    scene.key = [Mark("", "plain", f"Of weight {count.lower}, on each {unit}:")]
    if position is not None and count.sector and position in count.examples:
        witness = witness_of(board.code, count.sector, count.examples[position])
        marks = witness_marks(board.code, witness, f"one of {scene.heat[position]:,} through {unit} {position}")
        join(scene, board, board.code.sectors[count.sector], list(witness.support), "second")
        scene.marks = {place: mark._replace(ink="second") for place, mark in marks.items()}
    return scene


def with_checks_of(scene: Scene, board: Board, sector: Sector, position: int) -> Scene:
    """Where no faces show them, the checks on one position, with lines to their other members."""
    if not board.faces:
        mark = Mark("□", "second", f"its {check_name(board.code, sector)}s")
        scene.checks += [(sector.name, row, mark) for row in g1.checks_on(sector, position)]
    return scene


def graph_scene(board: Board, sector: Sector, position: int, numbered: bool) -> Scene:
    """The edges at a position, in the ink of the check that makes each, and its shells unless numbers stand there."""
    scene = Scene(subject=[position], only_sector=sector.name)
    shells = [] if numbered else g1.shells(sector, position)
    # With no faces to hold it together, the third shell is most of the code, and just clutter.
    for radius, shell in enumerate(shells if board.faces else shells[:2], 1):
        scene.marks |= dict.fromkeys(shell, Mark(str(radius), "plain", "steps away in G1"))
    lines = scene.links if board.faces else scene.edges
    for number, row in reversed(list(enumerate(g1.checks_on(sector, position)[:100]))):
        others = [other for other in row_support(sector.incidence, row) if other != position]
        mark = Mark("1", accent(number), "steps away in G1", True)
        scene.marks |= dict.fromkeys(others, mark._replace(glyph="", meaning="") if numbered else mark)
        lines += [((position, other), accent(number)) for other in others]
    if len(lines) > _MOST_EDGES:
        lines.clear()
    scene.marks[position] = CURSOR
    return scene


def sandbox_scene(board: Board, sandbox: Sandbox, shift: Shift) -> Scene:
    code, scene, letters, pieces = board.code, Scene(shift=shift), sandbox.letters(), sandbox.pieces()
    for number, piece in enumerate(pieces):
        sector, positions, ink = code.sectors[piece.sector], piece.positions, accent(number)
        scene.marks |= {position: Mark(letters[position], ink, "in the error", True) for position in positions}
        join(scene, board, sector, positions, ink)
        mark = Mark("◆" if piece.sector == "X" else "■", "alarm", f"violated {check_name(code, sector)}")
        scene.checks += [(piece.sector, check, mark) for check in piece.violated]
        if is_split(pieces) and len(pieces) <= _MOST_TAGS:
            scene.tags.append((positions, Mark(f"{cluster_name(number)}: {piece.verdict}", ink)))
    return scene


def is_split(pieces: list[Piece]) -> bool:
    """Whether some sector has several clusters. The X part and the Z part of one Y are not that."""
    return len({piece.sector for piece in pieces}) < len(pieces)


def frame_scene(board: Board, sector: Sector, frame: Frame, shift: Shift) -> Scene:
    scene = Scene(shift=shift, only_sector=None if frame.verdict == "stabilizer" else sector.name)
    if frame.table:
        # The torus, its faces and its key stay as they are, so that only the halves and the window move.
        scene = Scene(only_sector=sector.name, key=[_LEFT_HALF, _RIGHT_HALF, _VIOLATED, _CANCELLED])
        rest = tuple(position for position in frame.window if position not in frame.cluster)
        groups = [(rest, _WINDOW), (frame.cluster, _LEFT_HALF), (frame.right, _RIGHT_HALF)]
    else:
        groups = [(frame.reached, _REACHED), (frame.candidates, _CANDIDATE), (frame.barred, _BARRED)]
        groups += [(frame.cluster, _MEMBER), (frame.cluster[:1], _ROOT)]
    for positions, mark in groups:
        scene.marks |= dict.fromkeys(positions, mark)
    if frame.word and not frame.table and (frame.verdict or sector.symbols > 1):
        witness = witness_of(board.code, sector.name, frame.word)
        scene.marks |= witness_marks(board.code, witness, frame.verdict or "cluster")
    join(scene, board, sector, [*frame.cluster, *frame.right], "first")
    mark = _CANCELLED if frame.table and frame.verdict else _VIOLATED
    scene.checks = [(sector.name, check, mark) for check in sorted(frame.violated)]
    return scene
