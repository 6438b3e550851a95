"""Taking items out of a project, with what can't stand without them."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from app.faults import Fault, fault, quoted, suggestion
from app.schemas.revision import MERGED_BY_ID, Removal, RemovedPrecedence

Document = dict[str, Any]


def id_of(item: Document, field: str = "id") -> str:
    """JSON may have it as an integer."""
    return str(item[field])


def unknown_removals(project: Document, removal: Removal) -> Iterator[Fault]:
    for field in MERGED_BY_ID:
        known = dict.fromkeys(map(id_of, project.get(field, ())))
        for index, name in enumerate(getattr(removal, field)):
            if name not in known:
                detail = f"{quoted(name)} is not among the {field}.{suggestion(name, known)}"
                yield fault(("remove", field, index), detail)
    types: dict[tuple[str, str], set[str | None]] = defaultdict(set)
    for link in project.get("precedences", ()) if removal.precedences else ():
        types[_ends(link)] |= {None, link.get("type", "FS")}
    for index, each in enumerate(removal.precedences):
        if each.type not in types[each.predecessor, each.successor]:
            yield fault(("remove", "precedences", index), f"There is no {_named(each)}.")


def remove(project: Document, removal: Removal) -> None:
    """This can leave a milestone with an empty list."""
    _lift_out_of_groups(project, set(removal.groups))
    for field in MERGED_BY_ID:
        if gone := set(getattr(removal, field)):
            project[field] = [each for each in project[field] if id_of(each) not in gone]

    if activities := set(removal.activities):
        for milestone in project.get("milestones", ()):
            if listed := milestone.get("activities"):
                milestone["activities"] = [each for each in listed if str(each) not in activities]
    if resources := set(removal.resources):
        ways = (way for each in project["activities"] for way in (each, *each.get("modes", ())))
        for way in ways:
            for name in resources.intersection(way.get("demands", ())):
                del way["demands"][name]
    links = {(each.predecessor, each.successor, each.type) for each in removal.precedences}
    if "precedences" in project and (links or activities):
        project["precedences"] = [
            each
            for each in project["precedences"]
            if activities.isdisjoint(ends := _ends(each))
            and links.isdisjoint([(*ends, None), (*ends, each.get("type", "FS"))])
        ]


def _lift_out_of_groups(project: Document, gone: set[str]) -> None:
    if not gone:
        return
    parents = {id_of(group): group.get("parent") for group in project["groups"]}
    for items, field in ((project["activities"], "group"), (project["groups"], "parent")):
        for item in items:
            while item.get(field) is not None and id_of(item, field) in gone:
                item[field] = parents[id_of(item, field)]


def _ends(link: Document) -> tuple[str, str]:
    return id_of(link, "predecessor"), id_of(link, "successor")


def _named(link: RemovedPrecedence) -> str:
    kind = f"{link.type} precedence" if link.type else "precedence"
    return f"{kind} {quoted(link.predecessor)} → {quoted(link.successor)}"
