"""Reading a project from a file of any known format."""

import io
import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from zipfile import BadZipFile, ZipFile

from app.faults import BadInputError, UnreadableError, parameter_fault
from app.formats import benchmark_sets, csv_file, mpxj, other_formats, xlsx
from app.formats.encodings import text_of
from app.formats.ganttproject import read_ganttproject
from app.formats.imported import TABLES, Format, Hints, Imported
from app.formats.msproject import nodes
from app.formats.msproject.reading import read_msproject
from app.formats.other_formats import refuse_known
from app.formats.parameters import apply_parameters, set_time_zone
from app.formats.planner.hand_placed import keep_starts
from app.formats.planner.importing import import_plan
from app.formats.planner.model import FilePlan
from app.formats.promises import WHOLE_PROJECT, apply_promises
from app.formats.table.grid import Grid
from app.formats.table.portfolio import read_plans
from app.formats.xer import p6_xml, tables
from app.formats.xer.reading import read_xer
from app.limits import Limits
from app.validation.infeasibility import impossibilities
from app.validation.json_text import decode, parse_json

Parsed = tables.Tables | nodes.Node
"""P6's tables, or MS Project's XML."""

_BENCHMARK_READERS: dict[Format, Callable[[str, Limits], Imported]] = {
    "psplib": benchmark_sets.read_psplib,
    "mmlib": benchmark_sets.read_psplib,
    "patterson": benchmark_sets.read_patterson,
    "mplib": benchmark_sets.read_mplib,
}
_ONLY_FOR: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("start", "country", "date_order", "columns"), TABLES),
    "sheet": ("xlsx",),
    "project": ("xer", "p6xml", "sqlite"),
}
_SIGNS: dict[Format, str] = {
    "json": r'\A\s*(\{|\[\s*[\[\]{"])|[{,]\s*"(activities|projects)"\s*:\s*\[\s*\{',
    **{name: each.sign for name, each in mpxj.SOURCES.items() if isinstance(each.sign, str)},
    "msproject": r"\A\s*<",
    "mmlib": r"[\r\n]\s?PRECEDENCE\s+RELATIONS:[^*:]*[\r\n][ \t]*\d+[ \t]+([2-9]|\d\d)",
    "psplib": r"[\r\n]\s?PRECEDENCE\s+RELATIONS:",
    "patterson": r"\A\s*\d+[^\S\r\n]+\d+\s*[\r\n]\s*\d",
    "mplib": r"\A\s*\d+\s*[\r\n]\s*\d",
}
_BINARY_SIGNS: dict[Format, bytes] = {
    **{name: each.sign for name, each in mpxj.SOURCES.items() if isinstance(each.sign, bytes)},
    "phoenix": mpxj.COMPRESSED_PHOENIX,
}
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def convert(
    data: bytes, limits: Limits, hints: Hints | None = None, *, names: Collection[str] = ()
) -> Imported:
    """Read and check a project. One without a schedule is returned too, so it can be mended.

    To `quote`, the file's `names` stand for all its work, unless a group has such an id.
    """
    hints = hints or Hints()
    imported = read_file(data, limits, hints)
    apply_parameters(imported, hints, limits)
    if hints.quote:
        own = set(names) - {each.id for each in imported.checked(limits).groups}
        quote = [WHOLE_PROJECT if each in own else each for each in hints.quote]
        hints = hints.model_copy(update={"quote": quote})
    return completed(imported, limits, hints)


def completed(imported: Imported, limits: Limits, hints: Hints) -> Imported:
    """Check a project, add the promises and quotes asked for, and warn of what can't be done."""
    if hints.quote or hints.firm or hints.min_reserve is not None:
        apply_promises(imported, imported.checked(limits), hints)
    request = imported.checked(limits)
    imported.warnings += [imported.placed(each).detail for each in impossibilities(request)]
    return imported


def read_file(data: bytes, limits: Limits, hints: Hints | None = None) -> Imported:
    """Read a file in the named format, or in the one that its content shows."""
    hints = hints or Hints()
    name, text, guessed = opened(data, hints)
    refuse_unused(hints, [name])
    if name == "json":
        imported = Imported(parse_json(decode(data) if guessed else text, limits))
    else:
        imported = _read(name, data, text, limits, hints)
        imported.warnings[:0] = guessed
    imported.format = name
    set_time_zone(imported, hints)
    return imported


def opened(data: bytes, hints: Hints) -> tuple[Format, str, list[str]]:
    """The format, the text if it is text, and a warning if its encoding had to be guessed."""
    if re.match(rb"--\S+\r\nContent-Disposition: form-data", data[:300], re.IGNORECASE):
        raise UnreadableError(
            "This is a form. Send it to /convert as multipart/form-data, or send the file itself, "
            "as with curl --data-binary."
        )
    if name := _binary_format(data, hints.format):
        if hints.format not in (None, name):
            what = mpxj.SOURCES[name].title if name in mpxj.SOURCES else "an .xlsx workbook"
            raise UnreadableError(f"The file is {what}, and not {hints.format}.", "format")
        return name, "", []
    if hints.format == "xer" or (hints.format is None and tables.is_xer(data)):
        return "xer", *tables.decoded(data, hints.encoding)
    text, guessed = text_of(data, hints.encoding or _declared_encoding(data))
    return hints.format or _detect(text), text, guessed


def grids_in(name: Format, data: bytes, text: str, limits: Limits, hints: Hints) -> list[Grid]:
    """The cells of a CSV file or a workbook."""
    if name == "xlsx":
        return xlsx.read_xlsx(data, limits, hints)
    return [csv_file.read_csv(text, limits, hints)]


def _read(name: Format, data: bytes, text: str, limits: Limits, hints: Hints) -> Imported:
    if name in TABLES:
        return read_plans(grids_in(name, data, text, limits, hints), limits, hints)
    if name in _BENCHMARK_READERS:
        return _BENCHMARK_READERS[name](text, limits)
    content = parsed(name, data, text, limits)
    if content is None:
        return _imported(name, read_ganttproject(text, limits, hints), limits)
    return import_parsed(name, content, limits, hints)


def parsed(name: Format, data: bytes, text: str, limits: Limits) -> Parsed | None:
    """Parse a planner's file, through MPXJ if need be. None for formats with another reader."""
    if name in mpxj.SOURCES and name != "gan":
        content = p6_xml.prepared(text) if name == "p6xml" else text or data
        data = mpxj.converted(name, content, limits)
        text, name = data.decode(errors="replace"), "xer" if tables.is_xer(data) else "msproject"
    if name == "xer":
        return tables.parse(text, limits)
    return nodes.parse(text, limits) if name == "msproject" else None


def import_parsed(name: Format, content: Parsed, limits: Limits, hints: Hints) -> Imported:
    if isinstance(content, tables.Tables):
        return import_plan(read_xer(content, limits, hints.project), limits)
    return _imported(name, read_msproject(content, limits, hints), limits)


def _imported(name: Format, plan: FilePlan, limits: Limits) -> Imported:
    if name in mpxj.SOURCES and mpxj.SOURCES[name].is_placed_by_hand:
        keep_starts(plan)
    return import_plan(plan, limits)


def _binary_format(data: bytes, named: Format | None) -> Format | None:
    """Detect a binary format, or return None for text. Refuse known ones that we don't read."""
    refuse_known(other_formats.BY_BEGINNING, data[:300].decode("latin-1"))
    if data.startswith(_COMPOUND_FILE) or named in ("mpp", "openplan"):
        return _compound_format(data)
    if data.startswith(_ZIP):
        # The reader of workbooks says what is wrong with a damaged archive.
        with (
            suppress(BadZipFile, ValueError, NotImplementedError),
            ZipFile(io.BytesIO(data)) as zip_,
        ):
            members = zip_.namelist()
            if not any(
                re.search(r"(?i)workbook\w*\.xml$|^xl/.*sheet\w*\.xml$", e) for e in members
            ):
                refuse_known(other_formats.BY_ZIP_MEMBER, *members)
        return "xlsx"
    found = (name for name, sign in _BINARY_SIGNS.items() if re.match(sign, data))
    is_binary = named == "xlsx" or (named in _BINARY_SIGNS and named not in _SIGNS)
    return next(found, named if is_binary else None)


def _compound_format(data: bytes) -> Format:
    """Tell a compound file's format by its streams. An .mpp may have a workbook embedded."""

    def has(name: str) -> bool:
        return name.encode("utf-16-le") in data

    if has("Props") or has("SourceInfo"):
        return "mpp" if has("Props") else "openplan"
    refuse_known(other_formats.BY_STREAM, *filter(has, other_formats.BY_STREAM))
    raise UnreadableError(
        "This is no MS Project file (.mpp), or a damaged one. In MS Project choose File, Save As, "
        'and the type "XML Format (*.xml)", and use that file.'
    )


def _detect(text: str) -> Format:
    if not text.strip():
        raise UnreadableError("The file is empty.")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise UnreadableError(
            f"Line {line} has a NUL character, so this is neither text nor a binary format that "
            "Leeway knows."
        )
    head = text[:20_000]
    refuse_known(other_formats.BY_XML, re.sub(r"(?s)\A(\s|<\?.*?\?>|<!--.*?-->)*", "", head))
    return next((name for name, sign in _SIGNS.items() if re.search(sign, head)), "csv")


def _declared_encoding(data: bytes) -> str | None:
    """Return the encoding that a file declares, unless its bytes are valid Unicode.

    An editor that saves XML as Unicode leaves the declaration as it was.
    """
    declared = re.match(rb"(?:\s*<\?xml[^>]*encoding=.|MPX.*0[,;](?=850|437))([\w-]+)", data[:200])
    if declared is None or declared[1].lower().startswith(b"utf"):
        return None
    try:
        decode(data)
    except UnreadableError:
        return declared[1].decode()
    return None


def hints_for(name: Format, hints: Hints) -> Hints:
    """The hints that apply to one format."""
    return hints.model_copy(update={x: None for x in _ONLY_FOR if name not in _ONLY_FOR[x]})


def refuse_unused(hints: Hints, names: Sequence[Format]) -> None:
    given = hints.model_dump(exclude_none=True)
    if unused := [x for x in given if set(names).isdisjoint(_ONLY_FOR.get(x, names))]:
        formats = " or ".join(dict.fromkeys(names))
        raise BadInputError(
            parameter_fault(x, f'"{x}" does not apply to {formats}.') for x in sorted(unused)
        )
