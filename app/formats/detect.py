"""Reading a project from a file of any known format."""

import re
from collections.abc import Callable
from typing import get_args

from app.faults import BadInputError, UnreadableError, fault
from app.formats import benchmark_sets, csv_file, mpxj, xlsx
from app.formats.encodings import text_of
from app.formats.imported import TABLES, Format, Hints, Imported
from app.formats.msproject import nodes
from app.formats.msproject.reading import read_msproject
from app.formats.parameters import apply_parameters
from app.formats.planner.importing import import_plan
from app.formats.xer import tables
from app.formats.xer.reading import read_xer
from app.limits import Limits
from app.validation.infeasibility import impossibilities
from app.validation.json_text import decode, parse_json

_BENCHMARK_READERS: dict[Format, Callable[[str, Limits], Imported]] = {
    "psplib": benchmark_sets.read_psplib,
    "mmlib": benchmark_sets.read_psplib,
    "patterson": benchmark_sets.read_patterson,
    "mplib": benchmark_sets.read_mplib,
}
_ONLY_FOR: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("start", "country", "date_order", "columns"), TABLES),
    "sheet": ("xlsx",),
    "project": ("xer", "p6xml"),
}
_SIGNS: dict[Format, str] = {
    "json": r'\A\s*(\{|\[\s*[\[\]{"])|[{,]\s*"activities"\s*:\s*\[\s*\{',
    "p6xml": r"(?s)\A\s*(?=<).*<(\w+:)?(API)?BusinessObjects[\s>]",
    "msproject": r"\A\s*<",
    "mmlib": r"[\r\n]\s?PRECEDENCE\s+RELATIONS:[^*:]*[\r\n][ \t]*\d+[ \t]+([2-9]|\d\d)",
    "psplib": r"[\r\n]\s?PRECEDENCE\s+RELATIONS:",
    "patterson": r"\A\s*\d+[^\S\r\n]+\d+\s*[\r\n]\s*\d",
    "mplib": r"\A\s*\d+\s*[\r\n]\s*\d",
}
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def convert(data: bytes, limits: Limits, hints: Hints | None = None) -> Imported:
    """A checked project. One that can't be scheduled is given all the same, so it can be mended."""
    hints = hints or Hints()
    imported = read_file(data, limits, hints)
    apply_parameters(imported, hints)
    request = imported.checked(limits)
    imported.warnings += [imported.placed(each).detail for each in impossibilities(request)]
    return imported


def read_file(data: bytes, limits: Limits, hints: Hints | None = None) -> Imported:
    """Read a file in the named format, or in the one that its content shows."""
    hints = hints or Hints()
    name, text, guessed = opened(data, hints)
    _refuse_unused(hints, name)
    if name == "json":
        imported = Imported(parse_json(decode(data) if guessed else text, limits))
    else:
        imported = _read(name, data, text, limits, hints)
        imported.warnings[:0] = guessed
    imported.format = name
    return imported


def opened(data: bytes, hints: Hints) -> tuple[Format, str, list[str]]:
    """The format, the text if it is text, and a warning if its encoding had to be guessed."""
    if re.match(rb"--\S+\r\nContent-Disposition: form-data", data[:300], re.IGNORECASE):
        raise UnreadableError("This is a form. Send the file itself, as with curl --data-binary.")
    if data.startswith(_COMPOUND_FILE) or hints.format == "mpp":
        _refuse_unless_mpp(data)
        return _as_named("mpp", "a binary file such as .mpp", hints), "", []
    if data.startswith(_ZIP) or hints.format == "xlsx":
        return _as_named("xlsx", "a ZIP archive such as a workbook", hints), "", []
    if hints.format == "xer" or (hints.format is None and tables.is_xer(data)):
        return "xer", *tables.decoded(data, hints.encoding)
    text, guessed = text_of(data, hints.encoding or _declared_encoding(data))
    return hints.format or _detect(text), text, guessed


def _read(name: Format, data: bytes, text: str, limits: Limits, hints: Hints) -> Imported:
    match name:
        case "xlsx":
            return xlsx.read_xlsx(data, limits, hints)
        case "csv":
            return csv_file.read_csv(text, limits, hints)
        case "msproject" | "mpp":
            text = decode(mpxj.to_msproject_xml(data, limits)) if name == "mpp" else text
            return import_plan(read_msproject(nodes.parse(text, limits), limits, hints), limits)
        case "xer" | "p6xml":
            text = decode(mpxj.to_xer(data, limits)) if name == "p6xml" else text
            return import_plan(read_xer(tables.parse(text, limits), limits, hints.project), limits)
    return _BENCHMARK_READERS[name](text, limits)


def _detect(text: str) -> Format:
    if not text.strip():
        raise UnreadableError("The file is empty.")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise UnreadableError(
            f"Line {line} has a NUL character, so this is none of: {', '.join(get_args(Format))}."
        )
    return next((name for name, sign in _SIGNS.items() if re.search(sign, text[:20_000])), "csv")


def _declared_encoding(data: bytes) -> str | None:
    """An editor that saves XML as Unicode leaves the declaration as it was, so Unicode wins."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding=.([\w-]+)", data[:200])
    if declared is None or declared[1].lower().startswith(b"utf"):
        return None
    try:
        decode(data)
    except UnreadableError:
        return declared[1].decode()
    return None


def _as_named(name: Format, kind: str, hints: Hints) -> Format:
    if hints.format not in (None, name):
        raise UnreadableError(f"The file is {kind}, and not {hints.format}.")
    return name


def _refuse_unused(hints: Hints, name: Format) -> None:
    given = hints.model_dump(exclude_none=True)
    if unused := [each for each in given if name not in _ONLY_FOR.get(each, (name,))]:
        raise BadInputError(
            fault((), f'"{each}" does not apply to {name}.') for each in sorted(unused)
        )


def _refuse_unless_mpp(data: bytes) -> None:
    """By the names of its streams. An .mpp file may have a workbook embedded."""

    def has(name: str) -> bool:
        return name.encode("utf-16-le") in data

    if has("Props"):
        return
    if has("Workbook") or has("EncryptedPackage"):
        raise UnreadableError(
            "This is an old .xls workbook, or one with a password. Save it as .xlsx, without one."
        )
    raise UnreadableError(
        "This is no MS Project file (.mpp), or a damaged one. In MS Project choose File, Save As, "
        'and the type "XML Format (*.xml)", and use that file.'
    )
