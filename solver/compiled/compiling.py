"""Compiling sooner. Numba holds one lock while it compiles, so a second core takes a process.

A *step* is a function that calls some kernels, and so compiles or loads them. A module that has
steps lists them by name in its `STEPS`.
"""

import gc
import os
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path

from solver.compiled.cache import cache_folder, fingerprint_of_the_build

_NICENESS = 15
_done: set[str] = set()


def is_compiled(name: str) -> bool:
    """Whether any process has done this step, so that its kernels only have to be loaded."""
    return name in _done or _mark(name).exists()


def run_steps(module: str, names: Sequence[str], *, in_two_processes: bool = False) -> None:
    """The two processes take turns to draw the next step, so the longest should come first."""
    if in_two_processes and len(missing := [each for each in names if not is_compiled(each)]) > 1:
        queue = _queue_of(module, missing)
        with _start(module, queue) as other:
            try:
                _work_off(module, queue)
            except BaseException:
                other.kill()
                raise
            finally:
                os.close(queue)
    for name in names:  # if the other process has failed, nothing is lost but time
        _run(module, name)


def start_in_the_background(module: str, names: Sequence[str]) -> "subprocess.Popen[bytes]":
    """Another process does these steps, with a low priority."""
    other = _start(module, queue := _queue_of(module, names))
    os.close(queue)
    with suppress(OSError, AttributeError):
        os.setpriority(os.PRIO_PROCESS, other.pid, _NICENESS)
    return other


def _steps_of(module: str) -> Mapping[str, Callable[[], object]]:
    steps: Mapping[str, Callable[[], object]] = import_module(module).STEPS
    return steps


def _queue_of(module: str, names: Sequence[str]) -> int:
    """A pipe that holds a byte for each step."""
    queue, entrance = os.pipe()
    os.write(entrance, bytes(map(list(_steps_of(module)).index, names)))
    os.close(entrance)
    return queue


def _work_off(module: str, queue: int) -> None:
    drawn: Iterator[bytes] = iter(partial(os.read, queue, 1), b"")
    for (number,) in drawn:
        _run(module, list(_steps_of(module))[number])


def _start(module: str, queue: int) -> "subprocess.Popen[bytes]":
    program = f"from {__name__} import _work_off; _work_off({module!r}, 0)"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", program],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        stdin=queue,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def _run(module: str, name: str) -> None:
    if name in _done:
        return
    # The compiler makes millions of objects, and the usual search for garbage slows it by 6%.
    usual = gc.get_threshold()
    gc.set_threshold(100_000, *usual[1:])
    try:
        _steps_of(module)[name]()
    finally:
        gc.set_threshold(*usual)
    _done.add(name)
    with suppress(OSError):
        _mark(name).touch()


def _mark(name: str) -> Path:
    return cache_folder() / f"{fingerprint_of_the_build()}.{name}"
