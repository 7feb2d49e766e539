"""Count the connected sets of G1 of each weight, as the paper enumerates them."""

from argparse import Namespace

from rich.console import Group
from rich.text import Text

from ...core.api.clusters import Clusters, clusters
from ...core.graph.g1 import degree_bound
from ...core.results.result import Level
from ...core.runtime.storage import write_atomically
from ..cells import charset
from ..text import output
from ..text.arguments import Parser, check_export, load_code
from ..text.audience import Terminal
from ..text.levels import level_table
from . import DONE, INTERRUPTED


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    parser.add_argument("--max-weight", type=int, required=True, metavar="W", help="count up to this weight")
    parser.add_argument("--sector", type=str.upper, metavar="X|Z", help="whose G1 to use (default: Z)")
    parser.add_argument("--root", type=int, metavar="QUBIT", help="count only the clusters that hold this qubit")
    parser.add_threads()
    parser.add_json()
    parser.add_export("a plot of the counts (.svg)")


def run(options: Namespace) -> int:
    code = load_code(options)
    check_export(options, [".svg"])
    terminal = Terminal(lambda known: _table(known, 60, True))
    asked = {name: getattr(options, name) for name in ("max_weight", "sector", "root", "threads")}
    found = clusters(code, progress=terminal, **asked)
    record = found.to_json()
    if options.json:
        output.show_json(record)
    else:
        output.introduce(code)
        where = f" in sector {found.sector}" if found.sector != "all" else ""
        if options.root is not None:
            where += f" that hold {code.unit} {options.root}"
        output.say(f"Linked clusters{where}:")
        output.show(_table(found, output.width(), False))
        if fit := record["fit"]:
            first, last = fit["weights"]
            output.say(
                f"Growth on one {code.unit}, from w = {first} to {last}: y = {fit['y']:.1f}, z_eff = {fit['z_eff']:.1f}"
            )
    if options.export:
        from ...core.pictures.captioned import counts_svg

        is_rooted = found.root is not None
        svg = counts_svg(code.name, _levels(found), code.n, record["degree_bound"], charset.ascii_only, is_rooted)
        write_atomically(options.export, svg)
    return INTERRUPTED if terminal.signalled.is_set() else DONE


def _levels(found: Clusters) -> list[Level]:
    counts = enumerate(found.counts[: found.code.n], 1)
    return [Level(found.sector, weight, "linked-cluster", count, True, 0) for weight, count in counts]


def _table(found: Clusters, width: int, running: bool) -> Group:
    levels, z = _levels(found), degree_bound(found.code.sectors[found.sector])
    if running and found.open:
        levels = [*levels[-15:], found.open]
    return Group(
        *(level_table(levels, found.code.n, z, width, running, found.root is not None) if levels else [Text()])
    )
