"""Putting tasks in the order of their links, and what to do about a loop."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from app.faults import BadInputError, fault, listing
from app.formats.planner.model import FilePlan, Link, Task

_MOST_NAMED = 8
_LEFT_OUT = "A link that closes a loop was left out."


def in_link_order(plan: FilePlan) -> list[Task]:
    """Sort the tasks by their links.

    A loop is cut where it enters begun work, or at a link that the file only implies.
    """
    order = _ordered(plan.tasks, _pairs(plan.links))
    if len(order) == len(plan.tasks):
        return order
    for link in (each for each in plan.links if each.before is each.after):
        plan.notice("loop", _LEFT_OUT, link.after)
    plan.links = [each for each in plan.links if each.before is not each.after]
    looping = _looping(plan, _ordered(plan.tasks, _pairs(plan.links)))
    kept = []
    for link in plan.links:
        is_weak = link.is_implied or link.after.actual_start
        if is_weak and link.before in looping and link.after in looping:
            plan.notice("loop", _LEFT_OUT, link.after)
        else:
            kept.append(link)
    plan.links = kept
    order = _ordered(plan.tasks, _pairs(kept))
    if len(order) < len(plan.tasks):
        loop = _one_loop(plan, _looping(plan, order))
        names = listing([(each.name or each.id)[:60] for each in loop], _MOST_NAMED)
        detail = f"The links form a cycle of {len(loop):,} tasks: {names}. Remove one of its links."
        raise BadInputError([fault(("precedences",), detail)])
    return order


def _pairs(links: Sequence[Link]) -> list[tuple[Task, Task]]:
    return [
        (link.before, link.after)
        for link in links
        if not (link.before.is_spanning or link.after.is_spanning)
    ]


def _ordered(tasks: Sequence[Task], pairs: list[tuple[Task, Task]]) -> list[Task]:
    """Sort the tasks topologically, leaving out those in a loop or after one."""
    waiting, onward = Counter(after for _, after in pairs), defaultdict(list)
    for before, after in pairs:
        onward[before].append(after)
    order = [task for task in tasks if not waiting[task]]
    for task in order:
        for after in onward[task]:
            waiting[after] -= 1
            if not waiting[after]:
                order.append(after)
    return order


def _looping(plan: FilePlan, order: list[Task]) -> set[Task]:
    backward = _ordered(plan.tasks, [(after, before) for before, after in _pairs(plan.links)])
    return set(plan.tasks).difference(order, backward)


def _one_loop(plan: FilePlan, looping: set[Task]) -> list[Task]:
    onward = {a: b for a, b in _pairs(plan.links) if a in looping and b in looping}
    task, seen = next(each for each in plan.tasks if each in looping), dict[Task, int]()
    while task not in seen:
        seen[task], task = len(seen), onward[task]
    return list(seen)[seen[task] :]
