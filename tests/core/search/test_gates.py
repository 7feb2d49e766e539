"""The planner knows no method by name, and a lower bound rises through one gate."""

import re
import sys
from pathlib import Path
from types import ModuleType

import pytest
from brute_force import distances
from random_codes import folded_model, random_code

from linkedcluster.core import Search, distance, load
from linkedcluster.core.methods import table
from linkedcluster.core.reductions.table import REDUCTIONS
from linkedcluster.core.search import lower_bounds
from linkedcluster.core.search.lower_bounds import Reason
from linkedcluster.core.search.planner import Planner

ROOT = Path(__file__).parents[3]


def test_the_method_of_the_manual_needs_one_file_and_one_line(monkeypatch):
    line, source = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/architecture.md").read_text())[:2]
    module = ModuleType("linkedcluster.core.methods.some_name")
    module.__package__ = "linkedcluster.core.methods"
    exec(source, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    edited = {"__package__": table.__package__}
    exec(Path(table.__file__).read_text().replace('    "guided-window":', line + '    "guided-window":'), edited)
    monkeypatch.setattr(table, "_TABLE", edited["_TABLE"])
    monkeypatch.setattr("linkedcluster.core.search.choice.METHODS", edited["METHODS"])
    used = set()
    for code in [load("steane"), load("five-qubit"), *(random_code("css", 2, seed) for seed in range(5))]:
        result = distance(code)
        assert result.lower == result.upper == min(distances(code).values())
        used.update(result.methods)
    assert "some-name" in used


def test_the_search_names_no_method_and_writes_bounds_in_one_place():
    sources = {path.name: path.read_text() for path in (ROOT / "core/search").glob("*.py")}
    assert not [name for name in list(table.METHODS)[1:] for text in sources.values() if f'"{name}"' in text]
    everything = {path.name: path.read_text() for path in (ROOT / "core").rglob("*.py")}
    assert [name for name, text in everything.items() if re.search(r"\.rises(\.| *\+?=)", text)] == ["lower_bounds.py"]


def test_each_rise_has_its_reason(monkeypatch, tmp_path):
    monkeypatch.setattr(REDUCTIONS["collapsed-time"], "cost", lambda *_: 0)
    monkeypatch.setattr(Planner, "_sample", lambda *_: False)
    distance(load("gross"), max_weight=4, checkpoint=tmp_path / "saved")
    searches = [Search(load("gross"), checkpoint=tmp_path / "saved"), *(Search(folded_model(s)) for s in range(8))]
    reasons = set()
    for search in searches:
        search.run()
        for part in search._ledger.parts:
            bounds = [rise.bound for rise in part.rises]
            assert bounds == sorted(set(bounds))
            reasons.update(rise.reason for rise in part.rises[1:])
    assert reasons == {reason.value for reason in Reason}


def test_no_bound_passes_a_word():
    (search := Search(load("steane"))).run()
    with pytest.raises(RuntimeError, match="bound 4, from a checkpoint, is too high"):
        lower_bounds.from_checkpoint(search._ledger.roots[0], 4)
