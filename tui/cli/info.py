"""Describe a code: how it was read, its parameters, and the graph G1 of each sector."""

from argparse import Namespace

from rich.console import Group

from ...core.api.info import info
from ...core.codes.code import Code
from ...core.runtime.storage import write_atomically
from ..text import output
from ..text.arguments import Parser, check_export, load_code
from ..text.structure import statistics_text
from . import DONE


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    parser.add_json()
    parser.add_export("G1 of the first sector, as a picture (.svg) or with its coordinates (.graphml)")


def run(options: Namespace) -> int:
    code = load_code(options)
    check_export(options, [".svg", ".graphml"])
    if options.export:
        write_atomically(options.export, _exported(code, options.export.suffix.lower()))
    found = info(code)
    if options.json:
        output.show_json(found.to_json())
        return DONE
    output.introduce(code)
    output.say(None if code.claim is None else f"The file claims d = {code.claim}; the distance command checks that.")
    for name, stats in found.g1.items():
        output.say("", "G1" if name == "all" else f"G1 of sector {name}")
        output.show(Group(*statistics_text(code, code.sectors[name], stats, output.width())))
    return DONE


def _exported(code: Code, suffix: str) -> str:
    from ...core.pictures.board import Board
    from ...core.pictures.captioned import graph_svg
    from ...core.results.exports import graphml

    board = Board(code)
    return graph_svg(board, code.first_sector) if suffix == ".svg" else graphml(code.first_sector, board.layout.points)
