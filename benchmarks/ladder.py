"""`auto` on the ladder, beside the peers, and what each pruning rule gains."""

from collections.abc import Iterator

from random_codes import renumbered

from linkedcluster.core import Search, load
from linkedcluster.core.formats.files.writing import save
from linkedcluster.core.methods.irreducible_cluster.branch import Rules
from linkedcluster.core.search.handle import switch_off

from .measuring import THREADS, Bench, Row, Run, distance_in, ours, proven

LADDER = (
    "bb-144-12-12",
    "gb-106-2-13",
    "hgp-882-18-12",
    "toric-648-2-18",
    "lp-544-80-12",
    "bb-288-12-18",
    "gb-134-2-16",
    "lp-714-100-16",
    "lp-1054-140-20",
    "tanner-144-2-13",
    "bb-360-12-24",
)


def ladder(bench: Bench) -> Iterator[Row]:
    def peer(given: object, found: Run | None) -> str:
        return f"{found.wall:.2f}" if found else f"> {bench.patience:g}" if given else "not given"

    for name in LADDER:
        code, d = load(*bench.pair(name)), distance_in(name)
        plain = ours(*bench.pair(name))
        shuffled = [ours(*save(renumbered(code, seed), bench.scratch / "code.npz"), repeats=3) for seed in range(3)]
        seconds, slowest = proven(plain, d), max(proven(found, d) for found in shuffled)
        megabytes, unit = max(found.megabytes for found in [plain, *shuffled]), bench.unit
        yield {
            "Code": name,
            "Qubitserf": peer(bench.qubitserf, bench.run_qubitserf(name, "--cc")),
            "dist-m4ri": peer(bench.dist_m4ri, bench.run_dist_m4ri(name)),
            "Our process": f"{plain.wall:.2f}",
            "`seconds`": f"{seconds:.3f}",
            "In U": f"{seconds / unit:.3f}" if unit else "",
            "Renumbered": f"{slowest / unit:.3f} U" if unit else f"{slowest:.3f} s",
            "Steps": plain.steps,
            "MB": f"{megabytes:.0f}",
        }


def rules(bench: Bench) -> Iterator[Row]:
    names = ("bb-288-12-18", "lp-714-100-16", "tanner-144-2-13")
    codes = {name: load(*bench.pair(name)) for name in names}
    for number, rule in enumerate(["", *Rules._fields[:-1]]):  # the last is for `auto` alone, in `hardest`
        row = {"Rule switched off": f"{number} {rule.replace('_', ' ')}" if rule else "none"}
        for name, code in codes.items():
            below = distance_in(name) - 1  # level d ends at the first logical, which is a matter of luck
            searches = (Search(code, method="irreducible-cluster", threads=THREADS, max_weight=below) for _ in "123")
            result = min(
                (switch_off(search, *filter(None, [rule])).run() for search in searches), key=lambda r: r.seconds
            )
            count = sum(level.count for level in result.levels)
            row[name] = f"{count:,} in {result.seconds:.2f} s"
        yield row
