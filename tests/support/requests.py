"""Solving, evaluating and refusing requests, without a server."""

import json

import pytest

from app.faults import BadInputError
from app.limits import Limits
from app.scheduling.evaluating import evaluate_request
from app.validation.json_text import parse_json
from app.validation.reading import read_evaluation, read_request
from tests.support.projects import solved

METHODS = [
    {"method": "optimize"},
    {"method": "exact"},
    {"method": "priority", "sgs": "parallel"},
    {"method": "priority", "rule": "R9"},
    {"method": "insertion", "algorithm": "W3", "criterion": "K2"},
    {"method": "insertion", "sgs": "parallel"},
]


def starts_of(result):
    return {each["id"]: each["start"] for each in result["activities"]}


def spans_of(result):
    return {each["id"]: (each["start"], each["finish"]) for each in result["activities"]}


def dates_of(result):
    return {each["id"]: (each["start_at"], each["finish_at"]) for each in result["activities"]}


def listed(result):
    """Its schedule, as a `baseline` or a `schedule`."""
    return [
        {"id": each["id"], "start": each.get("start_at", each["start"])}
        | {"resume": each.get("resume_at", each.get("resume"))}
        | {field: each[field] for field in ("mode", "assigned", "assigned_before") if field in each}
        for each in result["activities"]
    ]


def outcome(plan, **options):
    """The result, or the error's text."""
    try:
        return solved(plan | {"options": {"weighting": "given", "time_limit": 60, **options}})
    except BadInputError as error:
        return " ".join(fault.detail for fault in error.faults)


def on_one_crane(*activities, **crane):
    return {
        "resources": [{"id": "crane", "capacity": 1, **crane}],
        "activities": [{"demands": {"crane": 1}, **each} for each in activities],
    }


def faults(document):
    text = document if isinstance(document, str) else json.dumps(document)
    with pytest.raises(BadInputError) as caught:
        read_request(parse_json(text, Limits()), Limits())
    return {fault.pointer: fault.detail for fault in caught.value.faults}


def evaluated(plan, starts):
    """`starts` is a list as in a request, or a map by id."""
    listed = isinstance(starts, list)
    schedule = starts if listed else [{"id": name, "start": at} for name, at in starts.items()]
    request = read_evaluation(plan | {"schedule": schedule}, Limits())
    return evaluate_request(request).model_dump(mode="json")
