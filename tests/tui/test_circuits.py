"""A circuit and a bare model in the app."""

import re
import runpy
from pathlib import Path

import pytest
import stim
from piloting import opened

from linkedcluster.core import InputError, distance, load
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.teaching.spreading import story_of
from linkedcluster.tui.app.dialogs import export
from linkedcluster.tui.app.panes.circuit_view import CircuitView
from linkedcluster.tui.cells import palette
from linkedcluster.tui.cells.framing import Wishes
from linkedcluster.tui.cells.steps import draw_step, step_picture
from linkedcluster.tui.text.source import source_lines

DOCS = Path(__file__).parents[2] / "docs"


def memory(task, size):
    return stim.Circuit.generated(task, distance=size, rounds=2, after_clifford_depolarization=0.01)


def strip_of(user):
    return re.search(r"(?m)^ ([━─┼▶*\d]{30,})", user.text)[1]


async def test_the_keys_step_jump_and_play():
    async with opened("hook") as user:
        view = user.app.screen.query_one(CircuitView)
        await user.press("f", "The key r finds")
        await user.press("r", "Fault 1: X on ancilla")
        first, faults = view.here, [course.fault for course in view.story.courses]
        assert re.findall(r"\d", strip_of(user)) == ["1", "2", "3"]
        await user.press("right right", "That is a hook.")
        assert view.here == first + 2
        assert strip_of(user).index("1") < strip_of(user).index("▶") < strip_of(user).index("2")
        await user.press("left left up", "The end")
        assert user.shows("observable 0 is flipped")
        for number, fault in enumerate(faults, 1):
            await user.press("f", f"Fault {number}: ")
            targets = " ".join(map(str, fault.gate.qubits))
            assert re.search(rf"▶ ?{fault.gate.line} .*{fault.gate.name} .*\[{targets}\]", user.text)
        await user.press("home space")
        await user.sees(lambda: view.here > 0)
        await user.press("space")
        paused = view.here
        view._play_on()
        assert view.here == paused
        await user.press("question_mark", "In a circuit")


async def test_each_listed_logical_and_a_remembered_one_get_their_story(from_text):
    code = from_text(str(memory("repetition_code:memory", 3)))
    async with opened(code) as user:
        view = user.app.screen.query_one(CircuitView)
        await user.press("a", lambda: user.bench.listing and not user.bench.running)
        seen = []
        for key in "nnp":
            await user.press(key, lambda: view.witness == user.bench.witness)
            seen.append(sorted(course.fault.error for course in view.story.courses))
            assert seen[-1] == list(user.bench.witness.support)
        assert seen[0] == seen[2] != seen[1]
    async with opened(code) as user:
        await user.sees("new fault")
        assert "remembered" in user.text


@pytest.mark.parametrize("is_bare", [False, True])
async def test_no_key_or_tab_shows_a_cloud_of_errors(from_text, is_bare):
    circuit = memory("surface_code:rotated_memory_z", 3)
    async with opened(from_text(str(circuit.detector_error_model() if is_bare else circuit))) as user:
        await user.press("right f r", "proven")
        for key in ("f", "0", "plus", "number_sign", "c", "shift+left", "minus"):
            await user.press(key)
            assert "•" not in user.text
            assert user.shows("Detectors by round" if is_bare else "Round")
        await user.press("2 f", "are errors, not qubits")
        assert user.bench.cursor in user.bench.witness.support
        await user.sees(f"line {user.bench.code.origins.faults([user.bench.cursor])[0].line}")
        assert f"!{user.bench.cursor}" in user.text
        await user.press("3 t space X s", "Growth is for codes")
        with pytest.raises(InputError, match="vertices of this G1 are errors"):
            export._content(user.bench, "g1")


@pytest.mark.parametrize("size", [(44, 14), (96, 40)])
@pytest.mark.parametrize(
    "circuit",
    [
        None,
        memory("surface_code:rotated_memory_x", 9),
        re.sub(r"QUBIT_COORDS.*|TICK", "", str(memory("color_code:memory_xyz", 5))),
        "R 0 1\nX_ERROR(0.1) 0\nM 0\nMPAD(0.1) 0\nDETECTOR rec[-1] rec[-2]\nOBSERVABLE_INCLUDE(0) rec[-2]",
    ],
    ids=["hook", "large", "bare", "pad"],
)
def test_the_canvas_shows_what_its_key_says_and_the_source_its_gate(from_text, circuit, size):
    code = from_text(str(circuit)) if circuit else load("hook")
    board, story = Board(code), story_of(code, distance(code).witness.support)
    for step in story.steps:
        picture = step_picture(board, story, step, Wishes(), *size)
        glyphs = {glyph for glyph, _ in draw_step(picture, palette.DARK).cells.values()}
        listed = {mark.glyph for marks in picture.figure.legend() for mark in marks}
        assert listed - set("━─+") == glyphs & set("●□◆▲XYZMI")
        shown = [node for node in picture.figure.nodes if node.mark.strong]
        assert len(shown) >= len(step.errors) or "+" in listed
        if any(fault.qubits for fault in step.faults):
            assert any(node.mark.ink == "alarm" for node in shown)
        lines = source_lines(code.origins, story, step, 31)
        assert max(map(len, lines)) <= 31
        marked = [line.plain[span.start : span.end] for line in lines for span in line.spans if "reverse" in span.style]
        assert all(f"[{' '.join(map(str, fault.gate.qubits))}]" in marked for fault in step.faults if fault.gate)


def test_a_wrong_pad_blames_no_gate(from_text):
    code = from_text("M 0\nMPAD(0.1) 0\nOBSERVABLE_INCLUDE(0) rec[-1]")
    step = next(step for step in story_of(code, [0]).steps if step.faults)
    assert step.sentence == "Fault 1: a wrong outcome from MPAD."
    assert (step.faults[0].gate, step.faults[0].qubits) == (None, ())


async def test_the_gallery_has_its_circuits():
    pictures, script = {}, runpy.run_path(str(DOCS / "screenshots.py"))
    await script["draw_the_circuits"](pictures.__setitem__, ["hook"])
    names = {f"circuits/{name}-{size}.svg" for name in script["CIRCUITS"] for size in ("80x24", "160x48")}
    assert {DOCS / name for name in {*names, *pictures}} == set(DOCS.glob("circuits/*"))
    assert all(f"({name})" in (DOCS / "gallery.md").read_text(encoding="utf-8") for name in {*names, *pictures})
