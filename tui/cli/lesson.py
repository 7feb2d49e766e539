"""Learn how a distance is proven, step by step in the explorer. The key L lists the chapters."""

import os
import sys
from argparse import Namespace

from ...core.errors import InputError
from ..text.arguments import Parser
from .explore import run_app


def add_arguments(parser: Parser) -> None:
    """It has none of its own."""


def run(options: Namespace) -> int:
    if not (sys.stdout.isatty() and sys.stdin and sys.stdin.isatty()) or os.environ.get("TERM") == "dumb":
        raise InputError("The lesson needs a terminal (over SSH, use ssh -t). Without one, read docs/lesson.md.")

    from ..app import Explorer

    return run_app(Explorer(with_lesson=True))
