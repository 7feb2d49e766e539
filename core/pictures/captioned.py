"""The vector figures that the commands and the app write, each with a caption that states only what is known."""

from collections.abc import Sequence
from typing import Any

from ..codes.code import Code
from ..codes.sector import Sector
from ..errors import InputError, counted
from ..graph.chip import Chip
from ..graph.g1 import adjacency, too_dense
from ..results.result import Level, Witness
from ..teaching.spreading import story_of
from .board import Board
from .charts import figure_1, figure_2, level_plot
from .figure import Mark, Room
from .kinds.layout import MOST_LINES
from .kinds.qubits import named
from .kinds.table import KINDS, usual_kind
from .scenes import Scene, all_edges, search_scene
from .svg import figure_svg, panels_svg, plot_svg, stacked


def layout_svg(board: Board, sector: Sector, witness: Witness | None, bounds: str) -> str:
    code = board.code
    if board.chip and witness:
        return _spreading_svg(board, board.chip, witness, bounds)
    figure = KINDS[usual_kind(code)].figures(board, search_scene(board, sector, witness), Room())[0]
    noun = {"classical": "a codeword", "detector-model": "an undetected error"}.get(code.kind, "a logical")
    subject = f" Shown: {noun} of weight {witness.weight}." if witness else ""
    return figure_svg(figure, f"{_named(code)}: {bounds}.{subject}")


def _named(code: Code) -> str:
    return f"{code.name}, {code.model_size() if code.kind == 'detector-model' else code.parameters()}"


def _spreading_svg(board: Board, chip: Chip, witness: Witness, bounds: str) -> str:
    story, panels = story_of(board.code, witness.support), []
    for step in filter(lambda step: step.matters, story.steps):
        (figure,) = KINDS["qubits"].figures(board, Scene(step=step), Room(numbered=named(chip, story, step)))
        panels.append((step.title, figure, step.sentence))
    return panels_svg(
        panels, f"{_named(board.code)}: {bounds}. Shown: {counted(witness.weight, 'fault')} that no detector sees."
    )


def graph_svg(board: Board, sector: Sector) -> str:
    if too_dense(sector) or adjacency(sector).nnz > 2 * MOST_LINES:
        raise InputError(f"G1 has over {MOST_LINES:,} edges, too many for a figure. Export it as GraphML.")
    name = "G1" if sector.name == "all" else f"G1 of sector {sector.name}"
    scene = Scene(edges=all_edges(sector), key=[Mark("─", "muted", "edge of G1")])
    return figure_svg(KINDS["layout"].figures(board, scene, Room(faces=False))[0], f"{board.code.name}: {name}.")


def counts_svg(name: str, levels: Sequence[Level], n: int, z: int, is_ascii: bool, rooted: bool = False) -> str:
    plot = level_plot(levels, n, z, rooted)
    if plot.is_empty:
        raise InputError("No level has been counted whole, so there is nothing to plot. Run linked-cluster: the key l.")
    return plot_svg(plot, f"{name}: {' and '.join(dict.fromkeys(level.method for level in levels))}.", is_ascii)


def paper_svg(record: dict[str, Any], is_ascii: bool) -> str:
    return stacked([plot_svg(*figure(record), is_ascii) for figure in (figure_1, figure_2)])
