"""Which callback URLs are allowed. They are parsed only by the library that calls them."""

import httpx

from app.faults import quoted
from app.settings import Settings

_PORTS = {"http": 80, "https": 443}


def host_and_port(url: str) -> str:
    """Return a URL's host and port in the form that `LEEWAY_CALLBACK_HOSTS` lists."""
    parsed = httpx.URL(url)
    host = parsed.raw_host.decode("ascii").lower()
    port = _PORTS[parsed.scheme] if parsed.port is None else parsed.port
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def objection_to(url: str, settings: Settings) -> str | None:
    try:
        parsed = httpx.URL(url)
        is_web = parsed.scheme in _PORTS and bool(parsed.host)
    except (httpx.InvalidURL, ValueError):
        is_web = False
    if not is_web:
        return f'"callback_url" must be an http or https URL, not {quoted(url)}.'
    if parsed.userinfo:
        return '"callback_url" must not hold a user or a password. The event is signed instead.'
    if (host := host_and_port(url)) not in settings.callback_hosts:
        return f"Leeway may not call {quoted(host)}, which is not in LEEWAY_CALLBACK_HOSTS."
    return None
