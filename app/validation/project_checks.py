"""The checks that look across fields: ids, cycles, capacities and the outline."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from app.faults import Fault, Location, fault, quoted, suggestion
from app.schemas.project import Project
from app.validation.field_checks import UNKNOWN

_MOST_BEGUN = 3 * 10**9
_MOST_CYCLES = 10
_LONGEST_CYCLE_SHOWN = 100


def project_faults(project: Project) -> Iterator[Fault]:
    yield from _repeated_ids(project)
    yield from _unknown_activities(project)
    yield from _bad_demands(project)
    yield from _too_much_begun(project)
    yield from _bad_estimates(project)
    yield from _lasting_start_milestones(project)
    yield from _cycles(project)
    yield from _outline_faults(project)


def _repeated_ids(project: Project) -> Iterator[Fault]:
    for field in ("resources", "activities", "milestones", "calendars", "groups"):
        first: dict[str, int] = {}
        for index, item in enumerate(getattr(project, field)):
            if first.setdefault(item.id, index) != index:
                yield fault(
                    (field, index, "id"),
                    f"The id {quoted(item.id)} is already used by /{field}/{first[item.id]}.",
                )


def _unknown(location: Location, who: str, kind: str, name: str, known: Collection[str]) -> Fault:
    return fault(location, f"{who}: there is no {kind} {quoted(name)}.{suggestion(name, known)}")


def _unknown_activities(project: Project) -> Iterator[Fault]:
    known = dict.fromkeys(activity.id for activity in project.activities)
    for index, link in enumerate(project.precedences):
        for end, name in (("predecessor", link.predecessor), ("successor", link.successor)):
            if name not in known and not name.startswith(UNKNOWN):
                who = f"Precedence {quoted(link.predecessor)} → {quoted(link.successor)}"
                yield _unknown(("precedences", index, end), who, "activity", name, known)
    for index, milestone in enumerate(project.milestones):
        for place, name in enumerate(milestone.activities or ()):
            if name not in known:
                location = ("milestones", index, "activities", place)
                yield _unknown(
                    location, f"Milestone {quoted(milestone.id)}", "activity", name, known
                )


def _bad_demands(project: Project) -> Iterator[Fault]:
    capacity = {
        resource.id: max([resource.capacity, *(each.capacity for each in resource.availability)])
        for resource in project.resources
    }
    for index, activity in enumerate(project.activities):
        has_to_fit = (
            activity.duration > 0 and activity.actual_start is None and not activity.spanning
        )
        for name, amount in activity.demands.items():
            location = ("activities", index, "demands", name)
            if name not in capacity:
                yield _unknown(
                    location, f"Activity {quoted(activity.id)}", "resource", name, capacity
                )
            elif amount > capacity[name] and has_to_fit:
                yield fault(
                    location,
                    f"Activity {quoted(activity.id)} demands {amount} of {quoted(name)}, "
                    f"whose capacity is {capacity[name]}.",
                )


def _too_much_begun(project: Project) -> Iterator[Fault]:
    """A capacity gives way to begun work, but it can't grow without limit."""
    totals: dict[str, float] = defaultdict(float)
    for index, activity in enumerate(project.activities):
        for name, amount in activity.demands.items() if activity.actual_start is not None else ():
            totals[name] += amount
            if totals[name] - amount <= _MOST_BEGUN < totals[name]:
                detail = f"Begun work demands over {_MOST_BEGUN:,} of {quoted(name)} in all."
                yield fault(("activities", index, "demands", name), detail)


def _bad_estimates(project: Project) -> Iterator[Fault]:
    for index, activity in enumerate(project.activities):
        for field, sign, word in (("optimistic", 1, "above"), ("pessimistic", -1, "below")):
            value = getattr(activity, field)
            if value is not None and sign * (value - activity.duration) > 0:
                yield fault(
                    ("activities", index, field),
                    f'Activity {quoted(activity.id)}: "{field}" {value:g} is {word} its duration '
                    f"of {activity.duration}.",
                )


def _lasting_start_milestones(project: Project) -> Iterator[Fault]:
    for index, activity in enumerate(project.activities):
        if activity.start_milestone and (activity.duration or activity.spanning):
            cause = "is spanning" if activity.spanning else f"has a duration of {activity.duration}"
            yield fault(
                ("activities", index, "start_milestone"),
                f"Activity {quoted(activity.id)} {cause}, but a start milestone takes no time.",
            )


def _cycles(project: Project) -> Iterator[Fault]:
    """Cycles that share no link. Each is reported at its last precedence in the request."""
    spanning = {each.id for each in project.activities if each.spanning}
    links = {(p.predecessor, p.successor): index for index, p in enumerate(project.precedences)}
    links = (
        {pair: index for pair, index in links.items() if spanning.isdisjoint(pair)}
        if spanning
        else links
    )
    for last, cycle in _cycles_among(links):
        yield fault(("precedences", last), f"The precedences form a cycle: {cycle}.")


def _outline_faults(project: Project) -> Iterator[Fault]:
    known = dict.fromkeys(group.id for group in project.groups)
    for index, activity in enumerate(project.activities):
        if activity.group is not None and activity.group not in known:
            who = f"Activity {quoted(activity.id)}"
            yield _unknown(("activities", index, "group"), who, "group", activity.group, known)
    links = {}
    for index, group in enumerate(project.groups):
        if group.parent is not None and group.parent not in known:
            who = f"Group {quoted(group.id)}"
            yield _unknown(("groups", index, "parent"), who, "group", group.parent, known)
        elif group.parent is not None:
            links[group.id, group.parent] = index
    for last, cycle in _cycles_among(links):
        yield fault(("groups", last, "parent"), f"The groups' parents form a loop: {cycle}.")


def _cycles_among(links: dict[tuple[str, str], int]) -> Iterator[tuple[int, str]]:
    """Each with the highest number among its links."""
    for _ in range(_MOST_CYCLES):
        network: TopologicalSorter[str] = TopologicalSorter()
        for before, after in links:
            network.add(before)  # first, so that the cycle is told from where the request begins it
            network.add(after, before)
        try:
            network.prepare()
        except CycleError as error:
            cycle = error.args[1]
        else:
            return
        last = max(links.pop(pair) for pair in pairwise(cycle))
        if len(cycle) > _LONGEST_CYCLE_SHOWN:
            cycle[_LONGEST_CYCLE_SHOWN - 2 : -2] = [f"({len(cycle) - _LONGEST_CYCLE_SHOWN} more)"]
        yield last, " → ".join(cycle)
