"""MS Project's work resources, and their assignments."""

from collections import Counter, defaultdict
from datetime import datetime, time, timedelta
from fractions import Fraction
from itertools import pairwise

from app.faults import quoted
from app.formats.msproject.calendars import Calendars
from app.formats.msproject.draft import Document, Draft
from app.formats.msproject.nodes import Node
from app.formats.msproject.tasks import Task
from app.schemas.fields import plain
from solver.facade import NEVER

_WORK = 1
_FOR_EVER = (datetime(2049, 12, 31), datetime(2149, 12, 31))
"""The last days that MS Project knows, before and since 2013."""

Span = tuple[int, int, Fraction]


def read_resources(
    root: Node, tasks: dict[str, Task], calendars: Calendars, draft: Draft
) -> tuple[list[Document], dict[Task, Document]]:
    """The resources, and each task's demands. Materials, costs and placeholders limit nothing."""
    everything = root.all("Resources", "Resource")
    nodes = {node.text("UID"): node for node in everything if _does_work(node)}
    users = _assignments(root, tasks, nodes, draft)
    names = Counter(node.text("Name") for node in nodes.values())
    resources, demands = [], defaultdict[Task, Document](dict)
    for uid, node in nodes.items():
        name, carried = node.text("Name"), node.carried()
        unique = name if name and names[name] == 1 else f"{name} #{uid}".strip()
        own = str(carried.get("id", unique))
        resource: Document = {"id": own} | ({"name": name} if name and name != own else {})
        resource |= {key: carried[key] for key in ("metadata",) if key in carried}
        resources.append(resource | _capacity(node, own, users[uid], calendars, draft))
        for task, units in users[uid].items():
            demands[task][own] = plain(units)
    return resources, demands


def _does_work(node: Node) -> bool:
    uid = node.integer("UID")
    is_placeholder = uid < 0 or (uid == 0 and node.text("Name") in ("", "Unassigned"))
    is_other = node.integer("Type", _WORK) != _WORK or node.flag("IsCostResource")
    return not (is_placeholder or is_other or node.flag("IsNull"))


def _assignments(
    root: Node, tasks: dict[str, Task], resources: dict[str, Node], draft: Draft
) -> dict[str, dict[Task, Fraction]]:
    users: dict[str, dict[Task, Fraction]] = defaultdict(dict)
    for node in root.all("Assignments", "Assignment"):
        task, uid = tasks.get(node.text("TaskUID")), node.text("ResourceUID")
        if task is None or not task.leaves or uid not in resources:
            continue
        if task.is_summary:
            draft.warn("An assignment to a summary task was left out.", task.id)
            continue
        users[uid][task] = users[uid].get(task, 0) + round(node.number("Units", 1), 6)
        ends = [node.text(end) in ("", task.node.text(end)) for end in ("Start", "Finish")]
        if node.integer("WorkContour") or node.integer("Delay") or not all(ends):
            draft.warn(
                "An assignment that is contoured, or covers part of its task, was taken as even "
                "over the whole task.",
                task.id,
            )
    return users


def _capacity(
    node: Node, name: str, users: dict[Task, Fraction], calendars: Calendars, draft: Draft
) -> Document:
    base, concerned = round(node.number("MaxUnits", 1), 6), [task.id for task in users]
    if not node.text("MaxUnits") and users:
        draft.warn(f"{quoted(name)} has no maximum units, so 1 was assumed.", *concerned)
    spans = _available(node, draft) or [(0, NEVER, base)]
    peak = max(units for _, _, units in spans)
    if greedy := [task for task, units in users.items() if units > peak]:
        most = max(users.values())
        draft.warn(
            f"The capacity of {quoted(name)} was raised to {plain(most)}, which one task takes.",
            *(each.id for each in greedy),
        )
        spans = [(begin, end, most if units == peak else units) for begin, end, units in spans]
        base = most if base == peak else base

    days_off = _days_off(node, name, concerned, calendars, draft) if users else []
    windows = [
        ({"from": draft.time(begin, "start")} if begin else {})
        | ({"to": draft.time(end, "finish")} if end < NEVER else {})
        | {"capacity": plain(units)}
        for begin, end, units in _overlaid(spans + days_off)
        if units != base
    ]
    return {"capacity": plain(base)} | ({"availability": windows} if windows else {})


def _available(node: Node, draft: Draft) -> list[Span]:
    """Outside these periods the resource is not there."""
    periods = list(node.all("AvailabilityPeriods", "AvailabilityPeriod"))
    if not periods and (node.moment("AvailableFrom") or node.moment("AvailableTo")):
        periods = [node]
    spans = []
    for period in periods:
        first, last = period.moment("AvailableFrom"), period.moment("AvailableTo")
        end = NEVER
        if last is not None and datetime.combine(last, time()) not in _FOR_EVER:
            end = draft.minute(last + timedelta(minutes=last.minute == 59))  # 23:59 is midnight
        units = period.number("AvailableUnits" if period is not node else "MaxUnits", 1)
        spans.append((max(draft.minute(first), 0) if first else 0, max(end, 0), round(units, 6)))
    return spans


def _days_off(
    node: Node, name: str, concerned: list[str], calendars: Calendars, draft: Draft
) -> list[Span]:
    own, project = calendars.get(node.text("CalendarUID")), calendars.of_the_project
    if own is None or own is project:
        return []
    differing = [
        day
        for day in own.exceptions.keys() | project.exceptions.keys()
        if own.on(day) != project.on(day)
    ]
    has_own_week = any(own.week.get(day, ()) != project.week.get(day, ()) for day in range(1, 8))
    if has_own_week or any(map(own.on, differing)):
        draft.warn(
            f"{quoted(name)} has working hours of its own. The project's were used.", *concerned
        )
    midnights = [datetime.combine(day, time()) for day in differing if not own.on(day)]
    spans = [
        (max(draft.minute(day), 0), max(draft.minute(day + timedelta(1)), 0), Fraction())
        for day in midnights
    ]
    if any(begin < end for begin, end, _ in spans):
        draft.warn(
            f"The days off of {quoted(name)} became a capacity of 0. Work goes before or after "
            "them, and does not pause over them.",
            *concerned,
        )
    return spans


def _overlaid(spans: list[Span]) -> list[Span]:
    """From 0 on without gaps. A later span covers an earlier one, and no span means 0."""
    times = sorted({0, NEVER, *(each for span in spans for each in span[:2])})
    place, values = {each: index for index, each in enumerate(times)}, [Fraction()] * len(times)
    for begin, end, units in spans:
        values[place[begin] : place[end]] = [units] * (place[end] - place[begin])
    merged: list[Span] = []
    for (begin, end), units in zip(pairwise(times), values, strict=False):
        if merged and merged[-1][2] == units:
            begin = merged.pop()[0]
        merged.append((begin, end, units))
    return merged
