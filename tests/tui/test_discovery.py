"""Finding codes in the app."""

from piloting import opened

from linkedcluster.core.results.notebook import importing
from linkedcluster.core.results.notebook.store import Notebook
from linkedcluster.tui.app.notebook_work import open_source


async def test_the_notebook_starts_a_discovery_and_enter_opens_a_code():
    async with opened() as user:
        await user.press("5 f")
        await user.type("73", "even number")
        await user.type("72", "This is a theorem")
        assert "abelian:" in user.text and "→ k" in user.text
        await user.press("escape", "4 codes")
        await user.press("f")
        await user.type("72", "This is a theorem")
        await user.press("down down enter", "d = 6 (remembered)")
        assert (user.bench.code.n, user.bench.code.k) == (72, 12)


async def test_a_discovery_that_is_stopped_says_so():
    async with opened("steane") as user:
        await user.press("V", "no binary two-block code")
        await user.press("5 f")
        await user.type("400 --weights 5,5", "So far")
        await user.press("s", "Not complete")
        assert "theorem" not in user.text


async def test_one_key_lists_the_better_neighbours():
    async with opened("bb:6,6,x^3+y+y^2,y^3+x+x^5") as user:
        await user.press("V", "that differ in one term, ")
        best = user.app.screen.discovery.best[0]
        assert (best.k, best.lower, best.upper) == (12, 6, 6)
        await user.press("enter", "d = 6 (remembered)")
        assert user.bench.code.name == best.source


def test_the_output_is_imported(cli, tmp_path):
    cli("discover", 90, "--output", "found.json")
    notebook = Notebook(tmp_path / "notebook.sqlite")
    assert importing.import_results(tmp_path / "found.json", open_source, notebook.add) == "Imported 4 results."
    found = {(entry.k, entry.bounds.lower, entry.bounds.upper) for entry in notebook.entries()}
    assert found == {(4, 12, 12), (8, 10, 10), (12, 6, 6), (16, 2, 2)}
