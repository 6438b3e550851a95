"""What a child does: it makes one call after another, and listens to its parent meanwhile."""

import os
import pickle
import signal
import traceback
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Lock, Thread
from typing import Any, NamedTuple, NoReturn

from solver.running.cpu_cores import shared_cores

_STACK_BYTES = 8 * 1024 * 1024
_PICKLE_PROTOCOL = 4
"""With a later protocol, arrays can arrive read-only or unaligned, and kernels would recompile."""


class Terms(NamedTuple):
    """The limits that a child runs under: its memory, its process group and its priority."""

    max_bytes: int | None
    """How much memory it may take beyond what it begins with."""
    group: int = 0
    """The process group to join, or 0 for one of its own."""
    niceness: int | None = None


own_terms: Terms | None = None
"""This process's own terms if it is a child, and otherwise None."""


class Failure(NamedTuple):
    """An exception in parts, since pickle would call its class with arguments that may not fit."""

    kind: type[Exception]
    args: tuple[Any, ...]
    fields: dict[str, Any]

    def rebuilt(self) -> Exception:
        error = self.kind.__new__(self.kind)
        error.args = self.args
        vars(error).update(self.fields)
        return error


class Line:
    """The channel over which a call in the child sends news and its answer to the parent."""

    def __init__(self, connection: Connection) -> None:
        self._connection, self._sending = connection, Lock()
        self.stop = Event()
        """Set when the parent asks the call to end early."""

    def tell(self, news: object) -> None:
        self._send("news", news)

    def answer(self, work: Callable[..., object], args: tuple[object, ...]) -> None:
        try:
            self._send("returned", work(self, *args))
        except MemoryError:
            raise
        except Exception as error:
            error.add_note(f"In the child process:\n{traceback.format_exc()}")
            self._send("raised", Failure(type(error), error.args, vars(error)))

    def _send(self, kind: str, content: object) -> None:
        with self._sending:
            send(self._connection, kind, content)


def send(connection: Connection, *message: object) -> None:
    connection.send_bytes(pickle.dumps(message, _PICKLE_PROTOCOL))


def serve_as_process(connection: Connection) -> NoReturn:
    """Serve calls until the connection closes, then exit. So no child outlives its parent."""
    global own_terms
    try:
        (own_terms,) = connection.recv()
        _submit_to(own_terms)
        send(connection, os.getpid())
        serve(connection, when_alone=_end_process)
    except (EOFError, ConnectionError, MemoryError):
        pass
    except BaseException:
        traceback.print_exc()
    finally:
        _end_process()


def serve(connection: Connection, when_alone: Callable[[], None] = lambda: None) -> None:
    calls: SimpleQueue[tuple[Any, ...] | None] = SimpleQueue()

    def listen() -> None:
        try:
            with suppress(EOFError, OSError, MemoryError):
                _listen(connection, calls)
        except Exception:
            traceback.print_exc()
        when_alone()
        calls.put(None)

    listener = Thread(target=listen, name="parent", daemon=True)
    listener.start()
    with suppress(OSError):  # the parent has left
        while call := calls.get():
            Line.answer(*call)
            del call
    listener.join()
    connection.close()


def _listen(connection: Connection, calls: SimpleQueue[tuple[Any, ...] | None]) -> None:
    line = Line(connection)
    neighbours: list[AbstractContextManager[None]] = []
    try:
        while True:
            match connection.recv():
                case "call", work, args:
                    calls.put((line := Line(connection), work, args))
                case ("stop",):
                    line.stop.set()
                case "neighbours", count:
                    while len(neighbours) < count:
                        neighbours.append(shared_cores().joined())
                        neighbours[-1].__enter__()
                    while len(neighbours) > count:
                        neighbours.pop().__exit__(None, None, None)
    finally:
        line.stop.set()


def _submit_to(terms: Terms) -> None:
    import resource

    os.setpgid(0, terms.group)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(OSError):  # these are Linux's
        # If the machine or the container runs short, the kernel is to pick a child.
        Path("/proc/self/oom_score_adj").write_text("1000")
    with suppress(OSError):
        if terms.niceness is not None:
            os.setpriority(os.PRIO_PROCESS, 0, terms.niceness)
    with suppress(OSError):
        if terms.max_bytes is not None:
            held = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
            stacks = (shared_cores().count + 2) * _STACK_BYTES
            inherited = resource.getrlimit(resource.RLIMIT_DATA)
            caps = [each for each in inherited if each != resource.RLIM_INFINITY]
            cap = min([held + stacks + terms.max_bytes, *caps])
            resource.setrlimit(resource.RLIMIT_DATA, (cap, inherited[1]))


def _end_process() -> NoReturn:
    """End this process, and the programs that it has started."""
    with suppress(OSError):
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(0)
