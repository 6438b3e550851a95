import pytest

from tests.support.projects import solved


@pytest.mark.parametrize(("capacity", "count"), [(1, 1), (3, 0)])
def test_limits_that_add_months_are_named_with_their_cost(capacity, count):
    project = {
        "calendar": {"start": "2027-03-01"},
        "resources": [{"id": "crane", "capacity": capacity}],
        "activities": [{"id": n, "duration": 20, "demands": {"crane": 1}} for n in range(4)],
    }
    cost = (
        "Resource limits move the end by 84 calendar days, from 2027-03-26 to 2027-06-18. Check "
        'the capacity of what the work that sets the end waits for: "crane".'
    )

    assert solved(project)["warnings"] == [cost] * count


def test_many_broken_links_give_a_few_warnings_and_a_count():
    done = [{"id": n, "duration": 1, "actual_start": 0, "actual_finish": 1} for n in range(31)]
    links = [{"predecessor": 0, "successor": n} for n in range(1, 31)]
    warnings = solved({"activities": done, "precedences": links})["warnings"]

    assert len(warnings) == 11
    assert warnings[-1].startswith("There are 30 links")
