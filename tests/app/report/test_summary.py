import re
from itertools import pairwise, product

import pytest

from app.cli.printing import printed
from app.report.page import render
from tests.app.report.reading import (
    MARCH,
    chained,
    first_screen,
    one_of_each,
    section,
    solve,
    task,
    terminal,
)
from tests.support.projects import garage
from tests.support.random_plans import random_plans

TENDER = {
    "calendar": MARCH,
    "resources": one_of_each("eva"),
    "activities": [task("bid", 10, "eva"), task("archive", 2, "eva")],
    "milestones": [
        {"id": "tender", "deadline": "2027-03-16", "activities": ["bid"]},
        {"id": "year-end", "deadline": "2027-12-31", "activities": ["archive"]},
    ],
}


def test_the_resource_that_is_waited_for_is_named_and_not_the_busiest():
    """The guard works throughout. The lifts could run side by side, and take 80 days in turn."""
    lifts = [task(f"lift {n}", 40, "crane") for n in (1, 2)]
    solved = solve(
        {
            "calendar": MARCH,
            "resources": one_of_each("guard", "crane"),
            "activities": [task("dig", 10), task("watch", 85, "guard"), *lifts, task("roof", 40)],
            "precedences": chained("dig", "lift 1", "roof") + chained("dig", "lift 2", "roof"),
        }
    )
    guard, crane = solved.result.resources
    assert guard.utilization > crane.utilization

    assert (
        "Work ends on 27 Aug 2027 Resource limits add 40 working days to the end: without them it "
        "would be on 2 Jul 2027."
    ) in first_screen(solved)
    assert "waits only for crane (capacity 1)" in first_screen(solved)


def test_the_warning_and_the_report_share_out_the_same_waiting():
    """Three wait for the saw, 20 days each, and then one for the van and its driver."""
    cuts = [task(f"cut {n}", 20, "saw") for n in range(4)]
    trips = [task(f"trip {n}", 20, "van", "driver") for n in range(2)]
    links = [link for a in cuts for b in trips for link in chained(a["id"], b["id"])]
    resources = one_of_each("van", "driver", "saw")
    solved = solve(
        {
            "calendar": MARCH,
            "resources": resources,
            "activities": cuts + trips,
            "precedences": links,
        }
    )

    assert solved.bottlenecks == {2: 0.75, 0: 0.125, 1: 0.125}
    assert solved.result.warnings[0].endswith('"saw", "van" and "driver".')
    assert "Waiting for saw, van and driver" in first_screen(solved)
    assert "Warning" not in first_screen(solved)


def test_many_deadlines_lead_with_the_worst_and_their_common_cause_and_not_with_f():
    names = [f"room {n}" for n in range(30)]
    solved = solve(
        {
            "activities": [task("permit", 1, release=19), *(task(name, 5) for name in names)],
            "precedences": [link for name in names for link in chained("permit", name)],
            "milestones": [
                {"id": name, "deadline": 50 - n, "activities": [name]}
                for n, name in enumerate(names)
            ],
        }
    )
    text = first_screen(solved)

    assert [each.milestone.reserve for each in solved.deadlines] == list(range(-4, 26))
    assert "4 of 30 deadlines are missed room 29 is 4 periods late. No schedule can meet" in text
    assert "3 more missed deadlines begin with permit, which may not start before period 19" in text
    assert "Of all the deadlines, 4 are impossible to meet and 2 are met but tight." in text
    assert not re.search(r"\bF\b", text)


def test_a_deadline_missed_in_the_past_is_counted_and_is_no_threat():
    solved = solve(
        {
            "activities": [task("a", 5, actual_start=0, actual_finish=5), task("b", 5)],
            "milestones": [
                {"id": "past", "deadline": 1, "activities": ["a"]},
                {"id": "next", "deadline": 30, "activities": ["b"]},
            ],
            "status_time": 5,
        }
    )

    assert "The tightest is next, with 20 periods in reserve." in first_screen(solved)
    assert "1 was completed late" in first_screen(solved)


def test_on_time_is_suggested_where_one_deadline_pays_for_anothers_reserve():
    without_rivalry = TENDER | {"activities": [task("bid", 12, "eva"), task("archive", 2)]}

    assert "objective: on_time" in first_screen(solve(TENDER))
    assert "objective: on_time" in first_screen(solve(TENDER, simulations=200))
    assert "objective: on_time" not in first_screen(solve(without_rivalry))
    assert "objective: on_time" not in first_screen(solve(TENDER, objective="on_time", spread=2))


def test_the_risk_is_driven_by_critical_work_that_can_run_over():
    activities = [
        task("sure", 20, pessimistic=20),
        task("wild", 5, pessimistic=15),
        task("mild", 10),
    ]
    project = {"activities": [*activities, task("aside", 2, pessimistic=20)]}
    solved = solve(
        project | {"precedences": chained("sure", "wild", "mild")}, simulations=100, spread=0.3
    )

    drivers = [(each.activity.id, each.overrun) for each in solved.often_critical]
    assert drivers == [("wild", 10), ("mild", 3)]
    assert f"80% likely to end by period {solved.result.risk.p80}" in first_screen(solved)


def test_moves_and_the_first_warnings_are_on_the_first_screen():
    solved = solve(
        {
            "calendar": MARCH,
            "activities": [task("a", 7, actual_start="2027-03-01"), task("b", 1)],
            "precedences": chained("a", "b"),
            "baseline": [{"id": "b", "start": "2027-03-05"}],
        }
    )

    assert "b moved the furthest, and starts 3 working days later." in first_screen(solved)
    assert solved.result.warnings[0] in first_screen(solved)
    assert "<td>5 Mar 2027</td><td>10 Mar 2027</td>" in render(solved.request, solved.result)


def test_random_plans_get_a_page_and_a_printout_with_every_activity():
    for plan in random_plans(range(50), 6):
        solved = solve(plan, **plan["options"] | {"simulations": 5})
        page = render(solved.request, solved.result)
        gantt = re.search('<section id="gantt">.*?</section>', page, re.S)[0]
        assert gantt.count('<div class="row is-') == len(solved.result.activities)
        assert all(0 <= float(x) <= 100 for x in re.findall(r' (?:c?x|x1|x2)="([^"]*)%"', page))
        assert solved.end in printed(solved.request, solved.result, full=False)


def test_an_f_that_means_nothing_is_neither_on_the_page_nor_in_the_terminal():
    project = {
        "activities": [task(str(n), 1) for n in range(21)],
        "milestones": [{"id": f"m{n}", "deadline": n, "activities": [str(n)]} for n in range(21)],
    }
    for options, is_shown in (({}, False), ({"weighting": "protection"}, True)):
        solved = solve(project, **options)
        page = re.sub("(?s)<head>.*</head>", "", render(solved.request, solved.result))
        for text in (page, printed(solved.request, solved.result, full=True)):
            assert bool(re.search(r"\bF\b", text)) == is_shown


@pytest.mark.parametrize(("days", "verdict"), [(60, "✓ Every deadline"), (98, "1 only just")])
def test_a_milestone_held_to_its_date_is_only_as_tight_as_the_work_before_it(days, verdict):
    project = {
        "activities": [task("build", days), task("handover", 0, release=100)],
        "precedences": chained("build", "handover"),
        "milestones": [{"id": "due", "deadline": 100, "activities": ["handover"]}],
    }
    text = first_screen(solve(project))

    assert verdict in text
    assert f"no reserve. The work before it can slip by {100 - days} periods." in text


def test_the_chain_is_measured_from_the_status_time_and_its_longest_lag_is_placed():
    links = chained("dig", "pour", "check", "release")
    solved = solve(
        {
            "status_time": 50,
            "activities": [
                task("dig", 54, actual_start=0, remaining=4),
                task("pour", 6),
                task("check", 1),
                task("release", 1),
            ],
            "precedences": [links[0], links[1] | {"lag": 30}, links[2] | {"lag": 10}],
            "milestones": [{"id": "poured", "deadline": 99, "activities": ["pour"]}],
        }
    )

    assert "A chain of 4 activities, mostly lags and waiting" in first_screen(solved)
    assert (
        "lags and waiting (40 periods, the longest before check), pour (6 periods) and dig "
        "(4 periods to go)."
    ) in first_screen(solved)
    assert "pour 54 60 check 90 91 (by the link FS+30) release" in section(solved, "chains")


def test_a_chain_that_begins_with_a_hire_names_it():
    hoist = {"id": "hoist", "capacity": 0, "availability": [{"from": 7, "capacity": 1}]}
    solved = solve({"resources": [hoist], "activities": [task("lift", 1, "hoist")]})

    assert "lift, which waits for hoist until period 7" in first_screen(solved)


def test_without_deadlines_the_work_without_slack_is_what_is_at_risk():
    solved = solve({"activities": [task("a", 5), task("b", 5), task("c", 1)]})

    assert (
        "2 activities not yet begun have no slack If one of them slips, so does the end. "
        "The first is a"
    ) in first_screen(solved)


def test_deadlines_in_doubt_come_before_those_that_are_lost_anyway():
    solved = solve(
        {
            "activities": [task("a", 10)],
            "milestones": [{"id": f"by {n}", "deadline": n} for n in (2, 30, 10)],
        },
        simulations=50,
    )

    assert [each.id for each in solved.risky] == ["by 10", "by 30", "by 2"]


def test_a_name_that_several_share_gets_the_id():
    slabs = [task(f"L{n}", n, name="Pour slab") for n in (1, 2)]
    solved = solve({"activities": [*slabs, task("R", 1, name="Roof")]})
    lines = printed(solved.request, solved.result, full=False).splitlines()

    assert "Pour slab (L2) sets the end" in first_screen(solved)
    assert "(R)" not in first_screen(solved) + section(solved, "chains")
    assert any(line.startswith("L2  Pour slab *") for line in lines)


def test_what_if_tries_the_resource_that_is_named_however_seldom_it_is_waited_for():
    """Six tools are each waited for twice, for a day. The crane is waited for once, for 50."""
    tools = [f"tool {n}" for n in range(6)]
    stages = [[task(f"{tool} {n}", 1, tool) for n in range(3)] for tool in tools]
    stages.append([task(f"lift {n}", 50, "crane") for n in range(2)])
    solved = solve(
        {
            "resources": one_of_each(*tools, "crane"),
            "activities": [each for stage in stages for each in stage],
            "precedences": [
                link
                for before, after in pairwise(stages)
                for a, b in product(before, after)
                for link in chained(a["id"], b["id"])
            ],
        },
        what_if=True,
        time_limit=60,
    )

    assert "With one more of crane, it would end 50 periods earlier." in first_screen(solved)


def test_the_first_screen_has_no_jargon_and_f_is_defined_where_it_first_appears():
    solved = solve(garage(), method="optimize", max_schedules=2000)
    late = solve({"activities": [task("a", 5)], "milestones": [{"id": "m", "deadline": 1}]})
    definition = "F is the sum of the milestones' reserves in periods, each times its weight"

    for each in (solved, late):
        assert not re.search(r"\bF\b|Unavoidable|Proved", first_screen(each))
    assert f"{definition}, and higher is better. This schedule has F = 7." in section(
        solved, "milestones"
    )
    assert definition in terminal(solved)
    assert "No better schedule exists." in render(late.request, late.result)


def test_a_deadline_that_is_tight_by_its_chance_is_not_said_to_be_met_only_just():
    project = {
        "activities": [task("a", 10, pessimistic=100)],
        "milestones": [{"id": "m", "deadline": 20}],
    }

    assert "met as planned, but 1 has a chance below 80%" in first_screen(
        solve(project, simulations=50)
    )


def test_work_without_slack_is_told_apart_from_work_without_float():
    project = {"resources": one_of_each("crane"), "activities": [task(x, 5, "crane") for x in "ab"]}

    assert (
        "1 of them has total float all the same, but float ignores resource limits."
        in first_screen(solve(project))
    )
