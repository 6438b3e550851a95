"""Ordinary additions to a plan that leave its best makespan as it is.

The plan comes with resources, activities and finish-to-start links, and perhaps with modes and
milestones. Its own activities are the real work. No addition lets the real work finish sooner, and
each says why it can still finish as soon. A side task shares no link and no resource with the real
work, and can be over by period 8, which is before the end of any plan that is measured.

Together the additions use every field of a request, except `callback_url`, which no solve reads,
and the options that ask for another search.
"""

from collections.abc import Callable, Sequence
from copy import deepcopy
from typing import Any

from benchmarks.common import Document

_MINUTES_A_DAY = 480


class DressedPlan:
    """A copy of a plan with additions, which knows how to read a result in the plan's own time."""

    def __init__(self, plan: Document, best_known: int, additions: Sequence["Addition"]) -> None:
        self.request = deepcopy(plan)
        self.real_work: list[Document] = list(self.request["activities"])
        self.real_links: list[Document] = list(self.request["precedences"])
        self.real_resources: list[Document] = [
            each for each in self.request["resources"] if each.get("renewable", True)
        ]
        self.periods_a_day = 1
        self.delay = 0
        """How many periods pass before the real work may start."""
        self._best_known = best_known
        self._milestones = {each["id"] for each in plan.get("milestones", [])}
        for addition in additions:
            addition(self)

    def makespan(self, result: Document) -> float:
        """The makespan without the additions, or the sum of the plan's milestones if it has any."""
        ends = [
            each["completion"] for each in result["milestones"] if each["id"] in self._milestones
        ]
        total: int = sum(end - self.delay for end in ends or [result["makespan"]])
        return total / self.periods_a_day

    @property
    def far(self) -> int:
        """A period long after the end of the best schedule."""
        return 3 * self._best_known * self.periods_a_day

    def add(self, field: str, *items: Document) -> None:
        self.request.setdefault(field, []).extend(items)

    def add_person(self, name: str, **fields: Any) -> None:
        self.add("resources", {"id": name, "capacity": 1, **fields})

    def add_task(self, name: str, duration: int = 1, **fields: Any) -> None:
        self.add("activities", {"id": name, "duration": duration, **fields})

    def add_link(self, predecessor: str, successor: str, **fields: Any) -> None:
        self.add("precedences", {"predecessor": predecessor, "successor": successor, **fields})

    def set_options(self, **options: Any) -> None:
        self.request.setdefault("options", {}).update(options)

    def set_calendar(self, **fields: Any) -> None:
        """The project starts on a Monday."""
        self.request.setdefault("calendar", {"start": "2027-03-01"}).update(fields)

    def some_real_work(self, count: int) -> list[Document]:
        """Activities of some duration, from all over the plan."""
        lasting = [each for each in self.real_work if _shortest(each)]
        return lasting[len(lasting) // (2 * count) :: len(lasting) // count][:count]

    def some_chains(self, count: int) -> list[tuple[Document, Document, Document]]:
        """Runs of three real activities that wait for each other, from all over the plan."""
        named = {each["id"]: each for each in self.real_work if _shortest(each)}
        following = {
            link["predecessor"]: link["successor"]
            for link in self.real_links
            if link["predecessor"] in named and link["successor"] in named
        }
        chains = [
            (named[first], named[second], named[following[second]])
            for first, second in following.items()
            if second in following
        ]
        return chains[len(chains) // (2 * count) :: max(len(chains) // count, 1)][:count]


Addition = Callable[[DressedPlan], None]


def _ways(activity: Document) -> list[Document]:
    return list(activity.get("modes", [activity]))


def _shortest(activity: Document) -> int:
    return int(min(way["duration"] for way in _ways(activity)))


def in_minutes(plan: DressedPlan) -> None:
    """Every day becomes 480 minutes. It has to come before all other additions."""
    plan.periods_a_day = _MINUTES_A_DAY
    plan.set_calendar(unit="minute")
    for activity in plan.real_work:
        for way in _ways(activity):
            way["duration"] *= _MINUTES_A_DAY
    for milestone in plan.request.get("milestones", []):
        milestone["deadline"] *= _MINUTES_A_DAY


def loose_errand(plan: DressedPlan) -> None:
    """A side task of five minutes leaves the durations no large common divisor."""
    plan.add_task("errand", 5)


def linked_errand(plan: DressedPlan) -> None:
    """Five minutes of work lie between two real activities, beside a real one that is longer."""
    ((first, _, last),) = plan.some_chains(1)
    plan.add_task("phone call", 5)
    plan.add_link(first["id"], "phone call")
    plan.add_link("phone call", last["id"])


def own_week(plan: DressedPlan) -> None:
    """A clerk with Fridays off has one side task."""
    plan.set_calendar()
    plan.add("calendars", {"id": "four days", "workdays": ["mon", "tue", "wed", "thu"]})
    plan.add_person("clerk", calendar="four days")
    plan.add_task("filing", demands={"clerk": 1})


def first_period_off(plan: DressedPlan) -> None:
    """Everybody is on leave in the first period, and all work is released after it."""
    plan.delay = 1
    for resource in plan.request["resources"]:
        if resource.get("renewable", True):
            resource["leave"] = [{"from": 0, "to": 1}, *resource.get("leave", [])]
    for activity in plan.request["activities"]:
        activity.setdefault("release", 1)


def side_skill(plan: DressedPlan) -> None:
    """Either of two typists can do one side task."""
    for name in ("first typist", "second typist"):
        plan.add_person(name, skills=["typing"])
    plan.add_task("typing", skills={"typing": 1})


def under_way(plan: DressedPlan) -> None:
    """One side task is finished, one has a fixed start, and one has a priority."""
    plan.add_task("kick-off", 0, actual_start=0, actual_finish=0)
    plan.add_task("appointment", fixed_start=3)
    plan.add_task("urgent", priority=5)


def loose_budget(plan: DressedPlan) -> None:
    """All real work costs money, and there is enough for the dearest modes."""
    for activity in plan.real_work:
        for way in _ways(activity):
            way["demands"] = way.get("demands", {}) | {"money": 2}
    plan.add("resources", {"id": "money", "capacity": 2 * len(plan.real_work), "renewable": False})


def useless_mode(plan: DressedPlan) -> None:
    """A real activity can be done a day more slowly, which saves only money that is not short."""
    (activity,) = plan.some_real_work(1)
    if "modes" not in activity:
        usual = {
            name: activity.pop(name)
            for name in ("duration", "demands", "skills")
            if name in activity
        }
        activity["modes"] = [{"id": "usual", **usual}]
    slow = deepcopy(activity["modes"][0])
    slow["demands"].pop("money", None)
    activity["modes"].append(
        slow | {"id": "slow", "duration": slow["duration"] + plan.periods_a_day}
    )


def idle_inspectors(plan: DressedPlan) -> None:
    """Three real activities each need one of three inspectors, who have nothing else to do."""
    for number, activity in enumerate(plan.some_real_work(3)):
        plan.add_person(f"inspector {number}", skills=["inspection"])
        for way in _ways(activity):
            way["skills"] = {"inspection": 1}


def pinned_choices(plan: DressedPlan) -> None:
    """A side task has to have one of its two modes and one of two people."""
    for name in ("first driver", "second driver"):
        plan.add_person(name, skills=["driving"])
    modes = [
        {"id": "van", "duration": 2, "skills": {"driving": 1}},
        {"id": "post", "duration": 3},
    ]
    pins = {"mode": "van", "assigned": {"driving": ["second driver"]}}
    plan.add("activities", {"id": "delivery", "modes": modes, **pins})


def loose_crew(plan: DressedPlan) -> None:
    """All real work needs half a labourer, and there are enough for all of it at once."""
    plan.add("resources", {"id": "labourers", "capacity": len(plan.real_work) / 2})
    for activity in plan.real_work:
        for way in _ways(activity):
            way["demands"] = way.get("demands", {}) | {"labourers": 0.5}


def far_absences(plan: DressedPlan) -> None:
    """Long after the end, each real resource is unavailable for a week, and later takes leave."""
    week = 5 * plan.periods_a_day
    for number, resource in enumerate(plan.real_resources):
        first = plan.far + number % 4 * week
        resource["availability"] = [{"from": first, "to": first + week, "capacity": 0}]
        resource["leave"] = [{"from": first + 2 * week, "to": first + 3 * week}]


def holidays(plan: DressedPlan) -> None:
    """The project has days off and a worked Saturday. Periods count only its working time."""
    hours = ["08:00-12:00", "13:00-17:00"]
    plan.set_calendar(workdays=["mon", "tue", "wed", "thu", "fri"], hours=hours, country="PL")
    plan.set_calendar(holidays=["2027-03-17"], exceptions=[{"from": "2027-03-20", "hours": hours}])


def elapsed_task(plan: DressedPlan) -> None:
    """A side task goes on around the clock, even when the porter who watches it is on leave."""
    plan.set_calendar()
    plan.add_person("porter", leave=[{"from": 2, "to": 3}])
    plan.add_task("curing", 3, calendar="elapsed", demands={"porter": 1}, resource_calendars=False)


def same_calendar(plan: DressedPlan) -> None:
    """A real resource and a real activity name a calendar that is the same as the project's."""
    plan.set_calendar()
    plan.add("calendars", {"id": "site", "name": "The site's hours"})
    plan.real_resources[0]["calendar"] = plan.some_real_work(1)[0]["calendar"] = "site"


def redundant_links(plan: DressedPlan) -> None:
    """Links of every type and releases ask for no more than the real links do."""
    for first, second, last in plan.some_chains(5):
        plan.add_link(first["id"], second["id"], type="SS", lag=_shortest(first))
        plan.add_link(second["id"], last["id"], type="FF", lag=_shortest(last))
        plan.add_link(first["id"], last["id"], type="SF", lag=_shortest(second))
        plan.add_link(first["id"], last["id"], lag=-plan.periods_a_day)
        second["release"] = _shortest(first)


def elapsed_lag(plan: DressedPlan) -> None:
    """A lag in elapsed time is over before the real activity that it runs beside."""
    plan.set_calendar()
    ((first, second, last),) = plan.some_chains(1)
    plan.add_link(first["id"], last["id"], lag=_shortest(second), lag_calendar="elapsed")


def markers(plan: DressedPlan) -> None:
    """A start milestone lies on a real link, and supervision spans real work without holding it."""
    ((first, second, last),) = plan.some_chains(1)
    plan.add_task("go-ahead", 0, start_milestone=True)
    plan.add_link(first["id"], "go-ahead")
    plan.add_link("go-ahead", second["id"])
    plan.add_task("supervision", spanning=True)
    plan.add_link(first["id"], "supervision", type="SS")
    plan.add_link(last["id"], "supervision", type="FF")


def far_milestone(plan: DressedPlan) -> None:
    """The whole project is due long after its end, so its reserve rises as the makespan falls."""
    plan.add("milestones", {"id": "handover", "deadline": plan.far, "weight": 1})
    plan.set_options(weighting="given")


def side_milestones(plan: DressedPlan) -> None:
    """Three side tasks compete for a lawyer, and each has a milestone that it can meet."""
    plan.add_person("lawyer")
    for number in (1, 2, 3):
        plan.add_task(name := f"permit {number}", 2, demands={"lawyer": 1})
        plan.add("milestones", {"id": name, "deadline": 8, "weight": number, "activities": [name]})


def outline(plan: DressedPlan) -> None:
    """The real work has groups, names and metadata, which constrain nothing."""
    plan.add("groups", {"id": "works"}, *({"id": f"lot {n}", "parent": "works"} for n in range(4)))
    for number, activity in enumerate(plan.real_work):
        activity["group"] = f"lot {number % 4}"
    for item in (plan.request, *plan.real_work, *plan.real_resources, *plan.real_links):
        item |= {"name": "A name", "metadata": {"revision": 1}}


def preferences(plan: DressedPlan) -> None:
    """Some real work has a priority or goes as late as possible. Neither may cost any time."""
    for number, activity in enumerate(plan.some_real_work(6)):
        activity |= {"priority": number} if number % 2 else {"as_late_as_possible": True}


def estimates(plan: DressedPlan) -> None:
    """Some real work has estimates, for a few risk runs that come after the search."""
    for activity in plan.some_real_work(10):
        for way in _ways(activity):
            way |= {"optimistic": 0.8 * way["duration"], "pessimistic": 1.5 * way["duration"]}
    plan.set_options(simulations=20, spread=0.2, correlation=0.5)


def begun_work(plan: DressedPlan) -> None:
    """After one period, a side task has begun out of sequence, and its rest has to wait."""
    plan.delay = 1
    plan.request |= {"status_time": 1, "out_of_sequence": "retain"}
    plan.add_task("survey")
    plan.add_task("drawings", 3, actual_start=0, remaining=2, resume=3)
    plan.add_link("survey", "drawings")
    plan.add("baseline", {"id": "drawings", "start": 0, "resume": 3})


def side_baseline(plan: DressedPlan) -> None:
    """Two side tasks have a baseline that they can keep. One is frozen, and moves cost."""
    for name in ("first auditor", "second auditor"):
        plan.add_person(name, skills=["auditing"])
    on_site = {"id": "on site", "duration": 2, "skills": {"auditing": 1}}
    before = {"mode": "on site", "assigned": {"auditing": ["first auditor"]}}
    for name, start in (("audit", 2), ("second audit", 5)):
        plan.add("activities", {"id": name, "modes": [on_site, {"id": "by post", "duration": 3}]})
        plan.add("baseline", {"id": name, "start": start, **before})
    plan.set_options(move_cost=1, frozen_until=4)


_FIRST: dict[str, list[Addition]] = {
    "minutes": [in_minutes, loose_errand],
    "own-week": [own_week],
    "one-skill": [side_skill],
    "under-way": [under_way],
}
_FURTHER: dict[str, list[Addition]] = {
    "choices": [loose_budget, idle_inspectors, useless_mode, pinned_choices],
    "resources": [loose_crew, far_absences],
    "calendars": [holidays, elapsed_task, same_calendar, elapsed_lag],
    "links": [redundant_links, markers],
    "milestones": [far_milestone, side_milestones],
    "outline": [outline, preferences, estimates],
    "replanned": [begun_work, side_baseline],
}
_EVERYDAY = [addition for form in _FIRST.values() for addition in form]
_ALL_FURTHER = [addition for form in _FURTHER.values() for addition in form]

FORMS: dict[str, list[Addition]] = {
    "plain": [],
    **_FIRST,
    "leave": [first_period_off],
    "everyday": [*_EVERYDAY, first_period_off],
    **_FURTHER,
    "linked-errand": [in_minutes, linked_errand],
    "everything": [*_EVERYDAY, *_ALL_FURTHER, linked_errand, first_period_off],
}
