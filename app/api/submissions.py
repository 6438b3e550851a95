"""From a body to a solve that is ready to store. This runs in a child process."""

import hashlib
import json
from typing import Any, NamedTuple

from app.faults import BadInputError, Fault, TooLargeError, fault
from app.jobs.callback_urls import objection_to
from app.revisions.baseline import baseline_after
from app.revisions.handovers import carry_on_handovers
from app.revisions.merging import Revised
from app.revisions.scenarios import read_with_scenarios
from app.schemas.portfolio import packed
from app.schemas.request import SolveRequest
from app.settings import Settings
from app.store.lifecycle import Submission
from app.validation.json_text import decode, parse_json


class Sender(NamedTuple):
    caller: str
    request_id: str | None
    idempotency_key: str | None


class Parent(NamedTuple):
    id: str
    document: str
    result: str | None


def read_submission(body: bytes, sender: Sender, settings: Settings) -> Submission:
    text = decode(body)
    document = parse_json(text, settings)
    request = _checked(document, settings)
    return _submission(request, text, sender, sender.idempotency_key and _fingerprint(document))


def read_revision(body: bytes, parent: Parent, sender: Sender, settings: Settings) -> Submission:
    changes = parse_json(decode(body), settings)
    revised = Revised(json.loads(parent.document), changes)
    if result := json.loads(parent.result or "null"):
        carry_on_handovers(revised, result)
    revised.start_from(baseline_after(revised, result))
    try:
        request = _checked(revised.document, settings)
    except BadInputError as error:
        raise BadInputError(map(revised.placed, error.faults)) from None

    text = json.dumps(packed(revised.document), ensure_ascii=False, separators=(",", ":"))
    _check_size(text, settings)
    fingerprint = sender.idempotency_key and _fingerprint([parent.id, changes])
    return _submission(request, text, sender, fingerprint)


def fingerprint_of_revision(body: bytes, parent_id: str, settings: Settings) -> str:
    return _fingerprint([parent_id, parse_json(decode(body), settings)])


def _checked(document: Any, settings: Settings) -> SolveRequest:
    faults = _callback_faults(document, settings)
    try:
        request = read_with_scenarios(document, settings)
    except BadInputError as error:
        raise BadInputError([*error.faults, *faults]) from None
    if faults:
        raise BadInputError(faults)
    return request


def _callback_faults(document: Any, settings: Settings) -> list[Fault]:
    url = document.get("callback_url") if isinstance(document, dict) else None
    objection = objection_to(url, settings) if isinstance(url, str) else None
    return [fault(("callback_url",), objection)] if objection else []


def _check_size(text: str, settings: Settings) -> None:
    """Refuse to store a request too large to be posted, or revisions could grow without end."""
    try:
        if len(text.encode()) > settings.max_body_bytes:
            raise TooLargeError(f"It has more bytes than {settings.name('max_body_bytes')}.")
        parse_json(text, settings)
    except TooLargeError as error:
        raise TooLargeError(
            f"The revised project with its baseline is too large. {error}"
        ) from None


def _fingerprint(document: Any) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()


def _submission(
    request: SolveRequest, text: str, sender: Sender, fingerprint: str | None
) -> Submission:
    return Submission(
        sender.caller,
        text,
        request.options.time_limit,
        request.name,
        metadata=None if request.metadata is None else json.dumps(request.metadata),
        request_id=sender.request_id,
        idempotency_key=sender.idempotency_key,
        fingerprint=fingerprint,
        callback_url=request.callback_url,
    )
