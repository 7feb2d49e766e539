"""Who may import whom, and what the public API is."""

import ast
import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

from linkedcluster import core

ROOT = Path(__file__).parents[1]
QUESTIONS = ["distance", "count", "discover", "clusters", "weight", "confinement", "info", "screen", "verify"]


def modules_after(program):
    listing = "import sys; print(*{name.split('.')[0] for name in sys.modules})"
    done = subprocess.run([sys.executable, "-c", f"{program}\n{listing}"], capture_output=True, text=True, check=True)
    return set(done.stdout.splitlines()[-1].split())


def test_core_imports_nothing_of_the_terminal():
    imported = set()
    for path in (ROOT / "core").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [getattr(node, "module", None) or "", *(alias.name for alias in node.names)]
                imported.update(".".join(names).split("."))
    assert "numpy" in imported
    assert not imported & {"tui", "textual", "rich"}


def upward_imports(top, layers):
    """Pairs of a file of `top` and a layer that it imports, though that is not below its own."""
    found = []
    for path in (ROOT / top).glob("*/**/*.py"):
        own, *inner = path.relative_to(ROOT / top).parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level > len(inner):
                module = (node.module or "").removeprefix(top).lstrip(".")
                names = [module.split(".")[0]] if module else [alias.name for alias in node.names]
                found += [(path, name) for name in names if name in layers[layers.index(own) :]]
    return found


@pytest.mark.parametrize("top", ["core", "tui"])
def test_imports_go_down_the_layers_of_the_manual(top):
    layers = re.findall(rf"^\| `{top}/(\w+)/` \|", (ROOT / "docs/architecture.md").read_text(encoding="utf-8"), re.M)
    assert sorted(layers) == sorted(path.parent.name for path in ROOT.glob(f"{top}/*/__init__.py"))
    assert not upward_imports(top, layers)
    assert upward_imports(top, layers[::-1])
    for path in set(ROOT.glob(f"{top}/*.py")) - {ROOT / top / "__init__.py"}:
        assert not re.search(rf"from \.( import )?({'|'.join(layers)})\b", path.read_text(encoding="utf-8")), path


def test_a_binary_search_loads_neither_galois_nor_a_terminal_library():
    loaded = modules_after("from linkedcluster.core import *; assert distance(load('five-qubit')).upper == 3")
    assert "numba" in loaded
    assert not loaded & {"galois", "textual", "rich", "stim", "qldpc", "IPython"}


def test_the_first_frame_needs_no_numerical_library():
    program = (
        "from linkedcluster.tui import app, cli; app.Explorer().run(headless=True, auto_pilot=lambda p: p.exit(''))"
    )
    loaded = modules_after(program)
    assert "textual" in loaded
    assert not loaded & {"numba", "galois", "numpy", "scipy", "networkx"}


def test_the_public_names():
    assert dir(core) == sorted(["Code", "InputError", "Search", "load", *QUESTIONS])
    reading = "source second read_as field transpose lift count_from observables noise"
    assert list(inspect.signature(core.load).parameters) == reading.split()
    options = "code method sector max_weight timeout threads seed memory list_all checkpoint scheduler at_least"
    assert list(inspect.signature(core.Search).parameters) == options.split()


def test_every_folder_of_the_source_is_packaged():
    packaged = (ROOT / "pyproject.toml").read_text()
    for marker in (*ROOT.glob("core/**/__init__.py"), *ROOT.glob("tui/**/__init__.py")):
        assert f'"linkedcluster.{".".join(marker.parent.relative_to(ROOT).parts)}"' in packaged
