"""The light logicals of each weight."""

from typing import Any

from ..formats.files.loading import load
from ..questions.count.counting import Counting
from ..results.counts import Count
from .audience import Audience, audience_for
from .options import question


@question()
def count(
    code: Any,
    *,
    max_weight: int | None = None,
    sector: str | None = None,
    one_family: bool = False,
    timeout: float | None = None,
    threads: int | None = None,
    memory: int = 1024,
    progress: bool | Audience = False,
    **reading: Any,
) -> Count:
    """Count the irreducible logicals of each weight from d to `max_weight`, which is d + 1 unless it is given.

    Check `complete` before you report a number. Further options are those of `load`.
    """
    work = Counting(
        load(code, **reading),
        max_weight=max_weight,
        sector=sector,
        one_family=one_family,
        timeout=timeout,
        threads=threads,
        memory=memory,
    )
    with audience_for(progress).attend(work.stop, work.snapshot):
        return work.run()
