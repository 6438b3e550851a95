"""Reading a planner's file in a test. 1 March 2027 is a Monday."""

import pytest

from app.faults import BadInputError
from app.formats.detect import convert
from app.formats.imported import Hints
from app.limits import Limits
from app.scheduling.solving import solve_request
from app.validation.reading import read_request


def read(text, limits=None, **hints):
    data = text.encode() if isinstance(text, str) else text
    return convert(data, limits or Limits(), Hints(**hints))


def refusal(text, limits=None, **hints):
    with pytest.raises(BadInputError) as caught:
        read(text, limits, **hints)
    return " ".join(fault.detail for fault in caught.value.faults)


def solve(project):
    request = read_request(project | {"options": {"method": "priority"}}, Limits())
    return request, solve_request(request)


def days(imported):
    """Each activity's first and last day, as "03-01 03-05"."""
    activities = solve(imported.project)[1].activities
    return {each.id: f"{each.start_at[5:10]} {each.finish_at[5:10]}" for each in activities}


def starts(imported):
    """Each activity's day of the month, with the time if it has one."""
    return {each.id: each.start_at[8:] for each in solve(imported.project)[1].activities}


def noticed(imported):
    """The ids under each code."""
    found = {}
    for each in imported.notices.listed():
        found.setdefault(each.code, []).extend(each.activities)
    return found


def by_id(imported, part="activities"):
    return {each["id"]: each for each in imported.project[part]}
