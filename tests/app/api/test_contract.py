"""The OpenAPI document, as tools that we did not write see it."""

import os
import sys

from tests.support import on_one_database
from tests.support.projects import garage
from tests.support.tools import run

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
]


def test_schemathesis_finds_no_server_error_and_no_reply_outside_the_schema(service, tmp_path):
    (tmp_path / "schemathesis.toml").write_text('[parameters]\n"query.wait" = 0.2\n')
    examples = os.environ.get("SCHEMATHESIS_EXAMPLES", "15")
    report = run(
        tmp_path,
        *("schemathesis", "run", f"{service[1].url}/openapi.json", "--seed=1"),
        *(f"--max-examples={examples}", f"--checks={','.join(CHECKS)}"),
        "--phases=examples,fuzzing" if examples == "15" else "--phases=examples,coverage,fuzzing",
        "--suppress-health-check=all",
    )

    assert " passed" in report


@on_one_database
def test_schemathesis_gets_past_the_parent_of_a_revision(service, tmp_path):
    api, url = service[1].client, service[1].url
    parent = api.post("/solve?wait=30", json=garage()).json()["id"]
    settings = f'[parameters]\n"query.wait" = 0.2\n"path.id" = "{parent}"\n'
    (tmp_path / "schemathesis.toml").write_text(settings)
    run(
        tmp_path,
        *("schemathesis", "run", f"{url}/openapi.json", "--include-operation-id=revise_solve"),
        f"--max-examples={os.environ.get('SCHEMATHESIS_EXAMPLES', '15')}",
        *("--seed=1", f"--checks={','.join(CHECKS)}", "--phases=examples,fuzzing"),
        "--suppress-health-check=all",
    )

    assert service[0].query(f"SELECT 1 FROM solves WHERE parent_id = '{parent}'")


def test_a_generated_client_solves_revises_and_sees_a_callback(sqlite_fleet, receiver, tmp_path):
    url = sqlite_fleet.serve(**receiver.settings).ready().url
    run(tmp_path, "openapi-python-client", "generate", "--meta=none", f"--url={url}/openapi.json")
    program = f"""
from leeway_client import Client
from leeway_client.api.solves import create_solve, get_solve, revise_solve
from leeway_client.models import ActivityChange, Removal, Revision, SolveRequest

client = Client({url!r})
solve = create_solve.sync(client=client, body=SolveRequest.from_dict({garage()!r}), wait=0)
print(get_solve.sync(solve.id, client=client, wait=30).result.f)
revision = Revision(
    activities=[ActivityChange(id="dig", duration=2)],
    remove=Removal(activities=["fence"]),
    callback_url={receiver.url!r},
)
revised = revise_solve.sync(solve.id, client=client, body=revision, wait=30)
print(revised.result.f, revised.name, revised.parent == solve.id, revised.callback.url)
"""

    assert run(tmp_path, sys.executable, "-c", program) == f"7\n15 Garage True {receiver.url}\n"
