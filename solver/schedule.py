"""Start times, and what they mean for each milestone."""

from dataclasses import dataclass
from fractions import Fraction

from solver.kernels.arrays import Ints, ints
from solver.kernels.objective import new_objective, score
from solver.problem import Problem


@dataclass(frozen=True)
class MilestoneOutcome:
    deadline: int
    completion: int
    work: int
    weight: Fraction

    @property
    def reserve(self) -> int:
        return self.deadline - self.completion

    @property
    def protection(self) -> Fraction:
        return Fraction(self.reserve, max(self.work, 1))

    @property
    def contribution(self) -> Fraction:
        return self.weight * self.reserve


@dataclass(frozen=True, eq=False)
class Schedule:
    starts: Ints
    makespan: int
    milestones: tuple[MilestoneOutcome, ...]

    @property
    def f(self) -> Fraction:
        """The paper's F: the weighted sum of the reserves."""
        return sum((milestone.contribution for milestone in self.milestones), Fraction())

    @property
    def deadlines_met(self) -> bool:
        return all(milestone.reserve >= 0 for milestone in self.milestones)


def evaluate(problem: Problem, starts: Ints) -> Schedule:
    """Score start times, whether or not they are feasible."""
    objective = new_objective(problem)._replace(tick=1, duration=problem.durations)
    makespan = score(objective, ints(starts)).makespan
    outcomes = (
        MilestoneOutcome(
            milestone.deadline,
            int(objective.completion[index]),
            int(objective.work[index]),
            Fraction(int(objective.weight[index])) if objective.by_protection else milestone.weight,
        )
        for index, milestone in enumerate(problem.milestones)
    )
    return Schedule(starts, int(makespan), tuple(outcomes))
