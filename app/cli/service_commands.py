"""The commands that use the database: serve, worker and migrate."""

import gc
import logging
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

import click
from sqlalchemy.exc import DBAPIError

from app import logs
from app.api.access import is_loopback
from app.api.server import Server
from app.api.service import Service
from app.cli.environment import load_settings
from app.jobs import dispatcher
from app.jobs.worker import Worker
from app.scheduling.solving import warm_up_everything
from app.settings import Settings
from app.store.database import Database, DatabaseSetupError, cause

log = logging.getLogger(__name__)


def serve(host: str, port: int, *, with_worker: bool, allow_anonymous: bool) -> None:
    settings = load_settings()
    if not (is_loopback(host) or settings.api_keys or allow_anonymous):
        raise click.ClickException(
            f"On {host}, anyone who can reach this machine could use Leeway. "
            "Set LEEWAY_API_KEYS, or pass --allow-anonymous."
        )
    with _dispatcher(settings) as opened:
        stop_worker = _start_worker(opened).stop if with_worker else lambda: None
        service = Service(opened, beyond_loopback=not is_loopback(host))
        _catch_stop_signals()  # Uvicorn raises them again once it has shut down
        try:
            Server(service, host, port, drain=stop_worker).run()
        finally:
            if not service.stopping:
                stop_worker()


def work() -> None:
    with _dispatcher(load_settings()) as opened:
        worker = _start_worker(opened)
        caught = _catch_stop_signals()
        while not caught:
            time.sleep(0.1)
        worker.stop()


def migrate() -> None:
    with _dispatcher(load_settings()) as opened:
        click.echo(f"{_shown(opened.database)} is up to date.")


@contextmanager
def _dispatcher(settings: Settings) -> Iterator[dispatcher.Dispatcher]:
    logs.configure(settings)
    # A request needs the GIL dozens of times. At Python's 5 ms a turn, a thread that converts a
    # large file would hold every other request up for a quarter of a second.
    sys.setswitchinterval(0.0005)
    try:
        database = Database(settings.database_url.get_secret_value())
        dispatcher.migrate(database)
    except DatabaseSetupError as error:
        raise click.ClickException(str(error)) from None
    except DBAPIError as error:
        raise click.ClickException(f"Can't use {_shown(database)}: {cause(error)}") from None
    with closing(dispatcher.Dispatcher(database, settings)) as opened:
        yield opened


def _start_worker(opened: dispatcher.Dispatcher) -> Worker:
    log.info("Loading the solver. The first start compiles it, which takes up to a minute.")
    warm_up_everything()
    gc.freeze()  # Numba leaves millions of objects, and every full collection would visit them
    return Worker(opened)


def _catch_stop_signals() -> list[int]:
    caught: list[int] = []
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, _: caught.append(number))
    return caught


def _shown(database: Database) -> str:
    return database.url.set(query={}).render_as_string(hide_password=True)
