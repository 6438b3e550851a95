import pytest

from app.limits import Limits
from app.scheduling.solving import prepared
from app.validation.reading import read_request
from solver import Options, Problem, solve
from solver.search.controller import Controller
from solver.search.method import Method
from solver.search.methods import METHODS
from tests.solver.search.searching import by_rule, grant_of, is_sound
from tests.support.random_plans import FEATURES, random_plan


def gaining(name, rate, spent, **more):
    """A method that spends its whole grant, and lowers the cost by so much a pass."""

    def run(best, grant):
        grant.budget.spend(passes := grant.budget.schedules_left)
        spent[name] = spent.get(name, 0) + passes
        score = best.schedule.score
        best.offer(best.schedule._replace(score=score._replace(cost=score.cost - rate * passes)))
        return False

    return Method(name, run, **more)


def test_the_method_that_gains_most_gets_most_and_one_that_never_gains_only_its_trial():
    spent = {}
    methods = [gaining("general", 0.1, spent, role="general"), gaining("idle", 0, spent)]
    methods += [gaining("slow", 1, spent), gaining("fast", 10, spent)]
    Controller(methods).improve(by_rule(Problem([1, 2])), grant_of(100_000).budget, 0)

    assert spent["fast"] > 2 * spent["slow"] > 10 * spent["idle"] > 0
    assert sum(spent.values()) == 100_000


def test_the_statistics_say_why_a_method_did_not_run():
    spent = {}
    methods = [gaining("general", 1, spent, role="general"), gaining("compiling", 1, spent)]
    methods += [gaining("large", 1, spent, least_activities=3)]
    methods += [gaining("picky", 1, spent, unsuited=lambda _: "It is a Tuesday.")]
    controller = Controller(methods, unready=["compiling"])
    controller.improve(by_rule(Problem([1, 2])), grant_of(100).budget, 0)
    general, compiling, large, picky = controller.stats.values()

    assert (list(spent), general.skipped, general.improvements) == (["general"], None, 1)
    assert "compiled" in compiling.skipped
    assert (large.skipped, picky.skipped) == (
        "Fewer than 3 activities can move.",
        "It is a Tuesday.",
    )


def large_plan(seed, size, shape, *, unit="day", baseline=False):
    """It has all features that bear on the search. With `baseline`, it is a replan."""
    without = {"dead_ends", "rules", "baseline", "vague_baseline"}
    without |= set() if baseline else {"replanning"}
    return random_plan(seed, size, unit=unit, shape=shape, having=FEATURES, without=without)


def with_few_at_a_time(plan):
    """All work that has yet to be planned needs one of four cranes."""
    plan["resources"].append({"id": "crane", "capacity": 4})
    for activity in plan["activities"]:
        if not {"actual_start", "fixed_start", "spanning"} & activity.keys():
            for way in activity.get("modes", [activity]):
                way["demands"] = way.get("demands", {}) | {"crane": 1}
    return plan


@pytest.mark.slow
def test_large_plans_that_mix_all_features_reach_every_method_and_pass_the_checker():
    cases = [
        (large_plan(0, 70, "crews", unit="hour"), 1500),
        (large_plan(1, 70, "people", baseline=True), 1500),
        (large_plan(2, 70, "departments"), 1500),
        (large_plan(1, 550, "people"), 400),
        (large_plan(2, 550, "departments", baseline=True), 400),
        (with_few_at_a_time(large_plan(0, 2000, "crews")), 250),
        (large_plan(1, 2000, "people"), 250),
        (large_plan(2, 2000, "departments"), 250),
    ]
    reached = set()
    for number, (plan, passes) in enumerate(cases):
        problem = prepared(read_request(plan, Limits())).problem
        solution = solve(problem, Options(time_limit=60, max_schedules=passes))
        reached |= {each.name for each in solution.methods if each.seconds}

        assert is_sound(problem.without_yielding(), *solution.schedule.draft), number
    assert reached == {each.name for each in METHODS}
