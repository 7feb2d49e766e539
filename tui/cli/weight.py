"""Find the least weight of an operator times any stabilizer.

Exit status: 0 proven, 2 bad input, 3 bounds only, 130 interrupted.
"""

from argparse import Namespace

from ...core.api.weight import weight
from ..text import output
from ..text.arguments import Parser, load_code
from ..text.audience import Terminal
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
    terminal = Terminal()
    asked = {name: getattr(options, name) for name in ("operator", "timeout", "threads", "count_from")}
    lightest = weight(code, progress=terminal, **asked)
    record = lightest.to_json()
    if options.json:
        output.show_json(record)
    else:
        output.introduce(code)
        pairs = zip(record["witness"]["pauli"], record["witness"]["support"], strict=True)
        representative = "*".join(f"{letter}{qubit}" for letter, qubit in pairs) or "the identity"
        output.say(least_weight_text(code, lightest.lower, lightest.upper), f"Representative: {representative}")
    return DONE if lightest.exact else INTERRUPTED if terminal.signalled.is_set() else BOUNDS_ONLY
