"""The best two-block codes of a size."""

from collections.abc import Sequence
from os import PathLike

from ..errors import ClusterLost
from ..questions.discover.discovering import Discovering
from ..results.discoveries import Discovery
from .audience import Audience, audience_for
from .options import question


@question()
def discover(
    n: int,
    *,
    weights: Sequence[int] = (3, 3),
    group: str | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    output: str | PathLike[str] | None = None,
    scheduler: str | None = None,
    progress: bool | Audience = False,
) -> Discovery:
    """Search every connected two-block code on `n` qubits. Only if it is `complete` is each find the best of its k."""
    audience = audience_for(progress)
    work = Discovering(
        n, weights=weights, group=group, timeout=timeout, threads=threads, output=output, scheduler=scheduler
    )
    try:
        with audience.attend(work.stop, work.snapshot):
            return work.run()
    except ClusterLost as error:
        audience.fail(ClusterLost(str(error).replace("--checkpoint", "--output")))
        return work.snapshot()
