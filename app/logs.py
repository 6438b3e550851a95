"""Structured logs. Every line carries the ids of the request and the solve that it is about."""

import json
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

from app.settings import Settings

_context: ContextVar[dict[str, str] | None] = ContextVar("log_context", default=None)
_STANDARD = {*vars(logging.makeLogRecord({})), "message", "color_message"}


@contextmanager
def about(**ids: str) -> Iterator[None]:
    """Put these ids on every line logged inside the block."""
    token = _context.set(ids)
    try:
        yield
    finally:
        _context.reset(token)


def also_about(**ids: str) -> None:
    """Add ids to the enclosing `about` block."""
    if (context := _context.get()) is not None:
        context.update(ids)


def current(name: str) -> str | None:
    return (_context.get() or {}).get(name)


def configure(settings: Settings) -> None:
    as_text = settings.log_format == "text" or (not settings.log_format and sys.stderr.isatty())
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter(as_text))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("app").setLevel(settings.log_level.upper())
    logging.captureWarnings(True)


class _Formatter(logging.Formatter):
    """Formats log lines. Values are always JSON, so that a caller's text can't forge a line."""

    def __init__(self, as_text: bool) -> None:
        super().__init__()
        self._as_text = as_text

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        fields = {key: value for key, value in vars(record).items() if key not in _STANDARD}
        fields |= _context.get() or {}
        if record.exc_info:
            fields["exception"] = self.formatException(record.exc_info)
        level, message = record.levelname.lower(), record.getMessage()
        if self._as_text:
            pairs = (f"{key}={json.dumps(value, default=str)}" for key, value in fields.items())
            return " ".join([time, level, *message.splitlines(), *pairs])
        return json.dumps({"time": time, "level": level, "message": message, **fields}, default=str)
