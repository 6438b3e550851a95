import pytest

from benchmarks.common import as_problem
from benchmarks.mixed_plans import large
from solver.search.incumbent import Incumbent
from solver.search.methods.evolution.method import evolve
from solver.search.methods.replanning.method import replan
from tests.solver.problems import crew_problem
from tests.solver.search.searching import by_rule, grant_of, is_sound


@pytest.mark.parametrize("makes_choices", [True, False])
def test_it_gains_on_a_mixed_plan_and_changes_the_choices_only_if_it_has_them(makes_choices):
    best = by_rule(problem := as_problem(large(1, 300)))
    before, selection = best.schedule.score, best.draft().selection
    evolve(best if makes_choices else best.with_choices_made(), grant_of(1000))

    assert is_sound(problem, *best.draft())
    assert best.schedule.score < before
    assert best.scored(best.draft()).score == best.schedule.score
    assert (best.draft().selection != selection) == makes_choices


def test_replanning_takes_back_moves_that_cost_more_than_they_gain():
    evolve(first := by_rule(problem := crew_problem(0, 40)), grant_of(2000))
    problem = problem.but(baseline=list(enumerate(first.schedule.starts)), move_cost=5)
    best = by_rule(problem.but(baseline=()))
    best = Incumbent(problem, best.draft())
    before = best.schedule.score
    replan(best, grant_of(4000))

    assert is_sound(problem, *best.draft())
    assert best.schedule.score.moved < before.moved / 2
