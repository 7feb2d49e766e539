"""Prove the distance of a code, or bound it.

Exit status: 0 proven (or k = 0), 2 bad input, 3 bounds only, 130 interrupted.
With --at-least: 0 it holds, 1 a lighter logical was found, 3 neither.
"""

import sys
from argparse import Namespace
from pathlib import Path

from rich.console import Group, RenderableType
from rich.text import Text

from ...core.api.distance import distance
from ...core.codes.code import Code
from ...core.methods.settings import LIST_CAP
from ...core.methods.table import METHODS
from ...core.results import exports
from ...core.results.result import Result, Witness
from ...core.runtime.storage import keep_apart, write_atomically
from ..text import output, wording
from ..text.arguments import Parser, check_export, load_code
from ..text.audience import Terminal
from ..text.causes import plain_causes
from ..text.polynomials import polynomial_lines, term_lines
from . import BOUNDS_ONLY, DONE, INTERRUPTED, REFUTED, complain

_KEEP_IT = "--export FILE.json saves the logical, for: linkedcluster verify CODE --result FILE.json"
_OPTIONS = (
    "method",
    "sector",
    "max_weight",
    "timeout",
    "threads",
    "seed",
    "memory",
    "list_all",
    "checkpoint",
    "scheduler",
    "at_least",
    "certificate",
)


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    add = parser.add_argument
    add("--method", default="auto", metavar="M", help=f"one of {', '.join(METHODS)} (default: auto)")
    add("--sector", metavar="X|Z|both", help="prove dX, dZ or each (default: just the lesser, which is d)")
    add("--max-weight", type=int, metavar="W", help="search no level above this weight")
    add("--at-least", type=int, metavar="D", help="ask only whether d is at least D, which is much quicker")
    add("--timeout", type=float, metavar="S", help="stop after this many seconds, with the bounds reached")
    parser.add_threads()
    add("--seed", type=int, metavar="N", help="for the windows (default: 0)")
    add("--memory", type=int, default=1024, metavar="MB", help="for a method's tables (default: 1024)")
    add("--draw", action="store_true", help="draw the logical on the layout")
    add("--all", dest="list_all", action="store_true", help=f"list the lightest logicals, up to {LIST_CAP:,} a sector")
    parser.add_json()
    parser.add_export("the result (.json), counts (.csv), witnesses (.nz, .txt) or the picture (.svg)")
    add("--certificate", type=Path, metavar="FILE", help="write a proof of the bounds, which verify checks")
    add("--checkpoint", metavar="FILE", help="save the work done there, and resume from it")
    add("--scheduler", metavar="ADDRESS", help="send the work to this Dask cluster")


class _Reporter(Terminal):
    """It gives the result as soon as that is known, as a certificate can take far longer."""

    def __init__(self, options: Namespace) -> None:
        super().__init__(lambda known: _progress(known) if isinstance(known, Result) else Text(known))
        self._options = options
        self.was_interrupted = self.fell_short = False

    def take(self, result: Result) -> None:
        options, self.was_interrupted = self._options, self.signalled.is_set()
        try:
            if options.json:
                output.show_json(result.to_json())
            else:
                _report(result, options.draw)
                can_go_on = options.checkpoint and result.state != "done"
                output.say("Run it again with this checkpoint to go on." if can_go_on else None)
        finally:  # the file is still wanted if the terminal has gone
            if options.export and (result.witness or options.export.suffix.lower() in (".json", ".csv", ".svg")):
                keep_apart(options.export, [options.checkpoint])  # which may have come to exist under another spelling
                write_atomically(options.export, _exported(result, options.export.suffix.lower()))
        if self.failure:
            complain(str(self.failure))
        sys.stdout.flush()
        if options.certificate:
            keep_apart(options.certificate, [options.export])

    def say(self, remark: str) -> None:
        """Words go to standard error beside JSON."""
        if self._options.json:
            complain(remark)
        else:
            self.show(output.in_charset(remark))

    def fall_short(self, remark: str) -> None:
        self.say(remark)
        self.fell_short = True


def run(options: Namespace) -> int:
    code = load_code(options)
    check_export(options, [*exports.result_suffixes(code), ".svg"])
    if options.certificate:
        keep_apart(options.certificate, [options.export])
    options.sector = {"x": "X", "z": "Z"}.get(options.sector, options.sector)
    reporter = _Reporter(options)
    result = distance(code, progress=reporter, **{name: getattr(options, name) for name in _OPTIONS})
    if reporter.fell_short:
        return INTERRUPTED if reporter.signalled.is_set() else BOUNDS_ONLY
    if result.at_least and result.at_least.holds is not None:
        return DONE if result.at_least.holds else REFUTED
    if result.state == "done" and not result.at_least and (result.exact or result.lower is None):
        return DONE
    return INTERRUPTED if reporter.was_interrupted else BOUNDS_ONLY


def _progress(result: Result) -> RenderableType:
    lines = [f"{wording.answer(result)} after {wording.duration(result.seconds)}"]
    for level in result.levels:
        if not level.complete:
            lines[1:] = [f"{level.method}, weight {level.weight}: {level.count:,} steps, {level.progress:.0%}"]
    return Group(*map(Text, lines + wording.details(result)))


def _report(result: Result, draw: bool) -> None:
    code, witness = result.code, result.witness
    output.introduce(code, result.upper if result.exact and result.sector not in ("X", "Z") else None)
    output.say(wording.at_least_text(result), wording.verdict(result), *plain_causes(code, result.sectors))
    output.say(wording.claim(result, _KEEP_IT))
    for found in result.lightest or ([witness] if witness else []):
        output.say(wording.witness_text(code, found), *wording.origins(code, found), *polynomial_lines(code, found))
    output.say(*(term_lines(code) if witness else []))
    output.say(*wording.details(result), wording.means(result) if result.lower else None)
    if draw and witness:
        _draw(code, witness)


def _draw(code: Code, witness: Witness) -> None:
    from ...core.pictures.board import Board
    from ...core.pictures.scenes import search_scene
    from ...core.teaching.spreading import story_of
    from ..cells import framing, steps

    if (board := Board(code)).chip:
        output.show(steps.panels(board, story_of(code, witness.support), output.palette(), output.width()))
        return
    scene = search_scene(board, code.sectors[witness.sector], witness)
    picture = framing.for_output(board, scene, output.width())
    output.show(framing.standing_alone(picture, output.palette(), output.width()))


def _exported(result: Result, suffix: str) -> str:
    if suffix != ".svg":
        return exports.BY_SUFFIX[suffix](result)
    from ...core.pictures.board import Board
    from ...core.pictures.captioned import layout_svg

    return layout_svg(Board(result.code), result.code.first_sector, result.witness, wording.answer(result))
