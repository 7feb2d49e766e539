"""For each weight, find the fewest checks that a linked cluster can violate, other than none."""

from argparse import Namespace

from rich.console import Group
from rich.text import Text

from ...core.api.confinement import confinement
from ...core.pictures.charts import profile_plot
from ..cells.plots import draw_plot
from ..text import output
from ..text.arguments import Parser, load_code
from ..text.audience import Terminal
from ..text.structure import profile_table
from . import DONE, INTERRUPTED


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    parser.add_argument("--max-weight", type=int, required=True, metavar="W", help="go up to this weight")
    parser.add_argument("--sector", type=str.upper, metavar="X|Z", help="which errors (default: Z)")
    parser.add_json()


def run(options: Namespace) -> int:
    code = load_code(options)
    terminal = Terminal(lambda known: Text(f"Weight {len(known.least) + 1}..."))
    found = confinement(code, options.max_weight, sector=options.sector, progress=terminal)
    if options.json:
        output.show_json(found.to_json())
    else:
        sector, profile = code.sectors[found.sector], list(found.least)
        output.introduce(code)
        output.say("The fewest checks that a linked cluster violates, other than none:")
        plot = draw_plot(profile_plot(profile), min(60, output.width()), 12, output.palette())
        output.show(Group(*profile_table(code, sector, profile, examples=True), Text(), plot))
    return INTERRUPTED if terminal.signalled.is_set() else DONE
