"""Running the checker on a certificate, as anyone would, and telling whether it is about a given code."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from ..algebra.arrays import supports
from ..codes.code import Code
from ..errors import InputError
from ..results.result import Bounds
from ..results.verification import Refuted
from . import checker

CHECKER = Path(checker.__file__)


def code_record(code: Code) -> dict[str, Any]:
    return {"kind": code.kind, "n": code.n, "matrices": {role: supports(rows) for role, rows in code.matrices.items()}}


def check(code: Code, path: Path) -> list[str]:
    """The lines that the checker prints."""
    if not path.is_file():
        raise InputError(f"There is no file {path}. Write one with: linkedcluster distance CODE --certificate FILE")
    done = subprocess.run([sys.executable, "-I", "-S", CHECKER, path], capture_output=True, text=True, errors="replace")
    if done.returncode not in (0, 1) or "MemoryError" in done.stderr:
        raise InputError(
            "The checker was killed, or ran out of memory, so nothing is decided. Run it with more memory."
        )
    if done.returncode:
        raise Refuted(done.stderr.strip())
    lines = done.stdout.splitlines()
    if code.q != 2 or lines[1] != f"matrices: {checker.digest(code_record(code))}":
        raise Refuted(f"it is about other matrices, those of a {lines[0]}")
    return lines


def bounds_in(lines: list[str]) -> dict[str, Bounds]:
    """From the checker's lines such as `dX = 5`, `4 <= dZ <= 5` and `4 <= d`, by what follows the d."""
    found = {}
    for words in map(str.split, lines[2:]):
        name, numbers = next(word for word in words if word[0] == "d"), [int(word) for word in words if word.isdigit()]
        found[name[1:]] = Bounds(numbers[0], None if words[-1] == name else numbers[-1])
    return found
