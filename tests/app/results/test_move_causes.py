"""The causes of moves in random replans, against period-by-period readings."""

import random
from collections import Counter
from itertools import count, islice

from tests.support.dated_plans import dated_plan, day
from tests.support.dated_schedules import Schedules
from tests.support.requests import outcome

SIZE = 7


def staffed_plan(rng):
    def way():
        return {
            "duration": rng.randint(1, 4),
            "demands": {"crew": rng.randint(0, 2)},
            "skills": {"weld": rng.choice([0, 1, 1, 2])},
        }

    def activity():
        fast, slow = way(), way() | {"duration": 5}
        fast["demands"]["money"] = 1
        return rng.choice([way(), {"modes": [fast | {"id": "fast"}, slow | {"id": "slow"}]}])

    return {
        "resources": [
            {"id": "crew", "capacity": 3},
            {"id": "money", "capacity": 3, "renewable": False},
            *({"id": name, "capacity": 1, "skills": ["weld"]} for name in ("ada", "ben", "cy")),
        ],
        "activities": [{"id": str(i), **activity()} for i in range(SIZE)],
        "precedences": [
            {"predecessor": str(i), "successor": str(j)}
            | {"type": rng.choice(["FS", "FS", "SS", "FF"]), "lag": rng.randint(-1, 1)}
            for j in range(SIZE)
            for i in range(j)
            if rng.random() < 0.2
        ],
        "milestones": [{"id": "m", "deadline": 9, "activities": [str(rng.randrange(SIZE))]}],
    }


def disturb(rng, plan):
    crew, money, ada, ben, _ = plan["resources"]
    first, one = rng.randrange(6), rng.choice(plan["activities"])
    stretch = {"from": first, "to": first + 3}
    changes = [
        (crew, {"availability": [stretch | {"capacity": rng.randint(0, 2)}]}),
        (money, {"capacity": rng.choice([0, 1, 9])}),
        (ada, {"leave": [stretch]}),
        (ben, {"skills": []}),
        (one, {"release": first}),
        (one, {"as_late_as_possible": True}),
        (plan, {"status_time": 1}),
        (plan, {"precedences": plan["precedences"][1:]}),
    ]
    for item, change in rng.sample(changes, 2):
        item |= change


class Replan:
    """A run is an activity with its start, mode and people, as a result or a baseline has it."""

    def __init__(self, plan, result):
        self.plan, self.result = plan, result
        self.resources, self.asked, self.now, self.then = (
            {each["id"]: each for each in items}
            for items in (
                plan["resources"],
                plan["activities"],
                result["activities"],
                plan["baseline"],
            )
        )

    def way(self, run):
        asked = self.asked[run["id"]]
        return next((m for m in asked.get("modes", ()) if m["id"] == run["mode"]), asked)

    def demands(self, run):
        return +Counter(self.way(run)["demands"]) + Counter(run.get("assigned", {}).get("weld"))

    def is_away(self, name, time):
        return any(off["from"] <= time < off["to"] for off in self.resources[name].get("leave", ()))

    def periods(self, run):
        users = self.demands(run)
        times = (t for t in count(run["start"]) if not any(self.is_away(r, t) for r in users))
        return list(islice(times, self.way(run)["duration"]))

    def capacity(self, name, time):
        resource = self.resources[name]
        windows = [w for w in resource.get("availability", ()) if w["from"] <= time < w["to"]]
        return (windows or [resource])[0]["capacity"]

    def breaks(self, link, before, after):
        first, second = (
            self.periods(run)[-1] + 1 if end == "F" else run["start"]
            for run, end in zip((before, after), link["type"], strict=True)
        )
        return second < first + link["lag"]

    def obstacles(self, name):
        """All that stands in the way of its run in the baseline, as (cause, activity, resource)."""
        then, now = self.then[name], self.now[name]
        back = now | {"start": then["start"]}
        others = [run for run in self.now.values() if run is not now]
        if then["start"] < self.asked[name].get("release", 0):
            yield "release", None, None
        if then["start"] < self.plan.get("status_time", 0):
            yield "status_time", None, None
        for link in self.plan["precedences"]:
            before, after = (self.now[link[end]] for end in ("predecessor", "successor"))
            if after is now and self.breaks(link, before, back):
                yield "link", before["id"], None
            if before is now and self.breaks(link, back, after):
                yield "successor", after["id"], None
        yield from self.lacks(then, now, others)

    def lacks(self, then, now, others):
        for used, amount in self.demands(then).items():
            if used == "money":
                if amount + sum(self.demands(run)[used] for run in others) > self.capacity(used, 0):
                    yield "budget", None, used
                continue
            if self.resources[used].get("skills") == []:
                yield "choice", None, used
            end = then["start"] if used in self.demands(now) else self.periods(then)[-1]
            if any(self.is_away(used, time) for time in range(then["start"], end + 1)):
                yield "leave", None, used
            yield from self.shortages(then, used, others)

    def shortages(self, then, used, others):
        for time in self.periods(then):
            holders = [r for r in others if time in self.periods(r) and used in self.demands(r)]
            load = sum(self.demands(run)[used] for run in (then, *holders))
            if load > self.capacity(used, time):
                if self.capacity(used, time) < self.resources[used]["capacity"]:
                    yield "availability", None, used
                yield from (("resource", run["id"], used) for run in holders)
                yield from [("resource", None, used)] * bool(holders)

    def is_ahead(self, name):
        now, then = self.now[name], self.then[name]
        return now["start"] < then["start"] or now["finish"] <= self.periods(then)[-1]


def test_every_cause_is_true_and_none_is_missing_where_the_baseline_is_ruled_out():
    seen = Counter()
    for seed in range(70):
        rng = random.Random(seed)
        plan = staffed_plan(rng)
        plan["baseline"] = [
            {field: each[field] for field in ("id", "start", "mode", "assigned") if field in each}
            for each in outcome(plan, method="priority")["activities"]
        ]
        disturb(rng, plan)
        result = outcome(plan, **rng.choice([{"method": "priority"}, {"max_schedules": 30}]))
        replan = Replan(plan, result)
        for move in result["moved"]:
            name, cause = move["id"], move.get("cause")
            now, then, obstacles = replan.now[name], replan.then[name], {*replan.obstacles(name)}
            seen[cause] += 1
            for field in ("mode", "assigned"):
                is_same = sorted_ids(now.get(field)) == sorted_ids(then.get(field))
                assert move.get(f"baseline_{field}") == (None if is_same else then.get(field)), seed
            if cause in ("milestone", "end"):
                assert (now["critical"], replan.is_ahead(name)) == (True, True), (seed, move)
            elif cause in (None, "as_late_as_possible"):
                assert not obstacles, (seed, move)
                assert not (now["critical"] and replan.is_ahead(name)), (seed, move)
            else:
                assert (cause, move.get("activity"), move.get("resource")) in obstacles, (
                    seed,
                    move,
                )

    assert {"link", "leave", "choice", "resource", "availability", "budget", "end"} <= set(seen)


def sorted_ids(pick):
    return sorted(pick["weld"]) if isinstance(pick, dict) else pick


def test_with_calendars_every_cause_is_true_on_the_wall_calendar():
    seen = Counter()
    for seed in range(50):
        rng, plan = random.Random(seed), dated_plan(seed, extras=False)
        for each in plan["activities"]:
            each["duration"] = max(each["duration"], 1)
        wall = Schedules(plan)
        days = (rng.randrange(5, 20) for _ in wall.names)
        firsts = (
            next(t for t in count(wall.boundary(day(n))) if wall.is_open(None, t)) for n in days
        )
        before = dict(zip(wall.names, firsts, strict=True))
        plan["baseline"] = [{"id": name, "start": wall.written(t)} for name, t in before.items()]
        result = outcome(plan, method="priority")
        starts = wall.starts_in(result)
        for move in result["moved"]:
            name, time = move["id"], before[move["id"]]
            seen[move.get("cause")] += 1
            assert holds(wall, starts, move, name, time), (seed, move)

    assert {"link", "leave", "calendar", "resource", "availability", "successor"} <= set(seen)


def holds(wall, starts, move, name, time):
    back, other, used = starts | {name: time}, move.get("activity"), move.get("resource")
    match move.get("cause"):
        case "actual_start":
            return "actual_start" in wall.activities[name]
        case "release" | "status_time":
            return time < wall.floor(name)
        case "link":
            return not wall.keeps_links({name: time, other: starts[other]}, name)
        case "successor":
            return not wall.keeps_links({name: time, other: starts[other]}, other)
        case "leave":
            leave, today = wall.resources[used]["leave"], time // wall.per_day
            return not wall.works(name, time) and any(
                off["from"] <= day(today) <= off["to"] for off in leave
            )
        case "calendar":
            return not (wall.works(name, time) or wall.is_open(move.get("calendar"), time))
        case "availability":
            return any(wall.capacity(used, t) == 0 for t in wall.periods(name, time))
        case "resource":
            worked = {*wall.history(other), *(t for _, t in wall.held(other, starts[other]))}
            is_shared = used in wall.activities[other]["demands"] and worked & {
                *wall.periods(name, time)
            }
            return is_shared and not wall.fits(back, name)
        case "milestone" | "end":
            return starts[name] < time
    return wall.is_feasible(back)
