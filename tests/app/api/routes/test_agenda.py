import pytest

from tests.app.formats.test_ics import events_in, march, spans
from tests.app.results.test_agenda import OFFICE, ada
from tests.support.processes import ForkedFleet
from tests.support.projects import endless


def solve(api, plan, **more):
    return api.post("/solve?wait=60", json=plan, **more).json()["id"]


def revise(api, solve_id, **wire):
    changes = {"activities": [{"id": "wire"} | wire]}
    return api.post(f"/solves/{solve_id}/revisions?wait=60", json=changes).json()["id"]


def ics(api, solve_id, **query):
    return api.get(f"/solves/{solve_id}/agenda", params={"format": "ics"} | query)


def test_the_agenda_comes_out_as_worked_by_hand(api):
    path = f"/solves/{solve(api, ada(10, OFFICE))}/agenda"
    morning = {"activity": "wire", "name": "Wiring", "resource": "ada", "units": 1}
    morning |= {"start": 8, "finish": 10, "duration": 2}
    morning |= {"start_at": "2027-03-02T08:00:00", "finish_at": "2027-03-02T10:00:00"}

    assert [x["duration"] for x in api.get(path).json()["items"]] == [10]
    for span in "from=2027-03-02&to=2027-03-02", "from=2027-03-01T17:00", "from=9&to=10":
        assert api.get(f"{path}?resource=ada&split=true&{span}").json() == {"items": [morning]}
    for query in (
        *("resource=nobody", "from=soon", "to=-1", "from=9999999999", "format=pdf", "group=a"),
        *("from=2027-03-01T08:00Z", "to=2027-03-01T08:00+01:00", "from=2027-02-30"),
    ):
        assert api.get(f"{path}?{query}").status_code == 422, query


def test_a_solve_without_a_result_has_no_agenda(api):
    location = api.post("/solve?wait=0", json=endless()).headers["Location"]
    reply = api.get(f"{location}/agenda")
    api.delete(location)

    assert reply.status_code == 409


def test_a_calendar_that_imports_each_revision_has_exactly_its_events(api):
    calendar = {}

    def imported(reply):
        """Apply RFC 5546's rule, by which only a newer event replaces a known one."""
        assert reply.headers["Content-Type"] == "text/calendar; charset=utf-8"
        for event in events_in(reply.content):
            age = int(event.sequence.value), event.dtstamp.value
            if event.uid.value not in calendar or age > calendar[event.uid.value][0]:
                calendar[event.uid.value] = age, event
        kept = (each for _, each in calendar.values() if each.status.value != "CANCELLED")
        return sorted((each.dtstart.value.day, each.dtend.value.day) for each in kept)

    first = solve(api, ada(7))
    assert imported(ics(api, first)) == [(1, 6), (8, 10)]
    second = revise(api, first, release="2027-03-03")
    assert imported(ics(api, second)) == [(3, 6), (8, 12)]
    third = revise(api, second, duration=1)
    assert imported(ics(api, third, replaces=first)) == [(3, 4)]
    assert imported(ics(api, first)) == [(3, 4)]

    for each in first, second:
        api.delete(f"/solves/{each}")
    fourth = revise(api, third, duration=4)
    assert imported(ics(api, fourth)) == [(3, 6), (8, 9)]
    assert [age[0] for age, _ in calendar.values()] == [3, 3]
    assert ics(api, fourth).content == ics(api, fourth).content

    unrelated = solve(api, ada(7))
    assert calendar.keys().isdisjoint(spans(ics(api, unrelated).content))
    refused = [ics(api, third, replaces=x) for x in (first, "no id", unrelated, third, fourth)]
    assert [each.status_code for each in refused] == [404, 404, 422, 422, 422]


@pytest.mark.slow
def test_the_solves_of_another_key_have_no_agenda_and_are_not_replaced(tmp_path):
    keys = {name: name * 12 for name in ("ada", "bob")}
    listed = ",".join(f"{name}:{key}" for name, key in keys.items())
    with ForkedFleet(tmp_path, api_keys=listed) as fleet:
        api = fleet.serve().ready().client
        api.headers["Authorization"] = f"Bearer {keys['ada']}"
        hers = solve(api, ada(1))
        assert [*spans(ics(api, hers).content).values()] == [(march(1), march(2))]

        api.headers["Authorization"] = f"Bearer {keys['bob']}"
        for reply in (
            api.get(f"/solves/{hers}/agenda"),
            ics(api, hers),
            ics(api, solve(api, ada(1)), replaces=hers),
        ):
            assert (reply.status_code, "Wiring" in reply.text) == (404, False)
