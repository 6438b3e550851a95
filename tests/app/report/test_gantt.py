import pytest

from app.report.axis import Axis
from app.report.outline import DEEPEST, Fold, outline
from app.report.page import render
from tests.app.report.reading import MARCH, solve, task


def nested(rows):
    return [{row.label: nested(row.rows)} if isinstance(row, Fold) else row for row in rows]


def depth(rows):
    return max((1 + depth(row.rows) for row in rows if isinstance(row, Fold)), default=0)


def test_rows_follow_the_outline_in_the_order_of_the_request():
    groups = [{"id": "house"}, {"id": "empty"}, {"id": "roof", "parent": "house"}]
    places = [None, "house", "roof", "roof", "house", None]
    activities = [task(n, 9 - n, group=group) for n, group in enumerate(places)]

    rows = outline(solve({"groups": groups, "activities": activities}))

    assert nested(rows) == [0, {"house": [1, {"roof": [2, 3]}, 4]}, 5]


def test_an_outline_too_deep_for_a_browser_loses_no_activity():
    groups = [{"id": n, "parent": n - 1 if n else None} for n in range(1500)]
    solved = solve({"groups": groups, "activities": [task(n, 1, group=n) for n in range(1500)]})
    (top,) = outline(solved)

    assert sorted(top.activities) == list(range(1500))
    assert depth([top]) == DEEPEST + 1  # with the runs of the long list at the bottom


@pytest.mark.parametrize(
    ("calendar", "periods", "labels"),
    [
        (None, 9, ["0", "2", "4", "6", "8"]),
        (MARCH | {"unit": "hour"}, 3, ["09:00", "10:00", "11:00", "12:00"]),
        (MARCH, 15, ["1 Mar", "8 Mar", "15 Mar"]),
        (MARCH, 100, ["Mar 2027", "Apr 2027", "May 2027", "Jun 2027", "Jul 2027"]),
        (MARCH, 1300, ["2028", "2029", "2030", "2031", "2032"]),
    ],
)
def test_the_axis_has_round_dates(calendar, periods, labels):
    timeline = solve({"calendar": calendar, "activities": [task("a", periods)]}).plan.timeline

    assert [tick.text for tick in Axis(timeline, 0, periods, []).ticks] == labels


def test_work_that_starts_on_a_monday_starts_on_its_tick():
    axis = Axis(solve({"calendar": MARCH, "activities": [task("a", 15)]}).plan.timeline, 0, 15, [])

    assert axis.starts([0, 5, 10]).tolist() == [tick.x for tick in axis.ticks]
    assert axis.finishes([5])[0] == pytest.approx(axis.ticks[1].x * 5 / 7, abs=0.01)


@pytest.mark.parametrize("calendar", [None, MARCH, MARCH | {"unit": "minute"}])
@pytest.mark.parametrize(("duration", "deadline"), [(0, 0), (1, 10**9), (10**8, 0)])
def test_extreme_times_are_drawn(calendar, duration, deadline):
    project = {"activities": [task("a", duration)], "milestones": [{"id": 1, "deadline": deadline}]}
    solved = solve(project | {"calendar": calendar})

    assert "nan" not in render(solved.request, solved.result).partition("<body>")[2]
