"""The database, the queue and the child processes, as the routes use them."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, TypeVar, TypeVarTuple

from anyio import CapacityLimiter, Event, to_thread
from fastapi import Depends, Request

from app.api.long_polling import Waiters
from app.api.visits import CallerSlots, current_visit
from app.jobs.children import LARGE, Children, GivenUpError, is_large
from app.jobs.dispatcher import Dispatcher
from app.store import solves
from app.store.solves import Record

Arguments = TypeVarTuple("Arguments")
Value = TypeVar("Value")


class _ThreadPool:
    """Threads for one kind of work, with a limit in all and a limit for each caller."""

    def __init__(self, *, in_all: int, per_caller: int) -> None:
        self._threads, self._per_caller = CapacityLimiter(in_all), CallerSlots(per_caller)

    async def run(self, work: Callable[[*Arguments], Value], *args: *Arguments) -> Value:
        async with self._per_caller.of[current_visit().caller]:
            return await to_thread.run_sync(work, *args, limiter=self._threads)


class Service:
    """Runs the routes' blocking work in threads.

    Each kind of work has its own pool, so that no kind and no caller crowds out another.
    """

    def __init__(
        self, dispatcher: Dispatcher, children: Children, *, beyond_loopback: bool = False
    ) -> None:
        self.dispatcher, self.children = dispatcher, children
        self.database, self.settings = dispatcher.database, dispatcher.settings
        self.beyond_loopback = beyond_loopback
        self.starting, self.stopping = True, False
        self._start_is_over = Event()
        self.waiters = Waiters(dispatcher)
        self.work_slots, self._reply_slots = CallerSlots(2), CallerSlots(2)
        self.table_slots = CallerSlots(2)
        """For agendas and load tables. Even a small solve can have large ones, which stay in memory
        until they are sent. Take such a slot before any other, or two requests could deadlock."""
        self._reads = _ThreadPool(in_all=6, per_caller=4)
        self._writes = _ThreadPool(in_all=3, per_caller=2)
        self._small_requests = _ThreadPool(in_all=6, per_caller=2)
        self._small_work = _ThreadPool(in_all=6, per_caller=2)
        self._large_work = _ThreadPool(in_all=2, per_caller=1)

    def end_start(self, *, is_ready: bool) -> None:
        """Let the work go on that waits for the solver, or else refuse it."""
        self.starting = not is_ready
        self._start_is_over.set()

    async def read(self, query: Callable[[*Arguments], Value], *args: *Arguments) -> Value:
        return await self._reads.run(query, *args)

    async def write(self, change: Callable[[*Arguments], Value], *args: *Arguments) -> Value:
        return await self._writes.run(change, *args)

    async def accept(
        self, size: int, work: Callable[[*Arguments], Value], *args: *Arguments
    ) -> Value:
        """Read a solve request of `size` bytes, in a child process."""
        await self._started()
        pool = self._large_work if is_large(size) else self._small_requests
        return await pool.run(partial(self.children.run, size, work, *args))

    async def compute(
        self, size: int, work: Callable[[*Arguments], Value], *args: *Arguments
    ) -> Value:
        """Convert, evaluate or write `size` bytes, in a child process.

        `work` must be a module's function, and its arguments and its answer fit for pickling.
        """
        await self._started()
        pool = self._large_work if is_large(size) else self._small_work
        return await pool.run(partial(self.children.run, size, work, *args, with_files=True))

    async def glance(self, caller: str, solve_id: str) -> Record:
        """Load a solve, but without its metadata and its result if they are large."""
        return await self.read(solves.get, self.database, caller, solve_id, LARGE)

    async def for_reply(self, caller: str, glanced: Record) -> Record:
        """Load the whole solve. For a large one, wait until the caller has a free slot."""
        if not is_large(glanced.reply_size):
            return glanced
        await current_visit().enter(self._reply_slots)
        return await self.read(solves.get, self.database, caller, glanced.id)

    async def project(self, caller: str, glanced: Record) -> str:
        """Load the solve's request. For a large one, wait until the caller has a free slot."""
        if is_large(glanced.request_size):
            await current_visit().enter(self._reply_slots)
        return await self.read(solves.get_project, self.database, caller, glanced.id)

    async def for_work(self, caller: str, solve_id: str) -> tuple[Record, str]:
        """Load the whole solve and its request. For large ones, wait for a free work slot."""
        record = await self.glance(caller, solve_id)
        if is_large(record.request_size + record.reply_size):
            await current_visit().enter(self.work_slots)
            record = await self.read(solves.get, self.database, caller, solve_id)
        return record, await self.read(solves.get_project, self.database, caller, solve_id)

    async def _started(self) -> None:
        if self.starting:
            await self._start_is_over.wait()
        if self.starting:
            raise GivenUpError


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


TheService = Annotated[Service, Depends(_service)]
