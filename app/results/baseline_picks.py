"""The modes and the people that reassigned activities had in the baseline."""

from app.schemas.project import Activity
from app.translation.picks import Pick, differs, has_whole_team, headcounts, way_of, with_pick
from app.translation.plan import Plan
from app.translation.skills import Workforce


class BaselinePicks:
    """The baseline's modes and people of reassigned work that has not begun, by activity index."""

    def __init__(self, plan: Plan) -> None:
        self.barred: dict[int, str | None] = {}
        """Those that can't have theirs any more, with the resource that is the cause, if one is."""
        self.unknown: set[int] = set()
        """Those of which the baseline gives the mode, but not its people."""
        self.restored: dict[int, Activity] = {}
        """The others, with their picks of the baseline."""
        self._workforce = Workforce(plan.asked)
        listed = {each.id: each for each in plan.baseline}
        for index in set(plan.parts.owner[plan.problem.reassigned].tolist()) - plan.begun.keys():
            now = plan.project.activities[index]
            before = Pick(listed[now.id].mode or now.mode, listed[now.id].assigned)
            self._sort(index, plan.asked.activities[index], before)

        self.plan = plan
        """In which they are restored. It has the same parts and the same axis."""
        if self.restored:
            own = [self.restored.get(i, each) for i, each in enumerate(plan.project.activities)]
            project = plan.project.model_copy(update={"activities": own})
            self.plan = Plan(project, plan.problem.weighting, like=plan)

    def _sort(self, index: int, asked: Activity, before: Pick) -> None:
        way = way_of(asked, before)
        unable = self._workforce.unskilled(before)
        if way is None or differs(asked, before):
            self.barred[index] = None
        elif unable or (before.assigned and not has_whole_team(way, before)):
            self.barred[index] = next(iter(unable), None)
        elif obstacle := self._workforce.obstacle(then := with_pick(asked, way, before.assigned)):
            self.barred[index] = obstacle.key
        elif not before.assigned and headcounts(way):
            self.unknown.add(index)
        else:
            self.restored[index] = then
