"""This version of Leeway and another checkout behind one interface: a request in, its result out.

The other checkout runs this file as a program, so the file imports only what every version has.
"""

import gc
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from app.limits import Limits
from app.scheduling.solving import solve_request, warm_up_everything
from app.validation.reading import read_request

Solve = Callable[[dict[str, Any]], dict[str, Any]]


@contextmanager
def versions(checkout: Path | None) -> Iterator[dict[str, Solve]]:
    """This version and then the checkout's, if there is one, by their names in tables.

    Both have loaded their kernels, and neither uses the processor while the other solves.
    """
    warm_up()
    if checkout is None:
        yield {"Leeway": solve_here}
        return
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with python_in(checkout, "-P", __file__, **pipes) as process:

        def next_line() -> bytes:
            assert process.stdout
            if not (line := process.stdout.readline()):
                raise RuntimeError(f"The process of {checkout} has ended without an answer.")
            return line

        def solve_there(request: dict[str, Any]) -> dict[str, Any]:
            assert process.stdin
            process.stdin.write(json.dumps(request).encode() + b"\n")
            process.stdin.flush()
            return dict(json.loads(next_line()))

        if not Path(json.loads(next_line())).is_relative_to(checkout.resolve()):
            raise RuntimeError(f"{checkout} is not a checkout of Leeway.")
        yield {"Leeway": solve_here, "The other": solve_there}


def warm_up() -> None:
    """Load the kernels. As in the service, the garbage collector then skips all that is loaded."""
    warm_up_everything()
    gc.freeze()


def solve_here(request: dict[str, Any]) -> dict[str, Any]:
    return dict(json.loads(solve_request(read_request(request, Limits())).model_dump_json()))


def python_in(checkout: Path, *args: str, **options: Any) -> "subprocess.Popen[bytes]":
    """Start Python so that it imports Leeway from this checkout."""
    environment = os.environ | {"PYTHONPATH": str(checkout.resolve())} | options.pop("env", {})
    return subprocess.Popen([sys.executable, *args], cwd=checkout, env=environment, **options)


def _answer_requests() -> None:
    """Say where the code comes from once it is ready, and then answer a request on each line."""
    warm_up()
    print(json.dumps(read_request.__code__.co_filename), flush=True)
    for line in sys.stdin:
        print(json.dumps(solve_here(json.loads(line))), flush=True)


if __name__ == "__main__":
    _answer_requests()
