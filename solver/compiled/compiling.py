"""Compiling sooner. Numba holds one lock while it compiles, so each core takes a process.

A *step* is a function that calls some kernels, and so compiles or loads them. A module that has
steps lists them by name in its `STEPS`.
"""

import gc
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib import import_module
from pathlib import Path

from solver.compiled.cache import cache_folder, fingerprint_of_the_build

_NICENESS = 15
_MOST_PROCESSES = 4
"""A few long steps take most of the time, so more would not end sooner."""
_BYTES_PER_PROCESS = 1 << 30
"""Twice what one takes, to leave room for the service itself."""
_PATIENCE_SECONDS = 600
"""Longer than a step takes on a slow and busy machine."""
_done: set[str] = set()


def is_compiled(name: str) -> bool:
    """Whether any process has done this step, so that its kernels only have to be loaded."""
    return name in _done or _mark(name).exists()


def run_steps(module: str, names: Sequence[str], processes: int = 0) -> None:
    """Do the steps. With `processes`, so many share the compiling, and this is one of them.

    They take turns to draw the next step, so the longest should come first. They leave out a step
    that any other user of the cache is at, such as another container, and then wait for it.
    """
    if processes and (missing := [each for each in names if not is_compiled(each)]):
        queue = _queue_of(module, missing)
        with ExitStack() as stack:
            stack.callback(os.close, queue)
            others = [
                stack.enter_context(_start(f"_work_off({module!r}, 0)", queue))
                for _ in range(min(processes, len(missing)) - 1)
            ]
            try:
                _work_off(module, queue)
            except BaseException:
                for other in others:
                    other.kill()
                raise
        _wait_for_others(missing)
    for name in names:  # if another process has failed, nothing is lost but time
        _run(module, name)


def start_in_the_background(module: str, names: Sequence[str]) -> "subprocess.Popen[bytes]":
    """Another process does these steps, with a low priority."""
    other = _start(f"run_steps({module!r}, {list(names)!r}, 1)", subprocess.DEVNULL)
    with suppress(OSError, AttributeError):
        os.setpriority(os.PRIO_PROCESS, other.pid, _NICENESS)
    return other


def processes_for(cores: int, root: Path = Path("/")) -> int:
    """How many processes should compile. A third and a fourth need the memory for it."""
    limits = [_MOST_PROCESSES * _BYTES_PER_PROCESS]
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for of_the_container in ("memory.max", "memory/memory.limit_in_bytes"):
        with suppress(OSError, ValueError):  # no such file, or "max" for no limit
            limits.append(int((root / "sys/fs/cgroup" / of_the_container).read_text()))
    return min(cores, max(min(limits) // _BYTES_PER_PROCESS, 2))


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
        name = list(_steps_of(module))[number]
        with _claim(name) as is_ours:
            if is_ours and not is_compiled(name):
                _run(module, name)


def _wait_for_others(names: Sequence[str]) -> None:
    """Wait until nobody is at these steps, but not for ever, since a process may be frozen."""
    until = time.monotonic() + _PATIENCE_SECONDS
    for name in names:
        while not is_compiled(name) and time.monotonic() < until:
            with _claim(name) as is_free:
                if is_free:
                    break
            time.sleep(0.1)


@contextmanager
def _claim(name: str) -> Iterator[bool]:
    """Lock a step for the block, and give False if another process has it.

    The lock ends with its process. Where there are no locks, a step may be compiled twice.
    """
    with ExitStack() as stack:
        is_ours = True
        with suppress(ImportError, OSError):
            import fcntl

            file = stack.enter_context((cache_folder() / f"{name}.lock").open("a"))
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                is_ours = False
        yield is_ours


def _start(call: str, stdin: int) -> "subprocess.Popen[bytes]":
    """Start a process that makes this call of a function of this module."""
    program = f"import {__name__} as compiling; compiling.{call}"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", program],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        stdin=stdin,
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
