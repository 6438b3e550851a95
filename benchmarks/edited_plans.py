"""Edits such as a planner makes in a week: other durations, other links, and progress."""

import random
from collections.abc import Callable
from graphlib import TopologicalSorter

from app.schemas.kinds import Document
from app.schemas.request import SolveRequest
from app.schemas.result import Result

Solve = Callable[[Document], tuple[SolveRequest, Result]]


def edit_at_random(
    project: Document, solve: Solve, rng: random.Random, share: float, *, loosens: bool = True
) -> None:
    """About that share of the tasks and links change. The work then goes as planned for a while.

    Unless it `loosens` the plan, durations only grow and links are only added.
    """
    tasks = {each["id"]: each for each in project["activities"]}
    waiting = [e for e in tasks.values() if e["duration"] and not e.keys() & _SETTLED]
    for task in (each for each in waiting if rng.random() < share):
        task["duration"] = max(round(task["duration"] * rng.choice([0.5 if loosens else 2, 2])), 1)

    links, ids = project.setdefault("precedences", []), {each["id"] for each in waiting}
    for link in [e for e in links if {e["predecessor"], e["successor"]} <= ids and loosens]:
        if rng.random() < share / 2:
            links.remove(link)
        elif rng.random() < share / 2 and link.get("lag_calendar") != "elapsed":
            link["lag"] = link.get("lag", 0) + tasks[link["successor"]]["duration"]
    placed = sorted((e for e in solve(project)[1].activities if e.id in ids), key=lambda e: e.start)
    order = TopologicalSorter[str]({name: [] for name in tasks})
    for link in links:
        order.add(link["successor"], link["predecessor"])
    ranks = {name: rank for rank, name in enumerate(order.static_order())}
    for first, second in zip(placed, placed[2:], strict=False):
        is_in_order = first.finish <= second.start and ranks[first.id] < ranks[second.id]
        if is_in_order and rng.random() < share / 2:
            links.append({"predecessor": first.id, "successor": second.id})

    if placed and rng.random() < 0.7:
        _report_progress(project, tasks, solve(project)[1], placed[len(placed) // 3].id)


_SETTLED = {"actual_start", "spanning", "fixed_start", "as_late_as_possible"}


def _report_progress(
    project: Document, tasks: dict[str, Document], result: Result, until: str
) -> None:
    now = next(each for each in result.activities if each.id == until)
    project["status_time"] = now.start_at
    for each in result.activities:
        task = tasks[each.id]
        if task.keys() & {"spanning", "actual_finish"} or each.start >= now.start:
            continue
        if each.finish <= now.start:
            task.setdefault("actual_start", each.start_at)
            task["actual_finish"] = each.finish_at
            task.pop("remaining", None), task.pop("resume", None)
        elif task["duration"]:
            task.setdefault("actual_start", each.start_at)
            task["remaining"] = max(task["duration"] // 2, 1)
