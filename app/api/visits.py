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


class Room:
    """Limits how many pieces of work each caller has at once. Further requests wait for a slot."""

    def __init__(self, places: int) -> None:
        self.of: dict[str, asyncio.Semaphore] = defaultdict(lambda: asyncio.Semaphore(places))


@dataclass
class Visit:
    caller: str = ""
    _rooms: set[Room] = field(default_factory=set)

    async def enter(self, room: Room) -> None:
        if room not in self._rooms:
            await room.of[self.caller].acquire()
            self._rooms.add(room)

    def leave(self) -> None:
        while self._rooms:
            self._rooms.pop().of[self.caller].release()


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
