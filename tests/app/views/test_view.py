"""Two orders on one crane, worked by hand."""

import json
from typing import get_args

import pytest
from pydantic import BaseModel

from app.cli.printing import printed
from app.faults import BadInputError
from app.formats.export import export
from app.limits import Limits
from app.report.page import render
from app.scheduling.solving import solve_request
from app.schemas.request import SolveRequest
from app.validation.reading import read_request
from app.views.fields import FIELDS
from app.views.view import View
from tests.app.cli.test_file_commands import run
from tests.support.processes import eventually
from tests.support.projects import endless


def orders(**more):
    """The rival's promise has the crane from 0 to 5, so the press is lifted from 5 to 7."""
    crane = {"demands": {"crane": 1}}
    press = {
        "id": "press",
        "name": "Press for Acme",
        "activities": [{"id": "draw", "duration": 1}, {"id": "lift", "duration": 2, **crane}],
        "precedences": [{"predecessor": "draw", "successor": "lift"}],
        "milestones": [{"id": "due", "deadline": 9, "weight": 3}],
    }
    rival = {
        "id": "rival",
        "activities": [{"id": "hoist", "duration": 5, **crane}, {"id": "dry", "duration": 20}],
        "milestones": [{"id": "due", "deadline": 5, "activities": ["hoist"], "firm": True}],
    }
    return {
        "name": "Acme and its rival",
        "metadata": {"note": "rival"},
        "resources": [{"id": "crane", "capacity": 1}],
        "projects": [press, rival],
    } | more


def solved(plan):
    request = read_request(plan, Limits())
    return request, solve_request(request)


def models_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {annotation}
    return {model for each in get_args(annotation) for model in models_in(each)}


@pytest.mark.parametrize("model", FIELDS)
def test_each_field_is_copied_rewritten_or_left_out(model):
    """If this fails for a new field, decide in `app/views/fields.py` what a view does with it."""
    assert sorted(" ".join(FIELDS[model]).split()) == sorted(model.model_fields)
    for name in FIELDS[model].copied.split() if model is not SolveRequest else ():
        assert models_in(model.model_fields[name].annotation) <= FIELDS.keys(), name


def test_the_figures_are_the_orders_own():
    both = {"id": "both", "deadline": 1, "activities": ["press/lift", "rival/dry"]}
    request, result = solved(orders(milestones=[both]))
    view = View(request, result, "press").result.model_dump(mode="json")

    assert (result.makespan, result.deadlines_met) == (20, False)
    assert [view[x] for x in ("F", "makespan", "deadlines_met", "lateness")] == [6, 7, True, 0]
    assert view["bounds"] == {"F": 18, "makespan": 3, "lateness": 0}
    assert [each["id"] for each in view["milestones"]] == ["press/due"]
    assert view["milestones"][0]["critical_chain"] == [
        {"id": "press/lift", "start": 5, "finish": 7, "held_by": "other_work", "resource": "crane"}
    ]
    assert view["resources"] == [{"id": "crane", "peak": 1, "mean": 2 / 7, "utilization": 2 / 7}]


def test_a_wait_for_other_work_is_not_called_idle():
    request, result = solved(orders())
    text, page = (
        printed(request, result, full=True, group="press"),
        render(request, result, (), "press"),
    )

    assert "Resource limits add 4 periods to the end" in text
    assert 'waits until period 5 while "crane" is busy with other work' in text
    assert "<bdi>crane</bdi>, busy with other work" in page
    assert "idle" not in text + page


def test_a_link_from_other_work_explains_a_miss_and_is_left_out_of_an_export():
    request, result = solved(
        orders(precedences=[{"predecessor": "rival/dry", "successor": "press/lift"}])
    )
    missed = View(request, result, "press").result.milestones[0].missed
    text = printed(request, result, full=True, group="press")

    assert (missed.cause, missed.activities, missed.earliest_completion) == (
        "links", ["press/lift"], 22,
    )  # fmt: skip
    assert "waits until period 20 for other work that it is linked to" in text
    assert "rival" not in text
    assert export("csv", request, result, "press").warnings == [
        "1 link with other work is left out. Work that waits for other work is held at its date."
    ]


def test_a_promise_conflicts_with_other_work():
    plan = orders()
    plan["projects"][0]["milestones"][0] |= {"deadline": 6, "firm": True, "weight": 0.1}
    request, result = solved(plan)
    view = View(request, result, "press").result

    assert result.milestones[0].missed.conflicts_with == ["rival/due"]
    assert view.milestones[0].missed.detail.endswith("together with promises for other work.")
    assert view.warnings == ['These firm milestones are missed: "press/due".']
    assert (
        "with promises for other work" in render(request, result, (), "press").split("</header>")[0]
    )


def test_a_move_for_other_work_says_so():
    request, result = solved(orders(baseline=[{"id": "press/lift", "start": 1}]))
    (move,) = View(request, result, "press").result.moved

    assert (move.cause, move.resource, move.activity) == ("resource", "crane", None)
    assert move.detail.endswith('"crane" is now busy with other work.')


def test_a_result_without_notices_passes_on_none_of_its_warnings():
    """Releases 1.0 and 1.1 stored their warnings without codes or the ids that they name."""
    request, result = solved(orders())
    old = result.model_copy(update={"notices": None, "warnings": ['Activity "rival/dry" is odd.']})

    assert View(request, old, "press").result.warnings == []
    assert "rival" not in render(request, old, (), "press")


def test_a_group_without_work_is_refused():
    with pytest.raises(BadInputError, match='The group "empty" has no activities'):
        View(*solved(orders(groups=[{"id": "empty"}])), "empty")


def test_the_routes_give_a_view_or_refuse(api):
    location = api.post("/solve?wait=0", json=orders()).headers["Location"]
    solve = api.get(f"{location}?group=press&wait=30")

    assert (solve.json()["name"], solve.json()["result"]["group"]) == ("Press for Acme", "press")
    for path in ("?", "/report?", "/export?format=csv&", "/agenda?"):
        reply, unknown = (api.get(f"{location}{path}group={x}") for x in ("press", "pres"))
        assert "press/lift" in reply.text
        assert "rival" not in reply.text
        assert unknown.status_code == 422
        assert unknown.json()["errors"][0]["detail"].endswith('Did you mean "press"?')
    first, second = api.get(f"{location}/load?group=press").json()["items"]
    assert [(x["load"], x["unlevelled"], x["other_load"]) for x in (first, second)] == [
        (0, 2, 5),
        (2, 0, 0),
    ]
    for refused in (
        api.get(f"{location}/project?group=press"),
        api.post(f"{location}/export?group=press", content=b"ERMHDR"),
    ):
        assert (refused.status_code, "does not work here" in refused.text) == (422, True)


def test_a_running_solve_has_no_progress_in_a_view(api):
    plan = endless() | {"groups": [{"id": "part"}]}
    plan["activities"][0]["group"] = "part"
    location = api.post("/solve?wait=0", json=plan).headers["Location"]
    eventually(lambda: api.get(location).json().get("progress"))
    solve, unknown = api.get(f"{location}?group=part").json(), api.get(f"{location}?group=x")
    api.delete(location)

    assert (solve["status"], solve["result"], "progress" in solve) == ("running", None, False)
    assert unknown.status_code == 422


def test_the_command_writes_only_the_group(tmp_path):
    files = tmp_path / "press.html", tmp_path / "press.xer"
    flags = f"--report={files[0]}", f"--export={files[1]}"
    output = run("solve", "-", "--group=press", "--json", *flags, document=orders()).output
    unknown = run("solve", "-", "--group=pres", document=orders())

    assert json.loads(output)["makespan"] == 7
    for text in (output, *(each.read_text() for each in files)):
        assert ("press/lift" in text, "rival" in text) == (True, False)
    assert (unknown.exit_code, 'Did you mean "press"?' in unknown.output) == (1, True)
