"""For each weight, find the fewest checks that a linked cluster can violate, other than none."""

from argparse import Namespace

from rich.console import Group
from rich.text import Text

from ...core.pictures.charts import profile_plot
from ...core.questions.confinement.profile import Confinement
from ...core.results.result import witness_of
from ..cells.plots import draw_plot
from ..text import output
from ..text.arguments import Parser, load_code
from ..text.structure import profile_table
from . import DONE, INTERRUPTED


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    parser.add_argument("--max-weight", type=int, required=True, metavar="W", help="go up to this weight")
    parser.add_argument("--sector", type=str.upper, metavar="X|Z", help="which errors (default: Z)")
    parser.add_json()


def run(options: Namespace) -> int:
    code = load_code(options)
    sector = code.sector(options.sector)
    work = Confinement(sector, options.max_weight)
    with (
        output.stopping_on_signals(work.stop) as signalled,
        output.progress(lambda: Text(f"Weight {len(work.profile) + 1}...")),
    ):
        profile = work.run()
    if options.json:
        examples = [least.example and witness_of(code, sector.name, least.example).to_json() for least in profile]
        found = {"profile": [least.violated for least in profile], "examples": examples}
        about = {"code": code.to_json(), "sector": sector.name}
        output.show_json(about | found | {"complete": len(profile) == options.max_weight, "notes": code.notes})
    else:
        output.introduce(code)
        output.say("The fewest checks that a linked cluster violates, other than none:")
        plot = draw_plot(profile_plot(profile), min(60, output.width()), 12, output.palette())
        output.show(Group(*profile_table(code, sector, profile, examples=True), Text(), plot))
    return INTERRUPTED if signalled.is_set() else DONE
