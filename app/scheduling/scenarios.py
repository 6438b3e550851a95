"""Comparing a request with changed versions of itself, under equal search.

A scenario is searched on from the schedule that the solve has found, and more search alone could
improve on that. So the unchanged request is searched on too: from the same schedule, with the same
seed and for as long.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from threading import Event
from typing import NamedTuple

from app.schemas.request import Options, SolveRequest
from app.translation.plan import Plan, to_options
from app.translation.uncertainty import uncertainty
from solver import facade
from solver.facade import Draft, Entrant, NoScheduleError, Schedule, Solution

_SHARE_OF_RUNS = 0.03
"""Under `on_time`, the runs that judge one schedule get this share of a search's time."""


class Comparison(NamedTuple):
    solution: Solution
    """That of the unchanged request, with a better schedule if any of the searches found one."""
    schedules: list[Schedule | None]
    """For each of the scenarios that there was time for, its best schedule if it has any."""


def compare(
    plan: Plan,
    solution: Solution,
    scenarios: Sequence[SolveRequest],
    asked: Options,
    until: float,
    cancel: Event | None,
) -> Comparison:
    """Share the time `until` evenly among the plan and the scenarios.

    A scenario has the plan's activities, links and calendars, and begins with its resources.
    """

    def is_over() -> bool:
        return time.perf_counter() >= until or bool(cancel and cancel.is_set())

    if not scenarios or is_over():
        return Comparison(solution, [])
    began = time.perf_counter()
    changed = _planned(scenarios[0], plan)
    translated = time.perf_counter()
    facade.warm_up_for(changed.problem, to_options(asked))
    until += time.perf_counter() - translated  # Compiling is no part of the time limit.

    can_improve = asked.method in ("optimize", "exact") and not solution.optimal
    left, translating = until - time.perf_counter(), (translated - began) * (len(scenarios) - 1)
    seconds = max(left - translating, left / 2) / (len(scenarios) + can_improve)
    own, start = _Side(plan, asked, seconds, cancel), solution.schedule
    own.offer(start, plan)
    unimproved = own.best
    if can_improve and not is_over() and (again := own.search_from(start, plan)) and again.optimal:
        solution = replace(solution, bounds=again.bounds, optimal=True, stopped_by=again.stopped_by)

    sides: list[_Side] = []
    for scenario in scenarios:
        if is_over():
            break
        side = _Side(_planned(scenario, plan) if sides else changed, asked, seconds, cancel)
        side.search_from(start, plan)
        if cancel and cancel.is_set():  # Its search was shorter than the others.
            break
        sides.append(side)
        if can_improve and side.best:
            own.offer(side.best.schedule, side.plan)
    best = own.best.schedule if own.best and own.best is not unimproved else start
    for side in sides:
        side.offer(best, plan)
    schedules = [side.best.schedule if side.best else None for side in sides]
    return Comparison(replace(solution, schedule=best), schedules)


def _planned(scenario: SolveRequest, like: Plan) -> Plan:
    return Plan(
        scenario, scenario.weighting, scenario.baseline, options=scenario.options, like=like
    )


class _Side:
    """The request or one of its scenarios, with the best schedule that is known of it."""

    def __init__(self, plan: Plan, asked: Options, seconds: float, cancel: Event | None) -> None:
        self.plan, self._cancel = plan, cancel
        self.best: Entrant | None = None
        self._options = replace(to_options(asked), time_limit=seconds)
        if asked.method in ("optimize", "exact"):  # The solve's own seed would repeat its search.
            self._options = replace(self._options, seed=asked.seed + 1)
        self._uncertainty = uncertainty(plan, asked) if asked.objective == "on_time" else None

    def search_from(self, schedule: Schedule, of: Plan) -> Solution | None:
        """Search on from a schedule of this plan or another, or afresh if it does not fit."""
        first = self._draft(schedule, of)
        if first is None and any(facade.find_obstacles(self.plan.problem.without_yielding())):
            return None
        try:
            found = facade.solve(
                self.plan.problem,
                self._options,
                cancel=self._cancel,
                uncertainty=self._uncertainty,
                first=first,
            )
        except NoScheduleError:
            return None
        merged = self.plan.timeline.merged
        if merged and found.schedule.makespan > merged.extent:  # It has left the days laid out.
            return None
        self.offer(found.schedule, self.plan)
        return found

    def offer(self, schedule: Schedule, of: Plan) -> None:
        """Keep a schedule of this plan or another, if it fits this one and beats its best."""
        if (draft := self._draft(schedule, of)) is None:
            return
        options = self._options
        seconds = math.inf if options.max_schedules else _SHARE_OF_RUNS * options.time_limit
        entrant = Entrant(self.plan.problem, draft, self._uncertainty, options.seed, seconds)
        if self.best is None or entrant.beats(self.best):
            self.best = entrant

    def _draft(self, schedule: Schedule, of: Plan) -> Draft | None:
        if of is self.plan:
            return schedule.draft
        selection = self.plan.choices.selection(of.choices.picks(schedule.selection))
        if selection is None:
            return None
        # A pick names people even for a rest of no length, which has no team.
        without_team = {index for index, own in schedule.selection.items() if not own.team}
        selection = {
            index: own._replace(team=()) if index in without_team else own
            for index, own in selection.items()
        }
        draft = Draft(schedule.starts, selection)
        return draft if facade.is_schedule(self.plan.problem, draft) else None
