"""The worker: takes jobs, keeps its heartbeat, and stops without losing anything."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Thread
from uuid import uuid4

from app.jobs.callback_sender import CallbackSender
from app.jobs.children import Children
from app.jobs.dispatcher import Dispatcher
from app.jobs.maintenance import Maintenance
from app.jobs.queue import Consumer
from app.jobs.runner import Runner
from app.store import heartbeats
from app.store.database import OUTAGES, cause

log = logging.getLogger(__name__)

_USUAL_RECORDING_SECONDS, _SLOW_RECORDING_SECONDS = 0.006, 0.05


class Worker:
    """Runs solves from the queue. It starts working as soon as it is created."""

    def __init__(self, dispatcher: Dispatcher, children: Children) -> None:
        self._dispatcher, self._id = dispatcher, uuid4().hex
        self._runner = Runner(dispatcher, children)
        self._leaving, self._left = Event(), Event()
        self._worth_a_look, self._took_a_job = Event(), Event()
        settings = dispatcher.settings

        heartbeats.forget_the_dead(dispatcher.database)
        self._beat()
        dispatcher.queue.configure(settings.solves_per_worker, settings.solves_per_caller)
        self._consumer = Consumer(dispatcher.database, self._id, self._run)
        dispatcher.notifications.on("queued", self._on_queued)

        maintenance = Maintenance(dispatcher, self._consumer, self._runner, self._id)
        pulse = min(settings.worker_timeout / 5, 1)
        self._heart = _repeat(self._beat, pulse, until=self._left)
        _repeat(self._runner.sync, 0.15, until=self._left)
        _repeat(maintenance.rescue, pulse, until=self._leaving)
        _repeat(maintenance.tidy, 5 * pulse, until=self._leaving)
        _repeat(self._fill_freed_slots, 0, until=self._leaving)
        self._callback_sender = CallbackSender(dispatcher)
        _repeat(self._callback_sender.send_what_is_due, 0, until=self._left)
        log.info("Worker started", extra={"worker_id": self._id})

    def stop(self) -> None:
        """Let short solves and callbacks end, and hand the others back."""
        began, seconds = time.monotonic(), self._dispatcher.settings.drain_seconds
        self._leaving.set()
        self._runner.start_no_more()
        # Stopping the consumer can wait on a database that is down; the drain must not.
        stopping = Thread(target=self._consumer.stop, daemon=True)
        stopping.start()
        self._runner.drain(seconds)
        stopping.join(2)
        self._left.set()
        self._callback_sender.stop(began + seconds - time.monotonic())
        self._heart.join(2)
        with suppress(*OUTAGES):  # the heartbeat then runs out instead
            heartbeats.sign_off(self._dispatcher.database, self._id)
        log.info("Worker stopped", extra={"worker_id": self._id})

    def _run(self, solve_id: str) -> None:
        self._took_a_job.set()
        self._runner.run(solve_id)
        self._worth_a_look.set()

    def _beat(self) -> None:
        heartbeats.beat(
            self._dispatcher.database, self._id, self._dispatcher.settings.worker_timeout
        )

    def _on_queued(self, _: str) -> None:
        """React to a queued solve. Polling is costly, so a busy worker polls once for many."""
        if self._runner.solve_ids:
            self._worth_a_look.set()
        else:
            self._wake()

    def _wake(self) -> None:
        if not self._leaving.is_set():
            self._consumer.wake()

    def _fill_freed_slots(self) -> None:
        """Poll the queue after a job ends, once the queue has had a moment to record that end."""
        if self._worth_a_look.wait(1):
            time.sleep(_USUAL_RECORDING_SECONDS)
            self._worth_a_look.clear()
            self._took_a_job.clear()
            self._wake()
            if not (self._worth_a_look.wait(_SLOW_RECORDING_SECONDS) or self._took_a_job.is_set()):
                self._wake()


def _repeat(chore: Callable[[], None], pause: float, until: Event) -> Thread:
    def keep_going() -> None:
        while not until.is_set():
            try:
                chore()
            except OUTAGES as error:
                log.warning("The database is unavailable", extra={"cause": cause(error)})
                until.wait(1)
            except Exception:
                if not until.is_set():
                    log.exception("A chore failed", extra={"chore": chore.__name__})
                until.wait(1)
            until.wait(pause)

    thread = Thread(target=keep_going, name=chore.__name__, daemon=True)
    thread.start()
    return thread
