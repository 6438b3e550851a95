from tests.app.report.reading import MARCH, one_of_each, task
from tests.support.projects import endless

TWO_JOBS = {
    "calendar": MARCH,
    "resources": one_of_each("crew", "crane"),
    "activities": [task("a", 7, "crew"), task("b", 7, "crew")],
}


def test_the_load_comes_out_as_worked_by_hand(api):
    path = f"{api.post('/solve', json=TWO_JOBS).headers['Location']}/load"
    week = {"id": "crew", "from": "2027-03-08", "to": "2027-03-14"}
    week |= {"capacity": 5, "load": 5, "unlevelled": 4}

    assert len(api.get(path).json()["items"]) == 6
    for span in "from=2027-03-09&to=2027-03-09", "from=5&to=10":
        assert api.get(f"{path}?only=crew&{span}").json() == {"items": [week]}
    assert api.get(f"{path}?by=skill").json() == {"items": []}
    for query in "bucket=year", "only=nobody", "from=soon", "to=-1", "from=9999999999", "group=a":
        assert api.get(f"{path}?{query}").status_code == 422, query
    assert 'no "time_zone"' in api.get(f"{path}?from=2027-03-09T08:00Z").json()["detail"]


def test_a_solve_without_a_result_has_no_load(api):
    location = api.post("/solve?wait=0", json=endless()).headers["Location"]
    reply = api.get(f"{location}/load")
    api.delete(location)

    assert reply.status_code == 409
