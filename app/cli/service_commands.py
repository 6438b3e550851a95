"""The commands that use the database: serve, worker and migrate."""

import gc
import logging
import signal
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

import click
from sqlalchemy.exc import DBAPIError

from app import logs
from app.api.access import is_loopback
from app.api.examples import GARAGE
from app.api.server import Server
from app.api.service import Service
from app.cli.environment import load_settings
from app.jobs import dispatcher
from app.jobs.children import Children
from app.jobs.worker import Worker
from app.report.page import render
from app.scheduling.solving import solve_request, warm_up_everything
from app.schemas.request import SolveRequest
from app.settings import Settings
from app.store.database import Database, DatabaseSetupError, cause
from solver.facade import warm_up_in_stages

log = logging.getLogger(__name__)


def serve(host: str, port: int, *, with_worker: bool, allow_anonymous: bool) -> None:
    settings = load_settings()
    if not (is_loopback(host) or settings.api_keys or allow_anonymous):
        raise click.ClickException(
            f"On {host}, anyone who can reach this machine could use Leeway. "
            "Set LEEWAY_API_KEYS, or pass --allow-anonymous."
        )
    with _running(settings) as (opened, children):
        stop_worker = Worker(opened, children).stop if with_worker else lambda: None
        service = Service(opened, children, beyond_loopback=not is_loopback(host))
        _catch_stop_signals()  # Uvicorn raises them again once it has shut down
        try:
            Server(service, host, port, drain=stop_worker).run()
        finally:
            if not service.stopping:
                stop_worker()


def work() -> None:
    with _running(load_settings()) as (opened, children):
        worker = Worker(opened, children)
        caught = _catch_stop_signals()
        while not caught:
            time.sleep(0.1)
        worker.stop()


def migrate() -> None:
    logs.configure(settings := load_settings())
    with _dispatcher(settings) as opened:
        click.echo(f"{_shown(opened.database)} is up to date.")


@contextmanager
def _dispatcher(settings: Settings) -> Iterator[dispatcher.Dispatcher]:
    try:
        database = Database(settings.database_url.get_secret_value())
        dispatcher.migrate(database)
    except DatabaseSetupError as error:
        raise click.ClickException(str(error)) from None
    except DBAPIError as error:
        raise click.ClickException(f"Can't use {_shown(database)}: {cause(error)}") from None
    with closing(dispatcher.Dispatcher(database, settings)) as opened:
        yield opened


@contextmanager
def _running(settings: Settings) -> Iterator[tuple[dispatcher.Dispatcher, Children]]:
    logs.configure(settings)
    # The children's server comes first, since it is a fork of this process.
    with Children(settings, _warm_up).served() as children, _dispatcher(settings) as opened:
        log.info("Loading the solver. The first start compiles it, which takes about a minute.")
        children.wait_until_ready()
        gc.freeze()  # a full collection would visit all that was imported, while requests wait
        yield opened, children


def _warm_up() -> Callable[[], None]:
    warm_up_everything(in_stages=True)
    request = SolveRequest.model_validate(GARAGE)
    render(request, solve_request(request))
    return warm_up_in_stages


def _catch_stop_signals() -> list[int]:
    caught: list[int] = []
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, _: caught.append(number))
    return caught


def _shown(database: Database) -> str:
    servers = {
        name: value for name, value in database.url.query.items() if name in ("host", "port")
    }
    return database.url.set(query=servers).render_as_string(hide_password=True)
