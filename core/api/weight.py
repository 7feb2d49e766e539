"""The least weight of an operator times any stabilizer."""

from os import PathLike
from typing import Any

from ..formats.files.loading import load
from ..limits import check_whole
from ..questions.weight import LeastWeight, Lightest, read_operator
from .audience import Audience, audience_for
from .options import question


@question()
def weight(
    code: Any,
    operator: Any,
    *,
    timeout: float | None = None,
    threads: int | None = None,
    count_from: int | None = None,
    progress: bool | Audience = False,
    **reading: Any,
) -> Lightest:
    """The least weight of `operator`, such as "XZZXI", "X0*Z3" or a `stim.PauliString`, times any stabilizer.

    Further options are those of `load`. `count_from` holds for the operator, and for a file.
    """
    check_whole("The first number, --count-from,", count_from, 0, 1)
    code = load(code, count_from=count_from if isinstance(code, str | PathLike) else None, **reading)
    work = LeastWeight(code, read_operator(code, str(operator), count_from or 0), timeout=timeout, threads=threads)
    with audience_for(progress).attend(work.stop, lambda: "Searching..."):
        return work.run()
