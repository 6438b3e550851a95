from itertools import pairwise, permutations

from tests.support.mixed_plans import Literal, random_plan
from tests.support.projects import garage
from tests.support.requests import (
    outcome,
    starts_of,
)


def solved_plans():
    for seed in range(150):
        plan = random_plan(seed, size=8)
        method = {"method": "priority", "sgs": "parallel"} if seed % 3 == 0 else {}
        if not isinstance(result := outcome(plan, max_schedules=300, **method), str):
            yield Literal(plan), result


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
        assert {each["id"] for each in result["activities"] if each["critical"]} == on_a_chain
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
