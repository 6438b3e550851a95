"""Each default limit, just above and just below, in a process whose memory is capped."""

import json
import resource

import pytest

from app.limits import Limits
from app.store.tables import solves
from tests.support.processes import Fleet
from tests.support.stored_solves import LONG_NAMES, id_of, solve

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("limits")]

LIMITS = Limits()
MEMORY_CAP = 2 * 1024**3
ONE = {"activities": [{"id": 0, "duration": 1}], "options": {"method": "priority"}}


def padded(size):
    return json.dumps(ONE).ljust(size)


def values(count):
    return ONE | {"metadata": {"x": [0] * (count - 9)}}


def nested(depth):
    return ONE | {"metadata": json.loads('{"x":' * (depth - 1) + "0" + "}" * (depth - 1))}


def activities(count):
    return ONE | {"activities": [{"id": index, "duration": 1} for index in range(count)]}


def precedences(count):
    pairs = ((index // 1000, 1000 + index % 1000) for index in range(count))
    return activities(2000) | {
        "precedences": [{"predecessor": a, "successor": b} for a, b in pairs]
    }


def resources(count):
    activity = {"id": 0, "duration": 1, "demands": dict.fromkeys(range(count), 1)}
    return ONE | {
        "activities": [activity],
        "resources": [{"id": index, "capacity": 1} for index in range(count)],
    }


def milestones(count):
    return ONE | {"milestones": [{"id": index, "deadline": 1} for index in range(count)]}


def horizon(periods):
    return ONE | {"activities": [{"id": 0, "duration": periods - 1}, {"id": 1, "duration": 1}]}


def time_limit(seconds):
    return ONE | {"options": {"time_limit": seconds}}


@pytest.fixture(scope="module")
def capped(tmp_path_factory):
    with Fleet(tmp_path_factory.mktemp("limits")) as fleet:
        process = fleet.serve().ready()
        if hasattr(resource, "prlimit"):
            resource.prlimit(process.popen.pid, resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
        yield fleet, process.client


@pytest.fixture
def post(capped):
    return lambda body: capped[1].post(
        "/solve?wait=60",
        content=json.dumps(body) if isinstance(body, dict) else body,
        headers={"Content-Type": "application/json"},
    )


@pytest.mark.parametrize(
    ("limit", "build", "status"),
    [
        ("max_body_bytes", padded, 413),
        ("max_body_bytes", lambda size: iter([padded(size).encode()]), 413),
        ("max_json_values", values, 413),
        ("max_nesting", nested, 422),
        ("max_activities", activities, 422),
        ("max_precedences", precedences, 422),
        ("max_resources", resources, 422),
        ("max_milestones", milestones, 422),
        ("max_horizon", horizon, 422),
        ("max_time_limit", time_limit, 422),
    ],
)
def test_a_limit_admits_its_value_and_names_itself_beyond(post, limit, build, status):
    value = getattr(LIMITS, limit)
    refused, admitted = post(build(value + 1)), post(build(value))

    assert refused.status_code == status
    assert f"LEEWAY_{limit.upper()}" in refused.json()["detail"]
    assert admitted.json()["status"] == "succeeded"


@pytest.mark.parametrize(
    "body", [b"[" * 1_000_000, b"[" + b"[]," * 10_000_000], ids=["deep", "wide"]
)
def test_json_that_would_swell_is_refused_unparsed(post, body):
    assert "LEEWAY_MAX_" in post(body).json()["detail"]


def test_brackets_inside_text_are_text(post):
    assert post(ONE | {"name": '\\"[{,' * 100}).status_code == 200


def test_the_largest_filtered_page_is_given_and_a_larger_one_is_refused(capped):
    fleet, api = capped
    alike = {"owner": "", "name": LONG_NAMES[0], "parent_id": id_of(0), "status": "failed"}
    with fleet.database.write() as connection:
        connection.execute(solves.insert(), [solve(number) | alike for number in range(501)])
    query = {"name": LONG_NAMES[0], "parent": id_of(0), "created_after": "2025-01-01"}
    page = api.get("/solves", params=query | {"limit": 500}).json()

    assert (len(page["items"]), bool(page["next_cursor"])) == (500, True)
    assert api.get("/solves", params=query | {"limit": 501}).status_code == 422
