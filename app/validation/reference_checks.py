"""The checks on ids: each names one item only, and each reference finds its item."""

from collections.abc import Collection, Iterator
from typing import Any

from app.faults import Fault, Location, fault, quoted, repeats, suggestion
from app.schemas.fields import Item
from app.schemas.kinds import Reference, located, values_of
from app.schemas.project import BUILT_IN, LISTS_WITH_IDS, Project
from app.validation.field_checks import UNKNOWN


def repeated_ids(project: Project) -> Iterator[Fault]:
    for field in (*LISTS_WITH_IDS, "baseline_milestones"):
        for index, name, first in repeats(each.id for each in getattr(project, field, ())):
            detail = f"The id {quoted(name)} is already used by /{field}/{first}."
            yield fault((field, index, "id"), detail)


def unknown_references(project: Project, lists: Collection[str]) -> Iterator[Fault]:
    """The references into these lists of the project that find no item."""
    known = {
        field: dict.fromkeys([*BUILT_IN.get(field, ()), *(x.id for x in getattr(project, field))])
        for field in lists
    }
    unknown = {
        (reference, name)
        for reference, names in values_of([project], type(project), Reference)
        if reference.to in known and not reference.has_own_check
        for name in set(names).difference(known[reference.to])
        if not name.startswith(UNKNOWN)
    }
    for location, reference, name in located(project, Reference) if unknown else ():
        if (reference, name) in unknown:
            noun, hint = LISTS_WITH_IDS[reference.to].noun, suggestion(name, known[reference.to])
            who = _owner(project, location)
            yield fault(location, f"{who}: there is no {noun} {quoted(name)}.{hint}")


def _owner(project: Project, location: Location) -> str:
    """The item that holds a place, such as `Mode "fast" of activity "dig"`."""
    names: list[str] = []
    holder: Any = project
    for field, index in zip(location[::2], location[1::2], strict=False):
        items = getattr(holder, str(field))
        if not (isinstance(items, list) and isinstance(holder := items[int(index)], Item)):
            break
        ids = (quoted(getattr(holder, each)) for each in holder.named_by)
        names.insert(0, f"{holder.noun} {' → '.join(ids)}")
    who = " of ".join(names) or quoted(location[0])
    return who[0].upper() + who[1:]
