"""The OpenAPI document, as tools that we did not write see it."""

import os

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
