"""Check the witness of a saved result against a code, without the search kernels.

This confirms the upper bound only. Exit status: 0 confirmed, 1 the result is wrong, 2 bad input.
"""

from argparse import Namespace

from ...core.errors import printable
from ...core.formats.json_code import parse
from ...core.formats.loading import blaming
from ...core.formats.source import read_source
from ...core.results.verification import Refuted, verify
from ..drawing import wording
from . import DONE, REFUTED, output
from .arguments import Parser, load_code


def add_arguments(parser: Parser) -> None:
    parser.add_code()
    parser.add_argument("--result", required=True, metavar="FILE", help="the output of distance --json")


def run(options: Namespace) -> int:
    code = load_code(options)
    try:
        with blaming(options.result):
            witness = verify(code, parse(read_source(options.result).text))
    except Refuted as reason:
        output.introduce(code)
        output.say(printable(f"The result is wrong for this code: {reason}."))
        return REFUTED
    output.introduce(code)
    output.say(
        wording.witness_text(code, witness),
        f"The witness is valid, so d ≤ {witness.weight}. This confirms the upper bound only: "
        "a lower bound can be confirmed only by searching again.",
    )
    return DONE
