"""Reading a project from a file of any known format."""

import re
from collections.abc import Callable
from typing import get_args

from app.faults import BadInputError, UnreadableError, fault
from app.formats import benchmark_sets, csv_file, xlsx
from app.formats.encodings import text_of
from app.formats.imported import Format, Hints, Imported
from app.formats.msproject.reading import read_msproject
from app.limits import Limits
from app.validation.infeasibility import impossibilities
from app.validation.json_text import decode, parse_json
from app.validation.reading import read_project

_READERS: dict[Format, Callable[[str, Limits], Imported]] = {
    "msproject": read_msproject,
    "psplib": benchmark_sets.read_psplib,
    "patterson": benchmark_sets.read_patterson,
    "mplib": benchmark_sets.read_mplib,
}
_SIGNS: dict[Format, str] = {
    "json": r'\A\s*(\{|\[\s*[\[\]{"])|[{,]\s*"activities"\s*:\s*\[\s*\{',
    "msproject": r"\A\s*<",
    "psplib": r"[\r\n]\s?PRECEDENCE\s+RELATIONS:",
    "patterson": r"\A\s*\d+[^\S\r\n]+\d+\s*[\r\n]\s*\d",
    "mplib": r"\A\s*\d+\s*[\r\n]\s*\d",
}
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def convert(data: bytes, limits: Limits, hints: Hints | None = None) -> Imported:
    """A checked project. One that can't be scheduled is given all the same, so it can be mended."""
    imported = read_file(data, limits, hints)
    try:
        request = read_project(imported.project, limits)
    except BadInputError as error:
        raise BadInputError(map(imported.placed, error.faults)) from None
    imported.warnings += [imported.placed(each).detail for each in impossibilities(request)]
    return imported


def read_file(data: bytes, limits: Limits, hints: Hints | None = None) -> Imported:
    """Read a file in the named format, or in the one that its content shows."""
    hints = hints or Hints()
    if re.match(rb"--\S+\r\nContent-Disposition: form-data", data[:300], re.IGNORECASE):
        raise UnreadableError("This is a form. Send the file itself, as with curl --data-binary.")
    if data.startswith(_COMPOUND_FILE):
        raise UnreadableError(_how_to_save(data))
    if hints.format == "xlsx" or data.startswith(_ZIP):
        _refuse_unused(hints, "xlsx")
        return xlsx.read_xlsx(data, limits, hints)

    text, guessed = text_of(data, hints.encoding or _declared_encoding(data))
    name = hints.format or _detect(text)
    _refuse_unused(hints, name)
    if name == "json":
        return Imported(parse_json(decode(data) if guessed else text, limits))
    imported = (
        csv_file.read_csv(text, limits, hints) if name == "csv" else _READERS[name](text, limits)
    )
    imported.warnings[:0] = guessed
    return imported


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


def _refuse_unused(hints: Hints, name: Format) -> None:
    unused = set(hints.model_dump(exclude_none=True)) - {"format", "encoding"}
    if name in ("csv", "xlsx"):
        unused &= {"sheet"} if name == "csv" else set()
    if hints.format not in (None, name):
        raise UnreadableError(
            f"The file is a ZIP archive such as a workbook, and not {hints.format}."
        )
    if unused:
        raise BadInputError(
            fault((), f'"{each}" does not apply to {name}.') for each in sorted(unused)
        )


def _how_to_save(data: bytes) -> str:
    if any(name.encode("utf-16-le") in data for name in ("Workbook", "EncryptedPackage")):
        return (
            "This is an old .xls workbook, or one with a password. Save it as .xlsx, without one."
        )
    return (
        "This looks like a binary MS Project file (.mpp). In MS Project choose File, Save As, and "
        'the type "XML Format (*.xml)", and use that file.'
    )
