from dataclasses import replace

import numpy as np

from app.limits import Limits
from app.scheduling.solving import prepared
from app.translation.uncertainty import uncertainty
from app.validation.reading import read_request
from solver.checker.violations import find_choice_violations, find_violations
from solver.explain.runs import Runs
from solver.explain.teams import MEMBER, OWNER
from solver.explain.uncertainty import PARTS
from solver.methods import in_one_pass
from solver.model.modes import Choice
from solver.model.resolving import chosen
from tests.support.random_plans import random_plan

WHOLE_PERIODS = ["link_types", "progress", "fixed_starts", "budgets", "risks"]
"""Without these features, a run with whole durations is a schedule of the problem."""


def teams_of_the_last_run(runs):
    staffing, teams = runs._staffing, {}
    for resource, hold in enumerate(staffing.known.last_given.tolist()):
        while hold >= 0:
            if staffing.teams.holds[hold, MEMBER] >= 0:
                teams.setdefault(int(staffing.teams.holds[hold, OWNER]), []).append(resource)
            hold = staffing.known.previous[hold]
    return teams


def in_any_roles(problem, activity, choice):
    """The choice with its team in an order that fills the skills."""
    alone = problem.but(
        choices=replace(problem.choices, modes={activity: problem.choices.modes[activity]})
    )
    for team in (choice.team, choice.team[::-1]):
        if not any(find_choice_violations(alone, {activity: Choice(choice.mode, team)})):
            return Choice(choice.mode, team)
    raise AssertionError(f"{choice} lacks a skill")


def test_every_run_passes_the_checker_with_the_teams_that_it_formed():
    seeds, replaced = range(30), 0
    for seed in seeds:
        document = random_plan(seed, 14, having=["skills"], without=WHOLE_PERIODS)
        request = read_request(document, Limits())
        plan = prepared(request).covering(lambda plan: np.array([3 * plan.problem.reach]))
        problem, (starts, selection) = plan.problem, in_one_pass(plan.problem)
        plain = chosen(problem, selection)
        ranges = uncertainty(plan, request.options).given(selection)
        ranges = replace(ranges, pessimistic=2.0 * plain.durations, trend=None)
        runs = Runs(plain, ranges, int(starts.max()))
        durations = plain.durations + np.random.default_rng(seed).integers(plain.durations + 1)
        at_the_usual_pace = PARTS * np.append(durations, 1)[None]
        if runs.completions(runs.policy(starts), at_the_usual_pace).max() > runs.horizon:
            continue

        made = dict(selection)
        for activity, team in teams_of_the_last_run(runs).items():
            replaced += team != sorted(selection[activity].team)
            made[activity] = in_any_roles(problem, activity, Choice(made[activity].mode, (*team,)))
        carried_out = chosen(problem, made).but(durations=durations)
        assert list(find_violations(carried_out, runs._start // PARTS)) == [], seed
    assert replaced > len(seeds) / 6
