"""The `linkedcluster` command. Each subcommand is a module, imported only when it is run."""

import gc
import os
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from ...core.errors import InputError, excerpt, printable
from ..cells import charset
from ..text.arguments import Parser

COMMANDS = {
    "distance": "prove the distance, or bound it",
    "count": "count the light logicals, and find where the code is weak",
    "discover": "find the best two-block codes of a size, and prove that they are",
    "screen": "search many codes, and find the best",
    "weight": "find the least weight of an operator times any stabilizer",
    "confinement": "find the least syndrome of a cluster of each weight",
    "clusters": "count the linked clusters of each weight",
    "info": "describe a code and its graph G1",
    "theory": "show the paper's formulas and figures",
    "verify": "check the witness of a saved result",
    "convert": "write a code in another format",
    "lesson": "learn how a distance is proven, step by step",
    "samples": "list the samples and the recipes",
}

DONE, REFUTED, BAD_INPUT, BOUNDS_ONLY, OUR_FAULT, INTERRUPTED, CLOSED_PIPE = 0, 1, 2, 3, 70, 130, 141


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    arguments = list(arguments)
    if len(arguments) > 1 and arguments[0] == "--ascii" and arguments[1] in COMMANDS:
        arguments[:2] = arguments[1::-1]
    name = arguments.pop(0) if arguments and arguments[0] in COMMANDS else None
    try:
        command = import_module(f".{name or 'explore'}", __name__)
        parser = Parser(f"linkedcluster {name}" if name else "linkedcluster", command.__doc__ or "")
        command.add_arguments(parser)
        parser.add_argument("--ascii", action="store_true", help="draw with ASCII alone")
        options = parser.parse_intermixed_args(arguments)
        charset.ascii_only = options.ascii or charset.terminal_lacks_utf8()
        status: int = command.run(options)
        sys.stdout.flush()
        return status
    except InputError as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        return _fail("The machine ran out of memory. Use a smaller code, or a sparse format.")
    except OSError as error:
        with suppress(OSError, ValueError):  # or Python would try again, and complain, as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return CLOSED_PIPE
        return _fail(f"The output cannot be written: {error.strerror}. Make room, or send it elsewhere.")
    except Exception as error:  # Python's own status would be 1, which is an answer
        complain(_fault_report(error))
        return OUR_FAULT


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin on the cores that search
    gc.set_threshold(50_000, 20, 100)  # a full collection, with Numba loaded, would hold up a key or a quick search
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    status = run(sys.argv[1:])
    if (interpreter := sys.modules.get("linkedcluster.core.runtime.interpreter")) and interpreter.was_slow():
        from . import warming

        warming.start()
    if threading.active_count() > 1:  # a compilation, say, that nobody waits for any more
        os._exit(status)
    gc.freeze()  # which spares Python a last collection of Numba's objects
    sys.exit(status)


def complain(message: str) -> None:
    with suppress(OSError):
        print(f"linkedcluster: {charset.adapt(message)}", file=sys.stderr, flush=True)


def _fault_report(error: Exception) -> str:
    import traceback

    place = traceback.extract_tb(error.__traceback__)[-1]
    what = f"{type(error).__name__}: {excerpt(error, 200)}, in {os.path.basename(place.filename)}, line {place.lineno}"
    return printable(f"An internal fault left no answer ({what}). Please report it, with the command and its input.")


def _fail(message: str) -> int:
    complain(message)
    return BAD_INPUT
