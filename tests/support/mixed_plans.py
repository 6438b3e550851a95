"""Random small plans that mix every feature, and a literal reading of them to check against."""

import random
from fractions import Fraction
from functools import cache

from tests.support.readings import Reading

HORIZON = 26


def random_plan(seed, size=4):
    rng = random.Random(seed)
    amounts = rng.choice([[1, 1, 2], [0.1, 0.2, 0.3]])
    resources = [{"id": name, "capacity": rng.choice(amounts[1:])} for name in "xy"]
    for resource in resources:
        if rng.random() < 0.5:
            begin = rng.randint(0, 4)
            window = {"from": begin, "to": begin + rng.randint(1, 2 * size), "capacity": 0}
            resource["availability"] = [window | {"capacity": rng.choice([0, *amounts])}]
            if rng.random() < 0.3:
                resource |= {"capacity": 0, "availability": [window | {"capacity": amounts[2]}]}
    status_time = rng.choice([0, 0, 2])
    plan = {
        "status_time": status_time,
        "resources": resources,
        "activities": [_activity(rng, str(i), amounts[:2], status_time) for i in range(size)],
        "precedences": [
            {"predecessor": str(i), "successor": str(j)}
            | {"type": rng.choice(["FS", "SS", "FF", "SF"]), "lag": rng.randint(-3, 1)}
            for j in range(size)
            for i in range(j)
            if rng.random() < 1.6 / size
        ],
        "milestones": [
            {"id": str(m), "deadline": rng.randint(2, 2 * size), "weight": rng.randint(1, 3)}
            | {"activities": rng.choice([None, [str(rng.randrange(size))]])}
            for m in range(rng.randint(0, 2))
        ],
    }
    if rng.random() < 0.3:
        plan["baseline"] = [{"id": str(i), "start": rng.randint(0, 6)} for i in range(size)]
    rng.shuffle(plan["activities"])
    return plan


def _activity(rng, name, amounts, status_time):
    activity = {"id": name, "duration": rng.randint(0, 3)}
    activity["demands"] = {each: rng.choice(amounts) for each in "xy" if rng.random() < 0.5}
    extras = [{}] * 6 + [{"release": rng.randint(1, 4)}, {"fixed_start": rng.randint(2, 7)}]
    if status_time:
        extras += [{"actual_start": 0, "actual_finish": 1}, {"actual_start": 1, "remaining": 2}] * 2
    return activity | rng.choice(extras)


@cache
def _exact(amount):
    return amount if isinstance(amount, int) else Fraction(str(amount))


class Literal(Reading):
    """The rules of a plan in whole periods, applied period by period."""

    def __init__(self, plan):
        self.plan, self.now = plan, plan.get("status_time", 0)
        self.activities = {each["id"]: each for each in plan["activities"]}
        self.begun = {i for i, each in self.activities.items() if "actual_start" in each}
        self.names, self.length = list(self.activities), cache(self.length)

    def time(self, written):
        return written

    boundary = periods_until = time

    def fixed_time(self, name):
        return self.activities[name]["fixed_start"]

    def is_fact(self, name):
        return name in self.begun

    def reserve(self, deadline, completion):
        return deadline - completion

    def ends(self, name, start):
        return start, start + self.length(name)

    def length(self, name):
        activity = self.activities[name]
        if name not in self.begun:
            return activity["duration"]
        finish = activity.get("actual_finish") or self.now + activity["remaining"]
        return finish - activity["actual_start"]

    def candidates(self, name, until):
        activity = self.activities[name]
        if name in self.begun:
            return range(activity["actual_start"], activity["actual_start"] + 1)
        if name in self.fixed:
            return range(self.fixed[name], until if self.is_under_way else self.fixed[name] + 1)
        return range(max(activity.get("release", 0), self.now), until)

    def capacity(self, resource, period):
        windows = [w for w in resource.get("availability", []) if w["from"] <= period < w["to"]]
        return _exact((windows or [resource])[0]["capacity"])

    def allows(self, starts, newest):
        """Whether `newest` breaks nothing beside the others that have a start."""
        for link in self.plan["precedences"]:
            ends = link["predecessor"], link["successor"]
            if newest in ends and set(ends) <= set(starts) and ends[1] not in self.begun:
                before, after = (
                    starts[name] + self.length(name) * (end == "F")
                    for name, end in zip(ends, link["type"], strict=True)
                )
                if after < before + link["lag"]:
                    return False
        return newest in self.begun or all(
            self.load(starts, resource["id"], period) <= self.capacity(resource, period)
            for resource in self.plan["resources"]
            if resource["id"] in self.activities[newest]["demands"]
            for period in range(starts[newest], starts[newest] + self.length(newest))
        )

    def load(self, starts, resource, period):
        return sum(
            _exact(self.activities[name]["demands"].get(resource, 0))
            for name, start in starts.items()
            if start <= period < start + self.length(name)
        )

    def is_feasible(self, starts):
        return all(
            starts[name] in self.candidates(name, 10**6) and self.allows(starts, name)
            for name in self.activities
        )

    def completions(self, starts):
        finish = {name: start + self.length(name) for name, start in starts.items()}
        groups = [each["activities"] or finish for each in self.plan["milestones"]]
        return [max(finish.get(name, 0) for name in group) for group in (*groups, finish)]

    def starts_in(self, result):
        return {each["id"]: each["start"] for each in result["activities"]}
