"""The files and the parameters of a request, which may come as a multipart form."""

from typing import Any

from pydantic import ValidationError
from python_multipart import FormParser
from python_multipart.exceptions import FormParserError
from python_multipart.multipart import Field, parse_options_header
from python_multipart.multipart import File as Part

from app.faults import (
    BadInputError,
    ParameterError,
    UnreadableError,
    broken_rule,
    parameter_fault,
    quoted,
)
from app.formats.imported import Hints
from app.formats.joining import refuse_too_many
from app.formats.several_files import File
from app.limits import Limits

MEDIA_TYPE = "multipart/form-data"


def schema(*, has_several_files: bool) -> dict[str, Any]:
    """Describe the form for OpenAPI."""
    file = {"type": "string", "format": "binary"}
    files = {"type": "array", "items": file} if has_several_files else file
    # The other parameters are left to the query, or /docs would show each of them twice.
    long = {"type": "string", "description": "As in the query, for a value too long for a URL."}
    fields = {"files": files} | ({"level": long, "capacities": long} if has_several_files else {})
    return {"schema": {"type": "object", "properties": fields, "required": ["files"]}}


def _is_form(content_type: str) -> bool:
    return content_type.partition(";")[0].strip().lower() == MEDIA_TYPE


def unpacked_size(body: bytes, content_type: str) -> int:
    """How large a file or a form may get, since a small archive can unpack to a large workbook."""
    has_archive = b"\r\n\r\nPK" in body if _is_form(content_type) else body.startswith(b"PK")
    return 1000 * len(body) if has_archive else len(body)


def posted(
    body: bytes, content_type: str, limits: Limits, query: Hints
) -> tuple[list[File], Hints]:
    """The body's files, and the parameters of the query together with those of a form."""
    if not _is_form(content_type):
        return [File("", body)], query
    given = query.model_dump(exclude_none=True)
    files = _read_form(body, content_type, limits, given)
    try:
        return files, Hints.model_validate(given)
    except ValidationError as error:
        wrong = ((str(x["loc"][0]), quoted(x["input"]), broken_rule(x)) for x in error.errors())
        raise BadInputError(
            parameter_fault(name, f'The form\'s field "{name}" is {value}, but {rule}.')
            for name, value, rule in wrong
        ) from None


def _read_form(body: bytes, content_type: str, limits: Limits, given: dict[str, Any]) -> list[File]:
    """Return a form's files, which stay in memory, and add its other fields to those `given`."""
    parts: list[Part] = []
    has_ended: list[bool] = []

    def note(field: Field) -> None:
        name, value = ((x or b"").decode(errors="replace") for x in (field.field_name, field.value))
        if name not in Hints.model_fields:
            raise UnreadableError(f"The form's field {quoted(name, 60)} is no file or parameter.")
        if not value:
            return  # as a form sends a box that was left empty
        if name == "quote":
            given.setdefault(name, []).append(value)
        elif name in given:
            raise ParameterError(name, f'"{name}" is given twice.')
        else:
            given[name] = value

    def take(part: Part) -> None:
        parts.append(part)
        refuse_too_many(len(parts), limits)

    try:
        parser = FormParser(
            MEDIA_TYPE,
            note,
            take,
            on_end=lambda: has_ended.append(True),
            boundary=parse_options_header(content_type)[1].get(b"boundary"),
            config={"MAX_MEMORY_FILE_SIZE": len(body)},
        )
        parser.write(body)
    except FormParserError as error:
        raise UnreadableError(f"The form is damaged ({quoted(str(error), 100)}).") from None
    if not (has_ended and parts):
        raise UnreadableError("The form has no file, or is cut short.")
    return list(map(_file, parts))


def _file(part: Part) -> File:
    if not (name := (part.file_name or b"").decode(errors="replace")):
        raise UnreadableError("A file of the form has no name, which its plan needs as an id.")
    part.file_object.seek(0)
    return File(name, part.file_object.read())
