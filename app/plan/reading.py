"""From a JSON document to a request that is known to be sound, or to all of its faults."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from app.plan.checks import option_faults, project_faults
from app.plan.faults import BadInputError, Fault, fault
from app.plan.limits import Limits
from app.plan.request import SolveRequest
from app.plan.shape import check_shape
from app.plan.text import lossy_values


def read_request(document: Any, limits: Limits) -> SolveRequest:
    _refuse(_too_many(document, limits))
    request, misfits = check_shape(SolveRequest, document)
    faults = chain(lossy_values(document), misfits)
    if request is None:
        raise BadInputError(faults)
    # An option that is wrong in itself says nothing about the others.
    if not any(each.pointer == "/options/method" for each in misfits):
        faults = chain(faults, option_faults(request, limits))
    _refuse(chain(faults, project_faults(request, limits)))
    return request


def _too_many(document: Any, limits: Limits) -> Iterator[Fault]:
    for field in ("resources", "activities", "precedences", "milestones"):
        items = document.get(field) if isinstance(document, dict) else None
        if isinstance(items, list) and len(items) > getattr(limits, f"max_{field}"):
            yield fault(
                (field,), f"{len(items):,} {field} are above {limits.name(f'max_{field}')}."
            )


def _refuse(faults: Iterator[Fault]) -> None:
    error = BadInputError(faults)
    if error.faults:
        raise error
