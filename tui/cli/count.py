"""Count the irreducible logicals of each weight from d on, and say where they lie and what they cost.

Exit status: 0 every count is whole (or k = 0), 2 bad input, 3 something is not, 130 interrupted.
"""

from argparse import Namespace

from rich.console import Group, RenderableType
from rich.text import Text

from ...core.api import count as counting
from ...core.codes.code import Code
from ...core.results import exports
from ...core.results.counts import Count
from ...core.runtime.storage import write_atomically
from ..cells import charset
from ..text import counts, output
from ..text.arguments import Parser, check_export, load_code
from ..text.audience import Terminal
from ..text.causes import plain_causes
from . import BOUNDS_ONLY, DONE, INTERRUPTED, complain

_OPTIONS = ("max_weight", "sector", "one_family", "timeout", "threads", "memory")
_MOST_BLAMED, _PLOT_SIZE = 8, (60, 12)


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    add = parser.add_argument
    add("--max-weight", type=int, metavar="W", help="count up to this weight (default: d + 1)")
    add("--sector", type=str.upper, metavar="X|Z", help="which logicals (default: those that give d; Z if both do)")
    add("--one-family", action="store_true", help="count the model that a matching or CSS decoder sees")
    add("--timeout", type=float, metavar="S", help="stop after this many seconds, with the counts reached")
    parser.add_threads()
    add("--memory", type=int, default=1024, metavar="MB", help="for the proof and the failure term (default: 1024)")
    add("--draw", action="store_true", help="draw the heat map, or a circuit's blame, and plot the counts")
    parser.add_json()
    parser.add_export("the result (.json), the counts (.csv) or the picture (.svg)")


def run(options: Namespace) -> int:
    code = load_code(options)
    check_export(options, [".json", ".csv", ".svg"])
    terminal = Terminal(_progress)
    count = counting.count(code, progress=terminal, **{name: getattr(options, name) for name in _OPTIONS})
    try:
        if options.json:
            output.show_json(count.to_json())
        else:
            _report(code, count, options.draw)
    finally:  # the file is still wanted if the terminal has gone
        if (suffix := options.export and options.export.suffix.lower()) == ".svg" and not count.on_position:
            complain(f"{options.export} was not written: there is no whole count to draw.")
        elif suffix:
            write_atomically(options.export, _exported(code, count, suffix))
    if count.complete:
        return DONE
    return INTERRUPTED if terminal.signalled.is_set() else BOUNDS_ONLY


def _progress(count: Count) -> RenderableType:
    return Group(
        Text(counts.proof_text(count)), *counts.count_table(count, 70), Text(counts.progress_text(count) or "")
    )


def _report(code: Code, count: Count, draw: bool) -> None:
    output.introduce(code)
    output.say(*count.code.notes[len(code.notes) :], counts.proof_text(count))
    output.say(*plain_causes(count.code, count.proof.sectors if count.proof else {}))
    output.say(*counts.count_lines(count), counts.progress_text(count), counts.spread_text(count))
    output.say(*counts.failure_lines(count))
    if blame := counts.blame_lines(code, count, output.width(), _MOST_BLAMED):
        output.show(Group(*blame))
    if draw and count.on_position:
        _draw(code, count)


def _draw(code: Code, count: Count) -> None:
    from ...core.pictures.blame import blame_story
    from ...core.pictures.board import Board
    from ...core.pictures.charts import count_plot
    from ...core.pictures.kinds.table import has_layout
    from ...core.pictures.scenes import heat_scene
    from ..cells import framing, steps
    from ..cells.plots import draw_plot

    board, palette, width = Board(code), output.palette(), output.width()
    if board.chip and count.blame and (story := blame_story(board.chip.circuit, count.blame)).steps[0].blame:
        output.show(steps.panels(board, story, palette, width))
    elif has_layout(code) and count.code is code:
        picture = framing.for_output(board, heat_scene(board, count), width)
        output.show(framing.standing_alone(picture, palette, width))
    else:
        output.say("These errors have no layout, so there is no heat map.")
    if sum(one.complete and one.count > 0 for one in count.weights) > 1:
        output.show(draw_plot(count_plot(count), min(_PLOT_SIZE[0], width), _PLOT_SIZE[1], palette))


def _exported(code: Code, count: Count, suffix: str) -> str:
    if suffix == ".json":
        return exports.result_json(count)
    if suffix == ".csv":
        return exports.logicals_csv(count)
    from ...core.pictures.board import Board
    from ...core.pictures.captioned import heat_svg

    return heat_svg(Board(code), count, charset.ascii_only)
