"""Small random changes to solved j120 projects: how many activities move, at what cost."""

import random
from copy import deepcopy
from pathlib import Path
from statistics import mean
from typing import Any

from tqdm import tqdm

from app.limits import Limits
from app.scheduling.solving import solve_request, warm_up_everything
from app.schemas.result import Result
from app.validation.reading import read_request
from benchmarks.common import arguments, instances, load_document, print_table

Document = dict[str, Any]

COSTS = {"None": 0.0, "A tenth of that": 0.1, "The sum of the weights": 1.0}
RESERVE = 3
"""Periods that the tight deadlines leave after the first schedule's completions."""


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--instances", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=1)
    args = parser.parse_args()
    warm_up_everything()
    cases = [
        case
        for path in tqdm(instances(args.data / "j120", args.instances))
        for case in changed(path, args.seconds)
    ]
    rows = []
    for deadlines, projects in (("As generated", cases[::2]), ("Tight", cases[1::2])):
        results = {
            name: [replanned(each, share, args.seconds) for each in tqdm(projects)]
            for name, share in COSTS.items()
        }
        rows += [[deadlines, name, *figures(own, results["None"])] for name, own in results.items()]
    print_table(
        [
            "Deadlines",
            "Cost of a move",
            "Mean moved",
            "Mean F",
            "Deadlines missed",
            "Of those, met without a cost",
        ],
        rows,
    )


def changed(path: Path, seconds: float) -> tuple[Document, Document]:
    """A solved project after one change, with its own deadlines and with tight ones."""
    project, rng = load_document(path, "weighted"), random.Random(path.name)
    result = replanned(project, 0, seconds)
    project["baseline"] = [{"id": each.id, "start": each.start} for each in result.activities]
    place = rng.randrange(len(project["activities"]))
    activity, start = project["activities"][place], result.activities[place].start
    match rng.choice(["longer", "shorter", "later", "added", "away"]):
        case "longer":
            activity["duration"] += rng.randint(1, 2)
        case "shorter":
            activity["duration"] = max(activity["duration"] - rng.randint(1, 2), 0)
        case "later":
            activity["release"] = start + rng.randint(1, 2)
        case "added":
            project["activities"].append(activity | {"id": "added", "duration": 2})
        case "away":
            resource = rng.choice(project["resources"])
            resource["availability"] = [
                {"from": start, "to": start + 2, "capacity": resource["capacity"] * 3 // 4}
            ]
    tight = deepcopy(project)
    for milestone, outcome in zip(tight["milestones"], result.milestones, strict=True):
        milestone["deadline"] = outcome.completion + RESERVE
    return project, tight


def replanned(project: Document, share: float, seconds: float) -> Result:
    cost = round(share * sum(each["weight"] for each in project["milestones"]), 1)
    options = {"time_limit": seconds, "move_cost": cost}
    return solve_request(read_request(project | {"options": options}, Limits()))


def figures(results: list[Result], free: list[Result]) -> list[object]:
    pairs = [
        pair
        for own, other in zip(results, free, strict=True)
        for pair in zip(own.milestones, other.milestones, strict=True)
    ]
    missed = [other for own, other in pairs if own.reserve < 0]
    return [
        f"{mean(len(each.moved or ()) for each in results):.1f}",
        f"{mean(each.F for each in results):.1f}",
        len(missed),
        sum(each.reserve >= 0 for each in missed),
    ]


if __name__ == "__main__":
    main()
