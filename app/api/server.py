"""The Uvicorn server, which can listen while the solver compiles, and shuts down gracefully."""

import asyncio
import logging
import socket

import uvicorn

from app.api.application import create_app
from app.api.service import Service
from app.jobs.lifetime import Lifetime

log = logging.getLogger(__name__)

_GRACE_SECONDS = 3


class Server(uvicorn.Server):
    def __init__(self, service: Service, host: str, port: int, lifetime: Lifetime) -> None:
        config = uvicorn.Config(
            create_app(service),
            host,
            port,
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_keep_alive=75,  # longer than proxies keep an idle connection
            timeout_graceful_shutdown=_GRACE_SECONDS,
        )
        super().__init__(config)
        self._service, self._lifetime = service, lifetime

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        self._service.starting = not self._lifetime.has_started
        await super().startup(sockets)
        self._announce()

    async def on_tick(self, counter: int) -> bool:
        if self._service.starting and not (self._service.children.is_loading or self.should_exit):
            await asyncio.to_thread(self._lifetime.start)
            self._service.end_start(is_ready=True)
            self._announce()
        self._lifetime.show_health()
        return await super().on_tick(counter)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """The worker stops first, while callers who wait for a solve can still be answered."""
        self._service.stopping = True
        self._service.end_start(is_ready=self._lifetime.has_started)
        await asyncio.to_thread(self._lifetime.stop)
        self._service.waiters.close()
        # In time for a 503: once the grace is over, Uvicorn answers 500.
        asyncio.get_running_loop().call_later(_GRACE_SECONDS - 1, self._service.children.give_up)
        await super().shutdown(sockets)
        self._service.children.give_up()

    def _announce(self) -> None:
        host, port = self.servers[0].sockets[0].getsockname()[:2]
        state = "Starting" if self._service.starting else "Serving"
        log.info("%s on http://%s:%d", state, f"[{host}]" if ":" in host else host, port)
