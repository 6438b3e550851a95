"""The clients that are generated from the OpenAPI document with their tools' default settings.

The Python client calls every route of a running service. What it sent and got is then held against
the document, and against the TypeScript types. The recipes in the manual run both clients too.
"""

import importlib
import json
import shutil
from collections import defaultdict
from datetime import UTC, datetime
from io import BytesIO
from typing import NamedTuple

import httpx
import jsonschema_rs
import pytest

from app.api.examples import FINISHED, GARAGE_SCHEDULED, GARAGE_TABLE
from tests.promises.releases import every_release, read
from tests.support.processes import ForkedFleet, eventually
from tests.support.projects import EXAMPLES, endless, garage
from tests.support.random_plans import FEATURES, random_plan
from tests.support.receiver import Receiver
from tests.support.requests import listed, spans_of
from tests.support.tools import CLIENTS, link_node_packages, run

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("clients")]


class Call(NamedTuple):
    operation: str
    body: object
    """The JSON that the client's model was made from, if the body is JSON."""
    reply: httpx.Response
    parsed: object


class Caller:
    """Calls routes by their operation ids through the generated Python client, and keeps notes."""

    def __init__(self, url):
        self.calls, self._replies = [], []
        self.document = httpx.get(f"{url}/openapi.json", trust_env=False).json()
        self.operations = {
            each["operationId"]: each
            for path in self.document["paths"].values()
            for each in path.values()
        }
        self.models = importlib.import_module("leeway_client.models")
        self.client = importlib.import_module("leeway_client").AuthenticatedClient(
            url,
            token="none",
            raise_on_unexpected_status=True,
            httpx_args={"trust_env": False, "event_hooks": {"response": [self._replies.append]}},
        )

    def __call__(self, operation, *path, **arguments):
        """The reply's JSON. A `body` may be given as JSON values."""
        body = arguments.get("body") if isinstance(arguments.get("body"), dict) else None
        if body is not None:
            model = model_of(self.operations[operation]["requestBody"], "application/json")
            arguments["body"] = getattr(self.models, model).from_dict(body)
        tag = self.operations[operation]["tags"][0].lower()
        module = importlib.import_module(f"leeway_client.api.{tag}.{operation}")
        parsed = module.sync_detailed(*path, client=self.client, **arguments).parsed
        self.calls.append(Call(operation, body, reply := self._replies.pop(), parsed))
        return reply.json() if is_json(reply) else None

    def file(self, content, name=None):
        return importlib.import_module("leeway_client.types").File(BytesIO(content), name)

    def bodies(self):
        """Each JSON body that was accepted or answered, with the name of its schema."""
        for operation, body, reply, _ in self.calls:
            declared = self.operations[operation]
            if body is not None and reply.is_success:
                yield model_of(declared["requestBody"], "application/json"), body
            if is_json(reply):
                answer = declared["responses"][str(reply.status_code)]
                yield model_of(answer, reply.headers["Content-Type"]), reply.json()


def is_json(reply):
    return reply.content and reply.headers["Content-Type"].endswith("json")


def model_of(declared, media_type):
    return declared["content"][media_type]["schema"]["$ref"].rpartition("/")[2]


def solve_plans_with_every_feature(call):
    for seed, feature in enumerate(FEATURES):
        plan = random_plan(seed, size=6, having=[feature])
        solve = call("create_solve", body=plan, wait=60)
        if not solve.get("result") or seed % 5:
            continue
        call("get_project", solve["id"])
        call("get_load", solve["id"], by=call.models.GetLoadBy("skill" if seed % 2 else "resource"))
        call("evaluate", body=plan | {"schedule": listed(solve["result"])})
        call("get_agenda", solve["id"])
        for group in plan.get("groups", [])[:1]:
            call("get_solve", solve["id"], group=group["id"])
        changes = {"activities": [{"id": "new", "duration": 30}], "name": None}
        revised = call("revise_solve", solve["id"], body=changes, wait=60)
        call("get_comparison", revised["id"])


def revise_in_every_way(call):
    parent = call("create_solve", body=garage(), wait=60)["id"]
    changes = {
        "activities": [{"id": "dig", "duration": 2, "demands": None}],
        "milestones": [{"id": "handover", "weight": None}],
        "remove": {
            "activities": ["fence"],
            "precedences": [{"predecessor": "dig", "successor": "pour"}],
        },
    }
    revised = call("revise_solve", parent, body=changes, wait=60)
    assert spans_of(revised["result"]) == {"dig": (0, 2), "pour": (0, 2)}


def follow_solves_to_their_ends(call, receiver):
    running = call("create_solve", body=endless() | {"callback_url": receiver.url}, wait=0)["id"]
    eventually(lambda: "progress" in call("get_solve", running, wait=0.1))
    call("revise_solve", running, body={})
    call("list_solves", name="Garage", created_after=datetime(2020, 1, 1, tzinfo=UTC))
    call("cancel_solve", running)
    eventually(receiver.taken)
    call("delete_solve", running)
    call("get_solve", running)
    call("create_solve", body={"activities": [{"id": "dig"}]})


def exchange_files(call):
    table, xer = GARAGE_TABLE.encode(), (EXAMPLES / "depot.xer").read_bytes()
    form = call.models.ConvertFilesBody([call.file(table, f"{name}.csv") for name in "ab"])
    for body in form, call.file(xer):
        solve = call("create_solve", body=call("convert", body=body)["project"], wait=60)["id"]
    call("write_solve_back", solve, body=call.file(xer))
    for kind in call.models.ExportSolveFormat:
        call("export_solve", solve, format_=kind)
    call("get_report", solve)
    call("check", body=call.file(xer))
    call("check", body=garage())
    call("convert", body=call.file((EXAMPLES / "template.xlsx").read_bytes()), sheet="None")


@pytest.fixture(scope="module")
def receiver():
    with Receiver() as made:
        yield made


@pytest.fixture(scope="module")
def caller(tmp_path_factory, receiver):
    folder = tmp_path_factory.mktemp("clients")
    with ForkedFleet(folder, **receiver.settings) as fleet, pytest.MonkeyPatch.context() as patch:
        url = fleet.serve().ready().url
        generate = ("openapi-python-client", "generate", "--meta=none", f"--url={url}/openapi.json")
        said = run(folder, *generate)
        # It can't send text. Those two routes take the same file as bytes.
        assert said.count("WARNING") == said.count("Unsupported content type text/csv") == 2, said
        patch.syspath_prepend(folder)
        call = Caller(url)
        with call.client:
            solve_plans_with_every_feature(call)
            revise_in_every_way(call)
            follow_solves_to_their_ends(call, receiver)
            exchange_files(call)
            call("evaluate", body=GARAGE_SCHEDULED)
            call("calibrate", body=FINISHED)
            for operation in "health", "ready", "metrics":
                call(operation)
    return call


def faults(document, bodies):
    """Where bodies depart from their named schemas. A field that a schema lacks counts too."""
    models, values = zip(*bodies, strict=True)
    schemas = {
        name: {"additionalProperties": False} | each
        for name, each in document["components"]["schemas"].items()
    }
    each_its_own = [{"$ref": f"#/components/schemas/{model}"} for model in models]
    schema = {"prefixItems": each_its_own, "components": {"schemas": schemas}}
    validator = jsonschema_rs.Draft202012Validator(schema, validate_formats=True)
    return [(each.instance_path, each.message[:300]) for each in validator.iter_errors([*values])]


def with_instants(value):
    """The client writes a timestamp's Z as +00:00."""
    if isinstance(value, dict):
        return {key: with_instants(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(with_instants, value))
    return value.replace("+00:00", "Z") if isinstance(value, str) else value


def test_the_python_client_reaches_every_route(caller):
    statuses = defaultdict(set)
    for call in caller.calls:
        statuses[call.operation].add(call.reply.status_code)

    assert {name for name, got in statuses.items() if min(got) < 300} == caller.operations.keys()
    assert statuses["create_solve"] == {200, 202, 422}
    assert statuses["revise_solve"] == {200, 409}
    assert statuses["get_solve"] == {200, 404}


def test_the_python_client_sends_only_what_it_was_given(caller):
    """A default that it filled in would overwrite a value in a revision."""
    for call in caller.calls:
        if call.body is not None:
            assert json.loads(call.reply.request.content) == call.body


def test_the_python_client_reads_every_reply_whole(caller):
    for call in caller.calls:
        if is_json(call.reply):
            assert with_instants(call.parsed.to_dict()) == with_instants(call.reply.json())
        elif call.operation in ("export_solve", "write_solve_back"):
            assert call.parsed.payload.getvalue() == call.reply.content
        else:
            assert (call.parsed or "") == call.reply.text


def test_what_the_service_takes_and_answers_fits_the_document(caller):
    assert faults(caller.document, caller.bodies()) == []


def test_a_callback_fits_the_document(caller, receiver):
    declared = caller.document["webhooks"]["solve.ended"]["post"]["requestBody"]
    (event,) = [each.event for each in receiver.calls]

    assert faults(caller.document, [(model_of(declared, "application/json"), event)]) == []
    assert caller.models.SolveEnded.from_dict(event).data.status == "cancelled"


@every_release
def test_the_solves_that_a_release_stored_fit_the_document(caller, release):
    stored = read(release / "sqlite.json").values()

    assert faults(caller.document, [("Solve", entry["solve"]) for entry in stored]) == []


def test_typescript_takes_natural_calls_and_the_real_bodies(caller, tmp_path):
    link_node_packages(tmp_path)
    shutil.copy(CLIENTS / "calls.mts", tmp_path)
    (tmp_path / "openapi.json").write_text(json.dumps(caller.document))
    lines = ['import type { components } from "./leeway.js";']
    for model, body in caller.bodies():
        if len(text := json.dumps(body)) < 20_000:
            lines.append(f'({text}) satisfies components["schemas"]["{model}"];')
    (tmp_path / "bodies.mts").write_text("\n".join(lines))

    run(tmp_path, "npx", "openapi-typescript", "openapi.json", "-o", "leeway.ts")
    checking = ("npx", "tsc", "--strict", "--module", "nodenext", "--noEmit", "--skipLibCheck")
    run(tmp_path, *checking, "calls.mts", "bodies.mts")

    assert len(lines) > 2 * len(FEATURES)
