"""The gallery, opening, exporting, help and the command palette."""

import json
import shutil
from pathlib import Path

import networkx
import pytest
from piloting import opened
from textual.binding import Binding

from linkedcluster.core.codes.catalogue import samples
from linkedcluster.tui.app.dialogs.help import TOPICS


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


async def test_the_gallery_opens_a_code():
    async with opened() as user:
        assert "gross" in user.text
        await user.press("down enter", "toric:8  [[128,2]]")


async def test_bad_input_leaves_the_open_code_and_what_was_typed():
    Path("[b]ad").write_text("XX\nZI")
    async with opened("shor") as user:
        await user.press("o", "Open a code")
        await user.type("[b]ad", "[b]ad: rows 0 and 1")
        await user.press("escape", "shor  [[9,1]]")
        await user.press("o", "Open a code")
        await user.type("[b]ad --as gauge", "[b]ad  [[2,1]] subsystem")


async def test_backslashes_and_long_recipes_can_be_typed():
    for name in (r"dir\a", r"dir\b"):
        Path(name).write_text("1 1 1 1")
    async with opened() as user:
        await user.press("o", "Open a code")
        await user.type(r"dir\a dir\b", "[[4,2]]")
        await user.press("o", "Open a code")
        user.app.screen.query_one("Input").value = "hgp:7,1+x+x^3" + "+x+x" * 70
        await user.press("enter", "[[98,18]]")


async def test_the_picker_finds_the_partner_of_a_file():
    for path in samples()["gross"].paths:
        shutil.copy(path, ".")
    async with opened() as user:
        await user.press("o", "gross_Z.mtx")
        await user.press("tab tab down down enter", "gross_X + gross_Z  [[144,12]]")


async def test_exports_ask_before_overwriting():
    Path("taken").write_text("mine")
    async with opened("steane") as user:
        await user.press("e 1", "nothing of that kind")
        await user.press("r", "d = 3")
        await user.press("e 1", "Save the result")
        await user.type("taken", "Overwrite?")
        await user.press("n", "Save the result")
        assert Path("taken").read_text() == "mine"
        await user.press("enter y", "Saved taken")
        assert json.loads(Path("taken").read_text())["upper"] == 3
        await user.press("e 2", "Save the counts")
        await user.type("no/folder", "Cannot write")
        await user.type("counts", "Saved counts")
        assert Path("counts").read_text().startswith("code,sector,weight")
        for key, name in (("3", "steane-graph.graphml"), ("4", "steane-screen.svg")):
            await user.press(f"e {key}", name)
            await user.press("enter", Path(name).exists)
        graph = networkx.read_graphml("steane-graph.graphml")
        assert (graph.size(), graph.nodes["1"]["x"], graph.nodes["1"]["y"]) == (15, 4, 4)
        await user.press("l", "by linked-cluster")
        for key, kind, shape in (("8", "layout", "<polygon"), ("9", "g1", "<line"), ("0", "plot", "<polyline")):
            await user.press(f"e {key}", f"steane-{kind}.svg")
            await user.press("enter", Path(f"steane-{kind}.svg").exists)
            assert shape in Path(f"steane-{kind}.svg").read_text(encoding="utf-8")
        picture = Path("steane-screen.svg").read_text(encoding="utf-8")
        assert ("proven" in picture, "Saved" in picture) == (True, False)
        await user.press("e 5", "Copied")
        assert user.app.clipboard == "*".join(f"Z{qubit}" for qubit in user.bench.witness.support)


async def test_help_and_the_palette_know_every_key():
    async with opened("steane") as user:
        screen, explained = user.app.screen, {key for keys in TOPICS.values() for row in keys for key in row.split()}
        owners = [screen, *screen.query("Pane"), screen.focused]
        bindings = [b for owner in owners for b in Binding.make_bindings(type(owner).BINDINGS) if b.description]
        assert len(bindings) > 40
        assert {b.description for b in bindings} <= {command.title for command in user.app.get_system_commands(screen)}
        arrows = ("left", "right", "up", "down")
        keys = [b for b in bindings if b.key.removeprefix("shift+") not in arrows]
        assert not [b.key for b in keys if not {b.key, user.app.get_key_display(b)} & explained]
        await user.press("question_mark", "Numbers in Search")
        await user.press("end", "Gilbert-Varshamov")
        await user.press("escape ctrl+p")
        await user.pilot.press(*"toggle Y")
        await user.sees(lambda: "Sandbox: toggle Y" in user.text and "Run auto" not in user.text)
        await user.press("enter", "Detected")


async def test_exporting_a_certificate(cli):
    async with opened("color:5") as user:
        await user.press("e b", "no search to certify")
        await user.press("r", "d = 5, proven")
        await user.sees(lambda: user.bench.furthest and not user.bench.running)
        await user.press("e b", "Save a certificate")
        await user.type("proof", "certifies the lower bound 5")
    assert "d = 5" in cli("verify", "color:5", "--certificate", "proof").out
