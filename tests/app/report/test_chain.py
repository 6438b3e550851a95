"""What the report says of the chain that sets the end."""

import pytest

from app.report import chain
from tests.app.report.reading import MARCH, chained, first_screen, section, solve, task
from tests.support.random_plans import random_plan


def test_the_work_to_go_leaves_out_the_wait_until_it_resumes():
    solved = solve(
        {
            "status_time": 10,
            "activities": [
                task("dig", 14, actual_start=0, remaining=4, resume=40),
                *(task(name, 1) for name in "abc"),
            ],
            "precedences": chained("dig", *"abc"),
        }
    )

    assert "dig, which began at period 0 and resumes at period 40, to c" in first_screen(solved)
    assert "longest parts are dig (4 periods to go)," in first_screen(solved)


def test_work_is_told_apart_from_the_leave_within_it():
    solved = solve(
        {
            "resources": [{"id": "eva", "capacity": 1, "leave": [{"from": 2, "to": 12}]}],
            "activities": [task("draw", 5, "eva"), *(task(name, 1) for name in "abc")],
            "precedences": chained("draw", *"abc"),
        }
    )

    assert "draw (5 periods of work, over 15 periods of the project)" in first_screen(solved)


def test_work_counts_the_days_of_its_own_calendar():
    """Fourteen days of ten hours, weekends included, take two weeks."""
    week = {"id": "site", "workdays": [1, 2, 3, 4, 5, 6, 7], "hours": ["07:00-17:00"]}
    solved = solve(
        {
            "calendar": MARCH | {"unit": "hour"},
            "calendars": [week],
            "activities": [task("cure", 140, calendar="site"), *(task(name, 8) for name in "abc")],
            "precedences": chained("a", "b", "c", "cure"),
        }
    )

    assert "cure (14 days of work, over 10 working days of the project)" in first_screen(solved)


def test_an_activity_that_the_chain_only_passes_is_no_part_of_its_length():
    """The supervision takes 30 periods, but only its finish is tied to the work."""
    links = [
        {"predecessor": "dig", "successor": "pour", "type": "SS", "lag": 3},
        {"predecessor": "pour", "successor": "watch", "type": "FF"},
        {"predecessor": "watch", "successor": "sign"},
    ]
    activities = [task("dig", 35), task("pour", 40), task("watch", 30), task("sign", 2)]
    solved = solve({"activities": activities, "precedences": links})

    assert (
        "Its longest parts are pour (40 periods), lags and waiting (3 periods before pour) and "
        "sign (2 periods)."
    ) in first_screen(solved)
    assert "pour 3 43 (by the link SS+3) watch 13 43 (by the link FF)" in section(solved, "chains")


def test_work_that_hands_its_resource_on_in_a_pause_counts_only_until_then():
    """The drawing stops for a break after ten days, in which the site goes on."""
    solved = solve(
        {
            "calendar": MARCH,
            "calendars": [{"id": "office", "holidays": [f"2027-03-{n}" for n in range(15, 32)]}],
            "resources": [{"id": "eva", "capacity": 1}],
            "activities": [
                task("draw", 12, "eva", calendar="office", fixed_start="2027-03-01"),
                task("survey", 4, "eva"),
                task("dig", 30),
                task("sign", 1),
            ],
            "precedences": chained("survey", "dig", "sign"),
        }
    )

    assert [each.span for each in chain.steps(solved)] == [10, 4, 30, 1]
    assert "draw (10 working days, until it pauses)" in first_screen(solved)


def test_begun_work_on_the_chain_waits_with_its_rest_and_not_with_its_start():
    solved = solve(
        {
            "status_time": 2,
            "resources": [{"id": "eva", "capacity": 1}],
            "activities": [
                task("audit", 6, "eva", fixed_start=2),
                task("draw", 5, "eva", actual_start=0, remaining=3, resume=3),
            ],
        }
    )

    assert "draw 0 11 (resumes at period 8, after waiting for eva)" in section(solved, "chains")


def test_an_activity_is_not_said_to_set_the_end_alone_in_a_tie():
    tied = first_screen(solve({"activities": [task("a", 5), task("b", 5), task("c", 4)]}))

    assert "1 other activity is just as critical for the end." in tied
    assert "just" not in first_screen(solve({"activities": [task("a", 5), task("c", 4)]})).split()


def test_a_finished_project_is_not_at_risk():
    text = first_screen(solve({"activities": [task("a", 5, actual_start=0, actual_finish=5)]}))

    assert "Work ended at period 5" in text
    assert "What is at risk All work is finished Why" in text


@pytest.mark.parametrize("seed", range(15))
def test_the_parts_of_a_chain_add_up_to_its_time(seed):
    """Without these features, no step of a chain overlaps the one before."""
    overlapping = ["lags", "link_types", "progress", "calendars", "leave", "resource_calendars"]
    solved = solve(random_plan(seed, without=overlapping))
    first, last = (solved.result.activities[solved.chain[at]] for at in (0, -1))

    assert sum(each.gap + each.span for each in chain.steps(solved)) == last.finish - first.start
