"""The dates in the table of deadlines agree with the plan, and with whether each is met."""

import pytest

from tests.app.report.reading import MARCH, section, solve, task, terminal

MONDAY_MORNING = task("a", 0, release="2027-03-08")


@pytest.mark.parametrize(
    ("activity", "deadline", "row", "line"),
    [
        (task("a", 24), "2027-03-07", "2 days 7 Mar 2027 3 Mar 2027", "2027-03-07"),
        (MONDAY_MORNING, "2027-03-08T09:00", "0 days 8 Mar 2027 8 Mar 2027", "2027-03-08"),
        (MONDAY_MORNING, "2027-03-05", "0 days 8 Mar 2027 8 Mar 2027", "2027-03-08"),
        (task("a", 48), "2027-03-08T09:00", "−1 day 5 Mar 2027 8 Mar 2027", "2027-03-05"),
        (task("a", 48), "2027-03-07", "−1 day 7 Mar 2027 8 Mar 2027", "2027-03-07"),
    ],
)
def test_a_deadline_is_on_its_given_day_unless_that_belies_its_status(
    activity, deadline, row, line
):
    solved = solve(
        {
            "calendar": MARCH | {"unit": "hour"},
            "activities": [activity, task("long", 400)],
            "milestones": [{"id": "due", "deadline": deadline, "activities": ["a"]}],
        }
    )

    assert row in section(solved, "milestones")
    own = next(each for each in terminal(solved).splitlines() if each.startswith("due "))
    assert own.replace("(missed)", "").split()[1] == line
