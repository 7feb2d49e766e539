"""The vector figures that the commands and the app write, each with a caption that states only what is known."""

from collections.abc import Sequence
from typing import Any

from ..codes.code import Code
from ..codes.sector import Sector
from ..errors import InputError, counted
from ..graph.chip import Chip
from ..graph.g1 import adjacency, too_dense
from ..results.counts import Count
from ..results.result import Level, Witness
from ..teaching.spreading import Story, story_of
from .blame import blame_story
from .board import Board
from .charts import count_plot, figure_1, figure_2, level_plot
from .figure import Mark, Room
from .kinds.layout import MOST_LINES
from .kinds.qubits import named
from .kinds.table import KINDS, has_layout, usual_kind
from .names import logical_name
from .scenes import Scene, all_edges, heat_scene, search_scene
from .svg import figure_svg, panels_svg, plot_svg, stacked


def layout_svg(board: Board, sector: Sector, witness: Witness | None, bounds: str) -> str:
    code = board.code
    if board.chip and witness:
        caption = f"{bounds}. Shown: {counted(witness.weight, 'fault')} that no detector sees"
        return _steps_svg(board, board.chip, story_of(code, witness.support), caption)
    kind = "box" if board.space else "blocks" if board.grids else usual_kind(code)
    figure = KINDS[kind].figures(board, search_scene(board, sector, witness), Room())[0]
    noun = {"classical": "a codeword", "detector-model": "an undetected error"}.get(code.kind, "a logical")
    subject = f" Shown: {noun} of weight {witness.weight}." if witness else ""
    return figure_svg(figure, f"{named_code(code)}: {bounds}.{subject}")


def code_svg(board: Board) -> str:
    code = board.code
    scene = search_scene(board, code.first_sector, None)
    return figure_svg(KINDS[usual_kind(code)].figures(board, scene, Room())[0], f"{named_code(code)}.")


def named_code(code: Code) -> str:
    return f"{code.name}, {code.model_size() if code.kind == 'detector-model' else code.parameters()}"


def _steps_svg(board: Board, chip: Chip, story: Story, caption: str) -> str:
    panels = []
    for step in filter(lambda step: step.matters, story.steps):
        (figure,) = KINDS["qubits"].figures(board, Scene(step=step), Room(numbered=named(chip, story, step)))
        panels.append((step.title, figure, step.sentence))
    return panels_svg(panels, f"{named_code(board.code)}: {caption}.")


def heat_svg(board: Board, count: Count, is_ascii: bool, more: str = "") -> str:
    """A circuit's blame, or the lightest logicals on each position. Errors have no layout, so a model gets the plot."""
    if not count.on_position:
        raise InputError("The lightest logicals have not all been counted, so there is no figure. Count for longer.")
    lightest = count.weights[0]
    if board.chip and count.blame and (story := blame_story(board.chip.circuit, count.blame)).steps[0].blame:
        caption = f"the layers with the most blame for the undetected errors of weight {lightest.weight}"
        caption += " in one family" if count.code is not board.code else ""
        return _steps_svg(board, board.chip, story, f"{caption}. {more}".rstrip(". "))
    if not has_layout(board.code) or count.code is not board.code:
        return logicals_svg(count, is_ascii, more)
    figure = KINDS["layout"].figures(board, heat_scene(board, count), Room())[0]
    what = f"{lightest.count:,} {logical_name(board.code, count.sector)}s of weight {lightest.weight}"
    caption = f"{named_code(board.code)}: how many of its {what} lie on each {board.code.unit}. {more}"
    return figure_svg(figure, caption.strip())


def logicals_svg(count: Count, is_ascii: bool, more: str = "") -> str:
    if (plot := count_plot(count)).is_empty:
        raise InputError("No weight has been counted whole, so there is nothing to plot. Count for longer.")
    caption = f"{count.code.name}: the {logical_name(count.code, count.sector)}s of each weight. {more}"
    return plot_svg(plot, caption.strip(), is_ascii)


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
