"""Check a certificate, or the witness of a saved result, against a code, without the search kernels.

A certificate confirms both bounds, and a result the upper bound only.
Exit status: 0 confirmed, 1 it is wrong, 2 bad input.
"""

from argparse import Namespace
from pathlib import Path

from ...core.api.verify import verify
from ...core.certificates import checking
from ...core.errors import InputError
from ..text import output, wording
from ..text.arguments import Parser, load_code
from ..text.audience import Terminal
from . import DONE, REFUTED


def add_arguments(parser: Parser) -> None:
    parser.add_code(optional=True)
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("--result", metavar="FILE", help="the output of distance --json")
    what.add_argument("--certificate", type=Path, metavar="FILE", help="the file of distance --certificate")
    what.add_argument("--print-checker", action="store_true", help="print the program that checks certificates")


def run(options: Namespace) -> int:
    if options.print_checker:
        print(checking.CHECKER.read_text(encoding="utf-8"), end="")
        return DONE
    if not options.code:
        raise InputError("Name the code that the file should be about, as in: linkedcluster verify gross --result FILE")
    code = load_code(options)
    verdict = verify(code, result=options.result, certificate=options.certificate, progress=Terminal())
    output.introduce(code)
    if not verdict:
        what = "certificate proves nothing about" if options.certificate else "result is wrong for"
        output.say(f"The {what} this code: {verdict.reason}.")
    elif witness := verdict.witness:
        scope = "This confirms the upper bound only: a lower bound needs a certificate."
        output.say(wording.witness_text(code, witness), f"The witness is valid, so d ≤ {witness.weight}. {scope}")
    else:
        output.say("The certificate is about this code, and the checker accepts it:")
        output.say(*(f"  {line}" for line in verdict.lines))
    return DONE if verdict else REFUTED
