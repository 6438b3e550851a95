import numpy as np
import pytest

from solver import Milestone, Options, solve
from solver.model.modes import Choices
from solver.search.incumbent import Incumbent
from solver.search.methods.evolution.method import evolve
from solver.search.methods.resequencing.method import METHOD, resequence
from solver.search.methods.resequencing.reassigning import Reassigning
from tests.solver.problems import mode_problem, stand_in_problem
from tests.solver.search.searching import by_rule, grant_of, is_sound

either_way = pytest.mark.parametrize("by_skill", [False, True], ids=["modes", "skills"])


def end_of(problem, order, people, lengths):
    """If each starts as soon as its predecessors and its people's earlier tasks allow."""
    finish, free = {}, {}
    for task in order:
        linked = (finish[i] + lag for i, j, lag, *_ in problem.precedences.rows() if j == task)
        start = max(
            [problem.releases[task], *linked, *(free.get(each, 0) for each in people[task])]
        )
        finish[task] = start + lengths[task]
        free |= dict.fromkeys(people[task], finish[task])
    return max(finish.values())


@either_way
def test_the_tabu_searchs_best_is_what_a_plain_pass_makes_of_it(by_skill, monkeypatch):
    checked, child = [], Reassigning._child

    def check(search, tabu):
        def note(order, budget, choice):
            selection = search._layout.selection(choice)
            modes = {task: problem.choices.modes[task][own.mode] for task, own in selection.items()}
            people = {task: [*dict(modes[task].demands), *selection[task].team] for task in modes}
            lengths = {task: mode.duration for task, mode in modes.items()}
            assert all(own == sorted(set(own)) for own in people.values())
            checked.append(end_of(problem, order, people, lengths) - tabu.state["best"][0])
            return Incumbent.try_list(search._best, order, budget, choice)

        search._best.try_list = note
        return child(search, tabu)

    monkeypatch.setattr(Reassigning, "_child", check)
    for seed in range(0, 8, 2):
        problem = stand_in_problem(seed, 6, 6, by_skill=by_skill, extras=True)
        resequence(by_rule(problem), grant_of(5000, seed))
    assert len(checked) > 40
    assert not np.any(checked)


@either_way
def test_it_is_ahead_of_resequencing_alone_and_of_evolution(by_skill):
    """A tabu move costs about a tenth of a pass."""
    ends = np.zeros(3)
    for seed in range(3):
        problem = stand_in_problem(seed, 15, 12, by_skill=by_skill)
        ours, evolved = by_rule(problem), by_rule(problem)
        resequence(kept := by_rule(problem).with_choices_made(), grant_of(40_000, seed))
        evolve(evolved, grant_of(4000, seed))
        resequence(ours, grant_of(40_000, seed))
        ends += [each.schedule.score.makespan for each in (ours, kept, evolved)]

        assert is_sound(problem, *ours.draft())
    assert ends[0] < min(ends[1:])


def test_it_takes_no_mode_that_a_budget_forbids():
    problem = stand_in_problem(1, 10, 8, by_skill=False)
    modes = {
        task: [mode._replace(costs=((0, 40 - mode.duration),)) for mode in own]
        for task, own in problem.choices.modes.items()
    }
    cheapest = sum(min(mode.costs[0][1] for mode in own) for own in modes.values())
    problem = problem.but(choices=Choices(modes, budgets=[cheapest + 60]))
    best = by_rule(problem)
    before = best.schedule.score
    resequence(best, grant_of(5000))

    assert is_sound(problem, *best.draft())
    assert best.schedule.score < before


@either_way
def test_a_solve_with_time_off_and_a_milestone_is_sound_and_repeats(by_skill):
    problem = stand_in_problem(1, 10, 8, by_skill=by_skill, extras=True)
    problem = problem.but(milestones=[Milestone(300, (7, 15, 23))], fixed=[(0, 9)])
    one, again = (solve(problem, Options(max_schedules=6000)).schedule for _ in range(2))

    assert is_sound(problem, one.starts, one.selection)
    assert (one.starts.tolist(), one.selection) == (again.starts.tolist(), again.selection)


def test_it_suits_people_and_not_crews():
    assert not METHOD.reason_to_skip(by_rule(stand_in_problem(0, 10, 8, by_skill=True)))
    assert METHOD.reason_to_skip(by_rule(mode_problem(0, 60).but(capacities=[20, 20])))
