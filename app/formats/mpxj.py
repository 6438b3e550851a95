"""Files that only MPXJ reads, turned into formats that we read.

MPXJ is a Java library. It runs in a process of its own, `mpxj_process.py`, which is handed the
file's bytes and an empty folder.
"""

import os
import re
import subprocess
import sys
from codecs import BOM_UTF8
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from app.faults import TooLargeError, UnreadableError, quoted
from app.formats import mpxj_process
from app.formats.imported import Format
from app.formats.mpxj_process import Exit
from app.limits import Limits

_ANY_READER = "reader.UniversalProjectReader"
_SHORTEST = 512
"""That reader does not look at a file of fewer bytes."""
_XML = r"(?s)\A\s*(?=<).*?"


class Source(NamedTuple):
    """A format that MPXJ reads."""

    title: str
    sign: bytes | str | None
    """A pattern for the beginning of a binary file, or of a text. None for a compound file."""
    reader: str = _ANY_READER
    """MPXJ's class for it."""
    way_around: str = "save the plan as MS Project XML"
    is_placed_by_hand: bool = True
    """Whether its tool lets a task start later than its links and constraints need."""


SOURCES: dict[Format, Source] = {
    "mpp": Source(
        "an MS Project file (.mpp)",
        None,
        "mpp.MPPReader",
        'in MS Project choose File, Save As, and the type "XML Format (*.xml)"',
        is_placed_by_hand=False,
    ),
    "p6xml": Source(
        "a P6 XML file",
        _XML + r"<(\w+:)?(API)?BusinessObjects[\s>]",
        "primavera.PrimaveraPMFileReader",
        "export the project from P6 as XER",
    ),
    "pod": Source("a ProjectLibre file (.pod)", b"\xac\xed\0\5", is_placed_by_hand=False),
    "mpx": Source("an MPX file", r"\AMPX([,;])[^\r\n]*\1 ?[134][.,]0", is_placed_by_hand=False),
    "planner": Source("a GNOME Planner file", _XML + r"<project\s[^<>]*mrproject-version"),
    "phoenix": Source(
        "a Phoenix file", _XML + r'<project\s[^<>]*(update_mode=|application="Phoenix)'
    ),
    "gan": Source(
        "a GanttProject file (.gan)",
        _XML + r"<project\s([^<>]*(webLink|view-date)=|[^<>]*>\s*<calendars>\s*<day-types)",
        "ganttproject.GanttProjectReader",
    ),
    "conceptdraw": Source("a ConceptDraw PROJECT file", _XML + 'Application="CDProject"'),
    "ganttdesigner": Source("a Gantt Designer file", _XML + "<Gantt Version="),
    "edraw": Source("an Edraw Project file", _XML + r"<Document\s[^<>]*DocGuid="),
    "sdef": Source("an SDEF file", r"\AVOLM +\d"),
    "sage": Source("a Sage 100 schedule grid", r"\A\*{4} Schedule Grid"),
    "asta": Source("an Asta Powerproject file (.pp)", b"\0\0" + b"0" * 6),
    "sqlite": Source("a database of Asta Powerproject, Merlin or P6", b"SQLite format 3\0"),
    "fasttrack": Source("a FastTrack file (.fts)", b"\x1c\0\0\0"),
    "synchro": Source("a Synchro file (.sp)", b"\xb6\x17"),
    "turboproject": Source("a TurboProject file (.pep)", b"(?s)(?=.{0,511}\0).{0,505}dWBSTAB"),
    "commander": Source("a Project Commander file (.pc)", b"[\0\2]\x80\1\0"),
    "openplan": Source("an Open Plan backup (.bk3)", None),
}
COMPRESSED_PHOENIX = b"PPX!!!!"

_PASSED_ON = ("PATH", "JAVA_HOME", "PYTHONPATH", "HOME", "SYSTEMROOT", "LD_LIBRARY_PATH")


def converted(name: Format, content: bytes | str, limits: Limits) -> bytes:
    """The file as MS Project XML, or if it is from P6 as XER, in UTF-8.

    Baselines are left out, and linked subprojects stay closed.
    """
    if name == "mpx" and isinstance(content, str):
        # MPXJ reads MPX only in old code pages. Of those, 437 lets UTF-8 pass unharmed.
        relabelled = re.sub(r"\A(MPX(.)[^\r\n]*\2 ?\d[.,]0)[^\r\n]*", r"\1\g<2>437", content)
        xml = converted(name, relabelled.encode().ljust(_SHORTEST, b"\n"), limits)
        return xml.decode().encode("cp437", errors="replace")
    source = SOURCES[name]
    data = _encoded(content, source) if isinstance(content, str) else content
    if find_spec("mpxj") is None or find_spec("jpype") is None:
        raise _missing(source, "the extra `mpp` (pip install '.[mpp]') and Java 11 or later")
    try:
        ended = _run(source, data, limits)
    except subprocess.TimeoutExpired:
        raise TooLargeError(
            f"Reading the file takes more seconds than {limits.name('max_process_seconds')}."
        ) from None

    reason = ended.stdout.decode(errors="replace") if ended.returncode else ""
    match ended.returncode:
        case 0:
            return ended.stdout
        case Exit.NO_JAVA:
            raise _missing(source, f"Java 11 or later, which did not start: {quoted(reason)}")
        case Exit.OUT_OF_MEMORY:
            raise TooLargeError(
                f"Reading the file takes more memory than {limits.name('max_process_bytes')}."
            )
        case Exit.PASSWORD:
            raise UnreadableError("The file has a password. Save it without one.")
        case Exit.DAMAGED:
            raise UnreadableError(
                f"This is not {source.title}, or it is damaged: {quoted(reason)}. If its own tool "
                f"opens it, {source.way_around}, and use that file."
            )
        case Exit.SEVERAL_PROJECTS:
            raise UnreadableError(
                f"The file holds {reason} projects. Open the one that you want in its own tool, "
                f"{source.way_around}, and use that file."
            )
    raise UnreadableError(f"Java ended with status {ended.returncode} while it read the file.")


def _encoded(text: str, source: Source) -> bytes:
    """Encode the text for MPXJ in UTF-8, whatever the file was in or declares."""
    if "<!DOCTYPE" in text[:10_000] and text.lstrip().startswith("<"):
        raise UnreadableError("The XML has a DOCTYPE, which is unsafe. Remove it.")
    text = re.sub(r"\A\s*<\?xml[^>]*>", '<?xml version="1.0" encoding="UTF-8"?>', text)
    if source.reader != _ANY_READER:
        return text.encode()
    return BOM_UTF8 + text.encode().ljust(_SHORTEST, b"\n")


def _run(source: Source, data: bytes, limits: Limits) -> subprocess.CompletedProcess[bytes]:
    program = [sys.executable, "-P", str(Path(mpxj_process.__file__)), source.reader]
    environment = {name: os.environ[name] for name in _PASSED_ON if name in os.environ}
    with TemporaryDirectory(prefix="leeway-") as folder:
        return subprocess.run(
            [*program, folder, str(limits.max_process_bytes), str(limits.max_process_seconds)],
            input=data,
            capture_output=True,
            timeout=limits.max_process_seconds,
            env=environment | {"MALLOC_ARENA_MAX": "2"},
        )


def _missing(source: Source, what: str) -> UnreadableError:
    return UnreadableError(
        f"To read {source.title}, Leeway needs {what}. "
        f"Install that, or {source.way_around}, and use that file."
    )
