"""What every worker does for the whole service: find stranded jobs, and clear away old rows."""

import logging
import math
import time
from datetime import timedelta

from app.jobs.dispatcher import Dispatcher
from app.jobs.queue import Consumer, Job
from app.jobs.runner import Runner
from app.store import heartbeats, lifecycle, solves

log = logging.getLogger(__name__)

_BATCH = 200


class Maintenance:
    def __init__(
        self, dispatcher: Dispatcher, consumer: Consumer, runner: Runner, worker_id: str
    ) -> None:
        self._dispatcher, self._consumer = dispatcher, consumer
        self._runner, self._worker_id = runner, worker_id
        self._idle_jobs: set[Job] = set()
        self._last_look = self._trust_from = -math.inf

    def rescue(self) -> None:
        """Put back the jobs of workers that have died, frozen or left."""
        database, timeout = self._dispatcher.database, self._dispatcher.settings.worker_timeout
        drivers = {job.worker_id for job in self._dispatcher.queue.taken() if job.worker_id}
        alive = heartbeats.alive(database)
        # Silence proves nothing just after we could not be heard ourselves, or were not listening.
        now = time.monotonic()
        if self._worker_id not in alive or now - self._last_look > timeout / 2:
            self._trust_from = now + timeout / 2
        self._last_look = now

        spared = heartbeats.known(database) if now < self._trust_from else alive
        if gone := drivers - spared - {self._worker_id}:
            log.warning("Taking over jobs", extra={"workers": sorted(gone)})
            self._consumer.take_over(gone)

    def tidy(self) -> None:
        self._put_back_own_idle_jobs()
        while self._remove_ended_jobs() == _BATCH:
            pass
        while self._remove_old_solves() == _BATCH:
            pass

    def _put_back_own_idle_jobs(self) -> None:
        """Requeue the jobs that this worker has taken but is not running.

        A database error can come between taking a job and running it, or recording its end.
        """
        mine = [job for job in self._dispatcher.queue.taken() if job.worker_id == self._worker_id]
        running = self._runner.solve_ids
        idle = {job for job in mine if job.solve_id not in running}
        for job in idle & self._idle_jobs:
            self._dispatcher.queue.put_back(job)
        self._idle_jobs = idle - self._idle_jobs

    def _remove_ended_jobs(self) -> int:
        """Remove ended jobs from the queue. One whose solve is unfinished is queued again first."""
        dispatcher = self._dispatcher
        if jobs := dispatcher.queue.ended(_BATCH):
            unfinished = solves.unfinished(dispatcher.database, [job.solve_id for job in jobs])
            for job in jobs:
                if job.solve_id in unfinished:
                    log.warning("Queueing a solve again", extra={"solve_id": job.solve_id})
                    with dispatcher.database.write() as connection:
                        dispatcher.queue.add(connection, f"{job.id}+", job.partition)
            dispatcher.queue.remove(jobs)
        return len(jobs)

    def _remove_old_solves(self) -> int:
        if (days := self._dispatcher.settings.retention_days) is None:
            return 0
        with self._dispatcher.database.write() as connection:
            return lifecycle.delete_older_than(connection, timedelta(days), _BATCH)
