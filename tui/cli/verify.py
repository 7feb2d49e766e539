"""Check a certificate, or the witness of a saved result, against a code, without the search kernels.

A certificate confirms both bounds, and a result the upper bound only.
Exit status: 0 confirmed, 1 it is wrong, 2 bad input.
"""

from argparse import Namespace
from pathlib import Path

from rich.text import Text

from ...core.certificates import checking
from ...core.codes.code import Code
from ...core.errors import InputError, printable
from ...core.formats.files.loading import blaming
from ...core.formats.json_code import parse
from ...core.formats.shared.source import read_source
from ...core.results.verification import Refuted, verify
from ..text import output, wording
from ..text.arguments import Parser, load_code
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
    return _check_certificate(code, options.certificate) if options.certificate else _check_result(code, options)


def _check_certificate(code: Code, path: Path) -> int:
    try:
        with output.progress(lambda: Text("Checking the certificate...")):
            lines = checking.check(code, path)
    except Refuted as reason:
        output.introduce(code)
        output.say(printable(f"The certificate proves nothing about this code: {reason}."))
        return REFUTED
    output.introduce(code)
    output.say("The certificate is about this code, and the checker accepts it:", *(f"  {line}" for line in lines))
    return DONE


def _check_result(code: Code, options: Namespace) -> int:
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
        "a lower bound needs a certificate.",
    )
    return DONE
