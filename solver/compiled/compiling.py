"""Compiling sooner. Numba holds one lock while it compiles, so a second core takes a process."""

import gc
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from solver.compiled.cache import cache_folder, fingerprint


def is_compiled(kernel: Any) -> bool:
    """In this process, or in the cache on disk."""
    folder = cache_folder() / fingerprint(kernel.py_func)
    return bool(kernel.signatures) or any(folder.rglob("*.nbc"))


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """The compiler makes millions of objects, and the usual search for garbage slows it by 6%."""
    usual = gc.get_threshold()
    gc.set_threshold(100_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@contextmanager
def compiling_apart(module: str, function: str) -> Iterator[None]:
    """Another process calls the function during the block, and so fills the cache.

    If it fails, nothing is lost but time: whoever needs the kernels compiles them.
    """
    command = [sys.executable, "-P", "-c", f"from {module} import {function}; {function}()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command, env=environment, stdin=quiet, stdout=quiet, stderr=quiet
    ) as other:
        try:
            yield
        except BaseException:
            other.kill()
            raise
