"""Record what this version promises: python -m tests.promises.record tests/promises/release_1_1

A folder has two inputs, `requests.json` and `program.py`. A new one gets those of the last release:
add what is new to them, and record again. Once a version is released, its folder never changes.

Beside its cases, `requests.json` names the solves that are exported as `files`, the one whose
options are tried as `flags`, and by case the fields that are left `open` for later versions. A case
that is searched must have a single best schedule.
"""

import io
import json
import re
import shutil
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from datetime import datetime
from pathlib import Path

import openpyxl

from tests.promises import observe
from tests.promises.releases import (
    KEYS,
    RECEIVER,
    RELEASES,
    as_owner,
    ok,
    read,
    refused,
    request_of,
    result_of,
    revised,
    solved,
)
from tests.support.postgres import Postgres, find_programs
from tests.support.processes import Fleet, eventually
from tests.support.receiver import Receiver

OPERATIONS = Path(__file__).parents[2] / "docs" / "operations.md"


def record(release):
    shutil.rmtree(release / "files", ignore_errors=True)
    (release / "files").mkdir(parents=True)
    for name in ("requests.json", "program.py"):
        if not (release / name).exists():
            shutil.copy(RELEASES[-1] / name, release)
    write(release / "library.json", observe.program_output(release))

    with tempfile.TemporaryDirectory() as folder, Fleet(Path(folder)) as fleet:
        api = fleet.serve().ready().client
        record_results(release, api)
        record_files(release, api)
        write(release / "openapi.json", without_prose(ok(api.get("/openapi.json")).json()))
        surface = {"commands": observe.commands(), "metrics": observe.metrics(api), "columns": {}}
    surface["settings"] = sorted(set(re.findall(r"LEEWAY_\w+", OPERATIONS.read_text("utf-8"))))

    with Postgres() as postgres:
        for url in (None, postgres.new_database()):
            with (
                tempfile.TemporaryDirectory() as folder,
                Receiver() as receiver,
                Fleet(Path(folder), url, **receiver.settings) as fleet,
            ):
                record_database(release, fleet, receiver)
                surface["columns"][observe.engine_of(fleet)] = observe.columns(fleet)
    write(release / "surface.json", surface)


def record_results(release, api):
    requests = read(release / "requests.json")
    results = {"solves": {}, "revisions": {}, "evaluations": {}, "refusals": {}}

    def promised_in(kind, name, request, result):
        return without(promised(request, result), requests["open"].get(f"{kind}/{name}", ()))

    for name in requests["solves"]:
        request = request_of(release, "solves", name)
        result = result_of(solved(api, request))
        results["solves"][name] = promised_in("solves", name, request, result)
    for name in requests["revisions"]:
        revision = results["revisions"][name] = revised(api, release, name)
        revision["result"] = promised_in("revisions", name, revision["project"], revision["result"])
    for name in requests["evaluations"]:
        request = request_of(release, "evaluations", name)
        reply = ok(api.post("/evaluate", json=request))
        results["evaluations"][name] = promised_in("evaluations", name, request, reply.json())
    for name in requests["refusals"]:
        reply = refused(api, release, name)
        pointers = [error["pointer"] for error in reply.json()["errors"]]
        results["refusals"][name] = {"status": reply.status_code, "pointers": pointers}
    write(release / "results.json", results)


def promised(request, result):
    """Without timings, sentences, and the explanations that a later version may correct."""
    assert "searched" not in str(result["warnings"]), f"this rests on a repair: {request}"
    result = without(result, {"seconds", "detail", "warnings", "message"})
    if result.get("method") in ("optimize", "exact"):  # these follow the path of the search
        result = without(result, {"stats", "bounds", "optimal"})
    finishes = {each["id"]: each["finish"] for each in result["activities"]}
    for activity in result["activities"]:
        if activity.get("critical") is False:
            del activity["critical"]
    asked = [{}, *request.get("milestones", [])]
    for wanted, got in zip(asked, [result, *result["milestones"]], strict=True):
        ends = [finishes[str(name)] for name in wanted.get("activities", finishes)]
        if ends.count(max(ends)) > 1:  # a tie, so no one chain sets it
            got.pop("critical_chain", None)
    return result


def record_files(release, api):
    for name in read(release / "requests.json")["files"]:
        # The files hold other dates than `priority` finds, and those must not come back as limits.
        options = {"method": "priority", "rule": "R1", "sgs": "parallel"}
        solve = solved(api, request_of(release, "solves", name) | {"options": options})
        for kind, suffix in observe.EXPORTS.items():
            content = ok(api.get(f"/solves/{solve['id']}/export?format={kind}")).content
            if kind == "xlsx":
                write(release / "files" / f"{name}.xlsx.json", cells_of(content))
            else:
                (release / "files" / f"{name}.{suffix}").write_bytes(content)


def cells_of(workbook):
    def value_of(cell):
        if isinstance(cell.value, datetime):
            return {"date": cell.value.isoformat(), "format": cell.number_format}
        return cell.value

    sheets = openpyxl.load_workbook(io.BytesIO(workbook))
    return {sheet.title: [list(map(value_of, row)) for row in sheet.rows] for sheet in sheets}


def record_database(release, fleet, receiver):
    keys = ",".join(f"{name}:{key}" for name, key in KEYS.items())
    server = fleet.serve("--no-worker", api_keys=keys)
    worker, api = fleet.worker().ready(), server.ready().client
    stored = {}

    def store(name, owner, *, wait=0, key=None):
        headers = as_owner(owner) | ({"Idempotency-Key": key} if key else {})
        headers |= {"Content-Type": "application/json"}
        case = request_of(release, "stored", name)
        route = f"{stored[case['of']]['place']}/revisions" if "of" in case else "/solve"
        body = json.dumps(case.get("changes", case), ensure_ascii=False)
        body = body.replace(RECEIVER, receiver.host)
        place = api.post(f"{route}?wait={wait}", content=body, headers=headers).headers["Location"]
        stored[name] = {"owner": owner, "key": key, "place": place}
        if "of" in case:
            stored[name]["project"] = get(name, "/project")

    def get(name, rest=""):
        entry = stored[name]
        return ok(api.get(entry["place"] + rest, headers=as_owner(entry["owner"]))).json()

    def call_back(name, owner, answer):
        receiver.answer = lambda attempt: answer
        store(name, owner, wait=60)
        eventually(lambda: (now := get(name)["callback"])["error"] or now["status"] != "pending")

    def cancel(name):
        ok(api.post(f"{stored[name]['place']}/cancel", headers=as_owner(stored[name]["owner"])))

    store("succeeded", "ada", wait=60, key="order-17")
    store("succeeded-late", "ben", wait=60, key="order-17")
    store("failed", "ada", wait=60)
    store("cancelled-running", "ben")
    eventually(lambda: "progress" in get("cancelled-running"))
    cancel("cancelled-running")
    call_back("succeeded-choices", "ada", 204)
    store("succeeded-revision", "ada", wait=60, key="order-19")
    call_back("succeeded-calendars", "ben", 410)
    call_back("succeeded-outline", "ben", 503)
    worker.stop()
    store("cancelled-queued", "ada")
    cancel("cancelled-queued")
    store("queued", "ada", key="order-18")
    store("queued-long", "ben")
    store("queued-revision", "ben")

    for name, entry in stored.items():
        entry["solve"] = solve = get(name)
        entry["reported"] = observe.reported(fleet, solve["id"])
        assert solve["status"] == name.partition("-")[0], solve
    server.stop()
    engine = observe.engine_of(fleet)
    # So that they are due at once, whatever the clock says where the dump is restored.
    fleet.query("UPDATE callbacks SET due_at = 0 WHERE due_at IS NOT NULL")
    stored = json.loads(json.dumps(stored).replace(receiver.host, RECEIVER))
    write(release / f"{engine}.json", stored)
    (release / f"{engine}.sql").write_text(dump(fleet).replace(receiver.host, RECEIVER), "utf-8")


def dump(fleet):
    if observe.engine_of(fleet) == "sqlite":
        with closing(sqlite3.connect(fleet.folder / "leeway.db")) as connection:
            return "".join(f"{statement}\n" for statement in connection.iterdump())
    flags = ["--inserts", "--no-owner", "--no-privileges", "--encoding=UTF8"]
    text = subprocess.check_output([find_programs() / "pg_dump", *flags, fleet.url]).decode()
    # Comments, commands for psql, and settings that not every PostgreSQL has.
    return re.sub(r"^(--.*|\\\w+ .*|SET \w+_timeout .*|)\n", "", text, flags=re.MULTILINE)


def without(value, keys):
    if isinstance(value, dict):
        return {key: without(each, keys) for key, each in value.items() if key not in keys}
    return [without(each, keys) for each in value] if isinstance(value, list) else value


def without_prose(value, *, has_names=False):
    if not isinstance(value, dict):
        return list(map(without_prose, value)) if isinstance(value, list) else value
    return {
        key: without_prose(each, has_names=key == "properties")
        for key, each in value.items()
        if has_names or key not in {"description", "summary", "title", "example", "examples"}
    }


def write(path, value):
    path.write_text(f"{_laid_out(value, '')}\n", encoding="utf-8")


def _laid_out(value, indent):
    """JSON in which whatever fits a line has one."""
    line, inner = json.dumps(value, ensure_ascii=False, separators=(",", ":")), f"{indent}\t"
    if len(line) <= 200 or not isinstance(value, dict | list):
        return line
    if isinstance(value, list):
        items = [_laid_out(each, inner) for each in value]
    else:
        items = [f"{json.dumps(key)}:{_laid_out(each, inner)}" for key, each in value.items()]
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{line[-1]}"


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
