"""A program that uses Leeway as a library, and prints what it sees as JSON."""

import json
from fractions import Fraction
from itertools import product
from threading import Event

import solver
from solver import Milestone, NoScheduleError, Options, Problem, Solution, solve
from solver.bounds import Bounds
from solver.schedule import MilestoneOutcome, Schedule

FOR_EVER = 1 << 60

DURATIONS = [3, 2, 4, 1, 5, 2, 3, 4, 0, 2, 6, 1]
CREW = [2, 3, 1, 2, 2, 3, 1, 2, 0, 3, 1, 2]
CRANE = [1, 0, 2, 1, 0, 1, 2, 0, 0, 1, 1, 2]
AFTER = [(0, 3), (1, 4), (1, 5), (2, 6), (3, 7), (5, 8), (6, 8), (8, 9), (4, 11)]
PLAIN = {
    "capacities": [4, 2],
    "demands": [(i, r, amounts[i]) for r, amounts in enumerate([CREW, CRANE]) for i in range(12)],
    "links": [(before, after, DURATIONS[before]) for before, after in AFTER],
    "milestones": [
        Milestone(12, (7,), Fraction(3, 2)),
        Milestone(deadline=17, activities=(9, 10), weight=Fraction(2)),
        Milestone(30),
    ],
}
FULL = PLAIN | {
    "links": [*PLAIN["links"], (2, 10, 1), (7, 11, -1)],
    "releases": [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 5, 0],
    "absences": [(0, 8, 10, 2), (1, 90, FOR_EVER, 1)],
    "fixed": [(1, 1)],
    "baseline": [(0, 3), (4, 4)],
    "weighting": "protection",
}


def seen(value, names):
    return {name: getattr(value, name) for name in names.split()}


def seen_in_solution(solution):
    schedule, bounds = solution.schedule, solution.bounds
    outcome = "deadline completion work weight reserve delay protection contribution"
    return seen(solution, "optimal repaired schedules stopped_by") | {
        "types": [
            isinstance(solution, Solution),
            isinstance(solution.seconds, float),
            isinstance(schedule, Schedule),
            isinstance(schedule.milestones[0], MilestoneOutcome),
            isinstance(bounds, Bounds),
        ],
        "schedule": seen(schedule, "starts makespan lateness overrun moved cost f deadlines_met"),
        "milestones": [seen(each, outcome) for each in schedule.milestones],
        "bounds": seen(bounds, "lateness f makespan completions"),
        "reached": bounds.reached_by(schedule),
    }


def arguments():
    problem = Problem(durations=DURATIONS, **FULL)
    tables = "size durations capacities demands links releases absences fixed baseline weighting"
    options = "method algorithm criterion rule sgs time_limit seed max_schedules objective"
    return {
        "names": dict.fromkeys(solver.__all__, True),
        "problem": seen(problem, tables),
        "default problem": seen(Problem([1, 2]), f"{tables} milestones"),
        "changed problem": seen(problem.but(capacities=[5, 3]), "capacities fixed"),
        "milestones": [seen(each, "deadline activities weight") for each in problem.milestones],
        "default options": seen(Options(), options),
        "positional options": seen(
            Options("insertion", "W2", "K3", "R5", "parallel", 9.5, 7, 100, "on_time"), options
        ),
    }


def solutions():
    plain, full = Problem(DURATIONS, **PLAIN), Problem(DURATIONS, **FULL)
    insertion = Options(
        method="insertion",
        algorithm="W3",
        criterion="K2",
        rule="R4",
        sgs="serial",
        time_limit=60,
        seed=3,
        max_schedules=10**6,
    )
    return {
        "plain": seen_in_solution(solve(plain, Options("priority", time_limit=60))),
        "full": seen_in_solution(
            solve(problem=full, options=insertion, cancel=Event(), on_progress=None)
        ),
    }


def variants():
    """The starts under every rule, and under every insertion algorithm and criterion."""
    problem, found = Problem(DURATIONS, **PLAIN), {}
    decoders = ["serial", "parallel"]
    for number, sgs in product(range(22), decoders):
        options = Options("priority", rule=f"R{number}", sgs=sgs, time_limit=60, seed=5)
        found[f"R{number} {sgs}"] = solve(problem, options).schedule.starts
    for names in product(["W1", "W2", "W3"], ["K1", "K2", "K3"], ["R13"], decoders):
        found[" ".join(names)] = solve(problem, Options("insertion", *names, 60)).schedule.starts
    return found


def is_feasible(given, starts):
    def fits(resource, period):
        used = sum(
            amount
            for user, own, amount in given["demands"]
            if own == resource and starts[user] <= period < starts[user] + DURATIONS[user]
        )
        away = sum(
            amount
            for own, begin, end, amount in given.get("absences", [])
            if own == resource and begin <= period < end
        )
        return used + away <= given["capacities"][resource]

    return (
        all(starts[before] + offset <= starts[after] for before, after, offset in given["links"])
        and all(starts >= given.get("releases", 0))
        and all(starts[activity] == start for activity, start in given.get("fixed", []))
        and all(fits(*each) for each in product(range(2), range(max(starts) + max(DURATIONS))))
    )


def searches():
    """Not their schedules, since the search may get better."""
    found = {}
    for (name, given), seed in product({"plain": PLAIN, "full": FULL}.items(), [0, 11]):
        options = Options(time_limit=60, seed=seed, max_schedules=300)
        first, again = (solve(Problem(DURATIONS, **given), options) for _ in range(2))
        found[f"{name}, seed {seed}"] = {
            "repeats": first.schedule.starts.tolist() == again.schedule.starts.tolist(),
            "feasible": is_feasible(given, first.schedule.starts),
            "within its schedules": first.schedules <= 300,
        }
    return found


def cancelled():
    """The listener stops a search that is too large to end by itself."""
    size, stop, heard = 400, Event(), []
    problem = Problem(
        [1 + i * 7 % 10 for i in range(size)],
        capacities=[13] * 3,
        demands=[(i, r, 1 + (i * i + r) * (r + 3) % 11) for i in range(size) for r in range(3)],
    )

    def listen(schedule, seconds, schedules):
        heard.append([isinstance(schedule, Schedule), seconds > 0, schedules >= 0])
        stop.set()

    solution = solve(problem, Options(time_limit=60), cancel=stop, on_progress=listen)
    return {"heard": heard[0], "stopped_by": solution.stopped_by}


def failures():
    found = {}
    # Either predecessor fits before the fixed start, but the two share one worker.
    problem = Problem(
        [2, 3, 1],
        capacities=[1],
        demands=[(0, 0, 1), (1, 0, 1)],
        links=[(0, 2, 2), (1, 2, 3)],
        fixed=[(2, 4)],
    )
    try:
        solve(problem, Options("priority", time_limit=60, max_schedules=1))
    except NoScheduleError as error:
        stuck = [seen(each, "activity ready waits_for resources") for each in error.stuck]
        found["no schedule"] = {"why": error.why, "stuck": stuck}

    for name, attempt in {
        "cycle": lambda: Problem([1, 1], links=[(0, 1, 1), (1, 0, 1)]),
        "demand above capacity": lambda: Problem([1], capacities=[1], demands=[(0, 0, 2)]),
        "early fixed start": lambda: solve(problem.but(fixed=[(2, 1)]), Options("priority")),
        "on time by a rule": lambda: solve(Problem([1]), Options("priority", objective="on_time")),
    }.items():
        try:
            attempt()
        except ValueError:
            found[name] = "ValueError"
    return found


def as_json(value):
    return f"Fraction({value})" if isinstance(value, Fraction) else value.tolist()


if __name__ == "__main__":
    parts = (arguments, solutions, variants, searches, cancelled, failures)
    print(json.dumps({part.__name__: part() for part in parts}, default=as_json))
