import re

import pytest

from app.report.axis import Axis
from app.report.gantt import Gantt
from app.report.outline import DEEPEST, Fold, outline
from app.report.page import render
from app.report.solved import Solved
from tests.app.report.reading import MARCH, chained, first_screen, section, solve, task, terminal
from tests.support.random_plans import random_plan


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


KITCHEN = {
    "calendar": MARCH,
    "activities": [
        task("A10", 3, name="Order"),
        task("A20", 2, name="Deliver"),
        task("A30", 12, name="Build"),
        task("A40", 4, name="Fit"),
    ],
    "precedences": [
        *chained("A10", "A20", "A40"),
        {"predecessor": "A30", "successor": "A40", "type": "SS", "lag": 1},
        {"predecessor": "A30", "successor": "A40", "type": "FF", "lag": 4},
    ],
}


def test_a_row_has_its_id_its_total_float_and_its_predecessors_with_the_tight_one_first():
    text = section(solve(KITCHEN), "gantt")

    assert "A10 Order 1 Mar 2027 3 Mar 2027 7d A30 Build 1 Mar 2027 16 Mar 2027 0d" in text
    assert "A20 Deliver 4 Mar 2027 5 Mar 2027 7d A10" in text
    assert text.endswith("A40 Fit 17 Mar 2027 22 Mar 2027 0d A30 FF+4d , A20 , A30 SS+1d")
    assert re.search(r"\nA10  Order .* 7 days +7 days +0 days\n", terminal(solve(KITCHEN)))


def test_arrows_join_the_ends_of_tight_links_and_never_cross_a_heading():
    def bars(project):
        solved = solve(project)
        return Gantt(solved, Axis(solved.plan.timeline, 0, 16, [])).bars

    order, deliver, build, fit = bars(KITCHEN)  # The rows are Order, Build, Deliver and Fit.
    assert deliver.arrows == [(order.stretch.end, deliver.stretch.x, -2)]
    assert fit.arrows == [(build.stretch.end, fit.stretch.end, -2)]

    activities = [
        each | {"group": "own"} if each["id"] == "A30" else each for each in KITCHEN["activities"]
    ]
    grouped = bars(KITCHEN | {"groups": [{"id": "own"}], "activities": activities})
    assert [len(each.arrows) for each in grouped] == [0, 1, 0, 0]


def test_float_counts_the_days_of_the_activitys_own_calendar():
    """Five days of ten hours are left of its second week."""
    solved = solve(
        {
            "calendar": MARCH | {"unit": "hour"},
            "calendars": [{"id": "long", "hours": ["07:00-17:00"]}],
            "activities": [task("a", 80), task("b", 50, calendar="long")],
        }
    )

    assert solved.result.activities[1].total_float == 50
    assert re.search(r"\bb [^d]* 5d\b", section(solved, "gantt"))


@pytest.mark.parametrize(("listed", "total"), [({}, 4), ({"activities": ["a"]}, 0)])
def test_float_is_said_to_stop_at_the_end_only_where_it_does(listed, total):
    due = {"id": "due", "deadline": 9, **listed}
    solved = solve({"activities": [task("a", 5)], "milestones": [due]})

    assert solved.result.activities[0].total_float == total
    assert ("never passes the project's end" in section(solved, "gantt")) == (total == 0)


def test_a_status_time_on_a_day_off_is_shown_as_it_was_given():
    solved = solve({"calendar": MARCH, "status_time": "2027-03-07", "activities": [task("a", 5)]})

    assert "Progress as of 7 Mar 2027" in first_screen(solved)
    assert "Status time, 7 Mar 2027" in section(solved, "gantt")


def test_a_stored_result_without_float_has_its_links_and_no_column_for_float():
    solved = solve(KITCHEN)
    lacking = {"total_float": None, "free_float": None}
    activities = [each.model_copy(update=lacking) for each in solved.result.activities]
    stored = Solved(solved.request, solved.result.model_copy(update={"activities": activities}))

    assert "A20 Deliver 4 Mar 2027 5 Mar 2027 A10" in section(stored, "gantt")
    assert "float" not in (section(stored, "gantt") + terminal(stored)).lower()


@pytest.mark.parametrize("seed", range(15))
def test_a_link_is_tight_just_where_the_periods_leave_no_room(seed):
    plain = ["leave", "progress", "spanning"]
    solved = solve(random_plan(seed, unit="period", having=["links"], without=plain))
    got, expected = solved.result.activities, set()
    for link in solved.request.precedences:
        pair = solved.plan.index[link.predecessor], solved.plan.index[link.successor]
        ends = (
            got[i].finish if end == "F" else got[i].start
            for i, end in zip(pair, link.type, strict=True)
        )
        if next(ends) + link.lag == next(ends):
            expected.add(pair)

    assert solved.tight_links.keys() == expected
