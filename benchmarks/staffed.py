"""5,000 activities for 200 people with skills, weeks of their own and leave, beside every rule."""

import random
import resource
import time
from typing import Any, get_args

from tqdm import tqdm

from app.limits import Limits
from app.scheduling.solving import solve_request, warm_up_everything
from app.translation.plan import Plan
from app.validation.reading import read_request
from benchmarks import synthetic
from benchmarks.calendars import WEEK, day
from benchmarks.common import arguments, print_table
from solver import Options, solve
from solver.options import Rule

SKILLS = [f"skill {number}" for number in range(12)]
SECONDS = 10


def main() -> None:
    parser = arguments(__doc__, data=False)
    parser.add_argument("--unit", choices=["day", "hour"], default="day")
    args = parser.parse_args()
    warm_up_everything()
    document = staffed(args.unit) | {"options": {"time_limit": SECONDS}}
    began = time.perf_counter()
    result = solve_request(request := read_request(document, Limits()))
    seconds, peak = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

    plan = Plan(request, request.weighting).for_solving()
    by_rule = {
        rule: plan.timeline.number(
            solve(plan.problem, Options("priority", rule=rule, time_limit=600)).schedule.makespan
        )
        for rule in tqdm(get_args(Rule)[:12])
    }
    best = min(by_rule, key=by_rule.__getitem__)
    print_table(
        ["Unit", "Solving, s", "In all, s", "Peak MB", "Makespan", "By the best rule"],
        [
            [
                args.unit,
                f"{result.stats.seconds:.2f}",
                f"{seconds:.1f}",
                peak // 1024,
                result.makespan,
                f"{by_rule[best]} ({best})",
            ]
        ],
    )


def staffed(unit: str, size: int = 5000, people: int = 200) -> dict[str, Any]:
    """Each person has one to three skills, and a fifth of the activities need two or three people.

    Without milestones, the rules from R12 on give the orders of those before them.
    """
    rng, document = random.Random(0), synthetic.project(size, reach=size // 2, milestones=0)
    for each in document["activities"]:
        del each["demands"]
        each["duration"] = rng.randint(1, 10) if unit == "day" else rng.randint(4, 80)
        wanted = rng.choices(SKILLS, k=rng.choice([1] * 8 + [2, 3]))
        each["skills"] = {skill: wanted.count(skill) for skill in wanted}
    document |= {
        "calendar": {"start": day(0), "unit": unit, "country": "PL"},
        "calendars": [],
        "resources": [],
    }
    for person in map(str, range(people)):
        hour, firsts = rng.randint(7, 9), [120 * third + rng.randrange(110) for third in range(9)]
        week = {"workdays": rng.sample(WEEK, rng.choice([4, 5, 5]))}
        document["calendars"].append(
            {"id": person, **week}
            | ({"hours": [f"{hour:02}:00-{hour + 8}:00"]} if unit == "hour" else {})
        )
        document["resources"].append(
            {
                "id": person,
                "capacity": 1,
                "skills": rng.sample(SKILLS, rng.randint(1, 3)),
                "calendar": person,
                "leave": [{"from": day(first), "to": day(first + 9)} for first in firsts],
            }
        )
    return document


if __name__ == "__main__":
    main()
