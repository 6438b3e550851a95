"""What the models of all replies build on."""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field

from app.schemas.fields import Metadata
from app.schemas.project import Activity, Checkpoint, Group, Milestone, Resource


class Reply(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True, frozen=True)


def if_present() -> Any:
    """A field that is left out where it has no value."""
    return Field(None, exclude_if=lambda value: value is None, json_schema_extra=_never_null)


def _never_null(schema: dict[str, Any]) -> None:
    """Take null out of a field's schema.

    An enum or a map stays the only choice of an `anyOf`, because openapi-python-client names its
    class after that place, and programs import the class.
    """
    only, *others = choices = [each for each in schema.pop("anyOf") if each != {"type": "null"}]
    gets_a_class = "enum" in only or only.get("type") == "object"
    schema |= {"anyOf": choices} if others or gets_a_class else only


class Echo(Reply):
    id: str
    """The item's id, as in the request."""
    name: str | None = if_present()
    """The item's name, if the request gave one."""
    metadata: Metadata | None = if_present()
    """The item's metadata, if the request gave any."""


def echo(item: Activity | Checkpoint | Group | Milestone | Resource) -> dict[str, Any]:
    """The fields of `Echo`."""
    return {"id": item.id, "name": item.name, "metadata": item.metadata}
