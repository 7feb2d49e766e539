"""Speed and memory, as ratios within one run. Start with `make bench`; docs/benchmarks.md gives the method."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "tests"))  # for its terminal and its renumbering of codes
