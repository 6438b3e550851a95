"""A project's schedule without resource limits, as a planner's tool shows it."""

from functools import cached_property

from app.results.activities import scheduled_activities
from app.results.times import activity_times
from app.schemas.request import SolveRequest
from app.schemas.result import ScheduledActivity
from app.translation.picks import Pick, has_choice, headcounts, ways, with_picks
from app.translation.plan import Plan
from solver import facade
from solver.facade import Ints

_AMPLE = 10**9
_SECONDS = 600


class Unlevelled:
    def __init__(self, request: SolveRequest) -> None:
        self.plan = Plan(without_limits(request), "given").covering(_earliest_finishes)

    @cached_property
    def starts(self) -> Ints:
        """The starts of the solver's parts. A fixed start wins over links."""
        problem = self.plan.problem.but(yielding=())
        if len(problem.late) and next(facade.find_obstacles(problem), None) is None:
            options = facade.Options("priority", time_limit=_SECONDS)
            return facade.solve(problem, options).schedule.starts
        return _earliest_starts(self.plan)

    def activities(self) -> list[ScheduledActivity]:
        schedule = facade.evaluate(self.plan.problem, self.starts)
        return scheduled_activities(
            self.plan, schedule, activity_times(self.plan, self.starts), None
        )

    def overruled_links(self) -> set[tuple[str, str]]:
        """The predecessor and the successor of each link that a fixed start breaks."""
        network, starts = self.plan.problem.network, _earliest_starts(self.plan)
        is_broken = network.ready_times(starts[network.before]) > starts[network.after]
        pairs = zip(network.before[is_broken], network.after[is_broken], strict=True)
        return {(self.plan.activity_id(a), self.plan.activity_id(b)) for a, b in pairs}


def without_limits(request: SolveRequest) -> SolveRequest:
    """Lift all resource limits. A resource stays only for its calendar and its leave."""
    request = with_picks(request, _quickest_picks(request))
    kept = {
        each.id: each.model_copy(update={"capacity": _AMPLE, "availability": []})
        for each in request.resources
        if each.calendar or each.leave
    }
    activities = [
        each.model_copy(
            update={"demands": {r: 1 for r, units in each.demands.items() if units and r in kept}}
        )
        if each.demands
        else each
        for each in request.activities
    ]
    return request.model_copy(update={"resources": list(kept.values()), "activities": activities})


def _quickest_picks(request: SolveRequest) -> dict[str, Pick]:
    """Make open choices: the shortest mode, and people without leave or a calendar."""
    by_freedom = sorted(request.resources, key=lambda r: (not r.leave, not r.calendar))
    holder = {skill: each.id for each in by_freedom for skill in each.skills}
    picks = {}
    for activity in filter(has_choice, request.activities):
        way = min(ways(activity), key=lambda each: each.duration)
        team = {skill: [holder[skill]] for skill in headcounts(way)}
        picks[activity.id] = Pick(way.id if activity.modes else None, activity.assigned or team)
    return picks


def _earliest_starts(plan: Plan) -> Ints:
    starts, fixed = facade.earliest_possible_starts(plan.problem), plan.problem.fixed
    starts[fixed[:, 0]] = fixed[:, 1]
    return starts


def _earliest_finishes(plan: Plan) -> Ints:
    return plan.problem.network.finishes(_earliest_starts(plan))
