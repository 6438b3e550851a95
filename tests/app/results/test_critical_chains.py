from itertools import count, pairwise, permutations

from app.results import critical_chains
from tests.support.dated_plans import dated_plan, day
from tests.support.dated_schedules import Schedules
from tests.support.mixed_plans import Literal, random_plan
from tests.support.projects import garage
from tests.support.requests import (
    on_one_crane,
    outcome,
    starts_of,
)


def solved_plans():
    for seed in range(150):
        plan = random_plan(seed, size=8)
        method = {"method": "priority", "sgs": "parallel"} if seed % 3 == 0 else {}
        if not isinstance(result := outcome(plan, max_schedules=300, **method), str):
            yield Literal(with_missed_starts_released(plan, starts_of(result))), result


def with_missed_starts_released(plan, starts):
    for each in plan["activities"]:
        if each.get("fixed_start", starts[each["id"]]) != starts[each["id"]]:
            each["release"] = each.pop("fixed_start")
    return plan


def gap(literal, link):
    before, after = literal.length(link["predecessor"]), literal.length(link["successor"])
    return link["lag"] + before * (link["type"][0] == "F") - after * (link["type"][1] == "F")


def pushed(literal, starts, name, delay):
    """Links hold, and of two users of a resource the one that finished first still does."""
    arcs = [
        (link["predecessor"], link["successor"], gap(literal, link))
        for link in literal.plan["precedences"]
        if link["successor"] not in literal.begun
    ]
    for one, other in permutations(starts, 2):
        shared = literal.activities[one]["demands"].keys() & literal.activities[other]["demands"]
        if (
            shared
            and literal.length(other)
            and 0 < literal.length(one) <= starts[other] - starts[one]
        ):
            arcs.append((one, other, literal.length(one)))
    later = starts | {name: starts[name] + delay}
    for _ in starts:
        for one, other, distance in arcs:
            later[other] = max(later[other], later[one] + distance)
    return later


def harms(literal, result, later):
    completions = literal.completions(later)
    if any(each.get("fixed_start", later[i]) != later[i] for i, each in literal.activities.items()):
        return True
    return not literal.is_feasible(later) or any(
        now > max(each["deadline"], each["completion"])
        for now, each in zip(completions, result["milestones"], strict=False)
    )


def test_slipping_by_the_slack_harms_nothing_and_one_more_period_does():
    checked = 0
    for literal, result in solved_plans():
        starts = starts_of(result)
        has_windows = any("availability" in each for each in literal.plan["resources"])
        for each in result["activities"]:
            assert each["slack"] >= 0
            assert not harms(literal, result, pushed(literal, starts, each["id"], each["slack"]))
            too_far = pushed(literal, starts, each["id"], each["slack"] + 1)
            grows = literal.completions(too_far)[-1] > result["makespan"]
            assert has_windows or grows or harms(literal, result, too_far)
            checked += each["slack"] > 0
    assert checked > 100


def test_every_chain_is_contiguous_and_ends_at_its_completion():
    kinds = set()
    for literal, result in solved_plans():
        owners = result["milestones"] or [result | {"completion": result["makespan"]}]
        for owner in owners:
            chain = owner["critical_chain"]
            assert chain[-1]["finish"] == owner["completion"]
            for before, step in pairwise(chain):
                if step["held_by"] == "link":
                    assert step["start"] - before["start"] in [
                        gap(literal, link)
                        for link in literal.plan["precedences"]
                        if (link["predecessor"], link["successor"]) == (before["id"], step["id"])
                    ]
                else:
                    assert (step["held_by"], step["start"]) == ("resource", before["finish"])
                    assert step["resource"] in literal.activities[before["id"]]["demands"]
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


def holders(literal, starts, name):
    """Those that would be in the way if it started one of its working periods earlier."""
    earlier = next(t for t in count(starts[name] - 1, -1) if literal.works(name, t))
    for link in literal.links_into(name):
        before = link["predecessor"]
        if not literal.keeps(link, literal.ends(before, starts[before]), earlier):
            yield before
    for resource in literal.activities[name]["demands"]:
        held = {other: literal.held(other, start) for other, start in starts.items()}
        users = [other for other in starts if (resource, earlier) in held[other]]
        if len(users) >= literal.capacity(resource, earlier):
            yield from (other for other in users if (resource, starts[name]) not in held[other])


def test_critical_is_what_a_literal_reading_of_the_calendars_finds():
    ties = 0
    for seed in range(80):
        plan = dated_plan(seed, size=8, extras=False)
        if "out_of_sequence" in plan or plan["calendar"]["unit"] == "minute":
            continue
        for each in plan["activities"]:
            each |= {"duration": 1 + each["duration"] % 2, "release": day(21)}
        literal, result = Schedules(plan), outcome(plan, method="priority")
        starts = literal.starts_in(result)
        finish = {name: literal.ends(name, start)[1] for name, start in starts.items()}
        groups = [starts, *(each["activities"] or starts for each in plan["milestones"])]
        found = {n for group in groups for n in group if finish[n] == max(map(finish.get, group))}
        while more := {each for name in found for each in holders(literal, starts, name)} - found:
            found |= more

        assert critical(result) == found, seed
        chains = [each["critical_chain"] for each in result["milestones"] or [result]]
        ties += found != {step["id"] for chain in chains for step in chain}
    assert ties > 5
