"""The example notebook, run by a real Jupyter kernel."""

from pathlib import Path

import pytest

pytest.importorskip("qldpc")
nbclient, nbformat = map(pytest.importorskip, ["nbclient", "nbformat"])


def test_the_notebook_runs_and_shows_its_pictures(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[2] / "docs/example.ipynb", 4)
    nbclient.execute(notebook, cwd=tmp_path, timeout=600)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pictures = [output.data["image/svg+xml"] for output in outputs if "image/svg+xml" in output.get("data", {})]
    expected = ["[[72,12]]", "d = 6, proven", "84 of weight 6", "d = 3, proven", "blame"]
    assert [text in picture for text, picture in zip(expected, pictures, strict=True)] == [True] * 5
    assert any("confirmed=True lower=6 upper=6" in output.get("text", "") for output in outputs)
