from itertools import pairwise, permutations

import pytest

from app.faults import BadInputError
from app.limits import Limits
from app.scheduling.evaluating import evaluate_request
from app.validation.reading import read_evaluation
from tests.app.plan.real_plans import Literal, random_plan
from tests.app.plan.test_real_plans import on_one_crane, outcome, starts_of
from tests.support.projects import crowded, garage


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


@pytest.mark.parametrize(
    ("deadlines", "options", "expected"),
    [
        ((4, 9), {}, {"cause": "links", "activities": ["dig", "pour"], "earliest_completion": 5}),
        ((5, 8), {}, {"cause": "resource", "resource": "crew", "earliest_completion": 9}),
        ((5, 9), {"method": "priority", "rule": "R1"}, {"cause": "search", "proved": False}),
    ],
)
def test_a_missed_deadline_says_whether_it_was_avoidable(deadlines, options, expected):
    plan = garage()
    for milestone, deadline in zip(plan["milestones"], deadlines, strict=True):
        milestone["deadline"] = deadline
    (missed,) = [
        each["missed"] for each in outcome(plan, **options)["milestones"] if "missed" in each
    ]

    assert missed.items() >= ({"proved": True} | expected).items()


def test_deadlines_that_exclude_each_other_are_proved_to():
    plan = on_one_crane({"id": "a", "duration": 2}, {"id": "b", "duration": 2})
    plan["milestones"] = [{"id": name, "deadline": 2, "activities": [name]} for name in "ab"]
    (missed,) = [each["missed"] for each in outcome(plan)["milestones"] if "missed" in each]

    assert (missed["cause"], missed["proved"]) == ("competition", True)


def test_what_if_finds_the_gain_of_one_more_unit():
    assert outcome(garage(), what_if=True)["what_if"] == [
        {
            "resource": "crew",
            "F": 11,
            "gain": 4,
            "makespan": 5,
            "deadlines_met": True,
            "lateness": 0,
        }
    ]


def test_one_more_unit_never_loses():
    answers = outcome(crowded(), what_if=True, max_schedules=200)["what_if"]

    assert len(answers) >= 2
    assert all(each["gain"] >= 0 for each in answers)


def evaluated(plan, starts):
    schedule = [{"id": name, "start": start} for name, start in starts.items()]
    request = read_evaluation(plan | {"schedule": schedule}, Limits())
    return evaluate_request(request).model_dump(mode="json")


def test_evaluating_a_result_gives_the_same_breakdown():
    result = outcome(crowded(), max_schedules=200)
    evaluation = evaluated(crowded(), starts_of(result))

    assert (evaluation.pop("feasible"), evaluation.pop("violations")) == (True, [])
    assert evaluation.items() <= result.items()


def test_evaluating_lists_every_violation():
    plan = garage()
    plan["activities"][0]["fixed_start"] = 1
    plan["activities"][2]["release"] = 5
    evaluation = evaluated(plan, {"dig": 0, "pour": 2, "fence": 3})

    assert (evaluation["feasible"], evaluation["F"]) == (False, 3 * 3 + 3)
    assert [
        (each["kind"], each["activities"], each.get("begin")) for each in evaluation["violations"]
    ] == [
        ("release", ["fence"], None),
        ("fixed_start", ["dig"], None),
        ("precedence", ["dig", "pour"], None),
        ("capacity", ["dig", "pour"], 2),
        ("capacity", ["pour", "fence"], 3),
    ]


def test_evaluating_needs_a_start_for_every_activity():
    with pytest.raises(BadInputError, match='no start for "pour" and "fence"'):
        evaluated(garage(), {"dig": 0})
