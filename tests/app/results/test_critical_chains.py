from functools import cache
from itertools import pairwise

from app.results import critical_chains
from tests.support.checking import checked
from tests.support.projects import garage
from tests.support.random_plans import random_plans
from tests.support.reference import AMBIGUOUS, Reference
from tests.support.requests import (
    evaluated,
    on_one_crane,
    outcome,
    spans_of,
    starts_of,
)
from tests.support.wall_clock import day


@cache
def solved_plans():
    """Each with its reference and its schedule. Only a rest that waits makes work pause."""
    found, without = [], [*AMBIGUOUS, "leave", "leavers", "spanning"]
    for number, plan in enumerate(random_plans(range(150), unit="period", without=without)):
        for each in plan["activities"]:
            each.pop("resume", None)
        plan["out_of_sequence"] = "override"
        method = {"method": "priority", "sgs": "parallel"} if number % 3 == 0 else {}
        result = outcome(plan, max_schedules=300, **method)
        schedule = checked(Reference(plan), result)
        found.append((Reference(with_missed_starts_released(plan, result)), schedule, result))
    return found


def with_missed_starts_released(plan, result):
    starts = starts_of(result)
    for each in plan["activities"]:
        if each.get("fixed_start", starts[each["id"]]) != starts[each["id"]]:
            each["release"] = each.pop("fixed_start")
    return plan


def gap(result, link):
    """The least distance between the starts of a link's activities."""
    length = {name: finish - start for name, (start, finish) in spans_of(result).items()}
    before, after = length[link["predecessor"]], length[link["successor"]]
    kind = link.get("type", "FS")
    return link.get("lag", 0) + before * (kind[0] == "F") - after * (kind[1] == "F")


def test_every_chain_is_contiguous_and_ends_at_its_completion():
    kinds = set()
    for reference, schedule, result in solved_plans():
        owners = result["milestones"] or [result | {"completion": result["makespan"]}]
        goes_on = {each["id"]: each.get("resume", each["start"]) for each in result["activities"]}
        for owner in owners:
            chain = owner["critical_chain"]
            assert chain[-1]["finish"] == owner["completion"]
            for before, step in pairwise(chain):
                if step["held_by"] == "link":
                    assert step["start"] - before["start"] in [
                        gap(result, link)
                        for link in reference.links
                        if (link["predecessor"], link["successor"]) == (before["id"], step["id"])
                    ]
                else:
                    held = reference.needs(before["id"], schedule[before["id"]].pick)
                    is_in_a_pause = before["start"] < goes_on[step["id"]] <= goes_on[before["id"]]
                    assert step["held_by"] == "resource"
                    assert goes_on[step["id"]] == before["finish"] or is_in_a_pause
                    assert step["resource"] in held
            kinds |= {step["held_by"] for step in chain}
        on_a_chain = {step["id"] for owner in owners for step in owner["critical_chain"]}
        assert {each["id"] for each in result["activities"] if each["critical"]} >= on_a_chain
    assert kinds >= {"link", "resource", "availability", "release", "fixed_start", "actual_start"}


def test_the_garage_is_explained_as_by_hand():
    result = outcome(garage())

    # By links alone "dig" could slip 2. But the fence waits for the crew, and has only 1.
    assert [each["slack"] for each in result["activities"]] == [1, 1, 1]
    assert [list(step.values()) for step in result["milestones"][1]["critical_chain"]] == [
        ["dig", 0, 3, "project_start"],
        ["pour", 3, 5, "link"],
        ["fence", 5, 9, "resource", "crew"],
    ]
    assert result["resources"] == [{"id": "crew", "peak": 2, "mean": 2, "utilization": 2 / 3}]


def critical(result):
    return {each["id"] for each in result["activities"] if each["critical"]}


def twins():
    durations = {"prep": 1, "east": 5, "west": 5, "short": 4, "close": 1}
    pairs = [
        pair for each in ("east", "west", "short") for pair in (("prep", each), (each, "close"))
    ]
    return {
        "activities": [{"id": name, "duration": length} for name, length in durations.items()],
        "precedences": [{"predecessor": one, "successor": other} for one, other in pairs],
    }


def test_both_of_two_equal_tasks_are_critical_and_one_is_on_the_chain():
    result = outcome(twins())

    assert critical(result) == {"prep", "east", "west", "close"}
    assert len(result["critical_chain"]) == 3


def test_a_chain_passes_by_idle_work_if_something_else_holds_the_activity():
    plan = on_one_crane({"id": "other", "duration": 6}, {"id": "lift", "duration": 2})
    plan["activities"] += [{"id": "order", "duration": 1}, {"id": "deliver", "duration": 2}]
    links = pairwise(["order", "deliver", "lift"])
    plan["precedences"] = [{"predecessor": one, "successor": other} for one, other in links]
    starts = {"other": 0, "order": 3, "deliver": 4, "lift": 6}

    def chain():
        reply = evaluated(plan, [{"id": name, "start": at} for name, at in starts.items()])
        return [(each["id"], each["held_by"]) for each in reply["critical_chain"]]

    assert chain() == [("other", "project_start"), ("lift", "resource")]
    plan["activities"][0]["duration"] = 5
    assert chain() == [("order", "nothing"), ("deliver", "link"), ("lift", "link")]


def test_what_is_cut_from_a_chain_is_still_critical(monkeypatch):
    monkeypatch.setattr(critical_chains, "_MOST_CHAIN_STEPS", 1)
    result = outcome(twins())

    assert len(result["critical_chain"]) == 1
    assert critical(result) == {"prep", "east", "west", "close"}


def test_the_end_counts_where_no_milestone_covers_it():
    early = [{"id": "ready", "deadline": 3, "activities": ["prep"]}]

    assert critical(outcome(twins() | {"milestones": early})) == {"prep", "east", "west", "close"}


def test_all_that_let_go_of_an_awaited_resource_are_critical():
    big = {"id": "big", "duration": 2, "demands": {"crane": 2}, "release": 1}
    plan = on_one_crane({"id": "a", "duration": 3}, {"id": "b", "duration": 3}, big, capacity=2)

    assert critical(outcome(plan)) == {"a", "b", "big"}


def holders(reference, schedule, name):
    """Those that would be in the way if it started one of its working periods earlier."""
    start, pick = schedule[name]
    *_, time = reference.times(name, pick, 0, start)
    earlier = schedule | {name: schedule[name]._replace(start=time)}
    yield from (link["predecessor"] for link in reference.broken_links(earlier, name))
    for resource in (r for r, when in reference.overloads(earlier, name) if when == time):
        for other in schedule:
            held = reference.held(other, schedule[other])
            if (resource, time) in held and (resource, start) not in held:
                yield other


def test_critical_is_what_the_reference_finds_with_calendars():
    ties = 0
    without = [
        *AMBIGUOUS,
        "progress",
        "instants",
        "spanning",
        "late_work",
        "fixed_starts",
        "baseline",
    ]
    for plan in random_plans(range(70), having=["calendars"], without=without):
        if plan.get("calendar", {}).get("unit") not in ("day", "hour"):
            continue
        for each in plan["activities"]:
            each["release"] = day(28 + 28 * ("time_zone" in plan["calendar"]))
        reference, result = Reference(plan), outcome(plan, method="priority")
        schedule = checked(reference, result)
        finish = reference.finishes(schedule)
        stages = reference.milestones + reference.checkpoints
        groups = [schedule, *(each.get("activities", schedule) for each in stages)]
        found = {n for group in groups for n in group if finish[n] == max(map(finish.get, group))}
        while more := {e for name in found for e in holders(reference, schedule, name)} - found:
            found |= more

        assert critical(result) == found
        chains = [each["critical_chain"] for each in result["milestones"] or [result]]
        ties += found != {step["id"] for chain in chains for step in chain}
    assert ties > 5


def test_work_that_was_handed_over_names_the_calendar_of_the_one_who_began_it():
    """Ada works four of the first six days. Ben does the other five days of work."""
    welder = {"capacity": 1, "skills": ["weld"]}
    seam = {"id": "seam", "duration": 9, "skills": {"weld": 1}, "assigned": {"weld": ["ada"]}}
    plan = {
        "calendar": {"start": "2027-03-01"},
        "calendars": [{"id": each, "workdays": [1, 2, 3]} for each in ("unused", "short")],
        "resources": [{"id": "ada", "calendar": "short"} | welder, {"id": "ben"} | welder],
        "activities": [seam | {"actual_start": "2027-03-01", "remaining": 5, "handover": True}],
        "milestones": [{"id": "done", "deadline": "2027-03-31"}],
        "status_time": "2027-03-09",
    }

    (step,) = outcome(plan)["milestones"][0]["critical_chain"]

    assert (step["finish"], step["calendar"]) == (11, "short")
