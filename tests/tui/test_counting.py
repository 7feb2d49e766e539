"""The command `count`, the key h, and the truth of the heat map."""

import csv
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from piloting import SLOW, opened

from linkedcluster.core import load
from linkedcluster.core.pictures.blame import blame_story
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.pictures.heat import SHADES, count_text, shades
from linkedcluster.core.pictures.scenes import heat_scene
from linkedcluster.core.questions.count.counting import Counting
from linkedcluster.tui.app import memory
from linkedcluster.tui.cells import charset, framing, palette, raster, steps


def test_the_command(cli):
    said = cli("count", "gross", "--max-weight", 14, "--export", "counts.csv")
    assert said.status == 0
    for part in ("weight 12: 1,884", "weight 14: 19,728", "733,956 p⁶", "no prediction at a large p", "lies on 157"):
        assert part in said.out
    rows = list(csv.DictReader(Path("counts.csv").read_text().splitlines()))
    assert [(row["weight"], row["count"]) for row in rows] == [("12", "1884"), ("13", "0"), ("14", "19728")]
    record = cli("count", "steane", "--sector", "x", "--json", "--export", "count.json").json
    assert record == json.loads(Path("count.json").read_text())
    assert (record["sector"], record["on_position"]) == ("X", [3] * 7)
    assert record["failure"] == {"order": 2, "coefficient": 21, "exact": True}


def test_what_is_not_whole_is_never_the_number(cli):
    said = cli("count", SLOW, "--timeout", 0.05, "--export", "map.svg")
    assert said.status == 3 and "Nothing was counted. The time ran out before d was proven" in said.out
    assert "was not written" in said.err and not Path("map.svg").exists()
    said = cli("count", "gross", "--max-weight", 40, "--timeout", 0.5)
    assert said.status == 3 and "not whole: the time ran out" in said.out and "weight 40:" not in said.out


def test_nothing_to_count(cli):
    Path("none.txt").write_text("XX\nZZ\n")
    assert (said := cli("count", "none.txt")).status == 0 and "k = 0" in said.out
    assert "nothing to count" in cli("count", "steane", "--max-weight", 2).out
    assert (said := cli("count", "steane", "--one-family")).status == 2 and "Leave it out" in said.err


@pytest.mark.parametrize("name", ["surface:7", "color:5", "toric:4", "product", "hamming", "five-qubit"])
@pytest.mark.parametrize("colours", [palette.DARK, palette.SIXTEEN, palette.COLOURLESS])
def test_each_position_has_the_shade_that_the_key_gives_its_count(name, colours):
    board = Board(code := load(name))
    count = Counting(code, threads=1).run()
    picture = framing.picture_of(board, heat_scene(board, count), framing.Wishes(), 100, 40)
    canvas = raster.draw(picture.figure, picture.view, colours)
    key = " ".join(line.plain for line in picture.key(colours, 200))
    ranges = {
        glyph: (int(low), int(high or low)) for glyph, low, high in re.findall(r"([░▒▓█]) (\d+)(?: to (\d+))?", key)
    }
    for spot, value in zip(picture.view.project(board.layout.cells).tolist(), count.on_position, strict=True):
        low, high = ranges.get(canvas.cells[tuple(spot)][0], (0, 0))
        assert low <= value <= high


def test_the_middle_of_a_surface_code_glows(cli):
    rows = re.findall(
        r"^ *[:+%# ]{20,}$", cli("count", "surface:7", "--draw", "--ascii", "--export", "map.svg").out, re.M
    )
    rows = [row for row in rows if row.strip()]
    assert set(rows[len(rows) // 2].split()[3]) == {"#"} and "#" not in rows[0] + rows[-1]
    assert len(ElementTree.parse("map.svg").findall("{*}polygon")) == 49 + len(SHADES)
    assert len(set(charset.to_cells(SHADES + "•"))) == len(SHADES) + 1


def test_shades_of_huge_numbers():
    marks = shades([0, 10**400, 4 * 10**400], count_text)
    assert [(mark.glyph, mark.meaning) for mark in marks.values()] == [("░", "1.00e400"), ("█", "4.00e400")]


def test_each_gate_is_shaded_by_its_blame(cli):
    pytest.importorskip("stim")
    board = Board(code := load("hook"))
    count = Counting(code, threads=1).run()
    story = blame_story(board.chip.circuit, count.blame)
    assert sorted(pair for step in story.steps for pair in step.blame) == sorted(count.blame)
    for step in story.steps:
        figure = steps.step_picture(board, story, step, framing.Wishes(), 100, 40).figure
        marks = {tuple(place): mark for places, mark in figure.dots for place in places.tolist()}
        for gate, share in step.blame:
            ends = [float(end) for end in re.findall(r"[\d.]+", marks[tuple(board.chip.cells(gate.qubits)[0])].meaning)]
            assert 0.95 * ends[0] <= 100 * share <= 1.05 * ends[-1]
    said = cli("count", "hook", "--draw", "--one-family", "--export", "blame.svg").out
    assert "One family" in said and "Blame by line" in said and "of the blame" in said
    assert "in one family" in Path("blame.svg").read_text()


async def test_one_key_counts_and_the_cursor_finds_a_logical(tmp_path):
    async with opened("surface:7") as user:
        await user.press("h", "4,606 p⁴")
        assert "Heat map" in user.text and "296" in user.text and "d = 7" in user.text.splitlines()[0]
        await user.press("right", "Qubit 24 lies on 64 of the 296")
        scene = user.app.screen.pane._scene()
        assert 24 in scene.marks and user.bench.sector.is_logical(tuple((p, 1) for p in sorted(scene.marks)))
        await user.press("right_square_bracket")
        await user.sees(lambda: user.bench.count.complete and user.bench.count.weights[-1].weight == 9)
        await user.press("e 8")
        await user.type(str(tmp_path / "map.svg"))
        await user.sees((tmp_path / "map.svg").exists)
        assert "296 Z logicals" in (tmp_path / "map.svg").read_text()
        before = user.bench.count.on_position
        await user.press("x", "has an X error")
        assert np.array_equal(np.sort(before), np.sort(user.bench.count.on_position))
        assert before != user.bench.count.on_position
        await user.press("h", "Layout")
        memory.flush()
        await user.press("5", "4,606")


async def test_a_count_can_be_stopped_and_a_search_takes_its_place():
    async with opened(SLOW) as user:
        await user.press("h", "Proving d first")
        await user.press("s", "Nothing was counted")
        await user.press("l", "linked-cluster")
        assert not user.bench.is_counting


async def test_a_circuit_shows_its_blame_and_then_its_faults_again():
    pytest.importorskip("stim")
    async with opened("hook") as user:
        await user.press("h", "Blame by line")
        assert "layer 3: CX" in user.text and "[27 6]" in user.text
        await user.press("right", "layer 2: CX")
        await user.press("h", "new fault")
