"""Which workers are alive."""

import os
import socket
from contextlib import suppress
from pathlib import Path

import sqlalchemy as sa

from app.store.database import Database
from app.store.tables import workers

_DAY = 86_400


def beat(database: Database, worker_id: str, valid_for: float) -> None:
    with database.write() as connection:
        lease = {"alive_until": database.clock() + valid_for}
        insert = database.upsert(workers).values(
            id=worker_id, host=_here(), pid=os.getpid(), **lease
        )
        connection.execute(insert.on_conflict_do_update(index_elements=["id"], set_=lease))


def alive(database: Database) -> set[str]:
    query = sa.select(workers.c.id).where(workers.c.alive_until > database.clock())
    with database.read() as connection:
        return set(connection.scalars(query))


def known(database: Database) -> set[str]:
    """The workers that have not signed off, whether or not they are still heard."""
    with database.read() as connection:
        return set(connection.scalars(sa.select(workers.c.id)))


def sign_off(database: Database, worker_id: str) -> None:
    with database.write() as connection:
        connection.execute(workers.delete().filter_by(id=worker_id))


def forget_the_dead(database: Database) -> None:
    """Delete the rows of dead workers when a worker starts.

    The jobs of its predecessors on this host then need not wait for their heartbeats to expire.
    """
    with database.write() as connection:
        here = connection.execute(workers.select().filter_by(host=_here()))
        gone = workers.c.id.in_([row.id for row in here if _is_gone(row.pid)])
        connection.execute(
            workers.delete().where(gone | (workers.c.alive_until < database.clock() - _DAY))
        )


def _here() -> str:
    """Identify this host and its process namespace. Containers may share a host name."""
    with suppress(OSError):
        boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        return f"{socket.gethostname()} {boot} {os.readlink('/proc/self/ns/pid')}"
    return socket.gethostname()


def _is_gone(pid: int) -> bool:
    if pid == os.getpid():  # a restarted container reuses its process id
        return True
    try:
        if os.name == "posix":
            os.kill(pid, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False
