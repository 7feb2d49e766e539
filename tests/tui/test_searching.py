"""The Search and Theory tabs, by their keys."""

import asyncio
import re
import threading

from piloting import SLOW, User, opened
from random_codes import renumbered

from linkedcluster.core import load
from linkedcluster.tui.app import Explorer


async def test_the_papers_two_methods_on_the_toric_code():
    async with opened("toric:6") as user:
        await user.press("l", "d = 6, proven")
        assert all(f" {count} " in user.text for count in ("72", "216", "792", "3,168", "13,392"))
        await user.press("b", lambda: user.shows("by bipartition") and not user.bench.running)
        assert ("d = 6, proven" in user.text, "left list" in user.text) == (True, True)


async def test_a_key_that_is_pressed_while_a_code_loads_is_kept():
    pressed = threading.Event()
    async with Explorer(lambda: pressed.wait(90) and load("steane")).run_test() as pilot:
        (user := User(pilot)).burst("r")
        async with asyncio.timeout(90):
            while pilot.app.type_ahead.text != "r":
                await asyncio.sleep(0.01)
        pressed.set()
        await user.sees("d = 3, proven")
        assert pilot.app.bench.result.method == "auto"


async def test_a_long_search_warns_lets_the_tabs_answer_and_stops():
    async with opened("gross") as user:
        await user.press("l", "The key r")
        await user.sees("being tried")  # between two work units there is no cluster
        await user.press("2", "Degrees")
        await user.pilot.resize_terminal(60, 15)
        await user.sees("too small")
        await user.pilot.resize_terminal(120, 40)
        await user.press("1 s", "not proven: stopped")
        assert not user.shows("This will take")
        assert re.search(r"d ≥ \d", user.text.splitlines()[0])
        await user.press("r", "d = 12, proven")
        assert user.shows("144 symmetries")


async def test_a_search_that_is_replaced_never_shows_again():
    async with opened("gross") as user:
        await user.press("l b l s b r", "d = 12, proven")
        await user.sees(lambda: not any(worker.is_running for worker in user.app.workers))
        assert (user.bench.result.method, user.bench.running) == ("auto", False)


async def test_an_unfinished_search_is_offered_again():
    async with opened(SLOW) as user:
        await user.press("r", lambda: user.bench.result.lower > 12)
        reached = user.bench.result
        await user.pilot.press("q")
    async with opened(SLOW) as user:
        await user.press("y", lambda: user.bench.result.lower >= reached.lower)
        assert user.bench.result.levels[:3] == reached.levels[:3]
    async with opened(SLOW) as user:
        await user.press("3", "1 Search")
    async with opened(SLOW) as user:
        assert "Resume" not in user.text


async def test_more_methods_and_one_that_refuses():
    async with opened("color:5") as user:
        await user.press("m 5", "shortest-cycle cannot take")
        await user.press("m 9", "by brouwer-zimmermann")
        await user.sees("d = 5, proven")
        await user.press("m 6", "upper bounds only")
        assert (user.shows("This run: 1 ≤ d ≤ 5"), user.text.splitlines()[0].endswith("d = 5")) == (True, True)
        await user.press("m 0", "1 of ")
        await user.press("m", "b  tanner-cluster")


async def test_stepping_through_all_lightest_logicals():
    async with opened("steane") as user:
        await user.press("a", "1 of 7. Z logical")
        first = user.bench.witness
        await user.press("n", "2 of 7")
        assert user.bench.witness != first
        await user.press("p p", "7 of 7")
        await user.press("x", "1 of 7. X logical")


async def test_a_large_code_pans_zooms_and_frames_its_logical():
    async with opened("surface:41") as user:
        await user.press("r", "d = 41")
        assert "Overview" in user.text
        await user.press("plus plus plus", "Close-up")
        view = user.app.screen.focused.view
        await user.press("shift+left")
        assert user.app.screen.focused.view.centre[0] < view.centre[0]
        await user.press("c", lambda: "X check" not in user.text)
        await user.press("f")
        view = user.app.screen.focused.view
        assert view.shows(view.project(user.bench.board.layout.cells[list(user.bench.witness.support)])).all()
        await user.press("0", "Overview")


async def test_the_focus_view_draws_the_logical_alone():
    async with opened(renumbered(load("color:5"))) as user:
        await user.press("v", "no logical to draw")
        await user.press("r", "d = 5")
        await user.press("v", "The logical alone")
        assert all(
            f"Z{qubit}" in "".join(line[:49] for line in user.text.splitlines()) for qubit in user.bench.witness.support
        )


async def test_theory_sets_a_measured_cost_beside_the_predicted_one():
    async with opened("toric:5") as user:
        await user.press("4", "should prove it first")
        await user.press("b", lambda: re.search(r"│ bipartition( +[\d,]+ +\S+ m?s){2}", user.text))
        await user.press("end", "paper's y")


async def test_one_key_gives_the_picture_the_whole_screen():
    async with opened("toric:9") as user:
        await user.press("r", "d = 9, proven")
        assert "Layout on a" not in user.text
        await user.press("z", "Layout on a 9 × 9 torus")
        assert "proven" not in user.text
        await user.press("escape", "proven")


async def test_a_plot_lists_the_columns_of_its_table_and_a_long_recipe_is_shown_whole():
    recipe = "bb:6,6,x^3+y+y^2,y^3+x+x^2"
    async with opened(recipe) as user:
        await user.press("l", "d = 6, proven")
        assert (recipe in user.text, recipe in user.text.splitlines()[0]) == (True, False)
        await user.pilot.resize_terminal(160, 48)
        await user.press("b", lambda: user.shows("by bipartition") and not user.bench.running)
        assert all(user.text.count(name) == 2 for name in ("left list", "right list"))
        assert user.shows("If together they are a stabilizer, the search goes on")


async def test_a_long_search_has_one_forecast():
    async with opened("gross", (160, 48)) as user:
        await user.press("l", "This will take")
        assert not user.shows("needs about")


async def test_the_logical_is_seen_to_get_lighter():
    async with opened(load("bb:24,36,x^23+y^15+y^11,y^35+1+x^14"), size=(160, 48)) as user:
        await user.press("T", "Start a search first")
        await user.press("r", "Lightest so far")
        await user.sees("separate start")
        await user.press("T s", "not proven: stopped")
        assert all(map(user.shows, ["→ seconds", "T back"]))
        assert not user.shows("chance")


async def test_each_fault_shows_its_line():
    async with opened("hook", size=(120, 40)) as user:
        await user.press("r", "d = 3, proven")
        first, second, _ = user.bench.code.origins.in_time(user.bench.witness.support)
        assert user.shows("Fault 1 of 3") and f"{first.line} {first.instruction}" in user.text
        await user.press("f", "Fault 2 of 3")
        assert f"{second.line} {second.instruction}" in user.text
