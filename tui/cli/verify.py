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
    try:
        lines = _certified(code, options.certificate) if options.certificate else _witnessed(code, options.result)
        status = DONE
    except Refuted as reason:
        what = "certificate proves nothing about" if options.certificate else "result is wrong for"
        lines, status = [printable(f"The {what} this code: {reason}.")], REFUTED
    output.introduce(code)
    output.say(*lines)
    return status


def _certified(code: Code, path: Path) -> list[str]:
    with output.progress(lambda: Text("Checking the certificate...")):
        lines = checking.check(code, path)
    return ["The certificate is about this code, and the checker accepts it:", *(f"  {line}" for line in lines)]


def _witnessed(code: Code, name: str) -> list[str]:
    with blaming(name):
        witness = verify(code, parse(read_source(name).text))
    scope = "This confirms the upper bound only: a lower bound needs a certificate."
    return [wording.witness_text(code, witness), f"The witness is valid, so d ≤ {witness.weight}. {scope}"]
