"""Every error as an RFC 9457 problem document."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from app.faults import (
    BadInputError,
    Fault,
    TooLargeError,
    UnreadableError,
    broken_rule,
    fault,
    parameter_fault,
    quoted,
)
from app.jobs.children import GivenUpError
from app.jobs.dispatcher import KeyReusedError, QueueFullError
from app.schemas.replies import Reply
from app.store.database import OUTAGES, cause
from app.store.solves import NoSuchSolveError

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"

_TEMPORARY = (429, 503)
_RETRY = {"Retry-After": "2"}
_MEANINGS = {
    400: "The body can't be read. The detail gives the line and the column.",
    401: "The API key is missing or unknown.",
    403: "Without API keys: the request came from a web page, or for a foreign host name.",
    404: "There is no such solve: it was deleted, or belongs to another key.",
    408: "The body stopped arriving.",
    409: "The Idempotency-Key was used before with another body.",
    413: "The body, or the memory or time that it takes, is past a limit, which the detail names.",
    415: "The body must be sent as `application/json`.",
    422: "The request has faults. All of them are listed, and nothing was queued.",
    429: "The caller has too many solves queued. Try again after `Retry-After` seconds.",
    503: "The database is down or full. Try again after `Retry-After` seconds.",
}


class Problem(Reply):
    """What went wrong, as in RFC 9457."""

    type: str
    """Always `about:blank`: the status tells the kinds apart."""
    title: str
    """The status in words."""
    status: int
    """The HTTP status."""
    detail: str
    """What went wrong, for people to read."""
    errors: list[Fault]
    """Each fault with its place."""


def problem(
    status: int,
    detail: str,
    faults: list[Fault] | None = None,
    headers: Mapping[str, str] | None = None,
) -> Response:
    errors = faults or [fault((), detail)]
    title = HTTPStatus(status).phrase
    body = Problem(type="about:blank", title=title, status=status, detail=detail, errors=errors)
    retry = _RETRY if status in _TEMPORARY else {}
    return Response(body.model_dump_json(), status, {**retry, **(headers or {})}, MEDIA_TYPE)


def replies(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """Declare these error statuses for the OpenAPI document."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    retry = {"Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}}}
    return {
        status: {"description": _MEANINGS[status], "content": content}
        | ({"headers": retry} if status in _TEMPORARY else {})
        for status in statuses
    }


def install(app: FastAPI) -> None:
    ours = (BadInputError, NoSuchSolveError, KeyReusedError, QueueFullError, GivenUpError)
    for kind in (*ours, *OUTAGES, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _handle)


async def _handle(_: Request, error: Exception) -> Response:
    match error:
        case BadInputError():
            status = {UnreadableError: 400, TooLargeError: 413}.get(type(error), 422)
            return _listing(status, error.faults)
        case RequestValidationError():
            return _listing(422, [_parameter_fault(each) for each in error.errors()])
        case NoSuchSolveError():
            return problem(404, f"There is no solve {quoted(str(error))}.")
        case KeyReusedError():
            return problem(409, str(error))
        case QueueFullError():
            return problem(429, str(error))
        case GivenUpError():
            return problem(503, "This process is shutting down.")
        case HTTPException():
            return problem(error.status_code, error.detail, headers=error.headers)
    log.warning("The database is unavailable", extra={"cause": cause(error)})
    return problem(503, "The database is down or full. Try again shortly.")


def _listing(status: int, faults: list[Fault]) -> Response:
    more = f' See "errors" for {len(faults) - 1} more.' if len(faults) > 1 else ""
    return problem(status, faults[0].detail + more, faults)


def _parameter_fault(error: Mapping[str, Any]) -> Fault:
    place, name = error["loc"][:2]
    rule = broken_rule(error)
    state = "missing" if error["type"] == "missing" else f"{quoted(error['input'])}, but {rule}"
    detail = f"The {place} parameter {quoted(name)} is {state}."
    return parameter_fault(name if place == "query" else None, detail)
