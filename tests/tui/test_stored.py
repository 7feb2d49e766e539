"""The app's and the commands' own files, as 0.2 wrote them."""

import json
import os
import shutil
from pathlib import Path

from linkedcluster.tui.app import preferences

STORED = Path(__file__).parents[1] / "stored"


def test_preferences():
    shutil.copy(STORED / "preferences-1.json", Path(os.environ["LINKEDCLUSTER_STATE"], "preferences.json"))
    assert (preferences.theme(), preferences.history()) == ("textual-light", ["gross", "toric:6"])


def test_the_output_of_screen_is_resumed(cli):
    kept = Path(shutil.copy(STORED / "screen-1.jsonl", "kept"))
    before = kept.read_text()
    Path("list").write_text("steane\ntoric:4\nnothing\nsurface:3\n")
    assert cli("screen", "list", "--at-least", 4, "--output", kept).status == 0
    assert kept.read_text().startswith(before)
    assert json.loads(kept.read_text()[len(before) :])["upper"] == 3
