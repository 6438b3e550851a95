"""The commands that use the database: serve, worker and migrate."""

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
from app.jobs.lifetime import Lifetime
from app.report.page import render
from app.scheduling.solving import solve_request, warm_up_everything
from app.schemas.request import SolveRequest
from app.settings import Settings
from app.store.database import Database, DatabaseSetupError, cause
from solver.facade import has_to_compile_first, warm_up_in_stages

log = logging.getLogger(__name__)

_COMPILING = "Compiling the solver for this processor, which can take a few minutes."


def serve(host: str, port: int, *, with_worker: bool, allow_anonymous: bool) -> None:
    settings = load_settings()
    if not (is_loopback(host) or settings.api_keys or allow_anonymous):
        raise click.ClickException(
            f"On {host}, anyone who can reach this machine could use Leeway. "
            "Set LEEWAY_API_KEYS, or pass --allow-anonymous."
        )
    with _running(settings, with_worker=with_worker) as (opened, children, lifetime):
        if not has_to_compile_first():  # loading is quick, so the port can stay closed meanwhile
            lifetime.start()
        service = Service(opened, children, beyond_loopback=not is_loopback(host))
        _catch_stop_signals()  # Uvicorn raises them again once it has shut down
        Server(service, host, port, lifetime).run()


def work() -> None:
    with _running(load_settings(), with_worker=True) as (_, children, lifetime):
        caught = _catch_stop_signals()
        while not caught:
            if not (lifetime.has_started or children.is_loading):
                lifetime.start()
            lifetime.show_health()
            time.sleep(0.1)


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
def _running(
    settings: Settings, *, with_worker: bool
) -> Iterator[tuple[dispatcher.Dispatcher, Children, Lifetime]]:
    logs.configure(settings)
    compiles = has_to_compile_first()
    # The children's server comes first, since it is a fork of this process.
    with Children(settings, _warm_up).served() as children, _dispatcher(settings) as opened:
        log.info(_COMPILING if compiles else "Loading the solver.")
        lifetime = Lifetime(opened, children, with_worker=with_worker)
        try:
            yield opened, children, lifetime
        finally:
            lifetime.stop()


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
