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
    assert warnings[-1].endswith("Only the first 10 are listed.")


@pytest.mark.parametrize(("start", "broken"), [(1, "its FS link"), (3, "the lag of its FS link")])
def test_work_that_only_cuts_a_lag_short_is_not_said_to_break_the_order(start, broken):
    activities = [
        {"id": "pour", "duration": 2, "actual_start": 0, "actual_finish": 2},
        {"id": "strip", "duration": 1, "actual_start": start, "actual_finish": start + 1},
    ]
    link = {"predecessor": "pour", "successor": "strip", "lag": 3}
    [warning] = solved({"activities": activities, "precedences": [link]})["warnings"]

    assert f'"strip" breaks {broken} from "pour".' in warning


def test_an_assumed_rest_has_its_unit():
    project = {
        "calendar": {"start": "2027-03-01", "unit": "hour"},
        "status_time": "2027-03-02T09:00",
        "activities": [{"id": "dig", "duration": 20, "actual_start": "2027-03-01T09:00"}],
    }

    assert solved(project)["warnings"][0].endswith("was taken to be 12 working hours.")


@pytest.mark.parametrize("status", [{}, {"status_time": "2027-03-03"}])
def test_finished_work_that_overloaded_a_day_is_not_said_to_be_running(status):
    done = {"duration": 1, "actual_start": "2027-03-01", "actual_finish": "2027-03-01"}
    project = {
        "calendar": {"start": "2027-03-01"},
        "resources": [{"id": "crane", "capacity": 1}],
        "activities": [{"id": name, "demands": {"crane": 1}, **done} for name in "ab"],
    }

    assert solved(project | status)["warnings"] == [
        'By the actual dates, the work on "a" and "b" took 1 more of "crane" than there is on '
        "2027-03-01. The actuals were kept."
    ]
