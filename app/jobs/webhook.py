"""One attempt at a callback, as the Standard Webhooks specification has it."""

import asyncio
import re
import ssl
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cache
from http import HTTPStatus
from typing import NamedTuple

import httpx
from standardwebhooks import Webhook

from app.jobs.callback_urls import objection_to
from app.schemas.event import EndedSolve, SolveEnded
from app.settings import Settings
from app.store.callbacks import Due

ATTEMPT_SECONDS = 20
"""The specification recommends 15 to 30."""

_OVERLOADED = HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT


class Miss(NamedTuple):
    reason: str
    is_final: bool = False
    is_overloaded: bool = False
    """Whether the receiver's answer asks for fewer calls."""
    retry_after: float = 0
    """The seconds that the receiver asks to be left before the next attempt."""


def attempt(callback: Due, settings: Settings) -> Miss | None:
    """Post the callback once, and return why it failed, or None if it was delivered.

    The URL is checked again, since this worker may allow other hosts than the API did.
    """
    if objection := objection_to(callback.url, settings):
        return Miss(objection)
    body, headers = _signed_event(callback, settings.callback_secrets)
    try:
        reply = asyncio.run(_post(callback.url, body, headers))
    except TimeoutError:
        return Miss(f"The receiver did not answer within {ATTEMPT_SECONDS} seconds.")
    except httpx.ConnectError as error:
        return Miss(f"No connection to the receiver: {error}.")
    except (httpx.HTTPError, httpx.InvalidURL, OSError) as error:
        return Miss(f"The receiver gave no proper answer ({type(error).__name__}).")
    return None if reply.is_success else _refusal(reply)


def _refusal(reply: httpx.Response) -> Miss:
    status, seconds = reply.status_code, _seconds_until(reply.headers.get("Retry-After", "0"))
    reason = f"The receiver answered {status}."
    if reply.is_redirect:
        reason += " Redirects are not followed."
    if seconds is None:
        reason += " Its Retry-After is ignored, since it is neither whole seconds nor an HTTP date."
    return Miss(
        reason,
        is_final=status == HTTPStatus.GONE,
        is_overloaded=status in _OVERLOADED or bool(seconds),
        retry_after=seconds or 0,
    )


def _seconds_until(retry_after: str) -> float | None:
    """Read the value of a `Retry-After` header. Return None if it has neither of the two forms."""
    if re.fullmatch("[0-9]+", retry_after):
        return float(retry_after)
    try:
        time = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return None
    return max((time.replace(tzinfo=time.tzinfo or UTC) - datetime.now(UTC)).total_seconds(), 0)


def _signed_event(callback: Due, secrets: list[str]) -> tuple[str, dict[str, str]]:
    solve = EndedSolve.model_validate({"id": callback.solve_id, "status": callback.status})
    event = SolveEnded(type="solve.ended", timestamp=callback.finished_at, data=solve)
    body, event_id, now = event.model_dump_json(), f"msg_{callback.solve_id}", datetime.now(UTC)
    return body, {
        "Content-Type": "application/json",
        "User-Agent": "Leeway",
        "webhook-id": event_id,
        "webhook-timestamp": str(int(now.timestamp())),
        "webhook-signature": " ".join(Webhook(each).sign(event_id, now, body) for each in secrets),
    }


async def _post(url: str, body: str, headers: dict[str, str]) -> httpx.Response:
    """Post the event and return the reply, without reading its body.

    It is asynchronous so that one time limit covers the whole exchange.
    """
    client = httpx.AsyncClient(verify=_trust(), trust_env=False, timeout=None)
    async with (
        asyncio.timeout(ATTEMPT_SECONDS),
        client,
        client.stream("POST", url, content=body, headers=headers, follow_redirects=False) as reply,
    ):
        return reply


@cache
def _trust() -> ssl.SSLContext:
    """Create the TLS context for callbacks, which takes `SSL_CERT_FILE` into account."""
    return httpx.create_ssl_context()
