"""Gives every request an id and a log line, and a problem document if its route fails."""

import logging
import re
import time
from uuid import uuid4

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app import logs
from app.api.problem_details import problem

log = logging.getLogger(__name__)

_POLLED = ("/health", "/ready", "/metrics")


class RequestLogging:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        offered = Headers(scope=scope).get("x-request-id", "")
        request_id = offered if re.fullmatch(r"[A-Za-z0-9_.:-]{1,100}", offered) else uuid4().hex
        began, status = time.perf_counter(), None

        async def send_marked(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                headers = MutableHeaders(scope=message)
                headers.update({"X-Request-ID": request_id, "X-Content-Type-Options": "nosniff"})
            await send(message)

        with logs.about(request_id=request_id):
            try:
                await self._app(scope, receive, send_marked)
            except Exception:
                log.exception("A request raised an error")
                if status is None:
                    detail = f"Leeway met an internal error; see request {request_id} in its log."
                    await problem(500, detail)(scope, receive, send_marked)
            path = scope["path"].removeprefix(scope.get("root_path", ""))
            # Neither the query nor any header is logged, since a caller may put a key there.
            log.log(
                logging.DEBUG if status == 200 and path in _POLLED else logging.INFO,
                "Request",
                extra={
                    "method": scope["method"],
                    "path": scope["path"][:200],
                    "status": status,
                    "ms": round(1000 * (time.perf_counter() - began), 1),
                },
            )
