"""Random requests of any size that mix all features.

A plan begins as plain activities on resources. Each function below that is marked as a `feature`
then adds to it, in the order of this file. To add a field to the plans, write such a function.
Each feature draws from random numbers of its own, so a new one leaves the others' draws alone.
"""

import random
from collections import Counter
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from zoneinfo import ZoneInfo

from tests.support.reference import exact, highest_capacity
from tests.support.requests import listed, outcome
from tests.support.wall_clock import WEEKDAYS, WallClock, day

UNITS = ("period", "day", "hour", "minute")
"""A plan in the unit "period" has no calendar."""
SHAPES = ("crews", "people", "departments")
"""Pooled crews, people who do one thing at a time, or departments that share nothing."""
CHOICES = ("modes", "skills")
"""The features that leave Leeway more to choose than the starts."""
COSTS = ("move_cost", "reassign_cost", "slip_cost")
"""The features, and the options, that put a price on departing from the baseline."""
FEATURES = {}
"""By name, each feature's function and the share of the plans that have it."""

_HOURS = {
    "day": [["09:00-17:00"], ["08:00-12:00"]],
    "hour": [["09:00-12:00"], ["08:00-10:00", "11:00-13:00"], ["10:00-12:00", "23:00-01:00"]],
    "minute": [["09:00-09:03"], ["08:58-09:01", "09:02-09:04"], ["09:01-09:03", "23:59-00:01"]],
}
"""Days are short, so that small plans span several. The third of each list has a night shift."""
_TIMES_OF_DAY = {"day": ["10:00"], "hour": ["10:00", "11:30"], "minute": ["09:01", "12:00"]}
_AWKWARD_TEXTS = [
    *("a, b", "a; b", "a: b", "a=b", "a|b", "a*2", "[50%]", "2FS+1", "=1+1", "-", "007", "1.0"),
    *('"so"', "it's", "<a&b>", "a\\b", "{a}", "żółć 日本 🙂", " ", "a\tb", "a\nb", "a\x07b"),
]
_DEPARTMENT_SIZE = 130
_DAYS_OF_PROGRESS = 9


def random_plan(seed, size=8, *, unit=None, shape=None, having=(), without=()):
    """A request with `size` activities, as JSON values.

    It has the features named in `having`, lacks those in `without`, and has each of the others by
    chance. `unit` and `shape` are left to chance too, unless they are given. The request is sound,
    and it has a schedule unless it is `having` the feature "dead_ends".
    """
    assert {*having, *without} <= FEATURES.keys()
    rng = random.Random(f"{seed} {size}")
    units, shapes = ["period", "period", "day", *UNITS[1:]], ["crews"] * 4 + ["people", *SHAPES]
    by_chance = rng.choice(units), rng.choice(shapes)
    chosen = [
        name
        for name, (_, share) in FEATURES.items()
        if name not in without
        and (name in having or random.Random(f"{seed} {size} has {name}").random() < share)
    ]
    draft = Draft(rng, size, unit or by_chance[0], shape or by_chance[1], chosen)
    for name in chosen:
        draft.rng = random.Random(f"{seed} {size} {name}")
        FEATURES[name][0](draft, draft.rng)
    rng.shuffle(draft.plan["activities"])
    return deepcopy(draft.plan)


def random_plans(seeds, size=8, **choices):
    """A plan for each seed. The output of a failed test ends with the seed that it failed on."""
    for seed in seeds:
        print(f"random plan {seed}")
        yield random_plan(seed, size, **choices)


def feature(share):
    """Registers a function that adds to a draft. That share of the plans gets it by chance."""

    def register(function):
        FEATURES[function.__name__] = function, share
        return function

    return register


def ways(activity):
    """Its modes, or else the activity itself."""
    return activity.get("modes", [activity])


@dataclass
class Department:
    """Work with resources of its own. Its activities are listed with predecessors first."""

    width: int
    """About how many of its activities can run at once."""
    skills: list
    activities: list = field(default_factory=list)
    crews: list = field(default_factory=list)
    people: list = field(default_factory=list)


class Draft:
    """A plan in the making, with the helpers that features need."""

    def __init__(self, rng, size, unit, shape, features):
        self.rng, self.size, self.unit, self.features = rng, size, unit, features
        self.is_dated, self.longest = unit != "period", 4 if size < 40 else 8
        self.activities, self.resources, self.links, self.options = [], [], [], {}
        self.plan = {
            "resources": self.resources,
            "activities": self.activities,
            "precedences": self.links,
            "milestones": [],
            "options": self.options,
        }
        self._ids, self._department_of = Counter(), {}
        self._text_rng = random.Random(rng.random())
        count = min(max(size // _DEPARTMENT_SIZE, 2), size) if shape == "departments" else 1
        self.departments = [self._department((size + i) // count, shape) for i in range(count)]
        periods = self.longest * size / count / self.departments[0].width
        self.days = round(periods * {"period": 0.8, "day": 1.3}.get(unit, 0.7)) + 2
        """About how many days the work takes."""
        self.today = 0
        """The day from which new work can start."""
        if self.is_dated:
            self.today = rng.choice([0, 0, 4, 5])
            self.plan["calendar"] = {"start": day(self.today), "unit": unit}
            self.plan["calendar"] |= {} if unit == "day" else {"hours": _HOURS[unit][0]}
        self.first_day = self.today

    def _department(self, size, shape):
        rng, width = self.rng, max(round(size**0.5), 2)
        own = Department(width, [self.new_id("skill") for _ in range(2)])
        for _ in range(0 if shape == "people" else min(width, 4)):
            own.crews.append({"id": self.new_id("crew"), "capacity": width + rng.randint(-1, 1)})
        for _ in range(max(width // 2, 3) if own.crews else width + 1):
            own.people.append({"id": self.new_id("person"), "capacity": 1})
        for _ in range(size):
            activity = {"id": self.new_id("task"), "duration": rng.randint(1, self.longest)}
            own.activities.append(activity | {"demands": self.demands(own)})
            self._department_of[activity["id"]] = own
        self.activities += own.activities
        self.resources += own.crews + own.people
        return own

    def new_id(self, kind):
        self._ids[kind] += 1
        name, rng = f"{kind}{self._ids[kind]}", self._text_rng
        if "awkward_ids" not in self.features or rng.random() < 0.5:
            return name
        text = rng.choice(_AWKWARD_TEXTS)
        return rng.choice([name + text, text + name])

    def some(self, items, share):
        """About that share of the items, and at least one if there are any."""
        items = list(items)
        chosen = [each for each in items if self.rng.random() < share]
        return chosen or self.rng.sample(items, min(len(items), 1))

    def few(self, items):
        """A fifth of the items in a small plan, and a twentieth in a large one."""
        return self.some(items, 0.2 if self.size < 40 else 0.05)

    def lacking(self, *fields):
        """The activities that have none of these fields."""
        return [each for each in self.activities if each.keys().isdisjoint(fields)]

    def department(self, activity):
        return self._department_of[activity["id"]]

    def demands(self, department):
        rng = self.rng
        if not department.crews:
            return {each["id"]: 1 for each in rng.sample(department.people, rng.choice([1, 1, 2]))}
        crews = [each for each in department.crews if rng.random() < 0.55]
        return {each["id"]: rng.randint(1, min(each["capacity"], 3)) for each in crews}

    def some_day(self, earliest=0.0, latest=1.0):
        """The number of a day from today on, between these shares of the work's length."""
        return self.today + self.rng.randint(int(earliest * self.days), int(latest * self.days))

    def time(self, number, forms=("times_of_day", "period_numbers")):
        """A time on the day with this number. It is a date, or has a form that the plan uses."""
        if not self.is_dated:
            return number
        form = self.rng.choice([*forms, None])
        if form not in self.features:
            return day(number)
        if form == "times_of_day":
            return self.maybe_with_offset(
                f"{day(number)}T{self.rng.choice(_TIMES_OF_DAY[self.unit])}"
            )
        clock = WallClock(self.plan)
        return clock.number(clock.time(day(number)))

    def maybe_with_offset(self, local):
        if "time_zone" not in self.features:
            return local
        zone = ZoneInfo(self.plan["calendar"]["time_zone"])
        time = datetime.fromisoformat(local).replace(tzinfo=zone)
        elsewhere = time.astimezone(self.rng.choice([zone, UTC, ZoneInfo("Pacific/Chatham")]))
        return self.rng.choice([local, elsewhere.isoformat().replace("+00:00", "Z")])

    def stretch(self, first=None):
        """A few days, as `from` and `to`."""
        first = self.some_day(0, 0.7) if first is None else first
        return {"from": self.time(first), "to": self.time(first + self.rng.randint(1, 4))}

    def calendar_id(self):
        return self.rng.choice([*(each["id"] for each in self.plan["calendars"]), "elapsed"])

    def pick(self, activity):
        """A random `mode` and `assigned` for an activity, as far as it needs them."""
        way = self.rng.choice(
            [each for each in ways(activity) if activity.get("mode", each["id"]) == each["id"]]
        )
        pick = {"mode": way["id"]} if "modes" in activity else {}
        own = self.department(activity)
        while way.get("skills") and "assigned" not in pick:
            team, needs = {}, Counter({name: exact(n) for name, n in way["demands"].items()})
            for skill, count in way["skills"].items():
                able = [r["id"] for r in own.crews + own.people if skill in r.get("skills", ())]
                team[skill] = self.rng.choices(able, k=count)
                needs.update(team[skill])
            if all(needs[each["id"]] <= highest_capacity(each) for each in own.crews + own.people):
                pick["assigned"] = activity.get("assigned", team)
        return pick


# How things are written. `Draft.new_id` and `Draft.time` look for these three.


@feature(0.3)
def awkward_ids(draft, rng):
    """Ids hold separators, quotes, markup, control characters and spaces at their ends."""


@feature(0.3)
def times_of_day(draft, rng):
    """Some times of a dated plan lie inside a day, or even inside a period."""


@feature(0.2)
def period_numbers(draft, rng):
    """Some times of a dated plan are period numbers."""


# The work


@feature(0.6)
def instants(draft, rng):
    """Activities of no duration."""
    for activity in draft.few(draft.activities):
        activity["duration"] = 0


@feature(0.95)
def links(draft, rng):
    for own in draft.departments:
        for index, activity in enumerate(own.activities):
            earlier = own.activities[max(index - 8 * own.width, 0) : index]
            count = rng.choice([0, 1, 1] if index < 2 * own.width else [0, 1, 1, 2])
            for before in rng.sample(earlier, min(count, index)):
                draft.links.append({"predecessor": before["id"], "successor": activity["id"]})


@feature(0.75)
def link_types(draft, rng):
    for link in draft.some(draft.links, 0.6):
        link["type"] = rng.choice(["FS", "SS", "FF", "SF"])


@feature(0.75)
def lags(draft, rng):
    for link in draft.some(draft.links, 0.5):
        link["lag"] = rng.choice([-3, -2, -1, 1, 1, 3])


@feature(0.4)
def spanning(draft, rng):
    for activity in draft.few(draft.activities[1:]):
        activity["spanning"] = True


# Calendars


def _week(draft, rng):
    """Wednesday mornings are always worked, so that any calendars meet."""
    hours = _HOURS[draft.unit]
    days = [name for name in WEEKDAYS if name == "wed" or rng.random() < 0.7]
    numbers = [WEEKDAYS.index(name) + 1 for name in days]
    return rng.choice(
        [
            {"workdays": days, "hours": rng.choice(hours[:2])},
            {"workdays": rng.choice([days, numbers])},
            {"hours": {name: rng.choice(hours) for name in days} | {"wed": hours[0]}},
        ]
    )


def _calendars(draft):
    return [draft.plan["calendar"], *draft.plan.get("calendars", ())] if draft.is_dated else []


@feature(0.25)
def time_zone(draft, rng):
    """The clocks change at midnight on a Saturday, forward or back, during the first work."""
    if draft.is_dated:
        zone, monday = rng.choice([("America/Havana", 7), ("America/Santiago", 28)])
        draft.today += monday - 7 * ("status_time" in draft.features and rng.random() < 0.7)
        draft.first_day = draft.today
        draft.plan["calendar"] |= {"time_zone": zone, "start": day(draft.today)}


@feature(0.7)
def working_week(draft, rng):
    if draft.is_dated:
        draft.plan["calendar"] |= _week(draft, rng)
        if "times_of_day" in draft.features:
            start = f"{day(draft.today)}T{rng.choice(_TIMES_OF_DAY[draft.unit])}"
            draft.plan["calendar"]["start"] = draft.maybe_with_offset(start)


@feature(0.75)
def calendars(draft, rng):
    """Further calendars, which activities, resources and lags follow."""
    if not draft.is_dated:
        return
    draft.plan["calendars"] = [{"id": draft.new_id("week"), **_week(draft, rng)} for _ in range(2)]
    for item in draft.few(draft.activities) + draft.some(draft.resources, 0.35):
        item["calendar"] = draft.calendar_id()
    for link in draft.some(draft.links, 0.3):
        link["lag_calendar"] = draft.calendar_id()


@feature(0.5)
def holidays(draft, rng):
    for calendar in draft.some(_calendars(draft), 0.5):
        calendar["holidays"] = sorted({day(draft.some_day()) for _ in range(2)})


@feature(0.3)
def country(draft, rng):
    """These countries have holidays in the first half of March."""
    for calendar in draft.some(_calendars(draft), 0.5):
        calendar["country"] = rng.choice(["BG", "DE-BE", "HU", *[None] * ("id" in calendar)])


@feature(0.5)
def exceptions(draft, rng):
    for calendar in draft.some(_calendars(draft), 0.5):
        first = draft.some_day()
        last = rng.choice([{}, {"to": day(first + rng.randrange(3))}])
        hours = rng.choice([[], *_HOURS[draft.unit]])
        calendar["exceptions"] = [{"from": day(first), **last, "hours": hours}]


# Modes and skills


@feature(0.55)
def modes(draft, rng):
    for activity in draft.some(draft.lacking("spanning"), 0.4):
        usual = {name: activity.pop(name) for name in ("duration", "demands")}
        other = {
            "duration": rng.randint(int("instants" not in draft.features), draft.longest),
            "demands": draft.demands(draft.department(activity)),
        }
        activity["modes"] = [{"id": draft.new_id("mode"), **each} for each in (usual, other)]


@feature(0.55)
def skills(draft, rng):
    """At least two people have each skill, and a crew may have one too."""
    for own in draft.departments:
        for number, person in enumerate(own.people):
            person["skills"] = [own.skills[:1], own.skills[1:], own.skills][number % 3]
        if own.crews and rng.random() < 0.3:
            own.crews[0]["skills"] = own.skills[:1]
    for activity in draft.some(draft.lacking("spanning"), 0.45):
        own = draft.department(activity)
        for way in draft.some(ways(activity), 0.7):
            one, other = rng.sample(own.skills, 2)
            way["skills"] = rng.choice([{one: 1}] * 4 + [{one: 2}, {one: 1, other: 1}])
            way["demands"] = way["demands"] if own.crews else {}
            if way["skills"] == {one: 1} and rng.random() < 0.2:
                way["demands"][rng.choice(own.people)["id"]] = 1


@feature(0.3)
def decimals(draft, rng):
    """Crews without skills count in tenths, and some people have a capacity of 1.5 or 2."""
    crews = {c["id"]: c for own in draft.departments for c in own.crews if "skills" not in c}
    for crew in crews.values():
        crew["capacity"] /= 10
    for way in (way for activity in draft.activities for way in ways(activity)):
        way["demands"] |= {name: n / 10 for name, n in way["demands"].items() if name in crews}
    for person in draft.some((each for own in draft.departments for each in own.people), 0.4):
        person["capacity"] = rng.choice([1.5, 2])


@feature(0.4)
def pins(draft, rng):
    for activity in draft.few(a for a in draft.activities if a.keys() & {"modes", "skills"}):
        activity |= draft.pick(activity)
        if "mode" in activity and rng.random() < 0.5:
            activity.pop("assigned", None)


# Absences


@feature(0.5)
def leave(draft, rng):
    for resource in draft.some(draft.resources, 0.4):
        resource["leave"] = [draft.stretch() for _ in range(rng.randint(1, 2))]
        if rng.random() < 0.15:
            resource["leave"].append({"to": draft.time(draft.today + 1)})


@feature(0.3)
def resource_calendars(draft, rng):
    for activity in draft.few(draft.activities):
        activity["resource_calendars"] = False


@feature(0.5)
def availability(draft, rng):
    """A window has no capacity, half of it or twice as much. Only the last kind may never end."""
    for resource in draft.some(draft.resources, 0.35):
        factor = rng.choice([0, 0, 0.5, 2])
        window = draft.stretch() | {"capacity": resource["capacity"] * factor}
        window.pop(rng.choice([None] * 5 + ["to" if factor > 1 else "from"]), None)
        resource["availability"] = [window]


# Progress and other limits on starts


@feature(0.4)
def status_time(draft, rng):
    draft.today += _DAYS_OF_PROGRESS if draft.is_dated else 3
    draft.plan["status_time"] = draft.time(draft.today)


@feature(0.4)
def progress(draft, rng):
    """Actual dates lie in their activity's working time, but heed no link and no capacity."""
    clock, plan = WallClock(draft.plan), draft.plan
    plan["out_of_sequence"] = rng.choice(["override", "retain"])
    now = clock.time(
        plan["status_time"]
        if "status_time" in plan
        else draft.time(draft.today + _DAYS_OF_PROGRESS)
    )
    early = [each for own in draft.departments for each in own.activities[: 2 * own.width]]
    for activity in draft.some(early, 0.35):
        pick = draft.pick(activity)
        way = next(each for each in ways(activity) if each["id"] == pick.get("mode", each["id"]))
        held = [
            *way["demands"],
            *(each for ids in pick.get("assigned", {}).values() for each in ids),
        ]
        past = list(islice(clock.working_times(activity, held, clock.begin, now), 6))
        if len(past) < 2:
            continue
        first, last = sorted(rng.sample(past, 2))
        activity |= pick | {"actual_start": clock.written(first)}
        if not way["duration"]:
            activity["actual_finish"] = activity["actual_start"]
        elif rng.random() < 0.35:
            activity["actual_finish"] = clock.written(last + 1, is_end=True)
        elif rng.random() < 0.15:
            way["duration"] += len(list(clock.working_times(activity, held, first, now)))
        else:
            activity["remaining"] = rng.randint(1, 3)
            if "status_time" not in plan:
                way["duration"] = activity["remaining"] + 1
            if rng.random() < 0.4:
                activity["resume"] = draft.time(last // clock.per_day + draft.some_day(0.2, 0.5))


@feature(0.4)
def handovers(draft, rng):
    """Some begun work with skills may change hands, and some has."""
    for activity in (each for each in draft.activities if {"actual_start", "assigned"} <= {*each}):
        activity["handover"] = rng.random() < 0.8
        if "remaining" in activity and rng.random() < 0.5:
            other = draft.pick({key: own for key, own in activity.items() if key != "assigned"})
            activity["assigned_before"], activity["assigned"] = (
                activity["assigned"],
                other["assigned"],
            )


@feature(0.5)
def releases(draft, rng):
    for activity in draft.few(draft.activities):
        activity["release"] = draft.time(draft.some_day(0, 0.5))


def _fix(draft, activity):
    activity.pop("release", None)
    activity["fixed_start"] = draft.time(draft.some_day(0.1, 0.7) + 1)


@feature(0.4)
def fixed_starts(draft, rng):
    """Until work has begun they can't give way, so then nothing is left in their way."""
    is_under_way = len(draft.lacking("actual_start")) < draft.size
    taken = {each["id"] for each in draft.resources if "availability" in each}
    free = draft.lacking("actual_start", *(() if is_under_way else ("modes", "skills")))
    for activity in draft.few(free)[: draft.departments[0].width]:
        _fix(draft, activity)
        if not is_under_way:
            draft.links[:] = [each for each in draft.links if each["successor"] != activity["id"]]
            activity["demands"] = {r: n for r, n in activity["demands"].items() if r not in taken}
            taken |= activity["demands"].keys()


@feature(0)
def dead_ends(draft, rng):
    """A fixed start, a short hire or leave without an end, any of which may leave no schedule."""
    resource = rng.choice(draft.resources)
    for activity in draft.few(draft.lacking("actual_start")) if rng.random() < 0.7 else ():
        _fix(draft, activity)
    if rng.random() < 0.3:
        hire = {"from": draft.time(draft.some_day(0, 0.3)), "to": draft.time(draft.some_day(0.6))}
        resource |= {"capacity": 0, "availability": [hire | {"capacity": resource["capacity"]}]}
    elif rng.random() < 0.3:
        first = draft.some_day(0.3) + _DAYS_OF_PROGRESS * ("progress" in draft.features)
        resource.setdefault("leave", []).append({"from": draft.time(first)})


@feature(0.3)
def leavers(draft, rng):
    """One more person with a skill, who goes on leave for good."""
    for own in draft.departments if "skills" in draft.features else ():
        person = {"id": draft.new_id("person"), "capacity": 1, "skills": own.skills[:1]}
        draft.resources.append(person | {"leave": [{"from": draft.time(draft.some_day(0.2))}]})


@feature(0.5)
def budgets(draft, rng):
    """Shorter modes cost more. The budget pays for the cheapest modes at least."""
    for own in draft.departments:
        name, least, most = draft.new_id("money"), 0, 0
        for activity in own.activities:
            if "modes" in activity or ("spanning" not in activity and rng.random() < 0.2):
                for way in ways(activity):
                    way["demands"][name] = max(draft.longest - way["duration"], 0) + rng.randrange(
                        2
                    )
                possible = [w for w in ways(activity) if activity.get("mode", w["id"]) == w["id"]]
                costs = [way["demands"][name] for way in possible]
                least, most = least + min(costs), most + max(costs)
        capacity = rng.randint(least, (least + most) // 2 + 1)
        draft.resources.append({"id": name, "capacity": capacity, "renewable": False})


# Preferences


@feature(0.8)
def milestones(draft, rng):
    """Each waits for the whole project, or for some of the work up to a part of a department."""
    for own in draft.departments:
        count = rng.randint(1, 2 if draft.size < 40 else 3)
        for stage in range(1, count + 1):
            share = stage / count
            deadline = draft.time(draft.some_day(0.3 * share, 1.2 * share))
            milestone = {"id": draft.new_id("goal"), "deadline": deadline}
            if stage < count or len(draft.departments) > 1 or rng.random() < 0.5:
                work = own.activities[: round(share * len(own.activities)) + 1]
                milestone["activities"] = [each["id"] for each in draft.some(work, 0.3)]
            draft.plan["milestones"].append(milestone)


@feature(0.8)
def weights(draft, rng):
    for milestone in draft.some(draft.plan["milestones"], 0.8):
        milestone["weight"] = rng.choice([0.5, 1, 2, 3])


@feature(0.35)
def promises(draft, rng):
    for milestone in draft.some(draft.plan["milestones"], 0.6):
        milestone |= {"firm": True} | rng.choice([{}, {"min_reserve": rng.randint(1, 4)}])


@feature(0.3)
def checkpoints(draft, rng):
    draft.plan["checkpoints"] = [{"id": draft.new_id("point")} for _ in range(rng.randint(1, 2))]
    for checkpoint in draft.some(draft.plan["checkpoints"], 0.8):
        checkpoint["activities"] = [each["id"] for each in draft.few(draft.activities)]


@feature(0.75)
def quotes(draft, rng):
    for checkpoint in draft.some(draft.plan.get("checkpoints", ()), 0.7):
        checkpoint["quote"] = True


@feature(0.35)
def priorities(draft, rng):
    for activity in draft.some(draft.activities, 0.5):
        activity["priority"] = rng.choice([-1, 1, 2, 700])


@feature(0.35)
def late_work(draft, rng):
    for activity in draft.few(draft.activities):
        activity["as_late_as_possible"] = True


def _with_clear_starts(draft):
    """The date of an activity of no duration may be its morning or its evening."""
    return [
        each
        for each in draft.activities
        if not draft.is_dated or all(way["duration"] for way in ways(each))
    ]


@feature(0.35)
def baseline(draft, rng):
    """Starts at random, for most of the work. Some begun work has its mode and people only here."""
    draft.plan["baseline"] = []
    for activity in draft.some(_with_clear_starts(draft), 0.85):
        item = {"id": activity["id"], "start": draft.time(draft.some_day() + 1, ["times_of_day"])}
        item |= draft.pick(activity)
        if "actual_start" in activity and rng.random() < 0.7:
            item["start"] = activity["actual_start"]
            item |= {key: activity[key] for key in ("resume", "assigned_before") if key in activity}
            for name in ("mode", "assigned", "assigned_before") if rng.random() < 0.5 else ():
                activity.pop(name, None)
        draft.plan["baseline"].append(item)


@feature(0)
def replanning(draft, rng):
    """The baseline is the product's schedule from before some durations and absences changed."""
    earlier = deepcopy(draft.plan)
    for activity in draft.few(each for each in earlier["activities"] if "actual_start" not in each):
        for way in ways(activity):
            way["duration"] = way["duration"] and max(way["duration"] + rng.choice([-2, -1, 2]), 1)
    for resource in draft.some(earlier["resources"], 0.3):
        resource.pop(rng.choice(["leave", "availability"]), None)
    result = outcome(
        earlier, method="priority", rule="R0", seed=rng.randrange(99), max_schedules=200
    )
    if not isinstance(result, str):
        is_vague = "vague_baseline" in draft.features
        names = {
            each["id"] for each in (draft.activities if is_vague else _with_clear_starts(draft))
        }
        draft.plan["baseline"] = [each for each in listed(result) if each["id"] in names]


@feature(0.4)
def vague_baseline(draft, rng):
    """The baseline has all activities, and for some of them no more than a start in any form."""
    if "baseline" in draft.plan:
        items = {each["id"]: each for each in draft.plan["baseline"]}
        vague = [each for each in draft.activities if each["id"] not in items]
        for activity in vague + draft.few(draft.lacking("actual_start")):
            items[activity["id"]] = {
                "id": activity["id"],
                "start": draft.time(draft.some_day() + 1),
            }
        draft.plan["baseline"] = list(items.values())


@feature(0.5)
def baseline_completions(draft, rng):
    if "baseline" in draft.plan:
        draft.plan["baseline_end"] = draft.time(draft.some_day(0.5, 1) + 1)
        draft.plan["baseline_milestones"] = [
            {"id": each["id"], "completion": draft.time(draft.some_day() + 1)}
            for each in draft.some(draft.plan["milestones"], 0.8)
        ]


# What changes no schedule


@feature(0.4)
def start_milestones(draft, rng):
    for activity in draft.some(
        (a for a in draft.lacking("spanning") if a.get("duration") == 0), 0.5
    ):
        activity["start_milestone"] = True


@feature(0.3)
def planned_dates(draft, rng):
    for activity in draft.some(draft.activities, 0.7):
        first = draft.some_day() - draft.today * rng.randint(0, 1)
        both = {"planned_start": first, "planned_finish": first + rng.randint(0, 3)}
        activity |= {
            name: draft.time(both[name], ["times_of_day"]) for name in draft.some(both, 0.9)
        }


@feature(0.4)
def estimates(draft, rng):
    for way in draft.some((way for each in draft.activities for way in ways(each)), 0.4):
        both = {
            "optimistic": way["duration"] / 2,
            "pessimistic": way["duration"] + rng.randrange(4),
        }
        way |= draft.some(both.items(), 0.8)


@feature(0.3)
def risks(draft, rng):
    draft.plan["risks"] = []
    for _ in range(rng.randint(1, 3)):
        effects = {
            "delay": rng.choice([3, {"optimistic": 0.5, "likely": 2, "pessimistic": 6}]),
            "factor": rng.choice([1.5, {"optimistic": 0.5, "likely": 1, "pessimistic": 3}]),
        }
        struck = [each["id"] for each in draft.few(draft.lacking("spanning"))]
        risk = {"id": draft.new_id("risk"), "probability": rng.choice([0.1, 0.5, 1])}
        draft.plan["risks"].append(
            risk | {"activities": struck} | dict(draft.some(effects.items(), 0.6))
        )


@feature(0.5)
def groups(draft, rng):
    outline = draft.plan["groups"] = [{"id": draft.new_id("group")}]
    for _ in range(draft.departments[0].width):
        parent = {"parent": rng.choice(outline)["id"]} if rng.random() < 0.7 else {}
        outline.append({"id": draft.new_id("group"), **parent})
    for activity in draft.some(draft.activities, 0.7):
        activity["group"] = rng.choice(outline)["id"]


@feature(0.2)
def assumed_capacities(draft, rng):
    """Some of them no longer apply, as after a change of the capacity."""
    for resource in draft.some(draft.resources, 0.3):
        resource["assumed_capacity"] = resource["capacity"] + rng.choice([0, 0, 1])


def _labelled_items(draft):
    """Some items of each kind that can have a name and metadata."""
    modes = [mode for each in draft.activities for mode in each.get("modes", ())]
    fields = ("resources", "activities", "precedences", "milestones", "groups", "risks")
    fields += ("checkpoints",)
    kinds = [[draft.plan], modes, *(draft.plan.get(each, ()) for each in fields)]
    return [item for items in kinds for item in draft.some(items, 0.5)]


@feature(0.5)
def names(draft, rng):
    for item in _labelled_items(draft) + draft.some(draft.plan.get("calendars", ()), 0.5):
        item["name"] = rng.choice(["Roof", "Pour the slab", f"Fit {rng.choice(_AWKWARD_TEXTS)} in"])


@feature(0.4)
def metadata(draft, rng):
    values = [7, 2.5, True, None, "", "text", [1, "a"], {"deep": {"er": []}}, *_AWKWARD_TEXTS[::4]]
    for item in _labelled_items(draft):
        keys = rng.sample(["owner", "cost code", "id", rng.choice(_AWKWARD_TEXTS)], 2)
        item["metadata"] = {key: rng.choice(values) for key in keys}


# Options


@feature(1)
def limits(draft, rng):
    """A solve ends after a few passes, and so it is quick and repeatable."""
    draft.options |= {"max_schedules": 200, "time_limit": 60, "seed": rng.randrange(100)}


@feature(0.3)
def rules(draft, rng):
    """One of the paper's methods takes the place of the search."""
    draft.options |= {"method": "priority", "rule": rng.choice(["R0", "R9", "R13"])}
    draft.options["sgs"] = rng.choice(["serial", "parallel"])
    if rng.random() < 0.5:
        draft.options |= {"method": "insertion", "algorithm": rng.choice(["W1", "W2", "W3"])}
        draft.options["criterion"] = rng.choice(["K1", "K2", "K3"])


@feature(0.3)
def weighting(draft, rng):
    draft.options["weighting"] = rng.choice(["given", "protection"])


@feature(0.5)
def move_cost(draft, rng):
    if "baseline" in draft.plan and "method" not in draft.options:
        draft.options["move_cost"] = rng.choice([0.5, 1, 1.25, 4])


@feature(0.4)
def reassign_cost(draft, rng):
    if "baseline" in draft.plan and "method" not in draft.options:
        draft.options["reassign_cost"] = rng.choice([0.25, 1, 3])


@feature(0.5)
def slip_cost(draft, rng):
    """Only where the plan says when its milestones were complete, as the reference needs."""
    if draft.plan.get("baseline_milestones") and "method" not in draft.options:
        draft.options["slip_cost"] = rng.choice([0.5, 2, 5])


@feature(0.4)
def move_horizon(draft, rng):
    if draft.options.keys() & {"move_cost", "reassign_cost"}:
        draft.options["move_horizon"] = draft.time(draft.some_day(0.1, 0.7))


@feature(0.25)
def pull_forward(draft, rng):
    if "baseline" in draft.plan:
        draft.options["pull_forward"] = True


@feature(0.12)
def just_in_time(draft, rng):
    if "pull_forward" not in draft.options:
        draft.options["just_in_time"] = rng.choice([0, 1, 3])


@feature(0.5)
def frozen_until(draft, rng):
    if "baseline" in draft.plan:
        draft.options["frozen_until"] = draft.time(draft.some_day(0.2, 0.7))


@feature(0.3)
def risk(draft, rng):
    own = {"overrun": 0.3, "project_spread": 0.2, "activity_spread": 0.1, "wait": 0.1}
    models = [{}, {"spread": 0}, {"spread": 0.5, "correlation": 0.5}, {"uncertainty": "estimates"}]
    models.append({"uncertainty": "experience", "experience": own | {"wait_tail": 0.3}})
    draft.options |= {"simulations": 5, "drivers": rng.random() < 0.3, **rng.choice(models)}


@feature(0.15)
def on_time(draft, rng):
    if "method" not in draft.options:
        draft.options |= {"objective": "on_time", "simulations": 20}


@feature(0.15)
def what_if(draft, rng):
    draft.options["what_if"] = True


@feature(0.5)
def scenarios(draft, rng):
    """They go with `what_if`, so a test can leave out both. They name none of the plan's items."""
    if "what_if" not in draft.features:
        return
    skills = [skill for each in draft.departments for skill in each.skills]
    hire = {"resources": [{"id": "hired", "capacity": 1, "skills": skills}]}
    order = hire | {
        "activities": [{"id": "added", "duration": rng.randint(1, 4), "demands": {"hired": 1}}],
        "checkpoints": [{"id": "added", "activities": ["added"]}],
    }
    draft.plan["scenarios"] = [{"id": "s", "name": "More", "changes": rng.choice([hire, order])}]
