"""Run the benchmarks, and print each as a Markdown table. A peer that is not given is skipped."""

import argparse
import os
import tempfile
from pathlib import Path

from linkedcluster.tui.cli import warming

from . import (
    certificates,
    circuits,
    counting,
    discovering,
    engine,
    fields,
    hardest,
    interface,
    ladder,
    light,
    looping,
    reading,
    screening,
)
from .measuring import Bench, table

SECTIONS = {
    "ladder": ladder.ladder,
    "rules": ladder.rules,
    "engine": engine.figures,
    "costs": engine.costs,
    "tables": engine.code_tables,
    "light": light.light,
    "classical": light.classical,
    "first-bound": light.first_bound,
    "circuits": circuits.circuits,
    "count": counting.counting,
    "certificates": certificates.certificates,
    "hardest": hardest.hardest,
    "fields": fields.fields,
    "first-answer": hardest.first_answer,
    "discover": discovering.discovering,
    "screen": screening.screening,
    "loop": looping.looping,
    "readers": reading.growth,
    "start": interface.start_up,
    "ssh": interface.remote_terminal,
}

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
parser.add_argument("--qubitserf", type=Path, metavar="EXECUTABLE", help="Qubitserf's distfind")
parser.add_argument("--dist-m4ri", type=Path, metavar="EXECUTABLE", help="dist_m4ri")
parser.add_argument(
    "--shared", type=Path, default=Path(__file__).parents[2] / "shared", help="holds ladder/ and corpus/"
)
parser.add_argument(
    "--release", type=Path, metavar="EXECUTABLE", help="another version of linkedcluster, to compare with"
)
parser.add_argument("--patience", type=float, default=30, metavar="S", help="a peer's time limit (default: 30)")
options = parser.parse_args()
if unknown := set(options.sections) - set(SECTIONS):
    parser.error(f"there is no section {min(unknown)}")
if not (options.shared / "ladder").is_dir() and set(options.sections or SECTIONS) - {"readers", "start", "ssh"}:
    parser.error(
        f"{options.shared} holds no ladder/. Name the folder with --shared, or run only readers, start and ssh."
    )
if lost := [
    path for path in (options.qubitserf, options.dist_m4ri, options.release) if path and not os.access(path, os.X_OK)
]:
    parser.error(f"{lost[0]} is not an executable")

with tempfile.TemporaryDirectory() as scratch:
    os.environ["LINKEDCLUSTER_STATE"] = scratch
    warming.compile_the_usual()
    bench = Bench(
        options.shared, Path(scratch), options.qubitserf, options.dist_m4ri, options.patience, options.release
    )
    for name in options.sections or SECTIONS:
        print(f"\n## {name}\n")
        table(SECTIONS[name](bench))
