"""All that Leeway overrides of Numba's internals. It serves speed alone, and changes no result."""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core.caching import NullCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from solver.compiled.cache import caching_in, fingerprint

# Without Numba's runtime a kernel cannot allocate, and it does no reference counting. The counts
# are atomic, so threads that read the same arrays would otherwise fight over their cache lines.
_OPTIONS = {"nopython": True, "_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}
_optimize_as_usual: Any = JITCodeLibrary._optimize_final_module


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
    """A kernel's code. Its helpers are made private, so LLVM drops the arguments they never read.

    There are hundreds of those: a tuple is passed field by field, and each array as seven words.
    """

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr" and function.name.startswith("_ZN6solver"):
                function.linkage = "internal"
        _optimize_as_usual(self)


def _compiler(kind: Any) -> type[Compiler]:
    class WithLibrary(Compiler):
        def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
            library = kind(target.codegen(), kind.__name__)
            library.enable_object_caching()
            super().__init__(typing, target, library, *rest)  # type: ignore[no-untyped-call]

    return WithLibrary


_FOR_HELPERS, _FOR_KERNELS = _compiler(_HelperLibrary), _compiler(_KernelLibrary)


class _Helper(CPUDispatcher):
    """It is compiled once for all kinds of integer, and not again for each width and constant."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        wide = [types.int64 if isinstance(each, types.Integer) else each for each in args]
        return super().get_call_template(wide, kws)


class _Kernel(CPUDispatcher):
    """It picks its cache folder at its first call, when all the code that it reaches is defined."""

    _cache: Any

    def compile(self, sig: Any) -> Any:
        with global_compiler_lock:
            if isinstance(self._cache, NullCache):
                with caching_in(fingerprint(self.py_func)):
                    self.enable_caching()
        return super().compile(sig)


def new_kernel(function: Callable[..., Any]) -> Any:
    return _Kernel(function, {}, _OPTIONS | {"nogil": True}, _FOR_KERNELS)


def new_helper(function: Callable[..., Any], *, forceinline: bool) -> Any:
    options = {"no_cpython_wrapper": True, "forceinline": forceinline}
    return _Helper(function, {}, _OPTIONS | options, _FOR_HELPERS)
