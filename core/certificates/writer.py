"""Writing the certificate of a search that has ended. docs/certificates.md has the format."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..codes.code import Code
from ..errors import InputError
from ..results.result import word_of
from ..runtime.storage import write_atomically
from ..search.handle import Search
from .checking import code_record
from .problems import Problems

FORMAT, VERSION = "linkedcluster certificate", 1
_MOST_BYTES = 2e9
"""Such a tree takes hours to check. Past it, a lower bound is certified, and the caller is told."""


class Certified(NamedTuple):
    lower: int
    size: int
    """In bytes."""
    is_whole: bool
    """Whether it shows all that the search reached."""

    def sentence(self, path: Path) -> str:
        less = "" if self.is_whole else " That is less than the search reached."
        return f"{path} ({size_text(self.size)}) certifies the lower bound {self.lower}.{less}"


def check_scope(code: Code) -> None:
    if code.q != 2:
        raise InputError(f"Only binary codes can be certified, and this is over GF({code.q}). Search without one.")
    if not code.k:
        raise InputError("With k = 0 there is no distance to certify. Search without a certificate.")


def write(search: Search, path: Path, say: Callable[[str], object], halted: Callable[[], bool]) -> Certified:
    """Certify the bounds that the search has reached. If it is halted, it raises `Halted` and leaves no file."""
    result, ledger = search.snapshot(), search._ledger
    check_scope(code := result.code)
    wanted = {root: min(root.lower, ledger.target(root)) for root in ledger.roots}
    most = max(wanted.values(), default=1)
    while True:
        problems, sectors = Problems(halted), {}
        for root, lower in wanted.items():
            number = problems.prove(root, min(lower, most))
            whole = np.arange(problems.records[number]["n"]).tolist()
            sectors[root.sector.name] = [{"problem": number, "image": whole}]
        forecast = sum(tree.forecast(lower) for tree, lower in problems.trees)
        if forecast <= _MOST_BYTES or most == 1:
            break
        say(f"A certificate of the bound {most} would take about {size_text(forecast)}, so a lower one is tried.")
        most -= 1
    witnesses = {
        name: [position + code.n * (symbol - 1) for position, symbol in word_of(code, bounds.witness)]
        for name, bounds in result.sectors.items()
        if bounds.witness
    }
    header = {"format": FORMAT, "version": VERSION, "code": code_record(code), "witnesses": witnesses}
    first_line = json.dumps(header | {"problems": problems.records, "sectors": sectors}, separators=(",", ":")) + "\n"
    say(f"Writing a certificate of about {size_text(len(first_line) + forecast)}.")
    size = 0

    def content() -> Iterator[bytes]:
        nonlocal size
        for texts in ([first_line.encode()], *(tree.text(lower) for tree, lower in problems.trees)):
            for text in texts:
                size += len(text)
                yield text

    write_atomically(path, content())
    return Certified(min(most, *wanted.values()) if wanted else 1, size, most == max(wanted.values(), default=1))


def size_text(size: float) -> str:
    for unit in ("bytes", "kB", "MB", "GB"):
        if size < 999.5:
            return f"{size:.3g} {unit}"
        size /= 1000
    return f"{size:.3g} TB"
