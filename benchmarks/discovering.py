"""`discover` as a whole process, with each table compared with the published one."""

from collections.abc import Iterator

from .measuring import COMMAND, THREADS, Bench, Row, run

_TABLES = {
    "144": {4: 16, 8: 12, 12: 12, 16: 6},
    "288": {4: 24, 8: 22, 12: 18, 16: 12, 20: 6, 24: 6, 32: 6},
    "294": {4: 24, 6: 24, 10: 20, 12: 14, 16: 10, 18: 10, 22: 10, 24: 2, 30: 4},
    "48 --weights 4,4": {2: 10, 4: 8, 6: 8, 8: 8, 10: 6, 12: 4, 14: 4, 16: 4, 18: 4, 20: 3, 22: 2, 24: 2, 26: 2},
}
_ENDLESS, _SECONDS = ("1008", "400 --weights 5,5"), 20


def discovering(bench: Bench) -> Iterator[Row]:
    run(COMMAND, "discover", 294, "--timeout", 3)  # so that its kernels are compiled
    for family in (*_TABLES, *_ENDLESS):
        limit = ["--timeout", _SECONDS] if family in _ENDLESS else []
        found = run(COMMAND, "discover", *family.split(), *limit, "--threads", THREADS, "--json")
        assert found
        best = {one["k"]: one["lower"] for one in found.record["best"]}
        if not limit and (best, found.record["complete"]) != (_TABLES[family], True):
            raise SystemExit(f"discover {family}: expected {_TABLES[family]}, but found {best}")
        yield {
            "Family": f"`discover {family}`",
            "Classes": f"{found.record['classes']:,}",
            "Time": f"stopped after {_SECONDS} s" if limit else bench.in_units(found.wall),
            "MB": f"{found.megabytes:.0f}",
        }
