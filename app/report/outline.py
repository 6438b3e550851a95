"""How the Gantt chart's rows nest, and which of them show at first."""

import heapq
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

from app.report.solved import Solved
from app.report.wording import label
from solver.facade import nearest_milestones

DEEPEST = 12
"""Groups below this level are listed side by side, since browsers limit nesting."""

_MOST_ALL_OPEN = 200
_MOST_AT_FIRST = 70
_LEAST_SHARE_OPEN = 0.05
_MOST_IN_A_RUN = 200
_RUNS, _SHORTEST_RUN = 20, 50


@dataclass
class Fold:
    """A group, a milestone's stage, or a run of a list that is too long."""

    label: str
    rows: "list[Fold | int]"
    """An activity is its index."""
    milestone: int | None = None
    is_open: bool = False

    @cached_property
    def activities(self) -> list[int]:
        return [index for row in self.rows for index in _activities(row)]

    @property
    def folds(self) -> "list[Fold]":
        return [row for row in self.rows if isinstance(row, Fold)]


Row = Fold | int


def outline(solved: Solved) -> list[Row]:
    top = Fold("", _in_runs(_by_group(solved) if solved.request.groups else _by_stage(solved)))
    _open(top)
    return top.rows


def _by_group(solved: Solved) -> list[Row]:
    """Nest the rows by group, in the order of the request and without the empty groups."""
    groups = {each.id: each for each in solved.result.groups or ()}
    parents = {name: filter(None, [each.parent]) for name, each in groups.items()}
    depth: dict[str | None, int] = {None: 0}
    home: dict[str | None, str | None] = {}
    for name in TopologicalSorter(parents).static_order():
        parent = groups[name].parent
        home[name] = parent if depth[parent] < DEEPEST else home[parent]
        depth[name] = depth[home[name]] + 1

    inner, own = defaultdict[str | None, list[str]](list), defaultdict[str | None, list[Row]](list)
    for name in groups:
        inner[home[name]].append(name)
    for index, activity in enumerate(solved.request.activities):
        own[activity.group].append(index)

    def rows(name: str | None) -> list[Row]:
        folds = [Fold(label(groups[each]), _in_runs(rows(each))) for each in inner[name]]
        filled: list[Row] = [each for each in folds if each.rows]
        return list(heapq.merge(own[name], filled, key=lambda row: _activities(row)[0]))

    return rows(None)


def _by_stage(solved: Solved) -> list[Row]:
    """Each activity under the first milestone that waits for it, in the order of their starts."""
    activities, nearest = solved.result.activities, nearest_milestones(solved.plan.problem).tolist()
    stages = defaultdict[int, list[Row]](list)
    for index in sorted(
        range(len(activities)), key=lambda i: (activities[i].start, activities[i].finish)
    ):
        stages[nearest[index]].append(index)
    folds: list[Row] = [
        Fold(label(each.milestone), _in_runs(stages[each.index]), each.index)
        for each in sorted(solved.deadlines, key=lambda each: (each.due, each.index))
        if each.index in stages
    ]
    if folds and -1 in stages:
        folds.append(Fold("Other work", _in_runs(stages[-1])))
    return folds or stages[-1]


def _in_runs(rows: list[Row], before: int = 0) -> list[Row]:
    if len(rows) <= _MOST_IN_A_RUN:
        return rows
    size = _SHORTEST_RUN * -(-len(rows) // (_RUNS * _SHORTEST_RUN))
    runs = ((before + at, rows[at : at + size]) for at in range(0, len(rows), size))
    return [Fold(f"Rows {at + 1:,} to {at + len(run):,}", _in_runs(run, at)) for at, run in runs]


def _open(top: Fold) -> None:
    """Choose the folds that start open: all in a small plan, and the largest in a large one."""
    is_small = _all_rows(top) <= _MOST_ALL_OPEN
    room, closed = _MOST_AT_FIRST - len(top.rows), top.folds
    while closed:
        closed.sort(key=lambda each: len(each.activities))
        fold = closed.pop()
        is_large = len(fold.activities) >= _LEAST_SHARE_OPEN * len(top.activities)
        if is_small or (is_large and len(fold.rows) <= room):
            fold.is_open, room = True, room - len(fold.rows)
            closed += fold.folds


def _all_rows(fold: Fold) -> int:
    return len(fold.rows) + sum(map(_all_rows, fold.folds))


def _activities(row: Row) -> list[int]:
    return row.activities if isinstance(row, Fold) else [row]
