"""The arguments that name a code, for the commands and for the app's Open dialog."""

import os
import re
import shlex
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

from ...core.errors import InputError, excerpt

if TYPE_CHECKING:
    from ...core.codes.code import Code

_HOW_TO_READ = ("read_as", "field", "transpose", "lift", "count_from", "observables", "noise")


class Parser(ArgumentParser):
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
            "--observable", dest="observables", type=_numbers, metavar="N[,N...]", help="only these observables count"
        )
        self.add_argument("--noise", type=float, metavar="P", help="add standard noise to a circuit that has none")

    def add_family(self) -> None:
        self.add_argument("n", type=int, metavar="N", help="the number of qubits")
        self.add_argument(
            "--weights", type=_numbers, default=[3, 3], metavar="A,B", help="of the two polynomials (default: 3,3)"
        )
        self.add_argument(
            "--group", metavar="RELATIONS", help="one group, such as r^9/s^2/(rs)^2 (default: all abelian groups)"
        )

    def add_json(self) -> None:
        self.add_argument("--json", action="store_true", help="print JSON")

    def add_export(self, what: str) -> None:
        self.add_argument("--export", type=Path, metavar="FILE", help=f"also write {what}")

    def add_threads(self) -> None:
        self.add_argument("--threads", type=int, metavar="N", help="threads to use (default: all cores)")


def _numbers(text: str) -> list[int]:
    if not re.fullmatch(r"[0-9]{1,9}(, ?[0-9]{1,9})*", text):
        raise ArgumentTypeError(f"{excerpt(text)} is no list of numbers such as 0,2")
    return [int(number) for number in text.split(",")]


def keep_apart(output: Path, others: Iterable[str | None]) -> None:
    """Refuse to write over a file that the same command reads or keeps, by whatever name."""
    for other in filter(None, others):
        try:
            is_same = os.path.samefile(output, other)
        except OSError:  # one of them does not exist yet
            is_same = os.path.realpath(output) == os.path.realpath(other)
        if is_same:
            raise InputError(f"{output} is also an input of this command, and would be lost. Write to another file.")


def check_export(options: Namespace, suffixes: Sequence[str]) -> None:
    """Refuse before long work what would fail after it."""
    if (path := options.export) is None:
        return
    if path.suffix.lower() not in suffixes:
        raise InputError(f"For this code, this command cannot export {path}. Use one of {', '.join(suffixes)}.")
    check_output(path, [*options.code, getattr(options, "checkpoint", None)])


def check_output(path: Path, others: Sequence[Any]) -> None:
    if not os.path.isdir(path.parent):
        raise InputError(f"Cannot write {path}: there is no such folder. Make it first.")
    if os.path.isdir(path):
        raise InputError(f"Cannot write {path}: it is a folder. Name a file.")
    keep_apart(path, others)


def options_of(text: str) -> Namespace:
    """A code as it is typed on one line, in the Open dialog or in a list."""
    is_one_name = os.path.exists(os.path.expanduser(text)) or (re.match(r"[A-Za-z-][A-Za-z0-9-]+:", text) and " --" not in text)
    if is_one_name:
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
    parser = Parser("linkedcluster", "", add_help=False)
    parser.add_code()
    return parser.parse_intermixed_args(list(map(os.path.expanduser, words)))


def how_to_load(options: Namespace) -> tuple[list[str], dict[str, Any]]:
    """The arguments of `load`."""
    if not 0 < len(options.code) < 3:
        raise InputError(f"Give one code or two files, not {len(options.code)} names. Quote a name that has spaces.")
    return options.code, {name: value for name, value in vars(options).items() if name in _HOW_TO_READ}


def load_code(options: Namespace, find_partner: bool = False) -> "Code":
    from ...core.formats.files.loading import load
    from ...core.formats.files.pairs import with_partner
    from . import output

    names, given = how_to_load(options)
    if find_partner and len(names) == 1 and given.get("read_as") in (None, "css", "observables", "gauge"):
        names = list(map(str, with_partner(Path(names[0])))) if os.path.isfile(names[0]) else names
    try:
        with output.loading():
            return load(*names, **given)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a reader's own fault is no reason for a traceback, or to close the app
        raise InputError(
            f"{excerpt(names[0], 200)} could not be read, through a fault in linkedcluster "
            f"({excerpt(repr(error), 120)}). Save it in another format, and please report this."
        ) from None
