"""The Uvicorn server, with a graceful shutdown."""

import asyncio
import logging
import socket
from collections.abc import Callable

import uvicorn

from app.api.application import create_app
from app.api.service import Service

log = logging.getLogger(__name__)

_GRACE_SECONDS = 3


class Server(uvicorn.Server):
    """`drain` runs first on shutdown, while callers who wait for a solve can still be answered."""

    def __init__(self, service: Service, host: str, port: int, drain: Callable[[], None]) -> None:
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
        self._service, self._drain = service, drain

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        host, port = self.servers[0].sockets[0].getsockname()[:2]
        log.info("Serving on http://%s:%d", f"[{host}]" if ":" in host else host, port)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._service.stopping = True
        await asyncio.to_thread(self._drain)
        self._service.waiters.close()
        # In time for a 503: once the grace is over, Uvicorn answers 500.
        asyncio.get_running_loop().call_later(_GRACE_SECONDS - 1, self._service.children.give_up)
        await super().shutdown(sockets)
        self._service.children.give_up()
