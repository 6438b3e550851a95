"""The recordings of each release, and what it means for a later version to keep them."""

import json
import math
from pathlib import Path

import pytest

RELEASES = sorted(
    (folder for folder in Path(__file__).parent.glob("release_*") if folder.is_dir()),
    key=lambda folder: [int(number) for number in folder.name.split("_")[1:]],
)
KEYS = {"ada": "key-of-ada", "ben": "key-of-ben"}
"""The owners in a recorded database."""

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
    """A case in `requests.json` is a request, which may take its other fields from a `project`."""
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
