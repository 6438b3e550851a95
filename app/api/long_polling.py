"""Holding replies until their solves end, at the cost of one query per poll for all of them."""

import asyncio
from collections import defaultdict
from contextlib import suppress

from anyio import to_thread

from app.jobs.dispatcher import Dispatcher
from app.store import solves
from app.store.database import OUTAGES

_POLL_SECONDS = 0.1
_IDS_PER_QUERY = 1000


class Waiters:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._waiting: dict[str, set[asyncio.Event]] = defaultdict(set)
        # A solve can end between the read that finds it unfinished and the wait that follows.
        self._just_ended: dict[str, None] = {}
        self._closed = False

    async def until_ended(self, solve_id: str, seconds: float) -> None:
        if self._closed or solve_id in self._just_ended:
            return
        ended = asyncio.Event()
        self._waiting[solve_id].add(ended)
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(ended.wait(), seconds)
        finally:
            self._waiting[solve_id].remove(ended)
            if not self._waiting[solve_id]:
                del self._waiting[solve_id]

    async def watch(self) -> None:
        """Poll for solves that have ended, for as long as the application runs."""
        loop = asyncio.get_running_loop()

        def on_hint(solve_id: str) -> None:
            with suppress(RuntimeError):  # the loop has closed
                loop.call_soon_threadsafe(self._release, solve_id)

        self._dispatcher.notifications.on("ended", on_hint)
        while True:
            await asyncio.sleep(_POLL_SECONDS)
            waited_for = list(self._waiting)
            for first in range(0, len(waited_for), _IDS_PER_QUERY):
                ids = waited_for[first : first + _IDS_PER_QUERY]
                with suppress(*OUTAGES):
                    unfinished = await to_thread.run_sync(
                        solves.unfinished, self._dispatcher.database, ids
                    )
                    for solve_id in set(ids).difference(unfinished):
                        self._release(solve_id)

    def close(self) -> None:
        """Release every waiting reply, so that the server can stop."""
        self._closed = True
        for solve_id in self._waiting:
            self._release(solve_id)

    def _release(self, solve_id: str) -> None:
        self._just_ended[solve_id] = None
        if len(self._just_ended) > 1000:
            del self._just_ended[next(iter(self._just_ended))]
        for ended in self._waiting.get(solve_id, ()):
            ended.set()
