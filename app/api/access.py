"""Who may call: API keys, or without them anyone on this machine except a web page."""

import hashlib
import hmac
from ipaddress import ip_address
from typing import Annotated
from urllib.parse import urlsplit

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from app import logs
from app.api.service import Service, TheService
from app.api.visits import current_visit
from app.faults import quoted
from app.settings import ApiKey

ANONYMOUS = ""

_bearer = HTTPBearer(
    scheme_name="ApiKey", description="Needed when `LEEWAY_API_KEYS` is set.", auto_error=False
)


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


async def _caller(
    request: Request,
    service: TheService,
    credentials: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)],
) -> str:
    if not service.settings.api_keys:
        _refuse_web_pages(request, service)
        return ANONYMOUS
    name = credentials and _owner_of(credentials.credentials, service.settings.api_keys)
    if not name:
        detail = "This key is unknown." if credentials else "Send Authorization: Bearer KEY."
        raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})
    logs.also_about(caller=name)
    current_visit().caller = name
    return name


Caller = Annotated[str, Depends(_caller)]
"""The name of the caller's key. A caller sees only the solves made under that name."""

KNOWN_CALLER = Depends(_caller)


def _owner_of(offered: str, keys: tuple[ApiKey, ...]) -> str | None:
    """Find the caller whom an API key belongs to.

    It compares the digests of all keys, so that the time taken says nothing about any of them.
    """
    digest, owner = _digest(offered), None
    for key in keys:
        if hmac.compare_digest(digest, _digest(key.secret.get_secret_value())):
            owner = key.name
    return owner


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode()).digest()


def _refuse_web_pages(request: Request, service: Service) -> None:
    """Refuse requests that come from a web page in a browser.

    A page can send requests here, and by pointing its own host name here it could read them.
    """
    host = request.headers.get("host", "")
    if not _is_ours(host, service):
        raise HTTPException(
            403,
            f"Without API keys, Leeway does not answer for the host {quoted(host)}. "
            "Add it to LEEWAY_ALLOWED_HOSTS, or set LEEWAY_API_KEYS.",
        )
    origin = request.headers.get("origin")
    if origin not in (None, f"http://{host}", f"https://{host}", *service.settings.cors_origins):
        raise HTTPException(
            403,
            f"Without API keys, pages of {quoted(origin)} can't call Leeway. "
            "Add the origin to LEEWAY_CORS_ORIGINS.",
        )


def _is_ours(host: str, service: Service) -> bool:
    try:
        name = urlsplit(f"//{host}").hostname or ""
        if is_loopback(name) or name in service.settings.allowed_hosts:
            return True
        ip_address(name)  # unlike a name, an address can't be pointed elsewhere
    except ValueError:
        return False
    return service.beyond_loopback
