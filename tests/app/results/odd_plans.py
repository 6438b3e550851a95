"""For each code that a request alone can cause: a request, and the activities of its notice."""


def _task(name, duration=1, **more):
    return {"id": str(name), "duration": duration, **more}


def _done(name, start=0, finish=1, **more):
    return _task(name, finish - start, actual_start=start, actual_finish=finish, **more)


def _running(name, **more):
    return _task(name, 5, actual_start=0, remaining=3, **more)


def _plan(*activities, links=(), **more):
    precedences = [{"predecessor": str(a), "successor": str(b)} for a, b in links]
    return {"activities": list(activities), "precedences": precedences, **more}


def _on_a_crane(*activities, crane=None, **more):
    on_it = ({"demands": {"crane": 1}} | each for each in activities)
    return _plan(*on_it, resources=[{"id": "crane", "capacity": 1} | (crane or {})], **more)


def _with_modes(*names):
    modes = [_task("big", demands={"crane": 2}), _task("small", 2)]
    activities = ({"id": name, "modes": modes} for name in names)
    return _plan(*activities, resources=[{"id": "crane", "capacity": 1}])


def _promise(deadline, **more):
    return {"id": "m", "deadline": deadline, "firm": True, **more}


def _numbers(count):
    return [str(number) for number in range(count)]


def _fixed_too_early(*names):
    fixed = (_task(name, fixed_start=3) for name in names)
    return _plan(_running("a"), *fixed, links=[("a", name) for name in names], status_time=2)


_MARCH = {"start": "2027-03-01"}
_TWO_RUNNING = _on_a_crane(_running("a"), _running("b"), status_time=2)
_WARSAW = {"start": "2027-03-01", "time_zone": "Europe/Warsaw"}
_BY_RULE = {"method": "priority", "rule": "R1"}

ODD_PLANS = {
    "fixed_start_missed": (_fixed_too_early("b"), ["b"]),
    "more_fixed_starts_missed": (_fixed_too_early(*_numbers(21)), _numbers(21)),
    "fixed_start_rounded": (_plan(_task("a", fixed_start="2027-03-06"), calendar=_MARCH), ["a"]),
    "delayed_by_limits": (_on_a_crane(_task("a", 60), _task("b", 60), calendar=_MARCH), []),
    "long_wait": (
        _on_a_crane(
            _task("a", 3),
            crane={"availability": [{"from": at, "to": at + 1, "capacity": 0} for at in (2, 5, 8)]},
        ),
        ["a"],
    ),
    "holidays_incomplete": (
        _plan(_task("a"), calendar={"start": "2090-03-01", "country": "IN"}),
        [],
    ),
    "holidays_unknown": (_plan(_task("a"), calendar={"start": "2200-03-03", "country": "PL"}), []),
    "unknown_in_baseline": (_plan(_task("a"), baseline=[{"id": "gone", "start": 0}]), ["gone"]),
    "spanning_demands_ignored": (_on_a_crane(_task("a"), _task("b", spanning=True)), ["b"]),
    "spanning_links_ignored": (
        _plan(_task("a"), *(_task(name, spanning=True) for name in "bc"), links=["bc"]),
        ["b", "c"],
    ),
    "mode_impossible": (_with_modes("a"), ["a"]),
    "more_modes_impossible": (_with_modes(*_numbers(11)), _numbers(11)),
    "link_broken": (_plan(_task("a"), _running("b"), links=["ab"], status_time=2), ["b", "a"]),
    "more_links_broken": (
        _plan(*map(_done, range(12)), links=[(11, n) for n in range(11)], status_time=1),
        ["0", "11", *_numbers(11)[1:]],
    ),
    "past_overload": (_TWO_RUNNING, ["a", "b"]),
    "ongoing_overload": (_on_a_crane(_running("a", demands={"crane": 2}), status_time=2), ["a"]),
    "rests_in_turn": (_TWO_RUNNING, ["a", "b"]),
    "more_overloads": (
        _on_a_crane(*(_done(n, n - n % 2, n - n % 2 + 1) for n in range(22)), status_time=22),
        _numbers(22),
    ),
    "started_before_release": (_plan(_running("a", release=1), status_time=2), ["a"]),
    "started_off_fixed_start": (_plan(_running("a", fixed_start=1), status_time=2), ["a"]),
    "progress_after_status_time": (_plan(_done("a", 0, 3), status_time=2), ["a"]),
    "remaining_assumed": (_plan(_task("a", 5, actual_start=0), status_time=2), ["a"]),
    "choice_assumed": (
        _plan(
            _running("a", skills={"welding": 1}),
            resources=[{"id": "ada", "capacity": 1, "skills": ["welding"]}],
            status_time=2,
        ),
        ["a"],
    ),
    "part_unit_unused": (
        _plan(
            _task("a", skills={"test": 1}),
            resources=[{"id": "team", "capacity": 1.5, "skills": ["test"]}],
        ),
        [],
    ),
    "leave_ignored": (
        _on_a_crane(
            _task("a", 2, resource_calendars=False),
            _task("b", 2, resource_calendars=False, release=3),
            crane={"leave": [{"from": 1, "to": 3}]},
        ),
        ["a"],
    ),
    "baseline_missing": (_plan(_task("a"), options={"move_cost": 1}), []),
    "slip_cost_unused": (_plan(_task("a"), options={"slip_cost": 1}), []),
    "waits_for_baseline": (
        _plan(_task("a"), _task("b", 9), baseline=[{"id": "a", "start": 3}]),
        ["a"],
    ),
    "schedule_repaired": (
        _on_a_crane(
            _task("a", 2),
            _task("b", 2),
            _task("c", fixed_start=2, demands={}),
            links=["bc"],
            options=_BY_RULE,
        ),
        [],
    ),
    "priorities_ignored": (_plan(_task("a", priority=1), _task("b"), options=_BY_RULE), []),
    "promise_broken": (_plan(_task("a", 2), milestones=[_promise(1)]), []),
    "reserve_short": (_plan(_task("a", 2), milestones=[_promise(3, min_reserve=2)]), []),
    "promises_ignored": (_plan(_task("a"), milestones=[_promise(3)], options=_BY_RULE), []),
    "scenarios_cut_short": (
        _plan(_task("a"), scenarios=[{"id": "s", "changes": {}}], options={"time_limit": 1e-6}),
        [],
    ),
    "quote_cost_unknown": (
        _plan(
            _task("a"),
            milestones=[_promise(3)],
            checkpoints=[{"id": name, "quote": True} for name in "pqrs"],
        ),
        [],
    ),
    "what_if_cut_short": (
        _on_a_crane(_task("a"), _task("b"), options={"what_if": True, "time_limit": 1e-6}),
        [],
    ),
    "risks_unused": (
        _plan(_task("a"), risks=[{"id": "r", "probability": 1, "activities": ["a"], "delay": 1}]),
        [],
    ),
    "chains_cut": (
        _plan(
            *map(_task, range(400)),
            links=[(n, n + 1) for n in range(399)],
            milestones=[{"id": n, "deadline": 400, "weight": 1} for n in _numbers(300)],
            options=_BY_RULE,
        ),
        [],
    ),
    "time_skipped": (_plan(_task("a", release="2027-03-28T02:30"), calendar=_WARSAW), ["a"]),
    "time_repeated": (_plan(_task("a"), status_time="2027-10-31T02:30", calendar=_WARSAW), []),
    "more_unclear_times": (
        _plan(*(_task(n, release="2027-03-28T02:30") for n in range(11)), calendar=_WARSAW),
        _numbers(11),
    ),
    "more_warnings": (_plan(*(_done(n, release=1) for n in range(1001)), status_time=1), []),
}
