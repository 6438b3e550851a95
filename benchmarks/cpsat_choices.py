"""The opponent where there are choices: the usual CP-SAT model, with optional intervals.

A mode is an optional interval, and so is each person who could be in a team. Skills
also get redundant cumulative constraints, one for each set of them.
"""

from collections import defaultdict
from itertools import combinations

from ortools.sat.python import cp_model

from app.schemas.project import Project
from app.translation.picks import headcounts, ways


def makespan(project: Project, seconds: float, threads: int = 2) -> int | None:
    """Of a project with finish-start links alone. None if it finds no schedule."""
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, threads
    status = solver.solve(_Model(project).cp)
    return (
        round(solver.objective_value) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
    )


class _Model:
    def __init__(self, project: Project) -> None:
        self.cp, self._project = cp_model.CpModel(), project
        cp, horizon = (
            self.cp,
            sum(max(way.duration for way in ways(each)) for each in project.activities),
        )
        self._uses = defaultdict[str, list[tuple[cp_model.IntervalVar, cp_model.IntVar, int]]](list)
        self._needs: list[tuple[cp_model.IntervalVar, dict[str, int]]] = []
        starts = {each.id: cp.new_int_var(0, horizon, "") for each in project.activities}
        ends = {each.id: cp.new_int_var(0, horizon, "") for each in project.activities}
        for activity in project.activities:
            start, own = starts[activity.id], ways(activity)
            chosen = [cp.new_bool_var("") for _ in own]
            cp.add_exactly_one(chosen)
            cp.add(
                ends[activity.id]
                == start + sum(way.duration * each for way, each in zip(own, chosen, strict=True))
            )
            for way, is_chosen in zip(own, chosen, strict=True):
                span = cp.new_optional_fixed_size_interval_var(start, way.duration, is_chosen, "")
                for name, amount in way.demands.items():
                    self._uses[name].append((span, is_chosen, int(amount)))
                self._staff(span, start, way.duration, headcounts(way))
        for link in project.precedences:
            cp.add(starts[link.successor] >= ends[link.predecessor])
        self._limit_resources()
        self._limit_skills()
        cp.add_max_equality(end := cp.new_int_var(0, horizon, ""), ends.values())
        cp.minimize(end)

    def _staff(
        self,
        span: cp_model.IntervalVar,
        start: cp_model.IntVar,
        duration: int,
        needs: dict[str, int],
    ) -> None:
        cp, by_skill = self.cp, defaultdict(list)
        self._needs.append((span, needs))
        for person in self._project.resources:
            if fills := {skill: cp.new_bool_var("") for skill in person.skills if skill in needs}:
                cp.add(sum(fills.values()) == (is_in := cp.new_bool_var("")))
                own = cp.new_optional_fixed_size_interval_var(start, duration, is_in, "")
                self._uses[person.id].append((own, is_in, 1))
                for skill, each in fills.items():
                    by_skill[skill].append(each)
        for skill, count in needs.items():
            cp.add(sum(by_skill[skill]) == count)

    def _limit_resources(self) -> None:
        for resource in self._project.resources:
            own, capacity = self._uses[resource.id], int(resource.capacity)
            if not resource.renewable:
                self.cp.add(sum(amount * is_chosen for _, is_chosen, amount in own) <= capacity)
            elif capacity == 1:
                self.cp.add_no_overlap(span for span, _, _ in own)
            else:
                self.cp.add_cumulative(
                    [each[0] for each in own], [each[2] for each in own], capacity
                )

    def _limit_skills(self) -> None:
        skills = sorted({skill for each in self._project.resources for skill in each.skills})
        for together in (
            each for size in range(len(skills)) for each in combinations(skills, size + 1)
        ):
            people = sum(
                not set(each.skills).isdisjoint(together) for each in self._project.resources
            )
            loads = [sum(needs.get(skill, 0) for skill in together) for _, needs in self._needs]
            self.cp.add_cumulative([span for span, _ in self._needs], loads, people)
