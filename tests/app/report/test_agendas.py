import html
import re
from collections import Counter
from datetime import timedelta

import pytest

from app.report.agendas import Agendas
from app.report.page import render
from app.report.solved import Solved
from tests.app.report.reading import MARCH, one_of_each, section, solve, task
from tests.app.results.test_agenda import MIXED, OFFICE, ada, items, periods_of
from tests.app.results.test_load import LEFT_OUT, solved
from tests.support.random_plans import random_plans
from tests.support.reference import Reference
from tests.support.wall_clock import MONDAY


def rows(solved, group=None):
    page = render(solved.request, solved.result, (), group)
    found = re.search('<section id="agendas">(.*?)</section>', page, re.S)[1]
    return [
        [
            html.unescape(re.sub("<[^>]*>", "", x))
            for x in re.findall("<t[hd].*?</t[hd]>", row, re.S)
        ]
        for row in re.findall("<tr.*?</tr>", found, re.S)
    ]


def test_a_week_shows_the_days_that_are_worked_from_the_status_time_on():
    plan = ada(9, leave=[{"from": "2027-03-10", "to": "2027-03-10"}])
    plan["activities"][0] |= {"actual_start": "2027-03-01", "demands": {"ada": 0.5}}
    heading, row = rows(solve(plan | {"status_time": "2027-03-09"}))

    assert heading[:2] + heading[-1:] == ["Week of 8 Mar 2027", "Mon 8 Mar", "Sun 14 Mar"]
    assert row == ["Wiring 0.5 units", "●", "●", "", "●", "●", "", ""]


@pytest.mark.parametrize(
    ("hours", "calendar", "cells"),
    [
        (9, None, ["08:00–12:00\n13:00–17:00", "08:00–09:00"]),
        (10, "nights", ["22:00–06:00", "22:00–24:00"]),
        (50, "elapsed", ["00:00–24:00", "00:00–24:00", "00:00–02:00"]),
    ],
)
def test_a_day_shows_its_hours(hours, calendar, cells):
    plan = ada(hours, OFFICE, [{"id": "nights", "hours": ["22:00-06:00"]}], calendar=calendar)
    assert rows(solve(plan))[1] == ["Wiring", *cells, *[""] * (7 - len(cells))]


def test_without_a_calendar_the_columns_are_periods():
    assert rows(solve(ada(6, None)))[2:] == [["Period", *"56789"], ["Wiring", "●", "", "", "", ""]]


def test_the_marked_days_are_those_of_the_agenda():
    plans = random_plans(range(8), 6, unit="day", having=MIXED, without=(*LEFT_OUT, "names"))
    for plan in plans:
        reference, solve = Reference(plan), solved(plan)
        sheets = Agendas(Solved(*solve)).sheets
        marks = Counter(
            (sheet.name, row.activity, row.units, day)
            for sheet in sheets
            for week in sheet.weeks
            for row in week.rows
            for day, cell in zip(week.days, row.cells, strict=True)
            if cell
        )
        worked = [(x, time) for x in items(solve) for time in periods_of(reference, x)]
        first = min((time for _, time in worked if time >= reference.now), default=10**6) // 7
        assert marks == Counter(
            (x["resource"], x["activity"], x["units"], f"{day:%a} {day.day} {day:%b}")
            for x, time in worked
            if first <= time // 7 < first + 13
            for day in [MONDAY + timedelta(time)]
        )


def test_a_finished_plan_has_no_agendas():
    plan = ada(1) | {"status_time": "2027-03-02"}
    plan["activities"][0] |= {"actual_start": "2027-03-01", "actual_finish": "2027-03-01"}
    assert 'id="agendas"' not in render(*solved(plan))


def test_a_view_shows_no_other_work():
    activities = [task("own", 1, "ada", group="press"), task("rival", 1, "ada")]
    plan = ada(1) | {"activities": activities, "groups": [{"id": "press"}]}
    assert [each[0] for each in rows(solve(plan), "press")[1:]] == ["own"]


def test_a_large_plan_is_cut_short_and_says_so():
    names = [f"person {each}" for each in range(120)]
    activities = [task(f"{x} {i}", 200, demands={x: 0.1}) for x in names for i in range(5)]
    plan = {"calendar": MARCH, "resources": one_of_each(*names), "activities": activities}
    text = section(solve(plan), "agendas")

    assert "Only the first 2 weeks are shown. There is no room for 20 more resources." in text
    assert (text.count("0.1 units"), text.count("and 2 more activities")) == (600, 200)


def test_two_weeks_with_too_many_runs_give_a_note_and_no_sheets():
    hours = [f"{hour:02}:00-{hour:02}:30" for hour in range(24)]
    activities = [task(str(each), 7200, demands={"ada": 0.01}) for each in range(90)]
    plan = ada(1, MARCH | {"unit": "minute", "hours": hours}) | {"activities": activities}
    assert section(solve(plan), "agendas").startswith("Agendas There is too much work to show")
