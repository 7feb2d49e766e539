"""The arguments that name a code, for the commands and for the app's Open dialog."""

import os
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from ...core.errors import InputError

if TYPE_CHECKING:
    from ...core.codes.code import Code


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
            help="how to read the files: checks, generator, css, observables, symplectic, interleaved or gauge",
        )
        self.add_argument("--field", type=int, metavar="Q", help="the files are over GF(Q)")
        self.add_argument(
            "--transpose", action="store_true", help="the files have one row, not one column, for each qubit"
        )

    def add_json(self) -> None:
        self.add_argument("--json", action="store_true", help="print JSON")

    def add_threads(self) -> None:
        self.add_argument("--threads", type=int, metavar="N", help="threads to use (default: all cores)")


def keep_apart(output: Path, others: Iterable[str | None]) -> None:
    """Refuse to write over a file that the same command reads or keeps."""
    if os.path.realpath(output) in map(os.path.realpath, filter(None, others)):
        raise InputError(f"{output} is also an input of this command, and would be lost. Write to another file.")


def load_code(options: Namespace, find_partner: bool = False) -> "Code":
    from ...core.formats.loading import load
    from ...core.formats.pairs import with_partner

    names = options.code
    if not 0 < len(names) < 3:
        raise InputError(f"Give one code or two files, not {len(names)} names. Quote a name that has spaces.")
    if find_partner and len(names) == 1 and options.read_as in (None, "css", "observables", "gauge"):
        names = with_partner(Path(names[0])) if Path(names[0]).is_file() else names
    return load(*names, read_as=options.read_as, field=options.field, transpose=options.transpose)
