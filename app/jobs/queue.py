"""The durable queue. This is the one module that knows DBOS Transact.

A job holds nothing but a solve's id, and ends only after that solve has ended. Whatever happens in
between leaves the job pending, and so it is run again.
"""

import logging
from collections.abc import Callable, Collection
from typing import NamedTuple

import sqlalchemy as sa
from dbos import DBOS, DBOSClient, EnqueueOptions, WorkflowSerializationFormat

from app.store.database import Database

# Stored jobs carry these names, so they never change. The default version is a hash of the code,
# which would strand the queued jobs at every upgrade.
_APPLICATION, _VERSION, _QUEUE, _WORKFLOW = "leeway", "1", "solves", "solve"

_ENDED = ["SUCCESS", "ERROR", "CANCELLED", "MAX_RECOVERY_ATTEMPTS_EXCEEDED"]

# With a handler of its own in place, DBOS adds none and its lines reach ours.
logging.getLogger("dbos").addHandler(logging.NullHandler())


class Job(NamedTuple):
    id: str
    solve_id: str
    worker_id: str | None
    partition: str


class HandBack(BaseException):
    """Raised inside a job to leave it pending. DBOS would record an `Exception` as its end."""


def migrate(database: Database) -> None:
    DBOS.migrate(database.url.render_as_string(hide_password=False))


class Queue:
    """The queue's client, which any process can use to add jobs and look at them."""

    def __init__(self, database: Database) -> None:
        self._client = DBOSClient(
            system_database_engine=database.engine,
            application_name=_APPLICATION,
            retry_connection_errors=False,
        )

    def add(self, connection: sa.Connection, job_id: str, partition: str) -> None:
        """Add a job within the caller's transaction. Its id is its solve's, plus any `+` signs."""
        options: EnqueueOptions = {
            "workflow_name": _WORKFLOW,
            "queue_name": _QUEUE,
            "workflow_id": job_id,
            "app_version": _VERSION,
            "queue_partition_key": partition,
            "serialization_type": WorkflowSerializationFormat.PORTABLE,
        }
        self._client.enqueue_in_transaction(connection, options, job_id.rstrip("+"))

    def configure(self, per_worker: int, per_partition: int) -> None:
        self._client.register_queue(
            _QUEUE,
            worker_concurrency=per_worker,
            partition_worker_concurrency=min(per_partition, per_worker),
            polling_interval_sec=0.25,
            on_conflict="always_update",
        )

    def taken(self) -> list[Job]:
        return self._jobs(["PENDING"], None)

    def ended(self, at_most: int) -> list[Job]:
        return self._jobs(_ENDED, at_most)

    def remove(self, jobs: Collection[Job]) -> None:
        self._client.delete_workflows([job.id for job in jobs])

    def put_back(self, job: Job) -> None:
        self._client.resume_workflow(job.id, queue_name=_QUEUE, queue_partition_key=job.partition)

    def _jobs(self, statuses: list[str], limit: int | None) -> list[Job]:
        found = self._client.list_workflows(
            status=statuses, name=_WORKFLOW, limit=limit, load_input=False, load_output=False
        )
        return [
            Job(
                w.workflow_id, w.workflow_id.rstrip("+"), w.executor_id, w.queue_partition_key or ""
            )
            for w in found
        ]


class Consumer:
    """Takes jobs from the queue for a worker. A process can have only one."""

    def __init__(self, database: Database, worker_id: str, run: Callable[[str], None]) -> None:
        self._engine = database.new_engine()
        DBOS(
            config={
                "name": _APPLICATION,
                "application_version": _VERSION,
                "executor_id": worker_id,
                "system_database_url": database.url.render_as_string(hide_password=False),
                "system_database_engine": self._engine,
                "run_migrations": False,
                "enable_otlp": False,
                "log_level": "WARNING",
            }
        )

        # DBOS would count a hand-back as an attempt, so the worker counts the crashes itself.
        @DBOS.workflow(
            name=_WORKFLOW,
            max_recovery_attempts=None,
            serialization_type=WorkflowSerializationFormat.PORTABLE,
        )
        def job(solve_id: str) -> None:
            run(solve_id)

        DBOS.launch()

    def wake(self) -> None:
        """Look for jobs now rather than at the next poll."""
        DBOS.wake_queue(_QUEUE)

    def take_over(self, worker_ids: Collection[str]) -> None:
        """Put the jobs of these workers back in the queue."""
        DBOS.recover_workflows(list(worker_ids))
        self.wake()

    def stop(self) -> None:
        """Take no more jobs. Those that are running carry on."""
        DBOS.destroy(destroy_registry=True)
        self._engine.dispose()
