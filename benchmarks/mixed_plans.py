"""Made-up plans in which calendars, leave, skills, modes and several milestones all bind."""

import random
from pathlib import Path

from app.limits import Limits
from app.scheduling.generated_milestones import generated_milestones
from app.validation.reading import read_request
from benchmarks import synthetic
from benchmarks.common import Document, load_document

TRADES = ["survey", "draw", "order", "weld", "wire", "inspect"]
CALENDARS = {
    "calendar": {"start": "2027-03-01"},
    "calendars": [
        {"id": "no Fridays", "workdays": ["mon", "tue", "wed", "thu"]},
        {"id": "no Mondays", "workdays": ["tue", "wed", "thu", "fri"]},
    ],
}


def team(seed: int, size: int = 200, people: int = 25) -> Document:
    """People with one or two skills work on packages of ten tasks, for four deliveries."""
    rng, days = random.Random(seed), 11 * size // people
    tasks = [
        {"id": str(task), "duration": rng.randint(2, 10)}
        | {"skills": dict.fromkeys(rng.sample(TRADES, 1 + (rng.random() < 1 / 3)), 1)}
        for task in range(size)
    ]
    links = [
        {"predecessor": str(first + before), "successor": str(first + place)}
        for first in range(0, size, 10)
        for place in range(1, 10)
        for before in rng.sample(range(place), min(rng.randint(1, 2), place))
    ]
    deliveries = [
        {"id": f"M{stage}", "deadline": 45 + days * (stage + 1) // 4, "weight": 1}
        | {"activities": [str(task) for task in range(size) if 4 * task // size == stage]}
        for stage in range(4)
    ]
    staff = _staff(rng, people, TRADES, days)
    plan = {"resources": staff, "activities": tasks, "precedences": links, "milestones": deliveries}
    return CALENDARS | plan


def from_instance(path: Path) -> Document:
    return _with_everything(load_document(path), random.Random(path.name), people=6, days=130)


def large(seed: int, size: int = 1000) -> Document:
    plan = synthetic.project(size, resources=8, reach=size // 8, milestones=0, seed=seed)
    return _with_everything(plan, random.Random(seed), people=12, days=size // 3)


def _with_everything(plan: Document, rng: random.Random, people: int, days: int) -> Document:
    """A third of the tasks also need somebody with a skill, and a third can be rushed for money.

    The first crew has a short week, and every crew has some days of leave.
    """
    rushed = 0
    for task in (each for each in plan["activities"] if each["duration"]):
        if rng.random() < 1 / 3:
            task["skills"] = {rng.choice(TRADES[:3]): 1}
        if task["duration"] > 2 and rng.random() < 1 / 3:
            usual = {
                name: task.pop(name) for name in ("duration", "demands", "skills") if name in task
            }
            demands = usual.get("demands", {}) | {"money": rng.randint(1, 9)}
            quick = usual | {"duration": 2 * usual["duration"] // 3, "demands": demands}
            task["modes"], rushed = (
                [{"id": "usual", **usual}, {"id": "rushed", **quick}],
                rushed + 1,
            )
    for crew in plan["resources"]:
        crew["leave"] = [{"from": (first := rng.randrange(days)), "to": first + 3}]
    plan["resources"][0]["calendar"] = "no Mondays"
    plan["resources"] += _staff(rng, people, TRADES[:3], days)
    plan["resources"].append({"id": "money", "capacity": 2 * rushed, "renewable": False})
    plan |= CALENDARS
    request = read_request(plan, Limits())
    return plan | {"milestones": generated_milestones(request, 4, seed=days, weighted=True)}


def _staff(rng: random.Random, count: int, skills: list[str], days: int) -> list[Document]:
    """Everybody has a week of leave, and every fifth person a short week."""
    return [
        {"id": f"person {number}", "capacity": 1}
        | {"skills": sorted({skills[number % len(skills)], rng.choice(skills)})}
        | {"leave": [{"from": (first := rng.randrange(days)), "to": first + 5}]}
        | ({} if number % 5 else {"calendar": "no Fridays"})
        for number in range(count)
    ]
