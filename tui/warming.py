"""Compiling the usual kernels in a process of the lowest priority, while the user looks around."""

import os
import threading
from contextlib import suppress

from ..core import isolation, kernel_cache

_DELAY, _PATIENCE = 1.0, 600.0
"""Seconds: the first frame comes first."""


def start() -> None:
    timer = threading.Timer(_DELAY, _see_to_it)
    timer.daemon = True
    timer.start()


def _see_to_it() -> None:
    with suppress(Exception):  # a search compiles what it lacks, and reports what goes wrong then
        if (folder := kernel_cache.folder()) and not (folder / "warm").exists():
            helper = isolation.Helper("warming")
            helper.call(_compile, seconds=_PATIENCE)
            helper.close()
            (folder / "warm").touch()


def _compile() -> None:
    if hasattr(os, "nice"):
        os.nice(19)
    from ..core import distance, interpreter, load

    interpreter.allowance = 0
    for method in ("linked-cluster", "auto", "bipartition"):
        distance(load("color:5"), method=method, threads=1)
    distance(load("toric:3"), threads=1)
