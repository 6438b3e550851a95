"""The state of one request: its caller, and the slots that it holds until its reply is sent."""

import asyncio
from collections import defaultdict
from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass, field

from starlette.types import ASGIApp, Message, Receive, Scope, Send

STALL_SECONDS = 60
"""How long a body may stand still, in either direction."""

_PIECE_BYTES = 1_000_000


class CallerSlots:
    """Limits how many pieces of work each caller has at once. Further requests wait for a slot."""

    def __init__(self, count: int) -> None:
        self.of: dict[str, asyncio.Semaphore] = defaultdict(lambda: asyncio.Semaphore(count))


@dataclass
class Visit:
    caller: str = ""
    _held: set[CallerSlots] = field(default_factory=set)

    async def enter(self, slots: CallerSlots) -> None:
        if slots not in self._held:
            await slots.of[self.caller].acquire()
            self._held.add(slots)

    def leave(self) -> None:
        while self._held:
            self._held.pop().of[self.caller].release()


_visit: ContextVar[Visit] = ContextVar("visit")


def current_visit() -> Visit:
    return _visit.get()


class Visits:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_paced(message: Message) -> None:
            """Send a large body in pieces, and give up on a caller who stops reading.

            Otherwise the server would take it whole, and keep it for as long as the caller is slow.
            """
            body = message.get("body", b"")
            if len(body) <= _PIECE_BYTES:
                await send(message)
                return
            with suppress(TimeoutError):  # the server then closes the connection
                for first in range(0, len(body), _PIECE_BYTES):
                    end = first + _PIECE_BYTES
                    has_more = end < len(body) or message.get("more_body", False)
                    async with asyncio.timeout(STALL_SECONDS):
                        await send({**message, "body": body[first:end], "more_body": has_more})

        token = _visit.set(visit := Visit())
        try:
            await self._app(scope, receive, send_paced)
        finally:
            visit.leave()
            _visit.reset(token)
