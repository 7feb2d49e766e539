"""How many cores this process may use. Nothing here is slow to import."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath


def usable_cores() -> int:
    """Those that it may run on, or fewer if a container's quota allows less."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, math.ceil(min(allowed, quota())))


@cache
def quota(root: Path = Path("/")) -> float:
    """The least of Linux's limits, in cores, on this process's control groups and on those above them."""
    least = math.inf
    for folder in _control_groups(root):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):  # versions 2 and 1
            with suppress(OSError, ValueError):  # no such file, or the word "max"
                time, period = map(int, " ".join((folder / name).read_text() for name in names).split())
                if time > 0 and period > 0:
                    least = min(least, time / period)
    return least


def _control_groups(root: Path) -> Iterator[Path]:
    """Inside a container, its own group is often mounted as the top one."""
    with suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = PurePosixPath(path).relative_to("/")
                for folder in (group, *group.parents):
                    yield root / "sys/fs/cgroup" / controllers / folder
