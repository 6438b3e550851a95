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
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]

# Without Numba's runtime a kernel cannot allocate, and it does no reference counting. The counts
# are atomic, so threads that read the same arrays would otherwise fight over their cache lines.
_EVERYWHERE: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


class _HelperLibrary(JITCodeLibrary):
    """A helper's code, which is optimised and made into machine code only as a part of kernels.

    Numba would do both for the helper by itself, and again for each helper on the way up to a
    kernel, which doubles the time that compiling takes.
    """

    def _optimize_final_module(self) -> None:
        self._shared_module = self._final_module.clone()
        for module, linkage in (
            (self._shared_module, "linkonce_odr"),
            (self._final_module, "available_externally"),
        ):
            for function in module.functions:
                if not function.is_declaration and function.linkage.name != "internal":
                    function.linkage = linkage


class _KernelLibrary(JITCodeLibrary):
    """Its helpers are private to it, so LLVM drops the hundreds of arguments that they never read.

    A tuple is passed field by field, and each of its arrays as seven words.
    """

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr" and function.name.startswith("_ZN6solver"):
                function.linkage = "internal"
        super()._optimize_final_module()  # type: ignore[no-untyped-call]


def _compiler(kind: Any) -> type[Compiler]:
    class WithLibrary(Compiler):
        def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
            library = kind(target.codegen(), kind.__name__)
            library.enable_object_caching()
            super().__init__(typing, target, library, *rest)  # type: ignore[no-untyped-call]

    return WithLibrary


_FOR_HELPERS, _FOR_KERNELS = _compiler(_HelperLibrary), _compiler(_KernelLibrary)


class _Helper(CPUDispatcher):
    """Compiled once for all kinds of integer, and not again for each width and each constant."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        wide = [types.int64 if isinstance(each, types.Integer) else each for each in args]
        return super().get_call_template(wide, kws)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, str(_cache_folder())
    try:
        options: dict[str, Any] = {"cache": True, "nogil": True, "pipeline_class": _FOR_KERNELS}
        return cast(Function, numba.njit(function, **options, **_EVERYWHERE))
    finally:
        config.CACHE_DIR = theirs


def helper(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return _internal(function, forceinline=False)


def inline(function: Function) -> Function:
    """Compile a helper into its callers: passing a tuple of arrays costs more than a small body."""
    return _internal(function, forceinline=True)


def _internal(function: Function, *, forceinline: bool) -> Function:
    options = {"nopython": True, "no_cpython_wrapper": True, "forceinline": forceinline}
    return cast(Function, _Helper(function, {}, options | _EVERYWHERE, _FOR_HELPERS))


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
