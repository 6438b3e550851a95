"""One solve's way through a worker, from its job being taken to its result being stored."""

import logging
import time
from collections.abc import Callable
from threading import Event
from typing import Any, TypeVar

from app import logs
from app.faults import BadInputError
from app.jobs.children import Children
from app.jobs.dispatcher import Dispatcher
from app.jobs.queue import HandBack
from app.jobs.solving_apart import Run, SolvingApart
from app.store import lifecycle, solves
from app.store.database import OUTAGES, cause

log = logging.getLogger(__name__)

Value = TypeVar("Value")

MOST_CRASHES = 3


class Runner:
    def __init__(self, dispatcher: Dispatcher, children: Children) -> None:
        self._dispatcher, self._database = dispatcher, dispatcher.database
        self._solver = SolvingApart(children, dispatcher.settings)
        self._runs: set[Run] = set()
        self._draining, self._giving_up = Event(), Event()
        dispatcher.notifications.on("cancelled", self._stop)

    @property
    def solve_ids(self) -> set[str]:
        return {run.solve_id for run in list(self._runs)}

    def run(self, solve_id: str) -> None:
        """Run a solve until it has ended. In a stopping worker, raise `HandBack` instead."""
        run = Run(solve_id)
        self._runs.add(run)
        try:
            with logs.about(solve_id=solve_id):
                self._admit(run)
        finally:
            self._runs.remove(run)
        if self._draining.is_set():
            raise HandBack

    def sync(self) -> None:
        """Stop the runs that are no longer wanted, and store the others' best figures."""
        if runs := list(self._runs):
            cancelled = solves.unfinished(self._database, [run.solve_id for run in runs])
            for run in runs:
                if run.solve_id not in cancelled:
                    run.abandon.set()
                elif cancelled[run.solve_id]:
                    run.stop.set()
                elif run.progress is not None:
                    progress, run.progress = run.progress, None
                    with self._database.write() as connection:
                        lifecycle.note_progress(connection, run.solve_id, progress)

    def start_no_more(self) -> None:
        self._draining.set()

    def drain(self, seconds: float) -> None:
        """Give the running solves this long to end, then hand the rest back to the queue."""
        self._wait_until_idle(seconds)
        self._giving_up.set()
        for run in list(self._runs):
            run.abandon.set()
        self._wait_until_idle(3)

    def _admit(self, run: Run) -> None:
        state = self._patiently(lambda: self._count_crash(run.solve_id))
        if state is None or state.status not in solves.UNFINISHED:
            return
        logs.also_about(request_id=state.request_id)
        if state.crashes >= MOST_CRASHES:
            self._fail(run, f"Its worker died {MOST_CRASHES} times while solving it.")
            return
        if state.cancel_requested:
            run.stop.set()
        with self._solver.room(run, state.owner, state.request_size, unless=self._draining):
            if not self._draining.is_set():
                self._solve(run)

    def _count_crash(self, solve_id: str) -> Any:
        """Count a crash if the solve is already marked as running, since it has lost its worker."""
        with self._database.read() as connection:
            state = lifecycle.state(connection, solve_id)
        if state is None or state.status != "running":
            return state
        log.warning("Taking over a solve whose worker died", extra={"crashes": state.crashes + 1})
        with self._database.write() as connection:
            lifecycle.requeue(connection, solve_id, crashes=state.crashes + 1)
            return lifecycle.state(connection, solve_id)

    def _solve(self, run: Run) -> None:
        document = self._patiently(lambda: self._start(run.solve_id))
        if document is None:
            return
        log.info("Solve started")
        try:
            rows = self._solver.solve(run, document)
            if self._giving_up.is_set() and (rows is None or rows.status == "cancelled"):
                self._patiently(lambda: self._hand_back(run.solve_id))
            elif self._patiently(lambda: self._dispatcher.finish(run.solve_id, rows)):
                log.info("Solve ended", extra=rows.stats if rows else {})
            else:
                log.info("Result dropped, since the solve has ended or was deleted")
        except BadInputError as error:
            self._fail(run, " ".join(fault.detail for fault in error.faults))
        except Exception as error:
            log.exception("Solve raised an error")
            self._fail(run, f"Leeway met an internal error ({type(error).__name__}); see its log.")

    def _start(self, solve_id: str) -> str | None:
        with self._database.write() as connection:
            return lifecycle.start(connection, solve_id)

    def _hand_back(self, solve_id: str) -> None:
        with self._database.write() as connection:
            lifecycle.requeue(connection, solve_id)
        log.info("Solve handed back to the queue")

    def _fail(self, run: Run, reason: str) -> None:
        self._patiently(lambda: self._dispatcher.fail(run.solve_id, reason))
        log.warning("Solve failed", extra={"reason": reason})

    def _stop(self, solve_id: str) -> None:
        for run in list(self._runs):
            if run.solve_id == solve_id:
                run.stop.set()

    def _patiently(self, step: Callable[[], Value]) -> Value:
        """Repeat a step for as long as the database is down or full."""
        pause = 0.1
        while True:
            try:
                return step()
            except OUTAGES as error:
                log.warning("Waiting for the database", extra={"cause": cause(error)})
                if self._giving_up.wait(pause):
                    raise HandBack from None
                pause = min(2 * pause, 2)

    def _wait_until_idle(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while self._runs and time.monotonic() < until:
            time.sleep(0.02)
