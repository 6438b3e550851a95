"""A portfolio given as `projects`, against the same plans merged by hand."""

from copy import deepcopy
from random import Random

import pytest

from app.faults import BadInputError
from app.limits import Limits
from app.schemas.portfolio import merged, packed, unpacked
from app.validation.reading import read_request
from tests.app.scheduling.test_against_brute_force import SEARCHES
from tests.support.brute_force import NO_SCHEDULE, best_rank, rank
from tests.support.checking import checked
from tests.support.portfolios import OWN, by_hand, portfolio_of
from tests.support.random_plans import random_plan
from tests.support.reference import Reference
from tests.support.requests import outcome


def without_timing(result):
    return result if isinstance(result, str) else result | {"stats": None}


def test_random_portfolios_have_the_result_of_the_plan_merged_by_hand():
    solved = 0
    for seed in range(24):
        portfolio = portfolio_of(random_plan(seed, 6), ("O1", "2027/014")[: 1 + bool(seed % 3)])
        before = deepcopy(portfolio)
        ours, theirs = (outcome(x, method="priority") for x in (portfolio, by_hand(portfolio)))

        assert without_timing(ours) == without_timing(theirs), seed
        assert portfolio == before
        if not isinstance(ours, str):
            solved += 1
            again = packed(unpacked(portfolio))
            first, second = (read_request(x, Limits()).model_dump() for x in (portfolio, again))
            assert first == second
            assert again.keys().isdisjoint(OWN)
    assert solved > 12


@pytest.mark.slow
def test_tiny_portfolios_with_promises_and_quotes_equal_brute_force():
    ranks = []
    for seed in range(15):
        portfolio = tiny_portfolio(seed)
        reference = Reference(by_hand(portfolio))
        found = [rank(reference, checked(reference, outcome(portfolio, **x))) for x in SEARCHES]
        best = best_rank(reference, found[0].end + 9, min(found))

        assert found == [best, best] != [NO_SCHEDULE] * 2, seed
        ranks.append(best)
    for level in ("firm_lateness", "shortfall", "quoted"):
        assert len({getattr(each, level) for each in ranks}) > 1, level


def tiny_portfolio(seed):
    random = Random(seed)

    def plan(name, size):
        activities = [
            {"id": n, "duration": random.randint(1, 3), "demands": {random.choice("ab"): 1}}
            for n in range(size)
        ]
        links = [{"predecessor": 0, "successor": 1}] * (size > 1 and random.random() < 0.7)
        due = {"id": "due", "deadline": random.randint(2, 8), "weight": random.randint(1, 5)}
        due |= {"firm": True, "min_reserve": random.randint(0, 2)} if random.random() < 0.7 else {}
        stage = {"checkpoints": [{"id": "quote", "quote": True}]}
        stage = stage if name == "new" else {"milestones": [due]}
        return {"id": name, "activities": activities, "precedences": links} | stage

    return {
        "resources": [{"id": each, "capacity": 1} for each in "ab"],
        "projects": [plan("O1", 2), plan("O2", 1), plan("new", 2)],
        "options": {},
    }


def order(name, *ids, **more):
    return {"id": name, "activities": [{"id": each, "duration": 1} for each in ids]} | more


def test_an_item_with_a_plans_prefix_belongs_to_it_wherever_it_stands():
    project = merged(
        {
            "projects": [order("A", 1, milestones=[{"id": "m", "deadline": 5}]), order("B", 1)],
            "activities": [{"id": "A/2", "duration": 1}, {"id": "C/1", "duration": 1}],
        }
    )

    assert project["milestones"][0]["activities"] == ["A/1", "A/2"]
    assert [each.get("group") for each in project["activities"]] == ["A", "B", "A", None]


LOST = [{"predecessor": 1, "successor": 7}]


@pytest.mark.parametrize(
    ("plans", "more", "pointer", "words"),
    [
        ([order("A", 1), order("A", 2)], {}, "/projects/1/id", "already used by /projects/0"),
        ([order("A", 1), order("A/B", 1)], {}, "/projects/1/id", 'an item of project "A"'),
        ([order("A", 1)], {"groups": [{"id": "A"}]}, "/projects/0/id", "the id of a group"),
        ([order("A", 1), order("B")], {}, "/projects/1/activities", "has no activities"),
        ([order("A", "x" * 199)], {}, "/projects/0/activities/0/id", "201 characters"),
        ([order("A", 1), order("B", 1, 1)], {}, "/projects/1/activities/1/id", "/1/activities/0."),
        ([order("A", 1, precedences=LOST)], {}, "/projects/0/precedences/0/successor", '"A/7"'),
        ([order("A", 1.5)], {}, "/projects/0/activities/0/id", 'Project "A": Activity'),
        ([order(x, 1, 2, 3) for x in "AB"], {}, "/projects", "6 activities in all projects"),
        ([order(x, 1) for x in "ABCD"], {}, "/projects", "LEEWAY_MAX_PROJECTS"),
        ([], {}, "/activities", "is missing"),
    ],
)
def test_faults_point_into_the_document_as_posted(plans, more, pointer, words):
    with pytest.raises(BadInputError) as refusal:
        read_request({"projects": plans} | more, Limits(max_activities=5, max_projects=3))

    assert [(x.pointer, words in x.detail) for x in refusal.value.faults] == [(pointer, True)]
