"""Files that only MPXJ reads, turned into formats that we read.

MPXJ is a Java library. It runs in a process of its own, `mpxj_process.py`, which is handed the
file's bytes and no path.
"""

import os
import subprocess
import sys
from codecs import BOM_UTF8
from importlib.util import find_spec
from pathlib import Path

from app.faults import TooLargeError, UnreadableError, quoted
from app.formats import mpxj_process
from app.formats.mpxj_process import Exit
from app.limits import Limits

_KINDS = {"mpp": "an MS Project file (.mpp)", "p6xml": "a P6 XML file"}
_WAYS_AROUND = {
    "mpp": 'in MS Project choose File, Save As, and the type "XML Format (*.xml)"',
    "p6xml": "export the project from P6 as XER",
}
_PASSED_ON = ("PATH", "JAVA_HOME", "PYTHONPATH", "HOME", "SYSTEMROOT", "LD_LIBRARY_PATH")


def to_msproject_xml(data: bytes, limits: Limits) -> bytes:
    """An .mpp file as MS Project XML. Linked subprojects stay closed."""
    return _convert("mpp", data, limits)


def to_xer(data: bytes, limits: Limits) -> bytes:
    """All projects of a P6 XML file, but for its baselines, as XER in UTF-8."""
    if any("<!DOCTYPE".encode(code) in data[:10_000] for code in ("ascii", "utf-16-le")):
        raise UnreadableError("The XML has a DOCTYPE, which P6 does not write. Remove it.")
    return _convert("p6xml", data.removeprefix(BOM_UTF8), limits)


def _convert(kind: str, data: bytes, limits: Limits) -> bytes:
    if find_spec("mpxj") is None or find_spec("jpype") is None:
        raise _missing(kind, "the extra `mpp` (pip install '.[mpp]') and Java 11 or later")
    try:
        ended = _run(kind, data, limits)
    except subprocess.TimeoutExpired:
        raise TooLargeError(
            f"Reading the file takes more seconds than {limits.name('max_process_seconds')}."
        ) from None

    reason = ended.stdout.decode(errors="replace") if ended.returncode else ""
    match ended.returncode:
        case 0:
            return ended.stdout
        case Exit.NO_JAVA:
            raise _missing(kind, f"Java 11 or later, which did not start: {quoted(reason)}")
        case Exit.OUT_OF_MEMORY:
            raise TooLargeError(
                f"Reading the file takes more memory than {limits.name('max_process_bytes')}."
            )
        case Exit.PASSWORD:
            raise UnreadableError("The file has a password. Save it without one.")
        case Exit.DAMAGED:
            raise UnreadableError(f"This is not {_KINDS[kind]}, or it is damaged: {quoted(reason)}")
    raise UnreadableError(f"Java ended with status {ended.returncode} while it read the file.")


def _run(kind: str, data: bytes, limits: Limits) -> subprocess.CompletedProcess[bytes]:
    program = [sys.executable, "-P", str(Path(mpxj_process.__file__))]
    environment = {name: os.environ[name] for name in _PASSED_ON if name in os.environ}
    return subprocess.run(
        [*program, kind, str(limits.max_process_bytes), str(limits.max_process_seconds)],
        input=data,
        capture_output=True,
        timeout=limits.max_process_seconds,
        env=environment | {"MALLOC_ARENA_MAX": "2"},
    )


def _missing(kind: str, what: str) -> UnreadableError:
    return UnreadableError(
        f"To read {_KINDS[kind]}, Leeway needs {what}. "
        f"Install that, or {_WAYS_AROUND[kind]}, and use that file."
    )
