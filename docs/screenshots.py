"""Make the manual's pictures again, and lesson.md."""

import asyncio
import os
import runpy
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from linkedcluster.core import distance, load
from linkedcluster.core.pictures.board import Board
from linkedcluster.core.pictures.captioned import layout_svg
from linkedcluster.tui.app.dialogs.export import screen_svg
from linkedcluster.tui.text.wording import answer

DOCS = Path(__file__).parent
sys.path.append(str(DOCS.parent / "tests"))

from following import follow  # noqa: E402
from piloting import User, opened  # noqa: E402

OnPicture = Callable[[str, str], object]

_GALLERY = {
    "surface": "surface:7",
    "colour": "color:7",
    "toric": "toric:6",
    "twisted": "abelian:x^4y^2/y^6,1+x,1+y",
    "gross": "gross",
    "five-qubit": "five-qubit",
    "product": "product",
    "lifted": "lp:16,1,1,1,1,1/1,x^2,x^4,x^7,x^11/1,x^3,x^10,x^14,x^15",
}
_CORPUS = Path(os.environ.get("LINKEDCLUSTER_SHARED", DOCS.parents[1] / "shared")) / "corpus/circuits"
CIRCUITS = {"hook": "right right", "midout-7": "right right", "bb-72": "right"}
"""The keys that lead from each one's first fault to a telling step. All but the first are public files."""


async def at_rest(user: User) -> str:
    await user.sees(lambda: not any(worker.is_running for worker in user.app.workers) and not user.bench.running)
    return screen_svg(user.app)


async def picture_the_lesson(on_picture: OnPicture) -> None:
    async with opened() as user:
        async for step in follow(user):
            if step.picture:
                on_picture(f"images/{step.picture[0]}.svg", await at_rest(user))


async def make_the_gallery(on_picture: OnPicture) -> None:
    for name, source in _GALLERY.items():
        async with opened(source) as user:
            await user.press("r", "proven")
            for width, height in ((80, 24), (160, 48)):
                await user.pilot.resize_terminal(width, height)
                on_picture(f"gallery/{name}-{width}x{height}.svg", await at_rest(user))
    async with opened("toric3d:4") as user:
        await user.press("r", "(dX = 16, dZ = 4)")
        for name in ("string", "membrane"):
            for width, height in ((80, 24), (160, 48)):
                await user.pilot.resize_terminal(width, height)
                on_picture(f"gallery/{name}-{width}x{height}.svg", await at_rest(user))
            await user.press("x")
    result = distance(code := load("color:7"))
    on_picture("gallery/figure.svg", layout_svg(Board(code), code.first_sector, result.witness, answer(result)))


async def draw_the_circuits(on_picture: OnPicture, names: Iterable[str] = CIRCUITS) -> None:
    for name in names:
        path = _CORPUS / f"{name}.stim"
        if name != "hook" and not path.is_file():
            continue
        async with opened(name if name == "hook" else str(path)) as user:
            await user.press("r", "proven")
            await user.sees("new fault")
            await user.press(CIRCUITS[name])
            for width, height in ((80, 24), (160, 48)):
                await user.pilot.resize_terminal(width, height)
                on_picture(f"circuits/{name}-{width}x{height}.svg", await at_rest(user))
    result = distance(code := load("hook"))
    panels = layout_svg(Board(code), code.first_sector, result.witness, answer(result))
    on_picture("circuits/hook-panels.svg", panels)


async def count(on_picture: OnPicture) -> None:
    for name, source in (("heat", "surface:7"), ("blame", "hook")):
        async with opened(source) as user:
            await user.press("h", "Best decoder")
            on_picture(f"counting/{name}-80x24.svg", await at_rest(user))


def save(name: str, svg: str) -> None:
    (DOCS / name).write_text(svg, encoding="utf-8")


if __name__ == "__main__":
    os.environ["COLORTERM"] = "truecolor"
    save("lesson.md", runpy.run_path(str(DOCS / "lesson_page.py"))["page"]())
    for job in (picture_the_lesson, make_the_gallery, draw_the_circuits, count):
        with tempfile.TemporaryDirectory() as os.environ["LINKEDCLUSTER_STATE"]:
            asyncio.run(job(save))
