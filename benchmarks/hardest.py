"""The hardest proofs beside an earlier release, and the first answer with an empty cache."""

import csv
import os
import shutil
from collections.abc import Iterator

from linkedcluster.core import kernel_cache

from .measuring import COMMAND, THREADS, Bench, Row, median, ours, run


def hardest(bench: Bench) -> Iterator[Row]:
    with (bench.shared / "ladder/light.tsv").open(encoding="utf-8") as file:
        recipes = {row["name"]: row["arguments"].split() for row in csv.DictReader(file, delimiter="\t")}
    tanner = sorted(bench.shared.glob("corpus/codeDistancePYPI/H?_216_4_18.mtx"))
    for name, arguments, wanted, repeats in (
        ("bb-360-12-24", bench.pair("bb-360-12-24"), 2.5, 3),
        ("bb-756-16, up to weight 26", [*recipes["bb-756-16"], "--max-weight", 26], 5, 1),
        ("lp-1428-184", recipes["lp-1428-184"], 2, 1),
        ("tanner-216_4_18", [*tanner, "--sector", "Z"], 2, 1),
    ):
        now = ours(*arguments, repeats=repeats).record
        row = {"Code": name, "Now": f"{now['seconds']:.2f} s", "In U": bench.in_units(now["seconds"])}
        row["Clusters"] = f"{sum(level['count'] for level in now['levels']):,}"
        if bench.release:
            then = median(bench.release, "distance", *arguments, "--threads", THREADS, "--json", repeats=repeats).record
            if then["lower"] != now["lower"]:
                raise SystemExit(f"{name}: the two releases prove different bounds")
            row["Release"], row["Its clusters"] = (
                f"{then['seconds']:.2f} s",
                f"{sum(v['count'] for v in then['levels']):,}",
            )
            row["Gain"] = f"{then['seconds'] / now['seconds']:.2f}×"
        yield row | {"Target": f"{wanted}×"}


def first_answer(bench: Bench) -> Iterator[Row]:
    def whole_process(command: object, arguments: list[str], is_cold: bool) -> str:
        if not is_cold:
            return f"{median(command, 'distance', *arguments, repeats=3).wall:.2f} s"
        shutil.rmtree(empty := bench.scratch / "cache", ignore_errors=True)
        (empty / kernel_cache.folder().name).mkdir(parents=True)
        (empty / kernel_cache.folder().name / "warming").touch()  # or a compiler would run beside the later figures
        usual = dict(os.environ)
        os.environ["LINKEDCLUSTER_CACHE"] = str(empty)
        try:
            return f"{run(command, 'distance', *arguments).wall:.2f} s"
        finally:
            os.environ.clear()
            os.environ.update(usual)

    for line in ("steane", "golay", "color:5", "surface:7", "gross", "color:5 --method bipartition"):
        row = {"`distance`": line, "Empty cache": whole_process(COMMAND, line.split(), True)}
        row["Full cache"] = whole_process(COMMAND, line.split(), False)
        if bench.release:
            row["Release, empty cache"] = whole_process(bench.release, line.split(), True)
        yield row
