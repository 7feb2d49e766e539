"""Count the connected sets of G1 of each weight, as the paper enumerates them."""

from argparse import Namespace

from rich.console import Group
from rich.text import Text

from ...core.graph.g1 import degree_bound
from ...core.questions.clusters import Census
from ...core.results.result import Level
from ...core.runtime.cores import usable_cores
from ...core.runtime.storage import write_atomically
from ...core.theory.report import cluster_record
from ..cells import charset
from ..text import output
from ..text.arguments import Parser, check_export, load_code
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
    sector = code.sector(options.sector)
    threads = usable_cores() if options.threads is None else options.threads
    census = Census(sector, options.max_weight, options.root, threads)
    rooted = options.root is not None

    def counted() -> list[Level]:
        counts = enumerate(census.counts[: code.n], 1)
        return [Level(sector.name, weight, "linked-cluster", count, True, 0) for weight, count in counts]

    def table(width: int, running: bool) -> Group:
        levels = counted()
        if running and (task := census.task) and not task.done:
            count, _, share = task.totals()
            levels = [*levels[-15:], Level(sector.name, task.plan.covers, "linked-cluster", count, False, 0, share)]
        return Group(
            *(level_table(levels, code.n, degree_bound(sector), width, running, rooted) if levels else [Text()])
        )

    with output.stopping_on_signals(census.stop) as signalled, output.progress(lambda: table(60, True)):
        record = cluster_record(code, sector, census.run(), options.root)
    if options.json:
        output.show_json(record | {"complete": len(census.counts) == options.max_weight, "notes": code.notes})
    else:
        output.introduce(code)
        where = f" in sector {sector.name}" if sector.name != "all" else ""
        if options.root is not None:
            where += f" that hold {code.unit} {options.root}"
        output.say(f"Linked clusters{where}:")
        output.show(table(output.width(), False))
        if fit := record["fit"]:
            first, last = fit["weights"]
            output.say(
                f"Growth on one {code.unit}, from w = {first} to {last}: y = {fit['y']:.1f}, z_eff = {fit['z_eff']:.1f}"
            )
    if options.export:
        from ...core.pictures.captioned import counts_svg

        svg = counts_svg(code.name, counted(), code.n, degree_bound(sector), charset.ascii_only, rooted)
        write_atomically(options.export, svg)
    return INTERRUPTED if signalled.is_set() else DONE
