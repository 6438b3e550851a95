"""Rewording Pydantic's errors for the caller, and replacing bad fields so that checks go on."""

from collections.abc import Iterator
from copy import copy
from itertools import islice
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from app.faults import MOST_FAULTS, Fault, Location, broken_rule, fault, quoted, suggestion
from app.schemas.portfolio import ProjectPlan
from app.schemas.project import LISTS

Model = TypeVar("Model", bound=BaseModel)

UNKNOWN = "\ufffe"
"""Begins the stand-in for an id that could not be read. It is not a character of any text."""

_ITEMS = LISTS | {"projects": ProjectPlan}
_STAND_INS = {"duration": 0, "capacity": 10**9, "deadline": 0}
_EXPECTED = {
    "dict_type": "must be an object",
    "model_type": "must be an object",
    "list_type": "must be a list",
    "int_type": "must be a whole number",
    "float_type": "must be a number",
    "string_type": "must be a string",
    "string_unicode": "must be valid Unicode",
}


def check_fields(model: type[Model], document: Any) -> tuple[Model | None, list[Fault]]:
    """Read the document as the model, and list the fields that do not fit.

    If some don't, the model is read with harmless stand-ins for them, where that is possible.
    The checks across fields can then still run, so that one reply lists every fault.
    """
    try:
        return model.model_validate(document), []
    except ValidationError as error:
        count = error.error_count()
        details = _details(error) if count <= 20 * MOST_FAULTS else None
    if details is None:
        return None, list(_sample(model, document, count))
    faults = [_explain(model, document, each) for each in details[: MOST_FAULTS + 1]]
    try:
        return model.model_validate(_patched(document, details)), faults
    except (ValidationError, LookupError, TypeError):
        return None, faults


def subject(document: Any, location: Location) -> str:
    """The item at a location, to begin a message with: `Activity "dig": `."""
    if len(location) < 2 or (model := _ITEMS.get(str(location[0]))) is None:
        return ""
    item = document[location[0]][location[1]]
    inner = subject(item, location[2:]) if model is ProjectPlan else ""
    kind, keys = model.noun.capitalize(), model.named_by
    if isinstance(item, dict) and all(isinstance(item.get(key), str | int) for key in keys):
        return f"{kind} {' → '.join(quoted(item[key]) for key in keys)}: {inner}"
    return f"{kind} at index {location[1]}: {inner}"


def _details(error: ValidationError) -> list[ErrorDetails]:
    return error.errors(include_url=False, include_context=False)


def _sample(model: type[BaseModel], document: Any, count: int) -> Iterator[Fault]:
    """Report only the first items' faults, since millions of errors would take gigabytes."""
    yield fault((), f"The request has {count:,} faults. Only those of its first items are listed.")
    try:
        model.model_validate(_heads(document))
    except ValidationError as error:
        yield from (_explain(model, document, each) for each in _details(error))


def _heads(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _heads(item) for key, item in islice(value.items(), 20)}
    return [_heads(item) for item in value[:20]] if isinstance(value, list) else value


def _explain(model: type[BaseModel], document: Any, error: ErrorDetails) -> Fault:
    location = tuple(step for step in error["loc"] if step != "[key]")
    field = _field_name(location)
    if error["type"] == "missing":
        cause = f"{field} is missing."
    elif error["type"] == "extra_forbidden":
        fields = _model_at(model, location[:-1]).model_fields
        known = [field.alias or name for name, field in fields.items()]
        hint = suggestion(str(location[-1]), known) or f" The fields are: {', '.join(known)}."
        cause = f"{field} is not a known field.{hint}"
    elif error["type"] in ("too_short", "string_too_short"):
        cause = f"{field} must not be empty."
    else:
        rule = broken_rule(error)
        cause = f"{field} {_EXPECTED.get(error['type'], rule)}, not {_shown(error['input'])}."
    sentence = subject(document, location) + cause
    return fault(location, sentence[0].upper() + sentence[1:])


def _field_name(location: Location) -> str:
    if not location:
        return "the request"
    if isinstance(location[-1], int):
        return f"entry {location[-1]} of {_field_name(location[:-1])}"
    if location[-2:-1] == ("skills",):
        return f"the number with {quoted(location[-1])}"
    if location[-2:-1] == ("demands",):
        return f"the demand for {quoted(location[-1])}"
    return quoted(location[-1])


def _shown(value: Any) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "an object"
    return quoted(value, longest=40)


def _model_at(model: type[BaseModel], location: Location) -> type[BaseModel]:
    for step in location:
        if isinstance(step, str):
            model = next(_models_in(model.model_fields[step].annotation))
    return model


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)


def _patched(document: Any, details: list[ErrorDetails]) -> Any:
    """A copy in which each faulty field is left out, or replaced if it is required."""
    patched, copies = copy(document), set()
    for number, error in enumerate(details):
        *path, field = error["loc"][: 3 if error["loc"][0] in LISTS else 2]
        holder = patched
        for step in path:
            if id(holder[step]) not in copies:
                holder[step] = copy(holder[step])
                copies.add(id(holder[step]))
            holder = holder[step]
        if not isinstance(holder, dict) or (not path and field in LISTS):
            raise LookupError("without one of its lists or items, a project says nothing true")
        if error["type"] != "extra_forbidden" and field in ("id", "predecessor", "successor"):
            holder[field] = f"{UNKNOWN}{number}"
        elif error["type"] != "extra_forbidden" and field in _STAND_INS:
            holder[field] = _STAND_INS[str(field)]
        else:
            holder.pop(field, None)
        _patch_dependants(holder, field)
    return patched


def _patch_dependants(item: dict[str | int, Any], field: str | int) -> None:
    """Adjust the fields that depend on a faulty one, so that its stand-in causes no more faults."""
    if field == "skills" and "capacity" in item:
        raise LookupError("without a resource's skills, all that need them would be at fault")
    if field == "modes":
        item |= {"duration": _STAND_INS["duration"], "mode": None, "assigned": None}
    if field == "duration":
        item.pop("optimistic", None)
    if field == "availability":
        item["capacity"] = _STAND_INS["capacity"]
