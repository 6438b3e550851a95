"""The start and the stop of a process of the service, and the file that tells of its health."""

import gc
import logging
import math
import time
from contextlib import suppress

from app.jobs.children import Children
from app.jobs.dispatcher import Dispatcher
from app.jobs.worker import Worker

log = logging.getLogger(__name__)

_TOUCH_SECONDS = 1


class Lifetime:
    """The health file exists only from the start to the stop, and is touched every second.

    So a container's health check needs no port, which a worker does not have.
    """

    def __init__(self, dispatcher: Dispatcher, children: Children, *, with_worker: bool) -> None:
        self._dispatcher, self._children, self._with_worker = dispatcher, children, with_worker
        self._worker: Worker | None = None
        self._file, self._touched_at = dispatcher.settings.health_file, -math.inf
        self.has_started = self._has_warned = False
        self._remove_file()  # a process that was killed has left it behind

    def start(self) -> None:
        """Wait until the solver is loaded, and then start the worker if there is to be one."""
        self._children.wait_until_ready()
        gc.freeze()  # a full collection would visit all that was imported, while requests wait
        if self._with_worker:
            self._worker = Worker(self._dispatcher, self._children)
        self.has_started = True

    def show_health(self) -> None:
        """Touch the health file if that is due. Call this from the process's main loop."""
        if self._file and self.has_started and time.monotonic() > self._touched_at + _TOUCH_SECONDS:
            self._touched_at = time.monotonic()
            try:
                self._file.touch()
            except OSError as error:
                if not self._has_warned:
                    log.warning("Can't write LEEWAY_HEALTH_FILE", extra={"cause": str(error)})
                self._has_warned = True

    def stop(self) -> None:
        """Stop the worker. A further call does nothing more."""
        self._remove_file()
        worker, self._worker = self._worker, None
        if worker:
            worker.stop()

    def _remove_file(self) -> None:
        with suppress(OSError):
            if self._file and not self._file.stat().st_size:  # one with content is not ours
                self._file.unlink()
