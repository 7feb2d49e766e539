"""The Graph and Growth tabs, by their keys and the mouse."""

import pytest
from piloting import opened

from linkedcluster.core import Code, load
from linkedcluster.core.codes.catalogue import samples
from linkedcluster.core.teaching.halves import bipartition_steps
from linkedcluster.tui.app.panes.growth import stepper
from linkedcluster.tui.cells import charset


async def click_on(user, qubit):
    layout = user.app.screen.focused
    x, y = layout.view.project(layout.places[qubit]).tolist()
    await user.pilot.click(layout, (x, y + 1))
    await user.sees(f"cursor on {qubit}")


async def test_a_click_or_a_number_moves_the_cursor():
    async with opened("steane") as user:
        await user.press("2", "distinct local structures")
        await click_on(user, 0)
        await user.press("end pagedown", "3 at distance 1: qubits 2 4 6")
        await user.press("slash 9 enter", "from 0 to 6")
        await user.type("6", "Qubit 6 in G1")
        await user.press("x", "Z check 2, with qubits 3 4 5")


async def test_the_graph_tab_draws_g1_and_cuts_no_list():
    async with opened("gross", (160, 48)) as user:
        await user.press("2", "88 at distance 2")
        side = user.app.screen.pane.side
        graph = "".join(side.render_line(y).text for y in range(12))
        assert sum("⠀" < char <= "⣿" for char in graph) > 100
        assert "…" not in user.text
        assert user.shows("6 qubits in each X check, 3 X checks on each qubit")
        await user.press("number_sign", " 143 ")


async def test_stepping_playing_and_jumping():
    async with opened("toric:4", (100, 30)) as user:
        await user.press("3", "Start at the root")
        await user.press("full_stop full_stop comma", "Step 2, paused")
        await user.press("space greater_than_sign", "4 a second")
        await user.sees("Step 5")
        await user.press("space enter J", "a logical of weight 4")
        await user.press("j", "only a product")
        await user.press("E", "Done: 213 clusters")
        await user.press("t E", "Done: 40 clusters")
        assert "linked" in user.text
        await user.press("left_square_bracket", "weight limit 3")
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


async def test_arrows_make_a_logical_in_either_sector():
    async with opened("toric:6") as user:
        await user.press("3 Z" + " right Z" * 5, "Logical:")
        await user.press("backspace X" + " down X" * 5, "Logical:")
        assert user.shows("Weight 6, in 1 cluster")


async def test_a_y_is_one_error_with_two_parts():
    async with opened("toric:6") as user:
        await user.press("3 Y", "Weight 1: its Z part is 1 cluster, and its X part is 1 cluster")
        assert (user.shows("by X checks"), user.shows("by Z checks")) == (True, True)


async def test_a_logical_from_growth_counts_everywhere():
    async with opened("toric:6") as user:
        await user.press("3 right_square_bracket right_square_bracket J", "a logical of weight 6")
        assert "d ≤ 6" in user.text.splitlines()[0]
        await user.press("v", "The logical alone")
        await user.press("v w", "Weight 6, in 1 cluster")
        await user.press("1", "Z logical")


async def test_each_mode_keeps_its_step_and_a_failed_jump_says_why():
    async with opened("toric:6") as user:
        await user.press("3 full_stop full_stop full_stop t t t t", "Step 4,")
        assert all(word in user.text for word in ("irreducible-cluster", "sandbox", "J logical", "E end"))
        await user.press("J", "No further logical up to weight 4")
        assert user.text.count("◇") > 20


async def test_bipartition_says_that_it_tries_one_weight_only():
    async with opened("surface:3") as user:
        await user.press("3 t t J", "No further logical of weight exactly 4")


async def test_bipartition_shows_its_table_on_a_torus_that_stays_still():
    async with opened("toric:4") as user:
        await user.press("3 t t", "so the window must slide")
        assert all(map(user.shows, ("halves in all 4,080", "all subsets of 4 35,960", "window 1 of 17")))
        view = user.app.screen.focused
        before = view.view.project(view.places).tolist()
        await user.press("full_stop", "1 stored")
        assert user.text.count("◂") == 16 - 2 + 1  # L covers two, and the key has one
        await user.press("j", "L 8 9 12 13 12 13 R 8 9 12 13 25 29")
        assert view.view.project(view.places).tolist() == before
        await user.press("question_mark", "Numbers in bipartition")
        await user.press("escape")
        for keys in ("comma", "t X"):
            await user.press(keys, "violated")
            assert user.text.count("▲") == 3  # two glued edges, and their entry in the key


async def test_s_stops_a_jump_and_play_and_ctrl_c_leaves_a_dialog():
    async with opened("gross") as user:
        await user.press("3" + " right_square_bracket" * 4 + " J", "jumping")
        await user.press("s", "paused")
        await user.press("space", "2 a second")
        await user.press("s", "paused")
        await user.press("o", "Open a code")
        await user.pilot.press("ctrl+c")
        assert user.app.return_code == 0


async def test_counts_are_whole_and_a_message_covers_nothing(monkeypatch):
    def with_long_counts(sector, root, _, unit):
        """As long as those of weight 4, in a twentieth of the steps."""
        for frame in bipartition_steps(sector, root, 2, unit):
            yield frame._replace(counts=tuple(20 * count for count in frame.counts))

    monkeypatch.setitem(stepper.STEPS, "bipartition", with_long_counts)
    async with opened("toric:6") as user:
        await user.press("3 t t E", "Done:")
        assert ("…" in user.text, "26,640" in user.text) == (False, True)
        await user.press("t w w", "No logical has been found")
        assert (user.text.count("No logical has been found"), user.shows("Press X, Y or Z")) == (1, True)
        await user.press("Z", "Detected")
        assert "No logical" not in user.text


async def test_the_key_has_just_the_marks_that_are_drawn():
    async with opened("five-qubit") as user:
        await user.press("3 full_stop", "Step 2")
        view = user.app.screen.focused
        lines = [view.render_line(y).text for y in range(1, view.size.height)]
        first = next(y for y, line in enumerate(lines) if "root" in line)
        picture, key = "".join(lines[:first]), "".join(lines[first:])
        assert {glyph for glyph in "@+◇×■XYZ" if glyph in picture} == {glyph for glyph in "@+◇×■XYZ" if glyph in key}


async def test_no_fit_is_made_up_for_a_small_code():
    async with opened("five-qubit") as user:
        await user.press("3 F", "too soon")
        await user.press("4", "should prove it first")
        await user.press("pagedown", "too soon")


ODD_CODES = {"k = 0": Code.stabilizer(["XX", "ZZ"]), "one bit": Code.classical([[0]]), "Y": Code.stabilizer(["YY"])}
OTHER_KINDS = ["bacon-shor", "five-qubit", "five-qudit", "hexacode", "memory"]


def assert_ascii(user):
    assert charset.to_cells(user.text).replace("? explain", "").count("?") <= 1, user.text


@pytest.mark.parametrize("name", [*OTHER_KINDS, *ODD_CODES])
async def test_every_kind_of_code_in_every_tab_in_ascii(name, monkeypatch):
    monkeypatch.setattr(charset, "ascii_only", True)
    async with opened(ODD_CODES.get(name, name)) as user:
        await user.press("a", "proven" if name in samples() or ODD_CODES[name].k else "undefined")
        for keys in ("n v", "f c x", "2 down", "3 j", "t j", "t j", "Y w g D", "F", "number_sign z z", "4"):
            await user.press(keys)
            assert_ascii(user)
        if name == OTHER_KINDS[0]:  # the help is the same for every code
            await user.press("question_mark")
            assert_ascii(user)


async def test_a_qudit_code_shows_its_symbols_and_its_search():
    async with opened(load("bb:3,3,1-x,1-y", field=101), size=(160, 48)) as user:
        await user.press("r", "d = 3, proven")
        marks = user.app.screen.pane._scene().marks
        assert [int(marks[p].glyph) for p in user.bench.witness.support] == list(user.bench.witness.values)
    async with opened(load("bb:3,3,1+x+x^2,1+2y", field=3)) as user:
        await user.press("3 t", "with the symbol 1")
        await user.press("J", "logical")
