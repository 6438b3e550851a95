"""Where machine code is kept on disk.

Numba checks only the file that a kernel stands in, so it would load stale code after a change to a
helper in another file. Each kernel's folder is therefore named after all the code that it reaches.

A *build* is the machine code of one version of the solver for one kind of processor. In a cache
that may be shared, each build has a folder of its own. Numba numbers its files without a lock, so
two processors that compile into one folder at once could end up with each other's code.
"""

import atexit
import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, get_args

import numba
import numpy as np
from llvmlite import binding

_PACKAGE = Path(__file__).parents[1]
_config: Any = numba.config
_NAME = "leeway-kernels"
_MOST_BUILDS = 16


def fingerprint(kernel: Callable[..., Any]) -> str:
    """A hash of all functions, constants and named tuples that a kernel reaches."""
    always = (Path(__file__).with_name(f"{name}.py") for name in ("intrinsics", "numba_internals"))
    facts = [fact.encode() for fact in _facts(kernel, set())]
    return _hashed([*facts, *(source.read_bytes() for source in always)])


@cache
def fingerprint_of_the_package() -> str:
    return _hashed(source.read_bytes() for source in sorted(_PACKAGE.rglob("*.py")))


@cache
def fingerprint_of_the_build() -> str:
    """A hash of all that must be the same for Numba to load the code that another has compiled."""
    processor, features = _config.CPU_NAME or binding.get_host_cpu_name(), _config.CPU_FEATURES
    if features is None:
        with suppress(RuntimeError):  # LLVM can't tell them on every system
            features = binding.get_host_cpu_features().flatten(), _config.ENABLE_AVX
    versions = fingerprint_of_the_package(), numba.__version__, sys.implementation.cache_tag
    return _hashed([repr((str(_PACKAGE), versions, processor, features)).encode()])


def _hashed(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join([repr(_config.BOUNDSCHECK).encode(), *parts])).hexdigest()[:16]


def _facts(value: Any, seen: set[int]) -> Iterator[str]:
    """All that the machine code can depend on. Comments and docstrings are not among it."""
    value = getattr(value, "py_func", value)
    if isinstance(value, int | float | str | tuple | np.generic):
        yield repr(value)
    elif id(value) not in seen:
        seen.add(id(value))
        is_ours = str(getattr(value, "__module__", "")).startswith(f"{_PACKAGE.name}.")
        parts = [
            *get_args(value),
            *(getattr(value, "__annotations__", {}).values() if is_ours else ()),
        ]
        if is_ours and isinstance(value, FunctionType):
            code = value.__code__
            constants = (each for each in code.co_consts if each is not value.__doc__)
            yield repr((value.__qualname__, code.co_code, code.co_names, *constants))
            modules = (
                each for each in map(value.__globals__.get, code.co_names) if _is_our_module(each)
            )
            scopes = [value.__globals__, *map(vars, modules)]
            parts += [scope[name] for scope in scopes for name in code.co_names if name in scope]
        for part in (getattr(value, "_fields", ()), *parts):
            yield from _facts(part, seen)


def _is_our_module(value: object) -> bool:
    return isinstance(value, ModuleType) and value.__name__.startswith(f"{_PACKAGE.name}.")


@contextmanager
def caching_in(name: str) -> Iterator[None]:
    """A kernel whose cache is switched on inside the block keeps its code in this subfolder."""
    folder, theirs = cache_folder() / name, _config.CACHE_DIR
    _config.CACHE_DIR = str(folder)
    try:
        yield
    finally:
        _config.CACHE_DIR = theirs


@cache
def cache_folder() -> Path:
    """The first that can be written to, or else a temporary one."""
    own = _PACKAGE / "__pycache__"
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for parent in filter(None, (_config.CACHE_DIR, own, user_cache)):
        with suppress(OSError):
            # Beside the package all versions use one folder, so that an edit compiles little again.
            return _writable(own / _NAME) if parent is own else _folder_of_the_build(parent)

    # The processes that help with compiling find it through the environment.
    os.environ["NUMBA_CACHE_DIR"] = parent = tempfile.mkdtemp(prefix=f"{_NAME}-")
    atexit.register(shutil.rmtree, parent, ignore_errors=True)
    return _folder_of_the_build(parent)


def _folder_of_the_build(parent: str | Path) -> Path:
    """Open this build's folder in a shared cache, and delete those that were unused for longest."""
    builds = _writable(Path(parent, _NAME))
    folder = builds / fingerprint_of_the_build()
    if (precompiled := os.environ.get("LEEWAY_PRECOMPILED_DIR")) and not folder.exists():
        _copy_whole(Path(precompiled, _NAME, folder.name), folder)
    _writable(folder)
    with suppress(OSError):  # another process is deleting too
        os.utime(folder)
        others = [each for each in builds.iterdir() if each.is_dir() and each != folder]
        for unused in sorted(others, key=os.path.getmtime, reverse=True)[_MOST_BUILDS - 1 :]:
            shutil.rmtree(unused, ignore_errors=True)
    return folder


def _copy_whole(source: Path, target: Path) -> None:
    """Copy a folder so that nobody sees a part of it. Do nothing if another process is quicker."""
    with suppress(OSError), tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        shutil.copytree(source, Path(scratch, "copy")).rename(target)


def _writable(folder: Path) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder
