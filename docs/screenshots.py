"""Follow lesson.md key by key, check what it says is on the screen, and take its screenshots again."""

import asyncio
import os
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

DOCS = Path(__file__).parent
sys.path.append(str(DOCS.parent / "tests"))

from piloting import opened  # noqa: E402

_NAMED_KEYS = ("left", "right", "up", "down", "enter")


async def follow_the_lesson(on_picture: Callable[[str, str], object]) -> None:
    async with opened("toric:6") as user:

        def shows(text: str) -> bool:
            """In any one panel, however its lines are broken."""
            rows = [re.split("[│╭╰]+", line) for line in user.text.splitlines()]
            panels = (" ".join(" ".join(row[column:][:1]) for row in rows) for column in range(4))
            return text in user.text or any(text in " ".join(panel.split()) for panel in panels)

        for line in (DOCS / "lesson.md").read_text(encoding="utf-8").splitlines():
            if step := re.match(r"\| (`.*?`) \| (.*)", line):
                for keys in re.findall("`(.*?)`", step[1]):
                    await user.pilot.press(*[keys] if keys in _NAMED_KEYS else keys)
                for text in re.findall(r"\*\*(.*?)\*\*", step[2]):
                    await user.sees(lambda text=text: shows(text))
            elif picture := re.match(r"!\[.*\]\((.*)\)", line):
                await user.sees(lambda: not any(worker.is_running for worker in user.app.workers))
                on_picture(picture[1], user.app.export_screenshot())


def save(name: str, svg: str) -> None:
    """Without the web font, so that the picture fetches nothing, and with its spaces kept by every viewer."""
    svg = re.sub(r"(?s)@font-face \{.*?\}\s*|<!--.*?-->", "", svg).replace("<text ", '<text xml:space="preserve" ')
    (DOCS / name).write_text(re.sub(r"terminal-\d+", "t", svg), encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["LINKEDCLUSTER_STATE"]:
        asyncio.run(follow_the_lesson(save))
