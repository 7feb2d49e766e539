"""Search every connected two-block code on N qubits, and give the best distance for each k, with a recipe.

Exit status: 0 the family is settled, 2 bad usage, 3 it is not, 130 interrupted.
"""

from argparse import Namespace

from rich.console import Group
from rich.text import Text

from ...core.api.discover import discover
from ...core.results.discoveries import Discovery
from ..text import discoveries, output
from ..text.arguments import Parser
from ..text.audience import Terminal
from ..text.levels import aligned
from . import BOUNDS_ONLY, DONE, INTERRUPTED, complain

_OPTIONS = ("weights", "group", "timeout", "threads", "output", "scheduler")


def add_arguments(parser: Parser) -> None:
    parser.add_family()
    add = parser.add_argument
    add("--timeout", type=float, metavar="S", help="stop after this many seconds, with the best so far")
    parser.add_threads()
    add("--output", metavar="FILE", help="keep the result there, and resume from it")
    add("--scheduler", metavar="ADDRESS", help="send the classes to this Dask cluster")
    parser.add_json()


def run(options: Namespace) -> int:
    terminal = Terminal(_progress)
    discovery = discover(options.n, progress=terminal, **{name: getattr(options, name) for name in _OPTIONS})
    if terminal.failure:
        complain(str(terminal.failure))
    if options.json:
        output.show_json(discovery.to_json())
    else:
        output.say(f"{discoveries.family_text(discovery)}.", *(line.plain for line in _table(discovery)))
        output.say(discoveries.verdict(discovery), *discoveries.undecided_lines(discovery), *discovery.notes)
        output.say("Run it again with this output to go on." if options.output and not discovery.complete else None)
    if discovery.complete:
        return DONE
    return INTERRUPTED if terminal.signalled.is_set() else BOUNDS_ONLY


def _table(discovery: Discovery) -> list[Text]:
    rows = discoveries.rows(discovery.n, discovery.best)
    return aligned([discoveries.HEADINGS, *rows], left=[3]) if rows else []


def _progress(discovery: Discovery) -> Group:
    return Group(*_table(discovery), *map(Text, [discoveries.verdict(discovery), *discovery.notes]))
