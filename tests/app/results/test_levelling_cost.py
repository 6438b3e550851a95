from tests.support.requests import evaluated, listed, on_one_crane, outcome


def test_each_milestone_says_what_resource_limits_cost_it():
    """The walls wait 15 periods for the crane, but the end would have waited 19 for the permit."""
    plan = on_one_crane(
        {"id": "bridge", "duration": 15},
        {"id": "walls", "duration": 5},
        {"id": "permit", "duration": 19, "demands": {}},
    )
    plan["milestones"] = [
        {"id": "bridge", "deadline": 15, "activities": ["bridge"]},
        {"id": "walls", "deadline": 30, "activities": ["walls"]},
        {"id": "end", "deadline": 30},
    ]
    result = outcome(plan)

    for reply in (result, evaluated(plan, listed(result))):
        assert [each["levelling_delay"] for each in reply["milestones"]] == [0, 15, 1]
