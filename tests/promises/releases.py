"""The recordings of each release, and what it means for a later version to keep them."""

import json
import math
from itertools import takewhile
from pathlib import Path

import pytest

RELEASES = sorted(
    (folder for folder in Path(__file__).parent.glob("release_*") if folder.is_dir()),
    key=lambda folder: [int(number) for number in folder.name.split("_")[1:]],
)
KEYS = {"ada": "key-of-ada", "ben": "key-of-ben"}
"""The owners in a recorded database."""
RECEIVER = "receiver.test"
"""Stands in a recording for the host and the port at which callbacks were received."""

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def every(names_in):
    """Runs a test for each `release`, and each `name` that this function finds in its folder."""
    cases = [
        pytest.param(release, name, id=f"{release.name}-{name}")
        for release in RELEASES
        for name in names_in(release)
    ]
    assert cases
    return pytest.mark.parametrize(("release", "name"), cases)


def request_of(release, kind, name):
    """A case in `requests.json` is a request, which may take its other fields from a `project`.

    Or it is a revision: the `changes` to the solve that it is `of`.
    """
    requests = read(release / "requests.json")
    case = requests[kind][name]
    project = requests["projects"][case.pop("project")] if "project" in case else {}
    return project | case


def as_owner(name):
    return {"Authorization": f"Bearer {KEYS[name]}"}


def ok(reply):
    assert reply.status_code == 200, reply.text
    return reply


def solved(api, request):
    solve = ok(api.post("/solve?wait=60", json=request)).json()
    assert solve["status"] == "succeeded", solve
    return solve


def result_of(solve):
    """With the number of warnings at its head that begin with "Conflict:", if there are any."""
    result = solve["result"]
    conflicts = list(takewhile(lambda text: text.startswith("Conflict:"), result["warnings"]))
    return result | ({"conflicts": len(conflicts)} if conflicts else {})


def revise(api, release, case):
    """The id of the parent, and the reply to its revision."""
    parent = solved(api, request_of(release, "solves", case["of"]))["id"]
    return parent, api.post(f"/solves/{parent}/revisions?wait=60", json=case["changes"])


def revised(api, release, name):
    """The project that a revision makes, and its result."""
    parent, reply = revise(api, release, request_of(release, "revisions", name))
    solve = ok(reply).json()
    assert (solve["status"], solve["parent"]) == ("succeeded", parent), solve
    project = ok(api.get(f"/solves/{solve['id']}/project")).json()
    return {"project": project, "result": result_of(solve)}


def refused(api, release, name):
    case = request_of(release, "refusals", name)
    if "of" in case:
        return revise(api, release, case)[1]
    return api.post("/evaluate" if "schedule" in case else "/solve", json=case)


def assert_kept(recorded, now):
    """Every recorded field still has its value. Objects may have gained fields."""
    changes = list(_changes(recorded, now, ""))
    assert not changes, "\n".join(changes)


def _changes(recorded, now, pointer):
    if isinstance(recorded, dict) and isinstance(now, dict):
        for key, value in recorded.items():
            if key in now:
                yield from _changes(value, now[key], f"{pointer}/{key}")
            else:
                yield f"{pointer}/{key} is gone"
    elif isinstance(recorded, list) and isinstance(now, list) and len(recorded) == len(now):
        for index, pair in enumerate(zip(recorded, now, strict=True)):
            yield from _changes(*pair, f"{pointer}/{index}")
    elif not _is_same(recorded, now):
        yield f"{pointer} was {recorded!r} and is {now!r}"


def _is_same(recorded, now):
    if type(recorded) is float and type(now) in (int, float):
        return math.isclose(recorded, now, rel_tol=1e-12)
    return type(recorded) is type(now) and recorded == now
