"""A retired value may change, and every other one is still promised."""

import pytest

from tests.promises.releases import RELEASES, assert_kept, read
from tests.promises.retired import RETIRED, Retired, still_promised

OLDER, NEWER = (release / "results.json" for release in RELEASES[:2])
SLACK = Retired("release_1_0/results.json", "/solves/days/activities/1/slack", "It was too small.")


def with_another(field, index):
    results = read(OLDER)
    results["solves"]["days"]["activities"][index][field] += 1
    return results


@pytest.mark.parametrize("index", ["1", "*"])
def test_a_retired_value_may_change(index):
    retired = SLACK._replace(pointer=f"/solves/days/activities/{index}/slack")

    assert_kept(still_promised(OLDER, [retired]), with_another("slack", 1))


@pytest.mark.parametrize(("field", "index"), [("start", 1), ("slack", 0)])
def test_the_values_beside_it_may_not(field, index):
    with pytest.raises(AssertionError, match=f"/activities/{index}/{field} was"):
        assert_kept(still_promised(OLDER, [SLACK]), with_another(field, index))


def test_it_is_retired_in_one_release_only():
    assert still_promised(NEWER, [SLACK]) == read(NEWER)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ({"reason": " "}, "without a reason"),
        ({"recording": "release_0_9/results.json"}, "there is no"),
        ({"pointer": "/solves/days/activities/1/slak"}, "has no field"),
        ({"pointer": "/solves/days/activities/1"}, "has no field"),
    ],
)
def test_an_entry_needs_a_reason_and_a_recorded_field(mistake, message):
    with pytest.raises(AssertionError, match=message):
        still_promised(OLDER, [SLACK._replace(**mistake)])


def test_only_what_is_computed_anew_is_retired():
    assert {each.recording.partition("/")[2] for each in RETIRED} <= {
        "results.json",
        "library.json",
    }
