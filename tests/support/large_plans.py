"""Random requests of any size that mix all features, so that each of them binds.

Every one has a schedule. All leave and all windows end, all calendars share three weekdays, the
budget pays for the usual modes, and work with a fixed start waits for nothing and keeps apart.
"""

import random

from tests.support.dated_plans import WEEKDAYS, day
from tests.support.requests import listed, outcome

SHAPES = ("crews", "people", "departments")
"""Pooled crews, people who do one thing at a time, and departments that share nothing."""

_STATUS_DAY = 7
_DEPARTMENT_SIZE = 130
_TRADES = ("weld", "wire", "paint")


def large_plan(seed, size, shape="crews", *, unit="day", progress=True, baseline=False):
    """A request with exactly `size` activities, of which there must be 40 or more.

    With `baseline`, it has an earlier schedule that some changes since then rule out, and the
    options `move_cost` and `frozen_until`.
    """
    assert shape in SHAPES
    rng = random.Random(f"{seed} {size} {shape}")
    plan = {
        field: [] for field in ("resources", "activities", "precedences", "milestones", "groups")
    }
    plan |= _calendars(unit)
    count = max(size // _DEPARTMENT_SIZE, 2) if shape == "departments" else 1
    for number in range(count):
        department = _Department(
            rng, plan, f"d{number} ", (size + number) // count, shape != "people"
        )
        department.add_work(progress)
    if progress:
        plan |= {
            "status_time": day(_STATUS_DAY),
            "out_of_sequence": rng.choice(["override", "retain"]),
        }
    rng.shuffle(plan["activities"])
    if baseline:
        _add_baseline(rng, plan)
    return plan


def _calendars(unit):
    hours = {"day": {}, "hour": {"hours": ["08:00-12:00", "13:00-17:00"]}}[unit]
    mornings = {"hours": ["07:00-12:00"]} if hours else {}
    return {
        "calendar": {"start": day(0), "unit": unit, "holidays": [day(18), day(46)], **hours},
        "calendars": [
            {"id": "no Fridays", "workdays": WEEKDAYS[:4]},
            {"id": "no Mondays", "workdays": WEEKDAYS[1:5]},
            {"id": "six days", "workdays": WEEKDAYS[:6], **mornings},
        ],
    }


class _Department:
    """It adds its resources, work and milestones to a plan. All of its ids begin with its name."""

    def __init__(self, rng, plan, name, size, has_crews):
        self.rng, self.plan, self.name, self.size, self.has_crews = rng, plan, name, size, has_crews
        self.per_day = 1 if plan["calendar"]["unit"] == "day" else 8
        self.width = round(size**0.5)
        """About how many activities can run at once."""
        self.days = 11 * size // self.width
        """About how many days the work takes, with the weekends."""
        self.trades = [name + each for each in _TRADES]
        self.crews = [self._crew(number) for number in range(4 if has_crews else 0)]
        people = max(self.width // 2, 4) if has_crews else self.width + 2
        self.people = [self._person(number) for number in range(people)]
        plan["resources"] += self.crews + self.people

    def add_work(self, progress):
        """The first activities are fixed or begun, and the last one spans others."""
        rng, tasks = self.rng, [self._task(number) for number in range(self.size - 1)]
        fixed, begun = tasks[:2], tasks[2 : 2 + progress * max(self.width // 2, 3)]
        for number, task in enumerate(fixed):
            task["demands"] = {(self.crews or self.people)[0]["id"]: 1}
            task["fixed_start"] = day(9 + 21 * number)
        for number, task in enumerate(begun):
            self._begin(number, task)
        for task in tasks[len(fixed) + len(begun) :]:
            self._vary(task)
        self._link(tasks, first=len(fixed) + 1)
        self._add_budget(tasks)
        self._add_milestones(tasks)
        first, last = sorted(rng.sample(range(len(tasks)), 2))
        supervision = {"id": self.name + "supervision", "duration": 1, "spanning": True}
        self.plan["precedences"] += [
            {"predecessor": tasks[index]["id"], "successor": supervision["id"], "type": kind}
            for index, kind in ((first, "SS"), (last, "FF"))
        ]
        self.plan["activities"] += [*tasks, supervision]

    def _crew(self, number):
        """The first one is always there in full, for the work with fixed starts."""
        capacity = max(self.width, 6)
        crew = {"id": f"{self.name}crew {number}", "capacity": capacity}
        traits = [
            {},
            {"calendar": "no Mondays"},
            {"leave": [self._some_days(4)]},
            {"availability": [self._some_days(14) | {"capacity": capacity // 2}]},
        ]
        return crew | traits[number]

    def _person(self, number):
        """The first one is always there, for the work with fixed starts."""
        skills = {self.trades[number % 3], self.trades[(number + 1) % 3 if number < 3 else 0]}
        person = {"id": f"{self.name}person {number}", "capacity": 1, "skills": sorted(skills)}
        traits = [
            {},
            {"calendar": "no Fridays", "leave": [self._some_days(7)]},
            {"leave": [self._some_days(7)]},
            {"availability": [self._some_days(3) | {"capacity": 0}]},
            {"calendar": "six days"},
        ]
        return person | traits[number % 5]

    def _some_days(self, count):
        first = _STATUS_DAY + self.rng.randrange(2 * self.days // 3)
        return {"from": day(first), "to": day(first + count - 1)}

    def _periods(self, least_days, most_days):
        return self.rng.randint(least_days * self.per_day, most_days * self.per_day)

    def _task(self, number):
        rng = self.rng
        if self.has_crews:
            demands = {
                each["id"]: rng.randint(1, 3) for each in rng.sample(self.crews, rng.randint(1, 3))
            }
        else:
            demands = {each["id"]: 1 for each in rng.sample(self.people, 1 + (rng.random() < 0.1))}
        return {"id": f"{self.name}{number}", "duration": self._periods(1, 8), "demands": demands}

    def _begin(self, number, task):
        """In turn it is finished, goes on with the person who began it, or has to wait."""
        person = self.people[number % len(self.people)]
        skill, rest = person["skills"][0], {"remaining": self._periods(1, 4)}
        with_person = {"skills": {skill: 1}, "assigned": {skill: [person["id"]]}}
        states = [
            {"actual_finish": day(3)},
            rest | with_person | ({} if self.has_crews else {"demands": {}}),
            rest | {"resume": day(_STATUS_DAY + 3)},
        ]
        task |= {"actual_start": day(self.rng.randint(1, 2))} | states[number % 3]

    def _vary(self, task):
        rng = self.rng
        if rng.random() < 0.03:
            task |= {"duration": 0, "demands": {}, "start_milestone": rng.random() < 0.5}
        elif rng.random() < 0.03:
            task |= {"demands": {}, "calendar": "elapsed"}
        else:
            self._give_choices(task)
        for share, fields in (
            (0.05, {"release": day(_STATUS_DAY + rng.randrange(self.days // 2))}),
            (0.08, {"priority": rng.randint(1, 5)}),
            (0.04, {"as_late_as_possible": True}),
            (0.02, {"resource_calendars": False}),
        ):
            task |= fields if rng.random() < share else {}

    def _give_choices(self, task):
        """Some work needs a person or a team with skills, and some can be rushed for money."""
        rng = self.rng
        if rng.random() < 0.25:
            one, other = rng.sample(self.trades, 2)
            task["skills"] = rng.choice([{one: 1}] * 4 + [{one: 2}, {one: 1, other: 1}])
            task["demands"] = task["demands"] if self.has_crews else {}
        if task["duration"] > 2 * self.per_day and rng.random() < 0.25:
            usual = {
                each: task.pop(each) for each in ("duration", "demands", "skills") if each in task
            }
            demands = usual["demands"] | {self.name + "money": rng.randint(1, 9)}
            rushed = usual | {"duration": usual["duration"] // 2, "demands": demands}
            task["modes"] = [{"id": "usual", **usual}, {"id": "rushed", **rushed}]

    def _link(self, tasks, first):
        rng = self.rng
        for index in range(first, len(tasks)):
            earlier = tasks[max(index - 8 * self.width, 0) : index]
            count = rng.randint(0, 1) if index < 2 * self.width else rng.randint(1, 2)
            for before in rng.sample(earlier, count):
                link = {"predecessor": before["id"], "successor": tasks[index]["id"]}
                if rng.random() < 0.25:
                    link |= {
                        "type": rng.choice(["FS", "SS", "FF", "SF"]),
                        "lag": self._periods(-1, 4),
                    }
                    link |= rng.choice([{}, {}, {}, {"lag_calendar": "elapsed"}])
                self.plan["precedences"].append(link)

    def _add_budget(self, tasks):
        """It pays for a third of the rushing."""
        money = self.name + "money"
        costs = (each["modes"][1]["demands"][money] for each in tasks if "modes" in each)
        self.plan["resources"].append(
            {"id": money, "capacity": sum(costs) // 3, "renewable": False}
        )

    def _add_milestones(self, tasks):
        """Each third of the work is a group and has a deadline, which may be hard to meet."""
        self.plan["groups"].append({"id": self.name + "work"})
        for stage in range(3):
            name = f"{self.name}stage {stage}"
            own = tasks[stage * len(tasks) // 3 : (stage + 1) * len(tasks) // 3]
            for task in own:
                task["group"] = name
            self.plan["groups"].append({"id": name, "parent": self.name + "work"})
            deadline = day(35 + self.days * (stage + 1) // 3)
            self.plan["milestones"].append(
                {"id": name, "deadline": deadline, "weight": self.rng.randint(1, 3)}
                | {"activities": [each["id"] for each in own]}
            )


def _add_baseline(rng, plan):
    """The baseline is a priority rule's schedule. Since then, a twentieth of the work has grown."""
    earlier = outcome(plan, method="priority", time_limit=600, max_schedules=200)
    assert not isinstance(earlier, str), earlier
    plan["baseline"] = listed(earlier)
    free = [
        each for each in plan["activities"] if not each.keys() & {"actual_start", "fixed_start"}
    ]
    for activity in rng.sample(free, len(free) // 20):
        for way in activity.get("modes", [activity]):
            way["duration"] += way["duration"] // 2
    plan["options"] = {"move_cost": rng.choice([0.5, 2]), "frozen_until": day(_STATUS_DAY + 14)}
