"""The arguments that name a code, for the commands and for the app's Open dialog."""

import os
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError, excerpt
from ...core.formats.files.command_line import CodeParser, how_to_load, numbers
from ...core.runtime.storage import check_output

if TYPE_CHECKING:
    from ...core.codes.code import Code


class Parser(CodeParser):
    def add_family(self) -> None:
        self.add_argument("n", type=int, metavar="N", help="the number of qubits")
        self.add_argument(
            "--weights", type=numbers, default=[3, 3], metavar="A,B", help="of the two polynomials (default: 3,3)"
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


def check_export(options: Namespace, suffixes: Sequence[str]) -> None:
    """Refuse before long work what would fail after it."""
    if (path := options.export) is None:
        return
    if path.suffix.lower() not in suffixes:
        raise InputError(f"For this code, this command cannot export {path}. Use one of {', '.join(suffixes)}.")
    check_output(path, [*options.code, getattr(options, "checkpoint", None)])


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
