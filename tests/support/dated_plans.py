"""Random small plans that mix calendars, leave and progress, and a literal reading of them.

The reading steps from period to period, and shares no code with the product.
"""

import random
from datetime import date, datetime, timedelta
from functools import cache, partial
from itertools import islice

MONDAY = datetime(2027, 3, 1)
LAST_DAY = 200
"""Leave without an end is read as if it ended then, and no work may reach that far."""
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
MINUTES = {"day": 1440, "hour": 60, "minute": 1}
HOURS = {
    "day": [["09:00-17:00"], ["08:00-12:00"]],
    "hour": [["09:00-12:00"], ["08:00-10:00", "11:00-13:00"], ["10:00-12:00", "23:00-01:00"]],
    "minute": [["09:00-09:03"], ["08:58-09:01", "09:02-09:04"], ["09:01-09:03", "23:59-00:01"]],
}


@cache
def day(number):
    return (MONDAY + timedelta(number)).date().isoformat()


def dated_plan(seed, size=6, *, limited=True, extras=True):
    """With `extras`, also late and spanning work and an outline."""
    rng = random.Random(seed)
    unit = rng.choice(list(MINUTES))
    names = ["a", "b"] + ["elapsed"] * (unit != "minute" or not limited)
    plan = {
        "calendar": {"start": day(rng.choice([0, 0, 4, 5])), "unit": unit, **_week(rng, unit)},
        "calendars": [{"id": name, **_week(rng, unit)} for name in "ab"],
        "resources": [_resource(rng, name, names, limited) for name in "xy"],
        "activities": [_activity(rng, str(index), names) for index in range(size)],
        "precedences": [
            {"predecessor": str(i), "successor": str(j)}
            | {
                "type": rng.choice(["FS", "FS", "SS", "FF", "SF"]),
                "lag": rng.choice([0, 0, -2, -1, 1, 3]),
            }
            | ({"lag_calendar": rng.choice(names)} if rng.random() < 0.4 else {})
            for j in range(size)
            for i in range(j)
            if rng.random() < 1.8 / size
        ],
        "milestones": [
            {"id": str(m), "deadline": day(rng.randint(5, 16)), "weight": rng.randint(1, 3)}
            | {"activities": rng.choice([None, [str(rng.randrange(size))]])}
            for m in range(rng.randint(0, 2))
        ],
    }
    if rng.random() < 0.4:
        _add_progress(rng, plan)
    if extras:
        plan["groups"] = [{"id": "top"}, {"id": "inner", "parent": "top"}]
        for each in plan["activities"]:
            each["group"] = rng.choice(["top", "inner", None])
            if "actual_start" not in each and rng.random() < 0.2:
                each[rng.choice(["as_late_as_possible", "as_late_as_possible", "spanning"])] = True
        spanning = {each["id"] for each in plan["activities"] if "spanning" in each}
        plan["milestones"] = [
            m for m in plan["milestones"] if not spanning & {*(m["activities"] or ())}
        ]
        for link in plan["precedences"]:
            if spanning & {link["predecessor"], link["successor"]}:
                link["lag"] = 0
    rng.shuffle(plan["activities"])
    return plan


def _week(rng, unit):
    """Wednesday mornings are always worked, so that any calendars meet."""
    days = sorted({"wed", *rng.sample(WEEKDAYS, rng.randint(3, 6))})
    fields = {"workdays": days, "hours": rng.choice(HOURS[unit][:2])}
    if rng.random() < 0.4:
        fields = {
            "hours": {name: rng.choice(HOURS[unit]) for name in days} | {"wed": HOURS[unit][0]}
        }
    if rng.random() < 0.4:
        fields["holidays"] = [day(rng.randrange(14)) for _ in range(2)]
    if rng.random() < 0.4:
        first = rng.randrange(12)
        hours = rng.choice([[], *HOURS[unit]])
        fields["exceptions"] = [
            {"from": day(first), "to": day(first + rng.randrange(3)), "hours": hours}
        ]
    return fields


def _resource(rng, name, calendars, limited):
    resource = {"id": name, "capacity": rng.choice([1, 1, 2]) if limited else 99}
    if rng.random() < 0.4:
        resource["calendar"] = rng.choice(calendars)
    if rng.random() < 0.5:
        firsts = [rng.randrange(14) for _ in range(2)]
        resource["leave"] = [
            {"from": day(each), "to": day(each + rng.randrange(4))} for each in firsts
        ]
    if limited and rng.random() < 0.25:
        first = rng.randrange(12)
        resource["availability"] = [{"from": day(first), "to": day(first + 1), "capacity": 0}]
    return resource


def _activity(rng, name, calendars):
    activity = {"id": name, "duration": rng.choice([0, 1, 2, 3, 4])}
    activity["demands"] = {each: 1 for each in "xy" if rng.random() < 0.5}
    activity |= rng.choice([{}, {}, {"calendar": rng.choice(calendars)}])
    return activity | rng.choice(
        [{}] * 5 + [{"resource_calendars": False}, {"release": day(rng.randrange(9))}]
    )


def _add_progress(rng, plan):
    plan["out_of_sequence"] = rng.choice(["override", "retain"])
    if has_status := rng.random() < 0.7:
        plan["status_time"] = day(14)
    literal = Wall(plan)
    for each in rng.sample(plan["activities"], 2):
        each["duration"] = max(each["duration"], 1)
        times = range(literal.begin, literal.boundary(day(14)))
        worked = list(islice(filter(partial(literal.works, each["id"]), times), 6))
        if len(worked) < 2:
            continue
        first, last = sorted(rng.sample(worked, 2))
        each["actual_start"] = literal.written(first)
        each |= rng.choice(
            [
                {"actual_finish": literal.written(last, 1)},
                {"remaining": rng.randint(1, 3)},
                {"remaining": rng.randint(1, 3), "resume": day(rng.randint(15, 19))},
            ]
        )
        if not has_status and "remaining" in each:
            each["duration"] = each["remaining"] + 1


class Wall:
    """A plan on the wall calendar. Times count every day, hour or minute from `MONDAY`."""

    def __init__(self, plan):
        self.plan, self.unit = plan, plan["calendar"]["unit"]
        self.activities = {each["id"]: each for each in plan["activities"]}
        self.resources = {each["id"]: each for each in plan["resources"]}
        self.first = (date.fromisoformat(plan["calendar"]["start"]) - MONDAY.date()).days
        self.per_day = 1440 // MINUTES[self.unit]
        self.periods_of, self.is_open = cache(self.periods_of), cache(self.is_open)
        self.followed, self.boundary = cache(self.followed), cache(self.boundary)
        self.counts = [0]
        self.begin = self.boundary(plan["calendar"]["start"])

    # Calendars

    def periods_of(self, calendar, number):
        """The periods of the shifts that begin on a day."""
        if calendar == "elapsed":
            return set(range(number * self.per_day, (number + 1) * self.per_day))
        own = next((each for each in self.plan["calendars"] if each["id"] == calendar), {})
        fields, weekday = self.plan["calendar"] | own, WEEKDAYS[number % 7]
        hours = fields["hours"]
        hours = (
            hours.get(weekday, [])
            if isinstance(hours, dict)
            else hours * (weekday in fields["workdays"])
        )
        hours = [] if day(number) in fields.get("holidays", ()) else hours
        for each in fields.get("exceptions", ()):
            hours = each["hours"] if each["from"] <= day(number) <= each["to"] else hours
        if self.unit == "day":
            return {number} if hours else set()
        found = set()
        for shift in hours:
            begin, end = (60 * int(at[:2]) + int(at[3:]) + 1440 * number for at in shift.split("-"))
            found |= {at // MINUTES[self.unit] for at in range(begin, end + 1440 * (end < begin))}
        return found

    def day_of(self, calendar, time):
        """The day whose shift has this period, if any has."""
        for number in (time // self.per_day, time // self.per_day - 1):
            if number >= self.first and time in self.periods_of(calendar, number):
                return number
        return None

    def is_open(self, calendar, time):
        return time >= self.begin and self.day_of(calendar, time) is not None

    def followed(self, name):
        """Its calendars, and its resources that can be on leave."""
        activity = self.activities[name]
        takes_time = activity["duration"] > 0 and "spanning" not in activity
        binding = [self.resources[each] for each in activity["demands"]]
        binding *= takes_time and activity.get("resource_calendars", True)
        calendars = [each["calendar"] for each in (activity, *binding) if "calendar" in each]
        return calendars or [None if takes_time or "spanning" in activity else "any"], binding

    def works(self, name, time):
        calendars, resources = self.followed(name)
        for each in calendars:
            if not self.is_open(each, time):
                return False
        own = self.activities[name].get("calendar")
        return not any(
            self.is_during(off, each.get("calendar", own), time)
            for each in resources
            for off in each.get("leave", ())
        )

    def is_during(self, leave, calendar, time):
        """Leave takes the whole shifts of its days."""
        last = leave.get("to", day(LAST_DAY))
        if calendar is None:
            return self.boundary(leave["from"]) <= time < self.boundary(last, 1)
        return leave["from"] <= day(self.day_of(calendar, time)) <= last

    def boundary(self, written, days_later=0):
        """Where a date begins: after the project's night shift."""
        number = (date.fromisoformat(written) - MONDAY.date()).days + days_later
        return max(number * self.per_day, max(self.periods_of(None, number - 1), default=-9999) + 1)

    def time(self, written, is_finish=False):
        if self.unit == "day":
            return (date.fromisoformat(written) - MONDAY.date()).days + is_finish
        return (datetime.fromisoformat(written) - MONDAY) // timedelta(minutes=MINUTES[self.unit])

    def written(self, time, after=0):
        if self.unit == "day":
            return day(time)
        return (MONDAY + (time + after) * timedelta(minutes=MINUTES[self.unit])).isoformat()

    def count(self, begin, end):
        """The project's working periods between two times."""
        while len(self.counts) <= end:
            self.counts.append(self.counts[-1] + self.is_open(None, len(self.counts) - 1))
        return self.counts[max(end, 0)] - self.counts[max(min(begin, end), 0)]

    def reserve(self, deadline, completion):
        due = self.boundary(deadline, 1)
        if completion <= due:
            return self.count(completion, due)
        return -self.count(due, completion - 1) - 1

    # Work

    def periods(self, name, start, count=None):
        """The periods that it works from a start on."""
        found, activity = [], self.activities[name]
        if count is None:
            count = activity.get("remaining", activity["duration"])
        while len(found) < count:
            if self.works(name, start):
                found.append(start)
            start += 1
        return found

    def history(self, name):
        """The periods that begun work has behind it."""
        activity = self.activities[name]
        if "actual_start" not in activity:
            return []
        start = self.time(activity["actual_start"])
        if "actual_finish" in activity:
            end = self.time(activity["actual_finish"], True)
        elif "status_time" in self.plan:
            end = self.boundary(self.plan["status_time"])
        else:
            end = self.periods(name, start, 1)[0] + 1
        return [time for time in range(start, end) if self.works(name, time)]

    def ends(self, name, start):
        """The start and the finish of all of it, if what is left of it starts at `start`."""
        rest = [] if "actual_finish" in self.activities[name] else self.periods(name, start)
        worked = self.history(name) + rest
        return (worked[0], worked[-1] + 1) if worked else (start, start)

    def floor(self, name):
        activity, dates = self.activities[name], [self.plan.get("status_time")]
        dates.append(activity.get("resume" if "actual_start" in activity else "release"))
        first = [self.begin, *(time + 1 for time in self.history(name)[-1:])]
        return max(first + [self.boundary(each) for each in dates if each])

    def can_start(self, name, time):
        if self.activities[name]["duration"]:
            return self.works(name, time)
        return (
            self.followed(name)[0] == ["any"]
            or self.works(name, time - 1)
            or self.works(name, time)
        )

    def links_into(self, name):
        """Those that hold it back."""
        activity = self.activities[name]
        is_free = "actual_start" not in activity or (
            self.plan["out_of_sequence"] == "retain" and "actual_finish" not in activity
        )
        return [
            link
            for link in self.plan["precedences"] * is_free
            if link["successor"] == name and "spanning" not in self.activities[link["predecessor"]]
        ]

    def threshold(self, link, before):
        """The time that a link leads to from its predecessor's start and finish."""
        time, left, calendar = before[link["type"][0] == "F"], link["lag"], link.get("lag_calendar")
        while left > 0:
            time, left = time + 1, left - self.is_open(calendar, time)
        while left < 0 and time > -1:
            time, left = time - 1, left + self.is_open(calendar, time - 1)
        return time

    def keeps(self, link, before, start):
        name, time = link["successor"], self.threshold(link, before)
        if link["type"][1] == "S" or not self.activities[name]["duration"]:
            return start >= time
        finish = self.periods(name, start)[-1] + 1
        if link["type"] == "FF" and not link["lag"]:
            return finish >= time
        between = range(finish, time)
        return not any(
            self.works(name, t) or self.is_open(link.get("lag_calendar"), t) for t in between
        )
