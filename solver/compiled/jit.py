"""The decorators that compile a function to machine code.

With the tested version of Numba they use `numba_internals.py`, which makes both compiling and the
compiled code faster. With any other version they fall back to plain `njit`.
"""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar, cast

import numba

from solver.compiled.cache import caching_in, fingerprint_of_the_package

Function = TypeVar("Function", bound=Callable[..., Any])

TESTED_NUMBA = "0.68."


def _load_internals() -> ModuleType | None:
    if not numba.__version__.startswith(TESTED_NUMBA):
        return None
    try:
        return import_module("solver.compiled.numba_internals")
    except (ImportError, AttributeError):
        return None


_internals = _load_internals()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    if _internals:
        return cast(Function, _internals.new_kernel(function))
    with caching_in(fingerprint_of_the_package()):
        return cast(Function, numba.njit(function, cache=True, nogil=True, error_model="numpy"))


def helper(function: Function, *, forceinline: bool = False) -> Function:
    """Compile a function that only kernels call."""
    if _internals:
        return cast(Function, _internals.new_helper(function, forceinline=forceinline))
    return cast(Function, numba.njit(function, error_model="numpy"))


def inline(function: Function) -> Function:
    """Compile a helper into its callers: passing a tuple of arrays costs more than a small body."""
    return helper(function, forceinline=True)
