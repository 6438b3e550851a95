"""Sends the callbacks that are due. Each has a thread of its own, and takes no solve's place."""

import logging
import random
import time
from collections import Counter
from datetime import UTC, datetime
from threading import Event, Thread, current_thread

from app import logs
from app.jobs import webhook
from app.jobs.dispatcher import Dispatcher
from app.store import callbacks
from app.store.callbacks import Due
from app.store.database import OUTAGES, cause

log = logging.getLogger(__name__)

_AT_ONCE_PER_RECEIVER = 8
_LONGEST_PAUSE_SECONDS = 3600
_POLL_SECONDS = 1
_LEAST_SECONDS_TO_STOP = 0.2


class CallbackSender:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self._database, self._settings = dispatcher.database, dispatcher.settings
        self._under_way: dict[Thread, str] = {}
        self._overloaded: set[str] = set()
        """The receivers whose last answer asked for fewer calls. They get one at a time."""
        self._worth_a_look, self._stopped = Event(), Event()
        dispatcher.notifications.on("callback", lambda _: self._worth_a_look.set())

    def send_what_is_due(self) -> None:
        """Wait briefly for news, then send the callbacks that are due. Call this in a loop."""
        self._worth_a_look.wait(_POLL_SECONDS)
        self._worth_a_look.clear()
        if self._stopped.is_set():
            return
        busy = Counter(self._under_way.copy().values())
        full = [receiver for receiver, count in busy.items() if count >= self._at_once(receiver)]
        lease = webhook.ATTEMPT_SECONDS + self._settings.worker_timeout
        for callback in callbacks.due(self._database, full, 2 * _AT_ONCE_PER_RECEIVER):
            self._worth_a_look.set()  # there may be more
            has_room = busy[callback.receiver] < self._at_once(callback.receiver)
            if has_room and callbacks.claim(self._database, callback, lease):
                busy[callback.receiver] += 1
                thread = Thread(target=self._send, args=[callback], name="callback", daemon=True)
                self._under_way[thread] = callback.receiver
                thread.start()

    def stop(self, seconds: float) -> None:
        """Stop sending. An attempt that takes longer than this is left to be made again."""
        self._stopped.set()
        self._worth_a_look.set()
        until = time.monotonic() + max(seconds, _LEAST_SECONDS_TO_STOP)
        for thread in self._under_way.copy():
            if thread.is_alive():
                thread.join(until - time.monotonic())

    def _at_once(self, receiver: str) -> int:
        return 1 if receiver in self._overloaded else _AT_ONCE_PER_RECEIVER

    def _send(self, callback: Due) -> None:
        with logs.about(solve_id=callback.solve_id):
            try:
                self._note(callback, webhook.attempt(callback, self._settings))
            except OUTAGES as error:
                log.warning("A callback will be sent again", extra={"cause": cause(error)})
            except Exception:
                log.exception("A callback raised an error")
                self._note(callback, webhook.Miss("Leeway met an internal error; see its log."))
            finally:
                del self._under_way[current_thread()]
                self._worth_a_look.set()

    def _note(self, callback: Due, miss: webhook.Miss | None) -> None:
        if miss and miss.is_overloaded:
            self._overloaded.add(callback.receiver)
        else:
            self._overloaded.discard(callback.receiver)
        about = {"attempt": callback.attempts + 1}
        if miss is None:
            callbacks.note_delivery(self._database, callback)
            log.info("Callback delivered", extra=about)
            return
        pause = next_pause(callback, miss, self._settings.callback_retry_hours)
        callbacks.note_failure(self._database, callback, miss.reason, pause)
        log.warning("Callback failed", extra=about | {"reason": miss.reason, "retry_in": pause})


def next_pause(callback: Due, miss: webhook.Miss, retry_hours: float) -> float | None:
    """Return the seconds until the next attempt, or None if it is time to give up.

    The pause doubles, unless the receiver has asked for a longer one. It varies so that a receiver
    which comes back is not flooded.
    """
    left = 3600 * retry_hours - (datetime.now(UTC) - callback.finished_at).total_seconds()
    if miss.is_final or left <= 0:
        return None
    usual: float = min(2**callback.attempts, _LONGEST_PAUSE_SECONDS) * random.uniform(0.8, 1)
    asked = miss.retry_after * random.uniform(1, 1.1)
    return round(min(max(usual, asked), _LONGEST_PAUSE_SECONDS, left), 3)
