"""Every route, field, command, flag, setting, metric and reporting column of a release is there."""

import json
import re
from copy import deepcopy

import pytest

from tests.promises import observe
from tests.promises.contract import Contract
from tests.promises.releases import RELEASES, assert_kept, every_release, ok, read, request_of
from tests.promises.retired import still_promised
from tests.support import on_one_database

pytestmark = pytest.mark.xdist_group("promises")


def surface(release):
    return read(release / "surface.json")


def contract(release, api):
    return Contract(read(release / "openapi.json"), ok(api.get("/openapi.json")).json())


@on_one_database
@every_release
def test_routes_keep_their_names_parameters_and_replies(api, release):
    assert list(contract(release, api).broken_operations()) == []


@on_one_database
@every_release
def test_schemas_keep_their_names_and_fields(api, release):
    assert list(contract(release, api).broken_schemas()) == []


INTEGER, NULL = {"type": "integer"}, {"type": "null"}


@pytest.mark.parametrize(
    ("schema", "field", "becomes", "breaks"),
    [
        ("Activity", "duration", {"anyOf": [{"type": "number"}, NULL], "default": None}, False),
        ("Activity", "duration", INTEGER | {"minimum": 1}, True),
        ("Activity", "id", {"type": "string"}, True),
        ("Activity", "colour", INTEGER, False),
        ("Calendar", "unit", {"type": "string", "default": "day"}, False),
        ("Calendar", "unit", {"type": "string", "default": "hour"}, True),
        ("Calendar", "unit", {"type": "string", "x-default": "day"}, False),
        ("Calendar", "unit", {"type": "string", "x-default": "hour"}, True),
        ("Calendar", "unit", {"type": "string"}, True),
        ("Activity", "name", {"type": "string"}, True),
        ("ChainStep", "resource", {"type": "string"}, False),
        ("ChainStep", "resource", INTEGER, True),
        ("Problem", "type", {"type": "string"}, False),
        ("Problem", "type", {"type": "string", "x-default": "other"}, True),
        ("Conversion", "project", {"$ref": "#/components/schemas/SolveRequest"}, False),
        ("Conversion", "project", {"type": "string"}, True),
        ("Calendar", "unit", {"type": "string", "default": "day", "enum": ["day", "hour"]}, True),
        ("Result", "weighting", {"type": "string", "enum": ["given", "protection", "new"]}, False),
        ("Result", "makespan", {"anyOf": [INTEGER, NULL]}, True),
        ("Result", "makespan", {"type": "number"}, True),
        ("Result", "activities", {"type": "array", "items": INTEGER}, True),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(schema, field, becomes, breaks):
    old = read(RELEASES[0] / "openapi.json")
    new = deepcopy(old)
    new["components"]["schemas"][schema]["properties"][field] = becomes
    assert any(Contract(old, new).broken_schemas()) == breaks


@every_release
def test_commands_keep_their_arguments_and_flags(release):
    was, now = surface(release)["commands"], observe.commands()
    for name in was.keys() & now.keys():  # an argument that may now be repeated still takes one
        once = was[name]["arguments"]
        now[name]["arguments"] = [
            each[:-3] if each.endswith("...") and each[:-3] in once else each
            for each in now[name]["arguments"]
        ]

    assert_kept(was, now)


@every_release
def test_the_flags_of_solve_mean_what_they_meant(release, tmp_path):
    case = read(release / "requests.json").get("flags", "days-risk")
    request = request_of(release, "solves", case)
    options = request.pop("options")
    (tmp_path / "project.json").write_text(json.dumps(request))
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    files = ["--report=a.html", *(f"--export=a.{suffix}" for suffix in observe.EXPORTS.values())]

    process = observe.leeway("solve", "project.json", "--json", *flags, *files, cwd=tmp_path)

    result = json.loads(observe.output_of(process))
    assert_kept(still_promised(release / "results.json")["solves"][case], result)
    assert all((tmp_path / flag.partition("=")[2]).stat().st_size for flag in files)


def test_a_bad_setting_is_refused_by_name(tmp_path):
    names = {name for release in RELEASES for name in surface(release)["settings"]}
    # Any text is a host name, and the database's URL is looked at only when the rest is right.
    names -= {"LEEWAY_ALLOWED_HOSTS", "LEEWAY_DATABASE_URL"}
    for wrong in (names, {"LEEWAY_DATABASE_URL"}):
        settings = {name.removeprefix("LEEWAY_"): "?" for name in wrong}
        process = observe.leeway("migrate", cwd=tmp_path, **settings)
        assert process.returncode == 1
        assert set(re.findall(r"LEEWAY_\w+", process.stderr)) >= wrong


def test_settings_take_effect(sqlite_fleet):
    limits = {
        "max_body_bytes": 2000,
        "max_json_values": 100,
        "max_nesting": 8,
        "max_activities": 3,
        "max_precedences": 1,
        "max_resources": 1,
        "max_milestones": 1,
        "max_horizon": 50,
        "max_time_limit": 2.5,
        "max_queued": 1,
    }
    origin = "https://plans.test"
    access = {"allowed_hosts": "plans.test", "cors_origins": origin, "root_path": "/leeway"}
    api = sqlite_fleet.serve("--no-worker", **access, **limits).ready().client
    reply = ok(api.get("/leeway/solves", headers={"Origin": origin}))
    assert reply.headers["Access-Control-Allow-Origin"] == origin
    for host, status in (("plans.test", 200), ("other.test", 403)):
        assert api.get("/solves", headers={"Host": host}).status_code == status

    project = {"activities": [{"id": name, "duration": 1} for name in "abc"]}
    assert api.post("/solve?wait=0", json=project).status_code == 202
    beyond = {
        "max_body_bytes": (413, {"name": "x" * 2000}),
        "max_json_values": (413, {"metadata": {"values": [0] * 100}}),
        "max_nesting": (422, {"metadata": {"deep": [[[[[[[[0]]]]]]]]}}),
        "max_activities": (422, {"activities": [{"id": n, "duration": 1} for n in "abcd"]}),
        "max_precedences": (
            422,
            {"precedences": [{"predecessor": "a", "successor": n} for n in "bc"]},
        ),
        "max_resources": (422, {"resources": [{"id": n, "capacity": 1} for n in "ab"]}),
        "max_milestones": (422, {"milestones": [{"id": n, "deadline": 1} for n in "ab"]}),
        "max_horizon": (422, {"activities": [{"id": "a", "duration": 51}]}),
        "max_time_limit": (422, {"options": {"time_limit": 3}}),
        "max_queued": (429, {}),
    }
    for name, (status, change) in beyond.items():
        reply = api.post("/solve?wait=0", json=project | change)
        assert (reply.status_code, f"LEEWAY_{name.upper()}" in reply.text) == (status, True), name


@on_one_database
@every_release
def test_metrics_keep_their_names_types_and_labels(api, release):
    now = observe.metrics(api)
    for name, family in surface(release)["metrics"].items():
        assert name in now
        assert now[name]["type"] == family["type"]
        assert set(now[name]["series"]) >= set(family["series"])


def test_a_new_database_has_the_reporting_columns(fleet):
    observe.output_of(observe.leeway("migrate", database_url=fleet.url))
    for release in RELEASES:
        assert_kept(surface(release)["columns"][observe.engine_of(fleet)], observe.columns(fleet))
