"""Very large plans for 500 people of one skill: how long a revision takes beside the first solve.

The times are from the request to the result, so they include reading, and explaining the moves.
"""

import random
import time
from collections.abc import Iterator
from copy import deepcopy

from app.revisions.baseline import baseline_after
from app.revisions.merging import Revised
from benchmarks import synthetic
from benchmarks.common import Document, arguments, print_table, with_options
from benchmarks.versions import Solve, versions

PEOPLE = 500
OBJECTIVES = ("reserve", "on_time")
_WEEK = 5


def main() -> None:
    parser = arguments(__doc__, data=False, checkout=True)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 20_000])
    parser.add_argument("--objectives", nargs="+", choices=OBJECTIVES, default=OBJECTIVES)
    parser.add_argument("--seconds", type=float, default=1, help="the time limit")
    parser.add_argument("--undated", action="store_true", help="leave the calendar out")
    args = parser.parse_args()

    def rows(sides: dict[str, Solve]) -> Iterator[list[object]]:
        for size in args.sizes:
            plan = with_options(staffed_plan(size, dated=not args.undated), time_limit=args.seconds)
            for objective in args.objectives:
                for side, run in sides.items():
                    yield [
                        size,
                        objective,
                        side,
                        *figures(run, with_options(plan, objective=objective)),
                    ]

    heading = ["Tasks", "Objective", "Version", "First solve, s", "Its search, s"]
    with versions(args.checkout) as sides:
        print_table([*heading, "Revision, s", "Its search, s", "Ratio", "Moves"], rows(sides))


def figures(run: Solve, plan: Document) -> list[str]:
    began = time.perf_counter()
    first = run(plan)
    first_seconds = time.perf_counter() - began
    stored, changes = deepcopy(plan), a_week_on(plan, first)
    began = time.perf_counter()
    second = run(revised(stored, first, changes))
    seconds = time.perf_counter() - began
    shown = first_seconds, first["stats"]["seconds"], seconds, second["stats"]["seconds"]
    return [
        *(f"{each:.2f}" for each in (*shown, seconds / first_seconds)),
        f"{len(second['moved']):,}",
    ]


def staffed_plan(size: int, *, dated: bool) -> Document:
    """Every task needs any one of the people, and a quarter of the tasks make up each delivery."""
    plan = synthetic.project(size, reach=size // 2, milestones=0)
    for task in plan["activities"]:
        del task["demands"]
        task["skills"] = {"fitting": 1}
    plan["resources"] = [
        {"id": f"fitter {number}", "capacity": 1, "skills": ["fitting"]} for number in range(PEOPLE)
    ]
    days = sum(task["duration"] for task in plan["activities"]) // PEOPLE
    plan["milestones"] = [
        {"id": f"M{stage}", "deadline": 60 + days * (stage + 1) // 4, "weight": 1}
        | {"activities": [str(task) for task in range(stage * size // 4, (stage + 1) * size // 4)]}
        for stage in range(4)
    ]
    return plan | ({"calendar": {"start": "2027-03-01"}} if dated else {})


def a_week_on(plan: Document, result: Document) -> Document:
    """A week went as planned. Now 2% of the other tasks grow, and five people take a week off.

    The next two weeks are frozen, and a move costs as much as a day on every milestone.
    """
    rng, changes = random.Random(0), []
    for task, planned in zip(plan["activities"], result["activities"], strict=True):
        begun = {"id": task["id"], "actual_start": planned["start"]}
        if planned["finish"] <= _WEEK:
            changes.append(
                begun | {"actual_finish": planned["finish"], "assigned": planned["assigned"]}
            )
        elif planned["start"] < _WEEK:
            changes.append(begun | {"remaining": planned["finish"] - _WEEK})
        elif rng.random() < 0.02:
            changes.append({"id": task["id"], "duration": task["duration"] + rng.randint(1, 3)})
    leave = [{"from": 2 * _WEEK, "to": 3 * _WEEK}]
    return {
        "status_time": _WEEK,
        "activities": changes,
        "resources": [{"id": each["id"], "leave": leave} for each in plan["resources"][:5]],
        "options": plan["options"] | {"move_cost": 4, "frozen_until": 3 * _WEEK},
    }


def revised(stored: Document, result: Document, changes: Document) -> Document:
    """The request that the service makes of a revision. It changes the stored one."""
    revision = Revised(stored, changes)
    revision.start_from(baseline_after(revision, result))
    return revision.document


if __name__ == "__main__":
    main()
