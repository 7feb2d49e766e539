"""The manual is true: its examples run, its links lead somewhere, and its lesson is the app's."""

import doctest
import re
import runpy
import shlex
from pathlib import Path

import pytest

from linkedcluster.core import distance, load
from linkedcluster.core.codes.catalogue import RECIPES
from linkedcluster.core.methods.table import METHODS
from linkedcluster.tui.cli import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = {path.stem: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}


def blocks(page, language):
    return "".join(re.findall(rf"(?s)```{language}\n(.*?)```", TEXTS[page]))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")])
def test_commands_print_what_is_shown(page, cli):
    for line, shown in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", blocks(page, "console")):
        program, *arguments = shlex.split(line)
        if program == "echo":
            Path(arguments[2]).write_text(arguments[0])
        else:
            printed = cli(*arguments).out
            assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), f"{line}\n{printed}"


def test_python_examples(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(blocks("api", "pycon"), {}, "api", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, attempted > 8) == (0, True)


@pytest.mark.parametrize("page", PAGES)
def test_links_and_modules_exist(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXTS[page]):
        text = (PAGES[page].parent / target).read_text(encoding="utf-8") if target else TEXTS[page]
        assert not anchor or f"# {anchor}\n".replace("-", " ") in text.lower().replace("-", " "), anchor
    for module in re.findall(r"`([\w/]+\.py)`", TEXTS[page]):
        assert [*ROOT.glob(f"core/**/{module}"), *ROOT.glob(f"tui/**/{module}"), *ROOT.glob(module)], module


def test_every_option_method_recipe_and_key_is_described(cli, capsys):
    for command in COMMANDS:
        with pytest.raises(SystemExit):
            cli(command, "--help")
        assert not [flag for flag in re.findall(r"--[a-z-]+", capsys.readouterr().out) if flag not in TEXTS["commands"]]
    assert not [key for key in cli("distance", "steane", "--json").json if f"`{key}`" not in TEXTS["commands"]]
    assert not [name for name in METHODS if f"| `{name}` |" not in TEXTS["methods"]]
    assert not [name for name, recipe in RECIPES.items() if f"`{name}:{recipe.example}`" not in TEXTS["formats"]]


def test_the_page_of_the_lesson_is_current():
    assert TEXTS["lesson"] == runpy.run_path(str(ROOT / "docs/lesson_page.py"))["page"](), "run make screenshots"
    pictures = re.findall(r"\]\((images/.*)\)", TEXTS["lesson"])
    assert {ROOT / "docs" / name for name in pictures} == set(ROOT.glob("docs/images/*"))


async def test_the_gallery_can_be_made():
    """Each code goes the same way through the app, so one is made, and the others are only loaded."""
    script, pictures = runpy.run_path(str(ROOT / "docs/screenshots.py")), {}
    make = script["make_the_gallery"]
    (first, source), *others = script["_GALLERY"].items()
    make.__globals__["_GALLERY"] = {first: source}
    await make(pictures.__setitem__)
    names = {*pictures, *(picture.replace(first, name) for picture in pictures for name, _ in others)}
    assert {ROOT / "docs" / name for name in names} == set(ROOT.glob("docs/gallery/*.svg"))
    assert not [name for name in names if f"({name})" not in TEXTS["gallery"]]
    assert all(distance(load(source)).exact for _, source in others)
