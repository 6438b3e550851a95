from datetime import datetime, timedelta, timezone
from urllib.parse import quote
from uuid import uuid4

import pytest

from tests.support import on_one_database
from tests.support.projects import endless, garage
from tests.support.stored_solves import LONG_NAMES


def made(api, name, **fields):
    return api.post("/solve?wait=60", json=garage() | {"name": name} | fields).json()


def found(api, query="", **params):
    reply = api.get(f"/solves?{query}", params=params or None)
    assert reply.status_code == 200, reply.text
    return [each["id"] for each in reply.json()["items"]]


def test_a_name_finds_only_the_solves_with_exactly_that_name(api):
    own = str(uuid4())
    endings = ["", " ", "a", "A", "%", "_", "'; --", "\\", "\\\\", "\\141", "é", "e\u0301", "+&="]
    names = [*(own + each for each in endings), *LONG_NAMES, "", "\\x61"]
    ids = [api.post("/solve?wait=0", json=garage() | {"name": each}).json()["id"] for each in names]

    assert [found(api, name=each) for each in names] == [[each] for each in ids]
    for each in ids:
        api.delete(f"/solves/{each}")


def test_a_parent_finds_its_own_revisions_page_by_page_even_once_it_is_deleted(api):
    def revised(solve_id, **changes):
        return api.post(f"/solves/{solve_id}/revisions?wait=60", json=changes).json()["id"]

    parent = made(api, "Plan")["id"]
    first, renamed, last = revised(parent), revised(parent, name="Other"), revised(parent)
    revised(first)
    api.delete(f"/solves/{parent}")
    query = {"parent": parent, "name": "Plan", "status": "succeeded", "limit": 1}
    cursor = api.get("/solves", params=query).json()["next_cursor"]
    second_page = api.get("/solves", params=query | {"cursor": cursor}).json()

    assert found(api, parent=parent) == [last, renamed, first]
    assert found(api, **query) == [last]
    assert ([each["id"] for each in second_page["items"]], second_page["next_cursor"]) == (
        [first],
        None,
    )


def test_a_time_means_the_same_however_it_is_written(api):
    name = str(uuid4())
    older, middle, newer = (made(api, name) for _ in range(3))
    moment = datetime.fromisoformat(middle["created_at"])
    east, west = (moment.astimezone(timezone(timedelta(hours=h))).isoformat() for h in (5.75, -8))
    naive = moment.replace(tzinfo=None)
    spellings = [middle["created_at"], east, quote(east), west, naive.isoformat(), f"{naive}"]
    for time in [*spellings, east.replace("+05:45", "+0545"), east.replace("T", " ")]:
        assert found(api, f"name={name}&created_after={time}") == [newer["id"]], time
        assert found(api, f"name={name}&created_before={time}") == [older["id"]], time

    first_day, next_day = older["created_at"][:10], (moment + timedelta(2)).date()
    assert len(found(api, name=name, created_after=first_day, created_before=next_day)) == 3
    assert len(found(api, name=name, created_after="0001-01-01", created_before="9999-12-31")) == 3
    assert found(api, name=name, created_before=first_day) == []


def test_an_item_has_the_figures_of_its_result_if_it_has_one(api):
    name = str(uuid4())
    made(api, name)
    made(api, name, milestones=[{"id": "end", "deadline": 6, "weight": 0.5}])
    unfinished = api.post("/solve?wait=0", json=endless() | {"name": name})
    items = api.get("/solves", params={"name": name}).json()["items"]
    api.delete(unfinished.headers["Location"])

    figures = [repr((each["F"], each["makespan"], each["deadlines_met"])) for each in items]
    assert figures == ["(None, None, None)", "(-1.5, 9, False)", "(7, 9, True)"]


@on_one_database
@pytest.mark.parametrize(
    ("parameter", "value", "words"),
    [
        ("name", "a\0b", "U+0000"),
        ("name", "a" * 2001, "at most 2000 characters"),
        ("parent", "\0", "UUID"),
        ("parent", "", "UUID"),
        ("created_after", "yesterday", "must be written like"),
        ("created_after", "1800000000", "must be written like"),
        ("created_after", "2027-03-01+01:00", "must be written like"),
        ("created_after", "2027-03-01T08:00\0", "must be written like"),
        ("created_before", "2027-02-30", "that exist"),
        ("created_before", "2027-03-01T08:00+24:00", "that exist"),
        ("created_before", "0001-01-01T00:00+01:00", "that exist"),
    ],
    ids=lambda value: ascii(value[:24]),
)
def test_a_bad_filter_is_refused_by_its_name(api, parameter, value, words):
    reply = api.get("/solves", params={parameter: value})
    (error,) = reply.json()["errors"]

    assert (reply.status_code, error["parameter"]) == (422, parameter)
    assert words in error["detail"]
