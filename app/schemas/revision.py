"""What has changed in a project. The models follow from the request's, and so have its fields."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, create_model

from app.schemas.fields import Id, Strict
from app.schemas.project import LISTS_WITH_IDS, Precedence
from app.schemas.request import SolveRequest


class RemovedPrecedence(Strict):
    """The links from one activity to another."""

    predecessor: Id
    """The id of the activity that comes first."""
    successor: Id
    """The id of the activity that waits for it."""
    type: Literal["FS", "SS", "FF", "SF"] | None = None
    """Only links of this type. Leave it out for all."""


class Removal(Strict):
    """What goes, before anything is changed or added."""

    activities: list[Id] = Field(default_factory=list)
    """Each with its links, its place in milestones and risks, and its baseline start."""
    resources: list[Id] = Field(default_factory=list)
    """Each with the demands for it."""
    milestones: list[Id] = Field(default_factory=list)
    """Their activities stay."""
    calendars: list[Id] = Field(default_factory=list)
    """Whatever follows one must be given another, or null."""
    groups: list[Id] = Field(default_factory=list)
    """What was in one moves up to its parent."""
    risks: list[Id] = Field(default_factory=list)
    """Their activities stay."""
    precedences: list[RemovedPrecedence] = Field(default_factory=list)
    """To change a lag, remove the link and add it again."""


class _Derived(Strict):
    model_config = ConfigDict(use_attribute_docstrings=False)  # there is no source to read


def _optional(annotation: Any, description: str | None) -> Any:
    """Without a default in the schema, since null is not the same as leaving the field out."""
    return annotation, Field(default_factory=lambda: None, description=description)


def _clearable(model: type[BaseModel]) -> dict[str, Any]:
    fields = {}
    for name, field in model.model_fields.items():
        kind: Any = Annotated[field.annotation, *field.metadata, Field()]
        fields[name] = _optional(kind | None, field.description)
    return fields


def _changes_to(model: type[BaseModel]) -> Any:
    fields = _clearable(model)
    fields["id"] = Id, Field(description="An existing id, or a new one.")
    doc = "The fields that change, each as a whole. Null clears one."
    item = create_model(f"{model.__name__}Change", __base__=_Derived, __doc__=doc, **fields)
    return _optional(list[item], "Merged by id with those that there are.")


Revision: type[BaseModel] = create_model(
    "Revision",
    __base__=_Derived,
    __doc__="What has changed. A field that is not merged or added is replaced. Null clears it.",
    **_clearable(SolveRequest)
    | {name: _changes_to(model) for name, model in LISTS_WITH_IDS.items()}
    | {
        "precedences": _optional(list[Precedence], "Added to those that there are."),
        "remove": _optional(Removal, "What goes."),
    },
)
