"""Carries, as JSON, the fields that a format has no column or element for.

A format lists the fields that it shows. All others in the schema are packed, so a new field
survives every export without a line of its own.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from app.faults import quoted
from app.formats.imported import Imported
from app.schemas.calendar import Calendar, FurtherCalendar
from app.schemas.kinds import DROP, Document, LengthOfTime, Moment, Reference, edit
from app.schemas.project import (
    BUILT_IN,
    LISTS,
    LISTS_WITH_IDS,
    Activity,
    Group,
    Milestone,
    Precedence,
    Project,
    Resource,
)

Count = Callable[[float, bool], Any]
"""Takes a number of periods as it was exported, and whether it has to be whole. Gives the number
in the unit of the project that is being read."""

_SHOWN_BY_ALL: dict[type[BaseModel], str] = {
    Project: "name calendar calendars resources activities precedences milestones groups "
    "out_of_sequence status_time",
    Calendar: "start unit time_zone workdays hours holidays country exceptions",
    FurtherCalendar: "id name workdays hours holidays country exceptions",
    Resource: "id name capacity availability calendar leave renewable",
    Activity: "id name duration demands skills modes mode assigned priority release fixed_start "
    "actual_start actual_finish remaining resume calendar resource_calendars as_late_as_possible "
    "spanning start_milestone group",
    Precedence: "predecessor successor type lag lag_calendar",
    Milestone: "id name deadline activities",
    Group: "id name parent",
}


class DamageError(ValueError):
    """Somebody has changed the carried JSON, so that it no longer fits the schema."""


class ActivityWithLinks(Activity):
    """An activity with its incoming links, which have no row or notes of their own."""

    precedences: list[Precedence]


class Carrier:
    def __init__(self, also_shown: Mapping[type[BaseModel], str]) -> None:
        """`also_shown` names what this format shows beyond the fields that every format does."""
        self._carried = {
            model: model.model_fields.keys() - f"{shown} {also_shown.get(model, '')}".split()
            for model, shown in _SHOWN_BY_ALL.items()
        }

    def pack(self, item: BaseModel) -> Document:
        """The item's fields that the format does not show, unless they have their defaults."""
        model = Project if isinstance(item, Project) else type(item)
        if fields := self._carried[model] & item.model_fields_set:
            return item.model_dump(
                mode="json", include=fields, by_alias=True, exclude_defaults=True
            )
        return {}

    def pack_project(self, project: Project, *lists: str) -> Document:
        """Pack the project's fields, with those of its calendar and of the items in these lists."""
        packed = {"calendar": project.calendar and self.pack(project.calendar)} | {
            field: [{"id": x.id} | own for x in getattr(project, field) if (own := self.pack(x))]
            for field in lists
        }
        return self.pack(project) | {field: own for field, own in packed.items() if own}

    def pack_activities(
        self, activities: Iterable[Activity], links: Iterable[Precedence]
    ) -> list[Document]:
        """Pack each activity with its links. Links with the same ends and type stay in order."""
        alike: dict[tuple[str, str, str], list[Document]] = defaultdict(list)
        for link in links:
            alike[link.predecessor, link.successor, link.type].append(self.pack(link))
        packed = {each.id: self.pack(each) for each in activities}
        for (before, after, kind), fields in alike.items():
            if any(fields):
                link_id = {"predecessor": before} | ({} if kind == "FS" else {"type": kind})
                packed[after].setdefault("precedences", []).extend(link_id | x for x in fields)
        return list(packed.values())

    def settle(self, imported: Imported) -> None:
        """Once all items are unpacked, complete the links and drop references to deleted items."""
        project = imported.project
        _complete_links(project)
        known = {
            field: {*BUILT_IN.get(field, ()), *(str(x["id"]) for x in project.get(field, ()))}
            for field in LISTS_WITH_IDS
        }

        def if_known(reference: Reference, name: str) -> Any:
            if str(name) in known[reference.to]:
                return name
            sentence = "A reference to something that is no longer in the file was left out."
            imported.notices.add("reference_left_out", sentence)
            return DROP

        for item, model in self._items(project):
            if carried := {key: item.pop(key) for key in list(item) if key in self._carried[model]}:
                edit(carried, model, (Reference,), if_known)
                item |= carried

    def _items(self, project: Document) -> Iterator[tuple[Document, type[BaseModel]]]:
        yield project, Project
        for field in (field for field, model in LISTS.items() if model in self._carried):
            yield from ((item, LISTS[field]) for item in project.get(field, ()))


def checked(carried: Document, model: type[BaseModel]) -> Document:
    """Validate carried JSON as a part of the model, with an id on each item of a list.

    It raises `DamageError` if the JSON does not fit.
    """
    try:
        model.model_validate(carried)
    except ValidationError as error:
        for each in error.errors():
            if each["type"] != "missing" or each["loc"][2:] in (("id",), ("predecessor",)):
                raise DamageError(f"{quoted(each['loc'][0])} is not as Leeway wrote it.") from None
    return carried


def recount(document: Document, model: type[BaseModel], count: Count) -> Document:
    """Change the unit of all lengths and period numbers, in place. Dates stay as they are."""

    def counted(kind: LengthOfTime | Moment, value: Any) -> Any:
        is_whole = isinstance(kind, Moment) or kind.is_whole
        return count(value, is_whole) if isinstance(value, int | float) else value

    edit(document, model, (LengthOfTime, Moment), counted)
    return document


def unpack(item: Document, carried: Document) -> None:
    """Add the carried fields to an item. What the file shows wins."""
    for field, value in carried.items():
        item.setdefault(field, value)


def unpack_project(project: Document, carried: Document) -> None:
    """Add the carried fields to a project. Items that the file no longer has stay deleted."""
    for field, value in carried.items():
        if field == "calendar":
            unpack(project.get(field, {}), value or {})
        elif field in LISTS_WITH_IDS and LISTS[field] in _SHOWN_BY_ALL:
            by_id = {each["id"]: each for each in project.get(field, ())}
            for each in value:
                unpack(by_id.get(each["id"], {}), each)
        elif isinstance(value, list):
            project[field] = project.get(field, []) + value
        else:
            project.setdefault(field, value)


def _complete_links(project: Document) -> None:
    carried: dict[tuple[str, str, str], list[Document]] = defaultdict(list)
    for activity in project["activities"]:
        for each in activity.pop("precedences", ()):
            carried[each["predecessor"], activity["id"], each.get("type", "FS")].append(each)
    for link in project.get("precedences", ()) if carried else ():
        if waiting := carried[link["predecessor"], link["successor"], link.get("type", "FS")]:
            unpack(link, waiting.pop(0))
