"""j120 with link types, lags, releases and leave added: `optimize` at 1 s beside CP-SAT at 10 s."""

import random
from pathlib import Path

from tqdm import tqdm

from app.limits import Limits
from app.scheduling.generated_milestones import generated_milestones
from app.validation.reading import read_request
from benchmarks.common import Document, arguments, as_problem, instances, load_document, print_table
from benchmarks.milestones import HEADING, duel


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--instances", type=int, default=20)
    args = parser.parse_args()
    paths = tqdm(instances(args.data / "j120", args.instances))
    problems = (as_problem(as_real_plan(path)) for path in paths)
    print_table(HEADING, [duel("j120 as real plans, 1 s", problems, 1)])


def as_real_plan(path: Path) -> Document:
    document, rng = load_document(path), random.Random(path.name)
    for link in document["precedences"]:
        if rng.random() < 0.4:
            link |= {"type": rng.choice(["FS", "SS", "FF", "SF"]), "lag": rng.randint(-3, 5)}
    for activity in rng.sample(document["activities"], 12):
        activity["release"] = rng.randint(1, 40)
    for resource in document["resources"]:
        resource["availability"] = [
            {"from": begin, "to": begin + rng.randint(3, 10), "capacity": resource["capacity"] // 2}
            for begin in (rng.randint(5, 35), rng.randint(50, 90))
        ]
    milestones = generated_milestones(read_request(document, Limits()), 4, weighted=True)
    return document | {"milestones": milestones}


if __name__ == "__main__":
    main()
