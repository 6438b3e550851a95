"""What the routes work with."""

from collections.abc import Callable
from typing import Annotated, TypeVar, TypeVarTuple

from anyio import CapacityLimiter, to_thread
from fastapi import Depends, Request

from app.api.long_polling import Waiters
from app.jobs.dispatcher import Dispatcher

Arguments = TypeVarTuple("Arguments")
Value = TypeVar("Value")

_LARGE_BYTES = 100_000


class Service:
    """Blocking work goes to threads, in separate pools: no kind can crowd out a status read."""

    def __init__(self, dispatcher: Dispatcher, *, beyond_loopback: bool = False) -> None:
        self.dispatcher, self.database, self.settings = (
            dispatcher,
            dispatcher.database,
            dispatcher.settings,
        )
        self.beyond_loopback = beyond_loopback
        self.stopping = False
        self.waiters = Waiters(dispatcher)
        self._reads, self._writes = CapacityLimiter(4), CapacityLimiter(2)
        self._small_work = CapacityLimiter(3)
        self._large_requests, self._large_work = CapacityLimiter(1), CapacityLimiter(2)

    async def read(self, query: Callable[[*Arguments], Value], *args: *Arguments) -> Value:
        return await to_thread.run_sync(query, *args, limiter=self._reads)

    async def write(self, change: Callable[[*Arguments], Value], *args: *Arguments) -> Value:
        return await to_thread.run_sync(change, *args, limiter=self._writes)

    async def accept(
        self, size: int, work: Callable[[*Arguments], Value], *args: *Arguments
    ) -> Value:
        """Read a solve request of `size` bytes. Parsed JSON is bulky, so large ones take turns."""
        limiter = self._large_requests if size > _LARGE_BYTES else self._small_work
        return await to_thread.run_sync(work, *args, limiter=limiter)

    async def compute(
        self, size: int, work: Callable[[*Arguments], Value], *args: *Arguments
    ) -> Value:
        """Convert, evaluate or write `size` bytes. Large ones take turns, and hold up no solve."""
        limiter = self._large_work if size > _LARGE_BYTES else self._small_work
        return await to_thread.run_sync(work, *args, limiter=limiter)


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


TheService = Annotated[Service, Depends(_service)]
