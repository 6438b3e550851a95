"""How kernels are compiled, and where the machine code is kept."""

import atexit
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]

# Without Numba's runtime a kernel cannot allocate, and it does no reference counting. The counts
# are atomic, so threads that read the same arrays would otherwise fight over their cache lines.
_EVERYWHERE: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}
_INTERNAL: dict[str, Any] = {"no_cpython_wrapper": True, **_EVERYWHERE}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, str(_cache_folder())
    try:
        return cast(Function, numba.njit(function, cache=True, nogil=True, **_EVERYWHERE))
    finally:
        config.CACHE_DIR = theirs


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(function, **_INTERNAL))


def inline(function: Function) -> Function:
    """Compile a helper into its callers: passing a tuple of arrays costs more than a small body."""
    return cast(Function, numba.njit(function, forceinline=True, **_INTERNAL))


@cache
def _cache_folder() -> Path:
    """A writable folder named after the package's source.

    Numba checks only the file that a kernel stands in. After a change to a helper in another
    file, or with bounds checks switched on, it would load stale code.
    """
    config: Any = numba.config
    digest = hashlib.sha256(repr(config.BOUNDSCHECK).encode())
    for source in sorted(_PACKAGE.rglob("*.py")):
        digest.update(source.read_bytes())

    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for parent in filter(None, (config.CACHE_DIR, _PACKAGE / "__pycache__", user_cache)):
        folder = Path(parent, f"leeway-kernels-{digest.hexdigest()[:16]}")
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder

    folder = Path(tempfile.mkdtemp(prefix="leeway-kernels-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
