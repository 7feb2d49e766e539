"""The distance, and its certificate."""

import inspect
import threading
from os import PathLike
from pathlib import Path
from typing import Any

from ..errors import ClusterLost
from ..formats.files.loading import files_of, load_with
from ..results.result import Result
from ..runtime.storage import check_output, keep_apart
from ..runtime.watching import watch
from ..search.handle import Search
from .audience import Audience, audience_for
from .options import question


@question(*list(inspect.signature(Search).parameters)[1:])
def distance(
    code: Any, *, certificate: str | PathLike[str] | None = None, progress: bool | Audience = False, **options: Any
) -> Result:
    """Prove the distance of a code, or bound it. The options are those of `Search` and of `load`.

    With `certificate`, a proof of the bounds is written to that file, for `verify`.
    """
    code, audience = load_with(code, options), audience_for(progress)
    if certificate is not None:
        from ..certificates.writer import check_scope

        check_scope(code)
        check_output(Path(certificate), [*files_of(code), options.get("checkpoint")])
    search = Search(code, **options)
    try:
        with audience.attend(search.stop, search.snapshot):
            result = search.run()
    except ClusterLost as error:
        audience.fail(error)
        result = search.snapshot()
    audience.take(result)
    if certificate is not None:
        keep_apart(Path(certificate), [options.get("checkpoint")])  # which may now exist under another spelling
        _certify(search, Path(certificate), audience)
    return result


def _certify(search: Search, path: Path, audience: Audience) -> None:
    from ..certificates.trees import Halted
    from ..certificates.writer import write

    halt, written = threading.Event(), []

    def work() -> None:
        try:
            written.append(write(search, path, audience.say, halt.is_set))
        except Halted:
            return

    with audience.attend(halt.set, lambda: "Working on the certificate..."):
        watch(work, halt, None)
    if not written:
        audience.fall_short("Stopped: no certificate was written.")
    elif written[0].is_whole:
        audience.say(written[0].sentence(path))
    else:
        audience.fall_short(written[0].sentence(path))
