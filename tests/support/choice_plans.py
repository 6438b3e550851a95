"""Random small plans with modes, skills, a budget and a baseline, and a literal reading of them.

The reading makes a plan without choices of each way to choose, and reads that.
"""

import random
from collections import Counter
from copy import deepcopy
from functools import cache
from itertools import combinations_with_replacement, product

from tests.support.dated_plans import dated_plan, day
from tests.support.dated_schedules import Schedules
from tests.support.mixed_plans import Literal, random_plan
from tests.support.readings import NO_SCHEDULE
from tests.support.requests import listed, outcome

SKILL_SETS = [["paint"], ["weld"], ["paint", "weld"]]


def undated_choices(seed, size=4):
    plan = random_plan(seed, size)
    plan.pop("baseline", None)
    return _with_choices(random.Random(f"choices {seed}"), plan, shortest=0)


def dated_choices(seed, size=4, *, instants=False):
    """An instant's date may be one of two times, so only a plan without any can be read."""
    plan, rng = dated_plan(seed, size, extras=instants), random.Random(f"choices {seed}")
    for each in plan["activities"]:
        each["duration"] = each["duration"] or int(not instants)
    fixed = rng.choice(plan["activities"])
    if rng.random() < 0.5 and not fixed.keys() & {"actual_start", "release", "spanning"}:
        fixed["fixed_start"] = day(rng.randint(5, 12) + 9 * ("status_time" in plan))
    return _with_choices(rng, plan, shortest=int(not instants))


def _with_choices(rng, plan, shortest):
    plan["resources"] += [_person(rng, name, plan) for name in ("ada", "ben")]
    people = {each["id"]: each for each in plan["resources"] if each["id"] != "y"}
    for name, skills in zip(people, rng.sample(SKILL_SETS, 3), strict=True):
        people[name]["skills"] = skills
    plan["baseline"] = []
    for activity in plan["activities"]:
        if "actual_start" in activity:
            _as_begun_with_choices(rng, plan, activity, people["x"]["skills"][0])
        elif "spanning" not in activity and rng.random() < 0.75:
            _give_choices(rng, activity, shortest)
    costs = [
        [way["demands"].get("money", 0) for way in each.get("modes", [each])]
        for each in plan["activities"]
    ]
    least, most = sum(map(min, costs)), sum(map(max, costs))
    money = rng.randint(least, most + 1)
    plan["resources"].append({"id": "money", "capacity": money, "renewable": False})
    return plan


def _person(rng, name, plan):
    person, first = {"id": name, "capacity": rng.choice([1, 1, 1.5, 2])}, rng.randrange(12)
    if "calendar" not in plan:
        window = {"from": first // 2, "to": first // 2 + rng.randint(1, 3), "capacity": 0}
        return person | rng.choice([{}, {"availability": [window]}])
    leave = {"from": day(first), "to": day(first + rng.randrange(5))}
    gone = {"from": day(first + 6)}
    person |= rng.choice([{}, {"calendar": rng.choice("ab")}])
    return person | rng.choice([{}, {}, {"leave": [leave]}, {"leave": [leave]}, {"leave": [gone]}])


def _give_choices(rng, activity, shortest):
    def skills():
        return rng.choice([{}, {"paint": 1}, {"weld": 1}, {"weld": 1}, {"paint": 1, "weld": 1}])

    if rng.random() < 0.4:
        activity["skills"] = skills() or {"paint": 2}
        activity["demands"] |= rng.choice([{}, {}, {"money": 1}, {"ada": 1}])
        return
    own = {"duration": activity.pop("duration"), "demands": activity.pop("demands")}
    other = {"duration": rng.randint(shortest, 4), "demands": rng.choice([{}, {}, {"ben": 1}])}
    activity["modes"] = [
        way | {"id": name, "skills": skills()} for name, way in (("one", own), ("other", other))
    ]
    for mode in activity["modes"]:
        mode["demands"]["money"] = max(4 - mode["duration"] + rng.randint(-1, 1), 0)
    activity |= rng.choice([{}] * 7 + [{"mode": "other"}])


def _as_begun_with_choices(rng, plan, activity, skill_of_x):
    """It keeps its needs, and says so by itself or through the baseline."""
    own, pick = {field: activity.pop(field) for field in ("duration", "demands")}, {"mode": "one"}
    if own["demands"].get("x") == 1:
        del own["demands"]["x"]
        own["skills"], pick["assigned"] = {skill_of_x: 1}, {skill_of_x: ["x"]}
    own["demands"]["money"] = 1
    activity["modes"] = [{"id": "other", "duration": 1, "demands": {}}, {"id": "one", **own}]
    if rng.random() < 0.5:
        activity |= pick
    else:
        plan["baseline"].append({"id": activity["id"], "start": activity["actual_start"], **pick})


def replanned(plan, seed):
    """With some schedule as its baseline, and then changed. None if there is no schedule."""
    rng, plan = random.Random(f"changes {seed}"), deepcopy(plan)
    earlier = outcome(plan, method="priority", rule="R0", seed=seed, max_schedules=200)
    if isinstance(earlier, str):
        return None
    plan["baseline"] = listed(earlier)
    is_dated, free = "calendar" in plan, [a for a in plan["activities"] if "actual_start" not in a]
    for activity in rng.sample(free, min(len(free), 2)):
        for way in activity.get("modes", [activity]):
            way["duration"] = max(way["duration"] + rng.randint(-2, 2), int(is_dated))
    for each in () if is_dated else plan["baseline"]:
        each["start"] += rng.choice([0, 0, 0, 1, 3])
    begin = rng.randrange(12 if is_dated else 5)
    away = {"from": begin, "to": begin + 2, "capacity": 0}
    away |= {"from": day(begin), "to": day(begin + 2)} if is_dated else {}
    rng.choice([each for each in plan["resources"] if "renewable" not in each]).setdefault(
        "availability", [away]
    )
    return plan


class Choosing:
    """A pick is a mode's id or None, and a team as sorted pairs of a skill and a resource."""

    def __init__(self, plan):
        self.plan, self.kind = plan, Schedules if "calendar" in plan else Literal
        self.activities = {each["id"]: each for each in plan["activities"]}
        self.resources = {each["id"]: each for each in plan["resources"]}
        self.budgets = {name for name, each in self.resources.items() if "renewable" in each}
        self.before = {each["id"]: _pick_of(each) for each in plan.get("baseline", ())}
        self.picks, self.fixed_time = cache(self.picks), cache(self.fixed_time)
        self._first = None

    def way(self, name, mode):
        activity = self.activities[name]
        return next((each for each in activity.get("modes", ()) if each["id"] == mode), activity)

    def picks(self, name):
        """All that it may have."""
        activity = self.activities[name]
        if "actual_start" in activity:
            return [_pick_of(activity) if "mode" in activity else self.before.get(name, (None, ()))]
        modes = [each["id"] for each in activity.get("modes", ())] or [None]
        return [
            (mode, team)
            for mode in ([activity["mode"]] if "mode" in activity else modes)
            for team in self._teams(self.way(name, mode))
        ]

    def _teams(self, way):
        can = [(skill, i) for i, each in self.resources.items() for skill in each.get("skills", ())]
        by_skill = (
            combinations_with_replacement([each for each in can if each[0] == skill], count)
            for skill, count in way.get("skills", {}).items()
        )
        for parts in product(*by_skill):
            team = tuple(sorted(sum(parts, ())))
            needs = self._needs(way if way["duration"] else {"demands": {}}, team)
            if all(amount <= self._most(name) for name, amount in needs.items()):
                yield team

    def _most(self, name):
        resource = self.resources[name]
        return max(each["capacity"] for each in (resource, *resource.get("availability", ())))

    def _needs(self, way, team):
        needs = Counter({name: n for name, n in way["demands"].items() if name not in self.budgets})
        return needs + Counter(name for _, name in team)

    def is_affordable(self, picks):
        ways = [self.way(name, mode) for name, (mode, _) in picks.items()]
        return all(
            sum(way["demands"].get(name, 0) for way in ways) <= self.resources[name]["capacity"]
            for name in self.budgets
        )

    def activity(self, name, pick):
        way = self.way(name, pick[0])
        return self.activities[name] | {
            "duration": way["duration"],
            "demands": self._needs(way, pick[1]),
        }

    def fixed_time(self, name):
        """With whichever pick allows it soonest."""
        alone = (self._read([self.activity(name, pick)]) for pick in self.picks(name))
        return min(each.fixed[name] for each in alone)

    def reading(self, picks):
        reassigned = {name for name, before in self.before.items() if _differs(picks[name], before)}
        activities = [self.activity(*each) for each in picks.items()]
        reading = self._read(activities, reassigned=reassigned)
        reading.fixed = {name: self.fixed_time(name) for name in reading.fixed}
        return reading

    def _read(self, activities, **more):
        reading = self.kind(self.plan | {"activities": activities, **more})
        if self.kind is Schedules:  # the calendars are the same, and slow to read
            self._first = self._first or reading
            reading.is_open, reading.counts = self._first.is_open, self._first.counts
        return reading

    def checked(self, result):
        """The result's rank, once it is feasible and its figures are those of the reading."""
        picks = {each["id"]: _pick_of(each) for each in result["activities"]}
        assert all(pick in self.picks(name) for name, pick in picks.items())
        assert self.is_affordable(picks)
        reading = self.reading(picks)
        starts = reading.starts_in(result)
        assert reading.is_feasible(starts)
        rank = reading.rank(starts)
        assert (result["lateness"], result["F"]) == (rank.lateness, reading.f(starts))
        assert {each["id"] for each in result.get("moved", ())} == reading.moved(starts)
        assert any(each.startswith("Conflict") for each in result["warnings"]) == (rank.yielded > 0)
        return rank

    def best_rank(self, until, best=NO_SCHEDULE):
        """Over every mode, every team, and every start before `until`, if that beats `best`."""
        for each in product(*map(self.picks, self.activities)):
            if self.is_affordable(picks := dict(zip(self.activities, each, strict=True))):
                best = self.reading(picks).best_rank(until, best)
        return best


def _pick_of(item):
    assigned = item.get("assigned") or {}
    return item.get("mode"), tuple(sorted((s, name) for s, ids in assigned.items() for name in ids))


def _differs(pick, before):
    """As far as both say anything."""
    return any(now and then and now != then for now, then in zip(pick, before, strict=True))
