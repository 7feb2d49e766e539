"""The Graph and Growth tabs, by their keys and the mouse."""

import pytest
from piloting import opened

from linkedcluster.core import Code
from linkedcluster.core.codes.catalogue import samples
from linkedcluster.tui.drawing import charset


async def click_on(user, qubit):
    layout = user.app.screen.focused
    x, y = layout.view.project(user.bench.layout.cells[qubit]).tolist()
    await user.pilot.click(layout, (x + 1, y + 1))
    await user.sees(f"cursor on {qubit}")


async def test_the_cursor_reaches_every_qubit_and_shows_its_shells():
    async with opened("steane") as user:
        await user.press("2", "distinct local structures")
        visited = set()
        for _ in range(7):
            await user.press("right")
            visited.add(user.bench.cursor)
        assert visited == set(range(7))
        await click_on(user, 0)
        assert "3 at distance 1: 2 4 6" in user.text
        await user.press("up", "Qubit 6")
        await user.press("x", "sector X")


async def test_stepping_playing_and_jumping():
    async with opened("toric:4", (100, 30)) as user:
        await user.press("3", "Start at the root")
        await user.press("full_stop full_stop comma", "Step 2, paused")
        await user.press("space greater_than_sign", "playing, 4 a second")
        await user.sees("Step 5")
        await user.press("space enter J", "a logical of weight 4")
        await user.press("j", "only a product")
        await user.press("E", "Done: 213 clusters")
        await user.press("t E", "Done: 40 clusters")
        assert "linked" in user.text
        await user.press("left_square_bracket", "weight 3")
        await user.press("right_square_bracket t j", "A match")
        await user.press("t t")
        await click_on(user, 5)
        await user.sees("Start at the root, qubit 5")


async def test_the_sandbox():
    async with opened("toric:5") as user:
        await user.press("3 Y", "Detected")
        await user.press("X Z", "Weight 0")
        await user.press("g", "Stabilizer")
        await click_on(user, 0)
        await user.sees("Detected")
        await user.press("r", "d = 5")
        await user.press("3 w", "Weight 5, in 1 cluster")
        await user.press("g", "Weight 7, in 1 cluster")
        assert "Logical:" in user.text
        await user.press("backspace", "Weight 0")


ODD_CODES = {"k = 0": Code.stabilizer(["XX", "ZZ"]), "one bit": Code.classical([[0]]), "Y": Code.stabilizer(["YY"])}
OTHER_KINDS = ["bacon-shor", "five-qubit", "five-qudit", "hexacode", "memory"]


@pytest.mark.parametrize("name", [*OTHER_KINDS, *ODD_CODES])
async def test_every_kind_of_code_in_every_tab_in_ascii(name, monkeypatch):
    monkeypatch.setattr(charset, "ascii_only", True)
    async with opened(ODD_CODES.get(name, name)) as user:
        await user.press("a", "proven" if name in samples() or ODD_CODES[name].k else "undefined")
        for keys in ("n v", "f c x", "2 down", "3 j", "t j", "t j", "Y w g", "4", "question_mark"):
            await user.press(keys)
            assert charset.to_cells(user.text).count("?") <= 1, user.text
