"""The steps of the Growth tab as figures, and what the Search tab says after a short proof."""

import threading
from math import comb
from xml.etree import ElementTree

import pytest
from piloting import opened

from linkedcluster.core import Code, distance, load
from linkedcluster.tui.app.dialogs import export
from linkedcluster.tui.app.panes.growth import stepper
from linkedcluster.tui.text import savings


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (folder := tmp_path / "figures").mkdir()
    monkeypatch.chdir(folder)
    return folder


def read(path):
    """The caption, and the texts that are drawn."""
    root = ElementTree.parse(path).getroot()
    return root.find("{*}title").text, [text.text for text in root.findall(".//{*}text")]


async def test_the_step_on_view_is_a_figure_and_z_keeps_its_sentence(folder):
    async with opened("toric:4") as user:
        await user.press("3 J", "a logical of weight 4")
        sentence = user.app.screen.pane.stepper.player.frame.sentence
        await user.press("z", sentence)
        await user.press("e 8 enter", "Saved")
        caption, texts = read(folder / "toric-4-step.svg")
        assert (caption, texts.count("Z")) == (sentence, 4 + 1)  # one is in the key
        await user.press("Z right X e d enter", "Saved toric-4-steps-001.svg to toric-4-steps-002.svg")
        captions = [read(path)[0] for path in sorted(folder.glob("*-steps-*"))]
        assert captions == ["Detected: it violates 2 checks.", "Detected: it violates 4 checks."]
        await user.press("F", "y = ")
        await user.press("e 8")
        await user.type("f", "Saved f")
        assert "y = " in read(folder / "f")[0]


async def test_the_steps_are_capped_and_stop_and_replace_nothing_unasked(folder, monkeypatch):
    monkeypatch.setattr(stepper, "MOST_STILLS", 3)
    (folder / "toric-3-steps-003.svg").write_text("mine")
    async with opened("toric:3") as user:
        await user.press("e d", "Press 3")
        await user.press("3 t t" + " full_stop" * 4 + " comma e d", "steps 2 to 4, the last 3")
        await user.press("enter", "toric-3-steps-003.svg exists")
        await user.press("n", "steps 2 to 4")
        assert [path.read_text() for path in folder.iterdir()] == ["mine"]
        await user.press("enter y", "Saved")
        assert sorted(path.name[-7:-4] for path in folder.iterdir()) == ["002", "003", "004"]
        caption, texts = read(folder / "toric-3-steps-004.svg")
        first, second = user.app.screen.pane.stepper.player.frame.cluster
        assert (f"L is on {first} and {second}." in caption, texts.count("L")) == (True, 2 + 1)

        begun, pressed = threading.Event(), threading.Event()
        monkeypatch.setattr(export, "write_atomically", lambda *_: begun.set() or pressed.wait(60))
        await user.press("e d")
        await user.type("b", begun.is_set)
        await user.press("s")
        pressed.set()
        await user.sees("Stopped: 1 of 3 figures saved")


async def test_a_proof_by_cycles_says_why_it_needed_no_clusters():
    async with opened("surface:7", (160, 48)) as user:
        await user.press("r", "No clusters were needed. Each qubit is in at most two checks")
        assert user.shows("l grow the paper's clusters")
        assert user.shows(f"all errors {sum(comb(49, w) for w in range(1, 8)):,}")
        assert "↑ steps" in user.text


async def test_a_plot_of_equal_points_gives_way():
    async with opened("five-qubit", (160, 48)) as user:
        await user.press("r", "weight 3 was at hand")
        assert user.shows("all errors 105")  # 15 + 90
        assert ("↑ clusters" in user.text, "No clusters" in user.text) == (False, False)


def test_the_bound_on_the_clusters_holds_and_the_reason_is_true():
    code = load("surface:5")
    levels = distance(code, method="linked-cluster", sector="Z").levels
    _, bound, counted = savings.comparison(code, levels, 6, 5, 80)[1].series
    assert all(most >= count for (_, most), (_, count) in zip(bound.points, counted.points, strict=True))
    redundant = Code.classical([[1, 1, 0], [1, 1, 0], [0, 1, 1]])
    assert "Once the search has simplified" in savings.why_no_clusters(redundant)[1].plain
