"""Every method and option on random plans, against the period-by-period reference."""

from collections import Counter
from graphlib import TopologicalSorter

import pytest

from tests.support.checking import checked
from tests.support.projects import solved
from tests.support.random_plans import CHOICES, random_plan, random_plans
from tests.support.reference import AMBIGUOUS, Reference
from tests.support.requests import METHODS, evaluated, listed, outcome


@pytest.fixture(params=["grid", "steps"])
def form(request, monkeypatch):
    longest = 10**9 if request.param == "grid" else -1
    monkeypatch.setattr("solver.kernels.profile._LONGEST_MEAN_GRID_DURATION", longest)
    return request.param


def unlimited_plans(seeds, *without):
    """Plans in which nothing but links and calendars holds work back."""
    held_back = ("availability", "fixed_starts", "late_work", "baseline")
    for plan in random_plans(seeds, 6, without=(*AMBIGUOUS, *CHOICES, *held_back, *without)):
        for each in plan["resources"]:
            each["capacity"] = 99
        yield plan


def earliest_schedule(reference):
    before = {
        name: [link["predecessor"] for link in reference.links_into(name)]
        for name in reference.names
    }
    schedule = {}
    for name in TopologicalSorter(before).static_order():
        schedule[name] = next(
            each
            for each in reference.placements(name, *reference.picks(name))
            if not reference.broken_links(schedule | {name: each}, name)
        )
    return schedule


def test_without_resource_limits_every_date_is_the_earliest(form):
    for number, plan in enumerate(unlimited_plans(range(110))):
        reference, method = Reference(plan), METHODS[number % len(METHODS)]
        if len(reference.calendars_in_use) == 1 and "sgs" in method:
            method = method | {"sgs": "serial"}  # on one calendar, the parallel one never goes back

        assert checked(reference, outcome(plan, **method)) == earliest_schedule(reference)


@pytest.mark.parametrize("method", range(len(METHODS)))
def test_with_resource_limits_every_schedule_is_feasible(method, form):
    feasible, first = 0, 1000 + 45 * method + 20 * (form == "steps")
    for seed in range(first, first + 20):
        having = [["dead_ends"], ["replanning", "frozen_until"], [], [], []][seed % 5]
        plan = random_plan(seed, 9 + seed % 4, having=having, without=AMBIGUOUS)
        options = {"frozen_until": plan["options"].get("frozen_until"), "max_schedules": 300}
        options |= {"time_limit": 0.05} if METHODS[method]["method"] == "exact" else {}
        result = outcome(plan, **METHODS[method], **options)
        if "dead_ends" not in having or not isinstance(result, str):
            feasible += bool(checked(Reference(plan), result))
    assert feasible >= 16


def evaluates_to_itself(plan, result):
    evaluation = evaluated(plan | {"options": {"weighting": result["weighting"]}}, listed(result))
    return (evaluation["violations"], evaluation["F"]) == ([], result["F"])


def test_with_any_options_a_result_is_feasible_and_evaluates_to_itself():
    for plan in random_plans(range(2000, 2060), without=AMBIGUOUS):
        result = solved(plan)

        assert checked(Reference(plan), result)
        assert evaluates_to_itself(plan, result)


def test_labels_estimates_and_start_milestones_change_no_period_number():
    harmless = ("awkward_ids", "names", "metadata", "groups", "estimates", "start_milestones")
    for seed in range(2500, 2520):
        plain = random_plan(seed, without=(*harmless, "on_time", "baseline"))
        labelled = random_plan(seed, having=harmless, without=("on_time", "baseline"))
        one, other = (
            [(each["start"], each["finish"]) for each in solved(plan)["activities"]]
            for plan in (plain, labelled)
        )

        assert one == other, seed


def test_late_work_cannot_be_later_and_moves_nothing_else(form):
    moved = 0
    without = (*AMBIGUOUS, "baseline")
    for plan in random_plans(range(3000, 3030), 6, having=["late_work"], without=without):
        reference, late = Reference(plan), outcome(plan, method="priority")
        schedule = checked(reference, late)
        names = {a["id"] for a in plan["activities"] if a.pop("as_late_as_possible", False)}
        early = outcome(plan, method="priority")

        assert [each["reserve"] for each in late["milestones"]] == [
            each["reserve"] for each in early["milestones"]
        ]
        for one, other in zip(late["activities"], early["activities"], strict=True):
            assert one["id"] in names | reference.spanning or one["start"] == other["start"]
            moved += one["start"] > other["start"]
        limits = reference.completions(schedule)
        for name in names - reference.spanning - reference.fixed.keys():
            start, pick = schedule[name]
            if reference.length(name, pick) and not reference.is_fact(name):
                for each in reference.placements(name, pick, start + 1, limits[-1]):
                    later = schedule | {name: each}
                    assert (
                        not reference.allows(later, name) or reference.completions(later) != limits
                    )
    assert moved > 5


def test_groups_and_spanning_work_reach_from_first_to_last():
    spans = 0
    for plan in random_plans(range(4000, 4060), having=["groups", "spanning"], without=AMBIGUOUS):
        reference, result = Reference(plan), outcome(plan, method="priority")
        finishes = reference.finishes(checked(reference, result))
        got = {each["id"]: each for each in result["activities"]}
        for group in result["groups"]:
            within = {group["id"]}
            within.update(each["id"] for each in plan["groups"] if each.get("parent") in within)
            own = [got[each["id"]] for each in plan["activities"] if each.get("group") in within]
            assert group.get("start") == min((each["start"] for each in own), default=None)
            assert group.get("finish") == max((each["finish"] for each in own), default=None)
        for name in reference.spanning:
            if "calendar" not in reference.activities[name]:
                finish = (
                    reference.number(finishes[name]) if name in finishes else result["makespan"]
                )
                began = got[name]["start"] * ("actual_start" in reference.activities[name])
                assert got[name]["finish"] == max(finish, began)
                spans += name in finishes
    assert spans > 5


def test_a_result_evaluates_to_the_same_activities_and_stays_as_its_own_baseline():
    for plan in random_plans(range(5000, 5060), 6, without=["instants", "baseline"]):
        result = outcome(plan, max_schedules=50)
        evaluation = evaluated(plan | {"options": {"weighting": "given"}}, listed(result))
        again = outcome(plan | {"baseline": listed(result)}, method="priority")

        assert evaluates_to_itself(plan, result)
        assert evaluation["activities"] == result["activities"]
        assert (again["lateness"], -again["F"]) <= (result["lateness"], -result["F"])


def is_held_up(reference, schedule, name):
    """Whether it could not start one of its periods earlier."""
    start, pick = schedule[name]
    earlier = list(reference.starts(name, pick, reference.fixed[name], start))[-1:]
    tried = (schedule | {name: schedule[name]._replace(start=time)} for time in earlier)
    return not any(map(reference.is_feasible, tried))


def test_the_checker_accepts_just_what_the_reference_does():
    verdicts = Counter()
    for plan in random_plans(range(6000, 6060), 5, without=[*AMBIGUOUS, "instants"]):
        reference, result = Reference(plan), outcome(plan, method="priority")
        schedule = checked(reference, result)
        for name in schedule.keys() - reference.begun:
            start, pick = schedule[name]
            before = reference.starts(name, pick, start - 3 * reference.per_day, start)
            for time in [*list(before)[-1:], next(reference.starts(name, pick, start + 1), start)]:
                other = schedule | {name: schedule[name]._replace(start=time)}
                items = [
                    each | {"start": reference.written(time)} if each["id"] == name else each
                    for each in listed(result)
                ]
                missed = (each for each, t in reference.fixed.items() if other[each].start != t)
                is_excused = all(is_held_up(reference, other, each) for each in missed)
                verdicts[is_feasible := evaluated(plan, items)["feasible"]] += 1
                assert is_feasible == (reference.is_feasible(other) and is_excused), (name, time)
    assert min(verdicts[True], verdicts[False]) > 25


def test_a_calendar_that_other_work_uses_changes_no_date():
    cure = {"id": "cure", "duration": 1, "calendar": "elapsed"}
    for plan in unlimited_plans(range(8000, 8080), "instants", "spanning", "milestones"):
        if "calendar" in plan:
            more = plan | {"activities": [*plan["activities"], cure]}
            one, other = (outcome(each, method="priority")["activities"] for each in (plan, more))

            assert [(each["start_at"], each["finish_at"]) for each in one] == [
                (each["start_at"], each["finish_at"]) for each in other[:-1]
            ]
