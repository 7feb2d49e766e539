"""The vector figures that the commands and the app write, each with a caption that states only what is known."""

from collections.abc import Sequence
from typing import Any

from ...core.codes.sector import Sector
from ...core.errors import InputError
from ...core.graph.g1 import adjacency, too_dense
from ...core.results.result import Level, Witness
from .board import MOST_LINES, Board
from .levels import level_plot
from .render.svg import figure_svg, plot_svg, stacked
from .rounds import rounds_figure
from .scenes import search_scene, whole_graph_scene
from .theory_plots import figure_1, figure_2

_ROUNDS_ACROSS = 3


def layout_svg(board: Board, sector: Sector, witness: Witness | None, bounds: str) -> str:
    code = board.code
    if code.detector_places is not None:
        figure = rounds_figure(code, witness, _ROUNDS_ACROSS, 1)[0]
    else:
        figure = board.figure(search_scene(board, sector, witness))
    subject = f" Shown: {_noun(board)} of weight {witness.weight}." if witness else ""
    return figure_svg(figure, f"{code.name}, {code.parameters()}: {bounds}.{subject}")


def graph_svg(board: Board, sector: Sector) -> str:
    if too_dense(sector) or adjacency(sector).nnz > 2 * MOST_LINES:
        raise InputError(f"G1 has over {MOST_LINES:,} edges, too many for a figure. Export it as GraphML.")
    name = "G1" if sector.name == "all" else f"G1 of sector {sector.name}"
    return figure_svg(board.figure(whole_graph_scene(sector), faces=False), f"{board.code.name}: {name}.")


def counts_svg(name: str, levels: Sequence[Level], n: int, z: int, rooted: bool = False) -> str:
    plot = level_plot(levels, n, z, rooted)
    if plot.is_empty:
        raise InputError("No level has been counted whole, so there is nothing to plot. Run linked-cluster: the key l.")
    return plot_svg(plot, f"{name}: {' and '.join(dict.fromkeys(level.method for level in levels))}.")


def paper_svg(record: dict[str, Any]) -> str:
    return stacked([plot_svg(*figure(record)) for figure in (figure_1, figure_2)])


def _noun(board: Board) -> str:
    return {"classical": "a codeword", "detector-model": "an undetected error"}.get(board.code.kind, "a logical")
