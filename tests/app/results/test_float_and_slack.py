"""Float and slack, worked by hand."""

from tests.support.requests import outcome


def project(durations, links, **more):
    return more | {
        "activities": [{"id": name, "duration": length} for name, length in durations.items()],
        "precedences": [{"predecessor": one, "successor": other} for one, other in links],
    }


def floats_of(result):
    return {each["id"]: (each["total_float"], each["free_float"]) for each in result["activities"]}


def test_a_chain_shares_its_total_float_and_only_its_last_activity_has_free_float():
    plan = project(
        {"order": 2, "deliver": 3, "frame": 12, "fit": 2},
        [("order", "deliver"), ("deliver", "fit"), ("frame", "fit")],
    )

    assert floats_of(outcome(plan)) == {
        "order": (7, 0),
        "deliver": (7, 7),
        "frame": (0, 0),
        "fit": (0, 0),
    }


def test_a_resource_that_never_binds_takes_no_slack_away():
    plan = project(
        {"fence": 2, "permit": 3, "build": 20},
        [("permit", "build")],
        resources=[{"id": "labour", "capacity": 100}],
    )
    for each in plan["activities"][::2]:
        each["demands"] = {"labour": 1}

    assert [each["slack"] for each in outcome(plan)["activities"]] == [21, 0, 0]
