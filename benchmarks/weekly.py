"""A team with skills and leave is replanned each week: how good and how calm the revisions are.

Each revision is compared, by its own objective, with two things that a planner could do instead.
One is to keep people and order and only push work later. The other is to pin everybody to their
tasks and solve.
"""

import random
from collections.abc import Iterator
from copy import deepcopy
from itertools import count, islice
from statistics import mean
from typing import NamedTuple

from tqdm import tqdm

from benchmarks.common import Document, arguments, print_table
from benchmarks.large_revisions import revised
from benchmarks.versions import solve_here, warm_up

PEOPLE, TASKS, SKILLS, RELEASES = 25, 200, 6, 4
FIRST_DEADLINES = {"Loose": 70, "Tight": 40}
_WEEK, _TASKS_PER_FEATURE, _DAYS_BETWEEN_RELEASES = 5, 10, 25


class Work(NamedTuple):
    days: list[int]
    people: frozenset[str]


class Week(NamedTuple):
    """The scores are the lateness, and then the costs less F. Lower is better."""

    own: tuple[float, float]
    pushed: tuple[float, float]
    pinned: tuple[float, float]
    moved: int
    reassigned: int


def main() -> None:
    parser = arguments(__doc__, data=False)
    parser.add_argument("--teams", type=int, default=3)
    parser.add_argument("--weeks", type=int, default=6)
    parser.add_argument("--seconds", type=float, default=2, help="the time limit")
    parser.add_argument("--reassign-costs", type=int, nargs="+", default=[0, 4, 12])
    args = parser.parse_args()
    warm_up()
    rows = []
    for name, deadline in FIRST_DEADLINES.items():
        for cost in args.reassign_costs:
            options = {"time_limit": args.seconds, "move_cost": RELEASES, "reassign_cost": cost}
            teams = (Team(seed, deadline) for seed in tqdm(range(args.teams)))
            weeks = [each for team in teams for each in islice(replans(team, options), args.weeks)]
            rows.append([name, cost, *figures(weeks)])
    heading = ["Deadlines", "`reassign_cost`", "Revisions", "Worse than pushed", "Than pinned"]
    print_table([*heading, "Mean moved", "Mean with other people", "Most"], rows)


def figures(weeks: list[Week]) -> list[object]:
    reassigned = [each.reassigned for each in weeks]
    shown = mean(each.moved for each in weeks), mean(reassigned), max(reassigned)
    return [
        len(weeks),
        sum(each.own > each.pushed for each in weeks),
        sum(each.own > each.pinned for each in weeks),
        *(f"{each / TASKS:.1%}" for each in shown),
    ]


class Team:
    """A project, and what really happens in it. A task may take a day less, or up to two more."""

    def __init__(self, seed: int, first_deadline: int) -> None:
        rng = random.Random(f"team {seed}")
        self._people = {f"person {n}": _person(n, rng) for n in range(PEOPLE)}
        self.planned = {f"task {n}": rng.randint(2, 10) for n in range(TASKS)}
        self._actual = {
            task: days + rng.choices([-1, 0, 1, 2], [1, 3, 1, 1])[0]
            for task, days in self.planned.items()
        }
        tasks, size = list(self.planned), TASKS // RELEASES
        self._before = {}
        for number, task in enumerate(tasks):
            earlier = tasks[number - number % _TASKS_PER_FEATURE : number]
            self._before[task] = rng.sample(earlier, min(len(earlier), rng.randint(1, 2)))
        self.project: Document = {
            "calendar": {"start": "2027-03-01"},
            "calendars": [{"id": "four days", "workdays": ["mon", "tue", "wed", "thu"]}],
            "resources": [{"id": name, **fields} for name, fields in self._people.items()],
            "activities": [
                {"id": task, "duration": days, "skills": _needs(rng)}
                for task, days in self.planned.items()
            ],
            "precedences": [
                {"predecessor": each, "successor": task}
                for task, before in self._before.items()
                for each in before
            ],
            "milestones": [
                {"id": f"release {n}", "deadline": first_deadline + n * _DAYS_BETWEEN_RELEASES}
                | {"weight": 1, "activities": tasks[n * size : (n + 1) * size]}
                for n in range(RELEASES)
            ],
        }
        self.now, self.begun = 0, dict[str, Work]()

    def after_a_week(self, result: Document) -> Document:
        """Follow the schedule for a week, and return the progress as a revision."""
        done = self.followed(result, self._actual)
        self.now += _WEEK
        self.begun = {task: work for task, work in done.items() if work.days[0] < self.now}
        progress = []
        for task, (days, _) in self.begun.items():
            left = sum(day >= self.now for day in days)
            end = {"remaining": left or None, "actual_finish": None if left else days[-1] + 1}
            progress.append({"id": task, "actual_start": days[0], **end})
        return {"status_time": self.now, "activities": progress}

    def followed(self, result: Document, durations: dict[str, int]) -> dict[str, Work]:
        """Carry out a schedule from now on. A task waits for its predecessors and its people."""
        done = dict(self.begun)
        for task in sorted(result["activities"], key=lambda each: each["start"]):
            if (name := task["id"]) not in done:
                people = frozenset(each for own in task["assigned"].values() for each in own)
                ends = (
                    work.days[-1] + 1
                    for other, work in done.items()
                    if people & work.people or other in self._before[name]
                )
                days = count(max(self.now, task["start"], *ends))
                working = (day for day in days if all(self._works(each, day) for each in people))
                done[name] = Work(list(islice(working, durations[name])), people)
        return done

    def _works(self, name: str, day: int) -> bool:
        person = self._people[name]
        is_on_leave = any(each["from"] <= day < each["to"] for each in person["leave"])
        return not (is_on_leave or ("calendar" in person and day % _WEEK == _WEEK - 1))


def _person(number: int, rng: random.Random) -> Document:
    skills = sorted({f"skill {each}" for each in (number % SKILLS, rng.randrange(SKILLS))})
    first = rng.randrange(_WEEK, 90)
    person = {"capacity": 1, "skills": skills, "leave": [{"from": first, "to": first + _WEEK}]}
    return person | ({} if number % 5 else {"calendar": "four days"})


def _needs(rng: random.Random) -> dict[str, int]:
    return {f"skill {each}": 1 for each in rng.sample(range(SKILLS), 1 + (rng.random() < 1 / 3))}


def replans(team: Team, options: Document) -> Iterator[Week]:
    request = team.project | {"options": {"time_limit": options["time_limit"]}}
    result = solve_here(request)
    while len(team.begun) < TASKS:
        changes: Document = team.after_a_week(result) | {"options": options}
        pins = [
            {"id": each["id"], "assigned": each["assigned"]}
            for each in result["activities"]
            if each["id"] not in team.begun
        ]
        with_pins = changes | {"activities": changes["activities"] + pins}
        pinned = solve_here(revised(deepcopy(request), result, deepcopy(with_pins)))
        pushed = _pushed_score(team, result, options)
        request = revised(deepcopy(request), result, changes)
        result = solve_here(request)
        scores = _score(result, options), pushed, _score(pinned, options)
        yield Week(*scores, len(result["moved"]), _reassigned(result))


def _reassigned(result: Document) -> int:
    return sum("baseline_assigned" in each for each in result["moved"])


def _score(result: Document, options: Document) -> tuple[float, float]:
    of_moves = options["move_cost"] * len(result["moved"])
    of_people = options["reassign_cost"] * _reassigned(result)
    return result["lateness"], of_moves + of_people - result["F"]


def _pushed_score(team: Team, result: Document, options: Document) -> tuple[float, float]:
    done = team.followed(result, team.planned)
    moves = sum(done[each["id"]].days[0] != each["start"] for each in result["activities"])
    reserves = [
        each["deadline"] - max(done[task].days[-1] + 1 for task in each["activities"])
        for each in team.project["milestones"]
    ]
    return sum(max(-each, 0) for each in reserves), options["move_cost"] * moves - sum(reserves)


if __name__ == "__main__":
    main()
