"""Several calendars and leave: the cost of a pass, quality beside CP-SAT, and very large plans."""

import random
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from multiprocessing import get_context
from pathlib import Path
from statistics import median

from tqdm import tqdm

from app.limits import Limits
from app.scheduling.generated_milestones import generated_milestones
from app.scheduling.solving import solve_request, warm_up_everything
from app.validation.reading import read_request
from benchmarks import synthetic
from benchmarks.common import (
    Document,
    arguments,
    as_problem,
    instances,
    load,
    load_document,
    print_table,
)
from benchmarks.milestones import HEADING, duel
from benchmarks.versions import Solve, versions
from solver import Options, Problem, solve

START = date(2027, 3, 1)
WEEK = ["mon", "tue", "wed", "thu", "fri", "sat"]


def main() -> None:
    parser = arguments(__doc__, checkout=True)
    parser.add_argument("--instances", type=int, default=20, help="of j120")
    parser.add_argument("--only", choices=["passes", "quality", "people", "windows"])
    args = parser.parse_args()
    warm_up_everything()
    paths = instances(args.data / "j120", args.instances)

    if args.only in (None, "passes"):
        costs = [ratio for path in tqdm(paths) if (ratio := cost_of_a_pass(path))]
        print_table(
            ["A pass against a plain one, median", "Most"],
            [[f"{median(costs):.2f}", f"{max(costs):.2f}"]],
        )
    if args.only in (None, "quality"):
        problems = map(with_calendars, tqdm(paths))
        print_table(HEADING, [duel("j120 with calendars, 1 s", problems, 1)])
    if args.only in (None, "people"):
        # A process each, so that the peak of memory is that solve's own.
        with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
            print_table(
                ["Calendars", "Reading, s", "Solving, s", "All else, s", "Peak MB", "The end"],
                pool.map(solve_for_people, (False, True)),
            )
    if args.only in (None, "windows"):
        with versions(args.checkout) as sides:
            seconds = [f"{seconds_with_windows(run):.1f}" for run in sides.values()]
        print_table(["Seconds", *sides], [["A solve with 200,000 dated windows", *seconds]])


def day(number: int) -> str:
    return (START + timedelta(number)).isoformat()


def with_calendars(path: Path) -> Problem:
    """Weeks of four, five and six days, and two spells of leave for each resource."""
    document, rng = load_document(path), random.Random(path.name)
    document["calendar"] = {"start": day(0)}
    document["calendars"] = [{"id": str(days), "workdays": WEEK[:days]} for days in (4, 6)]
    for activity in document["activities"]:
        activity["calendar"] = rng.choice([None, "4", "6"])
    for each in document["resources"]:
        firsts = rng.randint(5, 60), rng.randint(70, 140)
        each["leave"] = [{"from": day(at), "to": day(at + rng.randint(1, 9))} for at in firsts]
    milestones = generated_milestones(read_request(document, Limits()), 4, weighted=True)
    return as_problem(document | {"milestones": milestones})


def cost_of_a_pass(path: Path) -> float | None:
    """In the search, on one thread. None where it ends too soon to tell."""
    problems, options = (
        (with_calendars(path), load(path, "weighted")),
        Options(max_schedules=15_000),
    )
    runs = [[solve(problem, options) for problem in problems] for _ in range(3)]
    if min(run.schedules for run in runs[0]) < 5000:
        return None
    ours, plain = (min(r[side].seconds / r[side].schedules for r in runs) for side in (0, 1))
    return ours / plain


def people(*, own_calendars: bool) -> Document:
    """10,000 activities in minutes for 500 people, who take about ten years over them."""
    rng, document = random.Random(0), synthetic.project(10_000, reach=250, milestones=0)
    for each in document["activities"]:
        each["duration"] = rng.randint(600, 7200)
        each["demands"] = {str(rng.randrange(500)): 1}
    document["calendar"] = {"start": day(0), "unit": "minute", "country": "PL"}
    document["resources"] = [{"id": str(person), "capacity": 1} for person in range(500)]
    document["milestones"] = [{"id": "end", "deadline": day(3650)}]
    document["options"] = {"time_limit": 5}
    if own_calendars:
        document["calendars"] = []
        for each in document["resources"]:
            hour, minute = rng.randint(7, 9), rng.randrange(60)
            hours = [f"{hour:02}:{minute:02}-12:00", f"12:30-{hour + 8}:{minute:02}"]
            workdays = rng.sample(WEEK, rng.choice([4, 5, 5]))
            document["calendars"].append({"id": each["id"], "hours": hours, "workdays": workdays})
            firsts = [365 * year + rng.randrange(340) for year in range(10)]
            each["leave"] = [{"from": day(first), "to": day(first + 13)} for first in firsts]
            each["calendar"] = each["id"]
    return document


def solve_for_people(own_calendars: bool) -> list[object]:
    warm_up_everything()
    document = people(own_calendars=own_calendars)
    began = time.perf_counter()
    request = read_request(document, Limits())
    read = time.perf_counter()
    result = solve_request(request)
    seconds = read - began, result.stats.seconds, time.perf_counter() - read - result.stats.seconds
    return [
        len(request.calendars) or 1,
        *(f"{each:.2f}" for each in seconds),
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
        result.milestones[0].completion_at,
    ]


def seconds_with_windows(run: Solve) -> float:
    windows = [{"from": day(3 * at), "to": day(3 * at), "capacity": 0} for at in range(1000)]
    document = {
        "calendar": {"start": day(0)},
        "resources": [{"id": str(i), "capacity": 1, "availability": windows} for i in range(200)],
        "activities": [{"id": "a", "duration": 1, "demands": {"0": 1}}],
    }
    began = time.perf_counter()
    run(document)
    return time.perf_counter() - began


if __name__ == "__main__":
    main()
