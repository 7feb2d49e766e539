"""Find the least weight of an operator times any stabilizer.

Exit status: 0 proven, 2 bad input, 3 bounds only, 130 interrupted.
"""

from argparse import Namespace

from rich.text import Text

from ...core.questions.weight import LeastWeight, read_operator
from ..text import output
from ..text.arguments import Parser, load_code
from ..text.wording import least_weight_text
from . import BOUNDS_ONLY, DONE, INTERRUPTED


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    parser.add_argument("--operator", required=True, metavar="PAULIS", help="such as XZZXI or X0*Z3")
    parser.add_argument("--timeout", type=float, metavar="S", help="stop after this many seconds, with the bounds")
    parser.add_threads()
    parser.add_json()


def run(options: Namespace) -> int:
    code = load_code(options)
    operator = read_operator(code, options.operator, options.count_from or 0)
    search = LeastWeight(code, operator, timeout=options.timeout, threads=options.threads)
    with output.stopping_on_signals(search.stop) as signalled, output.progress(lambda: Text("Searching...")):
        lightest = search.run()
    record = lightest.to_json()
    if options.json:
        output.show_json({"code": code.to_json(), **record, "notes": code.notes})
    else:
        output.introduce(code)
        pairs = zip(record["witness"]["pauli"], record["witness"]["support"], strict=True)
        representative = "*".join(f"{letter}{qubit}" for letter, qubit in pairs) or "the identity"
        output.say(least_weight_text(code, lightest.lower, len(lightest.word)), f"Representative: {representative}")
    return DONE if lightest.exact else INTERRUPTED if signalled.is_set() else BOUNDS_ONLY
