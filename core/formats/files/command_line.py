"""The words that name a code: on a command line, in the Open dialog, or on a line of a list."""

import os
import re
import shlex
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from typing import Any, NoReturn

from ...errors import InputError, excerpt

HOW_TO_READ = ("read_as", "field", "transpose", "lift", "count_from", "observables", "noise")


class CodeParser(ArgumentParser):
    def __init__(self, name: str, description: str, add_help: bool = True) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(
            name,
            description=description,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
            add_help=add_help,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[:1].upper()}{message[1:300]}. See: {self.prog} --help")

    def add_code(self, optional: bool = False) -> None:
        self.add_argument(
            "code",
            nargs="*" if optional else "+",
            metavar="CODE",
            help="a sample, a recipe such as toric:8, a file, - for standard input, or two files, X checks first",
        )
        self.add_argument(
            "--as",
            dest="read_as",
            metavar="KIND",
            help="how to read the files: checks, generator, css, observables, symplectic, interleaved, gauge or "
            "nested; or product, for the hypergraph product of one or two classical codes",
        )
        self.add_argument("--field", type=int, metavar="Q", help="the files, or a two-block recipe, are over GF(Q)")
        self.add_argument(
            "--transpose", action="store_true", help="the files have one row, not one column, for each qubit"
        )
        self.add_argument("--lift", type=int, metavar="Z", help="the entries are exponents of circulants of size Z")
        self.add_argument(
            "--count-from", type=int, metavar="0|1", help="the first qubit's number in sparse Paulis and supports"
        )
        self.add_argument(
            "--observable", dest="observables", type=numbers, metavar="N[,N...]", help="only these observables count"
        )
        self.add_argument("--noise", type=float, metavar="P", help="add standard noise to a circuit that has none")


def numbers(text: str) -> list[int]:
    if not re.fullmatch(r"[0-9]{1,9}(, ?[0-9]{1,9})*", text):
        raise ArgumentTypeError(f"{excerpt(text)} is no list of numbers such as 0,2")
    return [int(number) for number in text.split(",")]


def options_of(text: str) -> Namespace:
    """A code as it is typed on one line, in the Open dialog or in a list."""
    is_bare_recipe = re.match(r"[A-Za-z-][A-Za-z0-9-]+:", text) and " --" not in text
    if is_bare_recipe or os.path.exists(os.path.expanduser(text)):
        return Namespace(code=[os.path.expanduser(text)])
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32" or "\\ " not in text:  # a backslash belongs to a Windows path, or to LaTeX
        lexer.escape = ""
    try:
        words = list(lexer)
    except ValueError:
        raise InputError("A quotation mark is not closed. Close it, or leave it out.") from None
    if "-" in words:
        raise InputError("Standard input cannot be read from here. Name a file.")
    parser = CodeParser("linkedcluster", "", add_help=False)
    parser.add_code()
    return parser.parse_intermixed_args(list(map(os.path.expanduser, words)))


def how_to_load(options: Namespace) -> tuple[list[str], dict[str, Any]]:
    """The arguments of `load`."""
    if not 0 < len(options.code) < 3:
        raise InputError(f"Give one code or two files, not {len(options.code)} names. Quote a name that has spaces.")
    return options.code, {name: value for name, value in vars(options).items() if name in HOW_TO_READ}
