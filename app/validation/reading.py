"""From a JSON document to a request that is known to be sound, or to all of its faults."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeVar

from app.faults import BadInputError, Fault, fault, listing
from app.limits import Limits
from app.schemas.request import EvaluateRequest, SolveRequest
from app.translation.plan import Plan
from app.validation.field_checks import check_fields
from app.validation.infeasibility import obstacle_faults
from app.validation.json_text import lossy_values
from app.validation.option_checks import option_faults
from app.validation.project_checks import project_faults
from app.validation.time_checks import time_faults

Request = TypeVar("Request", bound=SolveRequest)


def read_request(document: Any, limits: Limits) -> SolveRequest:
    request = read_project(document, limits)
    _refuse(impossibilities(request))
    return request


def read_project(document: Any, limits: Limits) -> SolveRequest:
    """Sound in itself, though it may have no schedule."""
    return _read(SolveRequest, document, limits)


def impossibilities(request: SolveRequest) -> Iterator[Fault]:
    # Only these can make a plan impossible, and translating a large one takes a while.
    is_fixed = any(each.fixed_start is not None for each in request.activities)
    if is_fixed or any(each.availability for each in request.resources):
        yield from obstacle_faults(Plan(request, request.weighting))


def read_evaluation(document: Any, limits: Limits) -> EvaluateRequest:
    request = _read(EvaluateRequest, document, limits)
    listed = {each.id for each in request.schedule}
    if missing := [each.id for each in request.activities if each.id not in listed]:
        raise BadInputError([fault(("schedule",), f"There is no start for {listing(missing)}.")])
    return request


def _read(model: type[Request], document: Any, limits: Limits) -> Request:
    _refuse(_too_many(document, limits))
    request, misfits = check_fields(model, document)
    faults = chain(lossy_values(document), misfits)
    if request is None:
        raise BadInputError(faults)
    # A check is left out where a field that it builds on could not be read.
    unread = {each.pointer.split("/")[-1] for each in misfits}
    unread |= {each.pointer.split("/")[1] for each in misfits}
    if "method" not in unread:
        faults = chain(faults, option_faults(request, limits))
    faults = chain(faults, project_faults(request))
    if not unread & {"calendar", "status_time", "actual_start", "id"}:
        starts = {field: getattr(request, field, []) for field in ("baseline", "schedule")}
        faults = chain(faults, time_faults(request, starts, limits))
    _refuse(faults)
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
