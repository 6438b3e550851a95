from copy import deepcopy
from datetime import date

from app.schemas.fields import ActivityId, Estimate, Periods, PointInTime, ResourceId, Strict
from app.schemas.kinds import (
    DROP,
    LengthOfTime,
    Moment,
    Reference,
    add_prefix,
    edit,
    located,
    times_in,
    values_of,
)
from app.schemas.project import RiskEvent, Stretch


class Visit(Strict):
    to: ActivityId
    travel: Periods | None = None


class Tour(Strict):
    """A model that the walk has never heard of."""

    label: str
    rest: Estimate
    due: PointInTime | None = None
    pauses: list[Stretch]
    after: ActivityId | None = None
    visits: list[Visit]
    hours: dict[ResourceId, Periods]
    crews: dict[str, list[ResourceId]]


TOUR = {
    "label": "a",
    "rest": 0.5,
    "due": "2027-03-01",
    "pauses": [{"from": 3}],
    "after": "a",
    "visits": [{"to": "a", "travel": 2}, {"to": "b"}],
    "hours": {"a": 4, "Ben": 5},
    "crews": {"a": ["a", "Ben"]},
}


def test_values_are_found_at_their_places_in_the_json():
    tour = Tour.model_validate(TOUR)

    assert {at: value for at, _, value in located(tour, LengthOfTime)} == {
        ("rest",): 0.5,
        ("visits", 0, "travel"): 2,
        ("hours", "a"): 4,
        ("hours", "Ben"): 5,
    }
    assert [at for at, _, _ in located(tour, Moment)] == [("due",), ("pauses", 0, "from")]
    assert times_in([tour], Tour) == {date(2027, 3, 1), 3}


def test_a_dropped_reference_takes_along_only_what_requires_it():
    edit(tour := deepcopy(TOUR), Tour, (Reference,), lambda _, name: DROP if name == "a" else name)

    assert "after" not in tour
    assert tour | {"after": "a"} == TOUR | {
        "visits": [{"to": "b"}],
        "hours": {"Ben": 5},
        "crews": {"a": ["Ben"]},
    }


def test_a_prefix_goes_before_the_ids_of_the_named_lists_only():
    add_prefix(tour := deepcopy(TOUR), Tour, ["activities"], "P/")

    assert tour == TOUR | {"after": "P/a", "visits": [{"to": "P/a", "travel": 2}, {"to": "P/b"}]}


def test_both_sides_of_a_union_of_a_number_and_a_model_are_found():
    risk = {"id": "rain", "probability": 0.5, "activities": ["a"], "factor": 7}
    delays = [5, {"optimistic": 1, "likely": 2, "pessimistic": 3}]
    documents = [risk | {"delay": each} for each in delays]
    risks = [RiskEvent.model_validate(each) for each in documents]

    for each in documents:
        edit(each, RiskEvent, (LengthOfTime,), lambda _, periods: 8 * periods)

    assert [each["delay"] for each in documents] == (
        [40, {"optimistic": 8, "likely": 16, "pessimistic": 24}]
    )
    assert [x for _, found in values_of(risks, RiskEvent, LengthOfTime) for x in found] == [
        5,
        1,
        2,
        3,
    ]
    assert [at for at, _, _ in located(risks[1], LengthOfTime)] == [("delay", x) for x in delays[1]]
