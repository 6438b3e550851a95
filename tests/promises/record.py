"""Record what this version promises: python -m tests.promises.record tests/promises/release_1_1

A folder has two inputs, `requests.json` and `program.py`. A new one gets those of the last release:
add what is new to them, and record again. Once a version is released, its folder never changes.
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
from tests.promises.releases import KEYS, RELEASES, as_owner, ok, read, request_of, solved
from tests.support.postgres import Postgres, find_programs
from tests.support.processes import Fleet, eventually

OPERATIONS = Path(__file__).parents[2] / "docs" / "operations.md"


def record(release):
    (release / "files").mkdir(parents=True, exist_ok=True)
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
            with tempfile.TemporaryDirectory() as folder, Fleet(Path(folder), url) as fleet:
                record_database(release, fleet)
                surface["columns"][observe.engine_of(fleet)] = observe.columns(fleet)
    write(release / "surface.json", surface)


def record_results(release, api):
    requests = read(release / "requests.json")
    results = {"solves": {}, "evaluations": {}, "refusals": {}}
    for name in requests["solves"]:
        request = request_of(release, "solves", name)
        result = solved(api, request)["result"]
        assert "searched" not in str(result["warnings"]), f"{name} rests on the search"
        results["solves"][name] = promised(request, result)
    for name in requests["evaluations"]:
        request = request_of(release, "evaluations", name)
        reply = ok(api.post("/evaluate", json=request))
        results["evaluations"][name] = promised(request, reply.json())
    for name in requests["refusals"]:
        request = request_of(release, "refusals", name)
        reply = api.post("/evaluate" if "schedule" in request else "/solve", json=request)
        pointers = [error["pointer"] for error in reply.json()["errors"]]
        results["refusals"][name] = {"status": reply.status_code, "pointers": pointers}
    write(release / "results.json", results)


def promised(request, result):
    """Without timings, sentences, and the explanations that a later version may correct."""
    result = without(result, {"seconds", "detail", "warnings"})
    finishes = {each["id"]: each["finish"] for each in result["activities"]}
    has_windows = any("availability" in each for each in request.get("resources", []))
    for activity in result["activities"]:
        if activity.get("critical") is False:
            del activity["critical"]
    asked = [{}, *request.get("milestones", [])]
    for wanted, got in zip(asked, [result, *result["milestones"]], strict=True):
        ends = [finishes[str(name)] for name in wanted.get("activities", finishes)]
        if ends.count(max(ends)) > 1:  # a tie, so no one chain sets it
            got.pop("critical_chain", None)
        if has_windows and got.get("missed", {}).get("cause") == "links":  # a window may be why
            del got["missed"]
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


def record_database(release, fleet):
    keys = ",".join(f"{name}:{key}" for name, key in KEYS.items())
    server = fleet.serve("--no-worker", api_keys=keys)
    worker, api = fleet.worker().ready(), server.ready().client
    stored = {}

    def store(name, owner, *, wait=0, key=None):
        headers = as_owner(owner) | ({"Idempotency-Key": key} if key else {})
        headers |= {"Content-Type": "application/json"}
        body = json.dumps(request_of(release, "stored", name), ensure_ascii=False)
        place = api.post(f"/solve?wait={wait}", content=body, headers=headers).headers["Location"]
        stored[name] = {"owner": owner, "key": key, "place": place}

    def get(name):
        return ok(api.get(stored[name]["place"], headers=as_owner(stored[name]["owner"]))).json()

    def cancel(name):
        ok(api.post(f"{stored[name]['place']}/cancel", headers=as_owner(stored[name]["owner"])))

    store("succeeded", "ada", wait=60, key="order-17")
    store("succeeded-late", "ben", wait=60, key="order-17")
    store("failed", "ada", wait=60)
    store("cancelled-running", "ben")
    eventually(lambda: "progress" in get("cancelled-running"))
    cancel("cancelled-running")
    worker.stop()
    store("cancelled-queued", "ada")
    cancel("cancelled-queued")
    store("queued", "ada", key="order-18")
    store("queued-long", "ben")

    for name, entry in stored.items():
        entry["solve"] = solve = get(name)
        entry["reported"] = observe.reported(fleet, solve["id"])
        assert solve["status"] == name.partition("-")[0], solve
    server.stop()
    engine = observe.engine_of(fleet)
    write(release / f"{engine}.json", stored)
    (release / f"{engine}.sql").write_text(dump(fleet), encoding="utf-8")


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
