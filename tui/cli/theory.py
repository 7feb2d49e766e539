"""Show the paper's two figures and, for a code, its formulas and what each method would cost."""

from argparse import Namespace

from rich.text import Text

from ...core.api.distance import distance
from ...core.methods.table import proves
from ...core.pictures.captioned import paper_svg
from ...core.runtime.storage import write_atomically
from ...core.theory.report import measured_record, survey
from ..cells import charset
from ..text import output
from ..text.arguments import Parser, check_export, load_code
from ..text.theory_pages import theory_page
from . import DONE

_WORTH_MEASURING = 0.3


def add_arguments(parser: Parser) -> None:
    parser.add_code(optional=True)
    parser.add_json()
    parser.add_export("the two figures, one above the other (.svg)")


def run(options: Namespace) -> int:
    code = load_code(options) if options.code else None
    check_export(options, [".svg"])
    with output.progress(lambda: Text("Counting clusters...")):
        *_, record = survey(code, lambda handle: handle.run())
        costs = {name: cost for name, cost in record.get("predicted", {}).items() if proves(name)}
        quick = [name for name, cost in costs.items() if not cost["refusal"] and cost["seconds"] < _WORTH_MEASURING]
        measured = measured_record(distance(code, method=name, timeout=1) for name in quick) if code else {}
    if options.export:
        write_atomically(options.export, paper_svg(record, charset.ascii_only))
    if options.json:
        output.show_json(record | ({"code": code.to_json(), "measured": measured, "notes": code.notes} if code else {}))
        return DONE
    if code:
        output.introduce(code)
        output.say("" if code.k else "With k = 0 it has no distance, so no formula applies to it.")
    output.show(theory_page(record, measured, output.width(), output.palette()))
    return DONE
